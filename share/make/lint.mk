# clang-format and clang-tidy over all code, tests and examples too; and the order of the
# workbench's files.

LINT_FOLDERS := src plugins store ui tests share
FORMATTED := $(sort $(shell find $(LINT_FOLDERS) -name '*.[ch]' 2>/dev/null))
TIDIED := $(patsubst %.c,$(BUILD)/tidy/%.ok,$(call sources,$(LINT_FOLDERS),*.c))

.PHONY: format lint lint-files lint-cycles
format: ## lay the code out with clang-format
	@clang-format -i $(FORMATTED)
lint: ## check the code with clang-format and clang-tidy; ONLY=WORD picks files for the latter
	@clang-format --dry-run --Werror $(FORMATTED)
	+@$(SUBMAKE) -k lint-files lint-cycles
lint-files: $(call picked,$(TIDIED))
	@echo 'clang-tidy passed $(words $^) files.'
lint-cycles: $(call objects,$(call sources,ui/tui,*.c))
	@sh share/scripts/check-cycles.sh $^

# A file is checked again whenever its object is rebuilt, which follows its headers.
$(TIDIED): $(BUILD)/tidy/%.ok: %.c $(BUILD)/obj/%.o .clang-tidy
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(SOURCE_FLAGS) $(call kernel_flags,$<) >$@.log 2>&1 || \
	    { cat $@.log; exit 1; }
	@mv $@.log $@
