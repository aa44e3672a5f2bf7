# Checks of libfloe as its users get it: the staged headers and the shared library. See install.mk.

# ---- The layout ----

# A pointer to each export, so that the debugging information has the public types and no others.
ABI_PROBE := $(BUILD)/abi/probe.so
$(ABI_PROBE): $(EXPORTS)
	@mkdir -p $(@D)
	@sed 's/.*/__typeof__(&) *abi_&;/' $(EXPORTS) | $(CC) -std=c11 -g -shared -fPIC -nostdlib \
	    -I$(BUILD)/include -include floe/floe.h -include floe/plugins/recipe.h -x c -o $@ -

ABI_BASELINE := tests/release/$(SONAME).abi
ABI_NOW := $(BUILD)/abi/now.abi
$(ABI_NOW): $(ABI_PROBE)
	@abidw --no-corpus-path --no-comp-dir-path --no-show-locs --no-elf-needed \
	    --type-id-style hash --out-file $@ $<

.PHONY: abi-check abi-baseline
abi-check: ## check that programs linked to this soname still run
	+@$(SUBMAKE) $(ABI_NOW)
	@gzip -dc $(ABI_BASELINE).gz >$(BUILD)/abi/baseline.abi
	@abidiff --no-default-suppression --no-added-syms $(BUILD)/abi/baseline.abi $(ABI_NOW) || { \
	    echo 'This breaks programs linked to $(SONAME). Undo it, or raise SONAME if that one'; \
	    echo 'has been released, and then run make abi-baseline.'; exit 1; }
	@echo 'The layout of $(SONAME) is kept.'
abi-baseline: ## record the library's layout for abi-check
	+@$(SUBMAKE) $(ABI_NOW)
	@rm -f tests/release/libfloe.so.*.abi.gz
	gzip -9nc $(ABI_NOW) >$(ABI_BASELINE).gz

# ---- Programs that call it ----

CALLERS := $(BUILD)/tests/library
AS_A_USER = $(BUILD)/$(SONAME) -Wl,-rpath,$(abspath $(BUILD))
$(call objects,tests/release/program.c): $(HEADERS_STAMP)

$(CALLERS)/released: $(call objects,tests/release/program.c) $(BUILD)/$(SONAME)
	@mkdir -p $(@D)
	@$(LINK) -o $@ $< $(AS_A_USER)
$(CALLERS)/with_mpi: $(call objects,tests/library/with_mpi.c) $(BUILD)/$(SONAME)
	@mkdir -p $(@D)
	@$(LINK) -o $@ $< $(AS_A_USER) $(LIB_LIBS)
$(CALLERS)/caller: tests/library/caller.cpp $(BUILD)/$(SONAME)
	@mkdir -p $(@D)
	@$(CXX) -std=c++11 -Wall -Wextra -Wpedantic $(if $(WERROR),-Werror) $(SANITIZE_$(VARIANT)) \
	    -I$(BUILD)/include -o $@ $< $(AS_A_USER)

$(CALLERS)/test_callers.run: $(addprefix $(CALLERS)/,released with_mpi caller)
