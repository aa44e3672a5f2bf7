# Floe. `make help` lists the targets. Everything built goes to build/.

VERSION := 1.0.0

# VARIANT picks a build of its own under build/VARIANT: asan (with UBSan) or tsan.
VARIANT ?=
BUILD ?= build$(if $(VARIANT),/$(VARIANT))
JOBS ?= $(shell getconf _NPROCESSORS_ONLN 2>/dev/null || echo 1)
SUBMAKE = $(MAKE) --no-print-directory --output-sync=target \
          $(if $(findstring -j,$(MAKEFLAGS)),,-j$(JOBS))

# Optional parts: on where the library is found, and forced by MATIO=0|1, MPI=0|1.
found = $(shell pkg-config --exists $(1) 2>/dev/null && echo 1 || echo 0)
ifndef MATIO
MATIO := $(call found,matio)
endif
ifndef MPI
MPI := $(call found,ompi-c)
endif

# ---- Flags ----

CFLAGS ?= $(if $(VARIANT),-O1 -g1,-O2 -g)
SANITIZE_asan := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
SANITIZE_tsan := -fsanitize=thread
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
            -Wmissing-prototypes -Wold-style-definition -Wcast-qual -Wwrite-strings -Wformat=2 \
            -Wundef -Wvla -Wno-missing-field-initializers $(if $(WERROR),-Werror)

LIB_PACKAGES := gsl $(if $(filter 1,$(MPI)),ompi-c)
APP_PACKAGES := ncursesw readline sqlite3 jansson libzip expat zlib $(if $(filter 1,$(MATIO)),matio)
PACKAGE_FLAGS := $(shell pkg-config --cflags $(LIB_PACKAGES) $(APP_PACKAGES) 2>/dev/null)
LIB_LIBS := $(shell pkg-config --libs $(LIB_PACKAGES) 2>/dev/null) -ldl -lm
APP_LIBS := $(shell pkg-config --libs $(APP_PACKAGES) 2>/dev/null) $(LIB_LIBS)

SOURCE_FLAGS := -std=c11 -D_GNU_SOURCE -DNCURSES_WIDECHAR=1 -Isrc -I. -I$(BUILD)/include \
                $(patsubst -I%,-isystem %,$(filter -I%,$(PACKAGE_FLAGS))) \
                -DFLOE_VERSION='"$(VERSION)"' -DFLOE_HAVE_MATIO=$(MATIO) -DFLOE_HAVE_MPI=$(MPI)
# No contraction into fused multiply-adds: a seed must give the same counts on every machine.
CODE_FLAGS := -pthread -fPIC -fno-semantic-interposition -ffp-contract=off -fno-math-errno \
              $(SANITIZE_$(VARIANT)) $(CFLAGS)
LINK = $(CC) $(CODE_FLAGS) $(LDFLAGS) -Wl,--as-needed

# A file named *_avx2.c or *_avx512.c is a vector kernel, chosen at run time.
AVX2_FLAGS := -mavx2 -mfma -mbmi -mbmi2 -mpopcnt
AVX512_FLAGS := $(AVX2_FLAGS) -mavx512f -mavx512bw -mavx512dq -mavx512vl
kernel_flags = $(if $(filter %_avx2.c,$(1)),$(AVX2_FLAGS)) \
               $(if $(filter %_avx512.c,$(1)),$(AVX512_FLAGS))
# Full checks slow a kernel fiftyfold. These two keep the checks on the heap, and the portable
# kernel, which has the same body, keeps all.
ifeq ($(VARIANT),asan)
$(BUILD)/obj/%_avx2.o $(BUILD)/obj/%_avx512.o: private CODE_FLAGS += \
    -O2 -fno-sanitize=undefined -fno-sanitize-address-use-after-scope
endif
FOREIGN := $(if $(filter x86_64%,$(shell $(CC) -dumpmachine 2>/dev/null)),,%_avx2.c %_avx512.c)

# ---- Sources ----

sources = $(filter-out $(FOREIGN),$(sort $(shell find $(1) -name '$(2)' 2>/dev/null)))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

LIB_SOURCES := $(call sources,src,*.c) $(wildcard plugins/*.c)
APP_SOURCES := $(filter-out ui/main.c,$(call sources,store ui,*.c))
TEST_SOURCES := $(call sources,tests,test_*.c)
BENCH_SOURCES := $(call sources,tests/bench,bench_*.c)
SUPPORT_SOURCES := $(call sources,tests/support tests/reference,*.c)

PROGRAM := $(BUILD)/floe
ARCHIVES := $(BUILD)/libapp.a $(BUILD)/libfloe.a
TESTS := $(patsubst %.c,$(BUILD)/%,$(TEST_SOURCES))
BENCHES := $(patsubst %.c,$(BUILD)/%,$(BENCH_SOURCES))

# ---- What users type ----

.PHONY: all run test bench help clean setup program check benches
all: setup ## build build/floe
	+@$(SUBMAKE) program
run: all ## build, then open the workbench
	@$(PROGRAM)
test: setup ## build and run the tests; ONLY='WORD...' picks those with a WORD in their path
	+@$(SUBMAKE) check
bench: setup ## build and run the benchmarks; ONLY=WORD as above; see share/doc/performance.md
	+@$(SUBMAKE) benches
	@set -e; for bench in $(call picked,$(BENCHES)); do $(TEST_ENV) AFF3CT='$(AFF3CT)' \
	    RELEASE='$(RELEASE)' CODES='$(CODES)' $$bench; done
help: ## this list
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/\1\t\2/p' $(filter-out %.d,$(MAKEFILE_LIST)) | expand -t 14
clean: ## remove build/
	rm -rf build
setup:
	@CC='$(CC)' sh share/scripts/setup.sh build $(if $(filter test,$(MAKECMDGOALS)),test)

# ---- Building ----

program: $(PROGRAM)
	@:

# Objects are rebuilt when the compiler or a flag changes.
FLAGS_FILE := $(BUILD)/flags
$(FLAGS_FILE): FORCE
	@mkdir -p $(@D)
	@echo '$(CC) $(subst ',,$(SOURCE_FLAGS)) $(CODE_FLAGS) $(CPPFLAGS) $(WARNINGS)' >$@.new
	@cmp -s $@.new $@ && rm $@.new || mv $@.new $@
FORCE:

$(BUILD)/obj/%.o: %.c $(FLAGS_FILE)
	@mkdir -p $(@D)
	@echo '  CC  $<'
	@$(CC) $(SOURCE_FLAGS) $(CPPFLAGS) $(WARNINGS) $(CODE_FLAGS) $(call kernel_flags,$<) \
	    -MMD -MP -c -o $@ $<

$(BUILD)/libfloe.a: $(call objects,$(LIB_SOURCES))
$(BUILD)/libapp.a: $(call objects,$(APP_SOURCES))
$(BUILD)/libsupport.a: $(call objects,$(SUPPORT_SOURCES))
$(BUILD)/%.a:
	@rm -f $@ && $(AR) qcs $@ $^

$(PROGRAM): $(call objects,ui/main.c) $(ARCHIVES)
	@echo '  LD  $@'
	@$(LINK) -o $@ $^ $(APP_LIBS)

# ---- Tests and benchmarks ----

mentions = $(strip $(foreach word,$(ONLY),$(findstring $(word),$(1))))
picked = $(if $(ONLY),$(foreach path,$(1),$(if $(call mentions,$(path)),$(path))),$(1))
# Tests never see the user's catalogue, configuration or plugins.
TEST_ENV = env -u FLOE_DB -u FLOE_PLUGIN_PATH XDG_DATA_HOME='$(abspath $(BUILD))/home/data' \
           XDG_CONFIG_HOME='$(abspath $(BUILD))/home/config' \
           XDG_STATE_HOME='$(abspath $(BUILD))/home/state' \
           FLOE_BUILD='$(abspath $(BUILD))' FLOE_ROOT='$(CURDIR)'
TEST_NEEDS := $(PROGRAM)

$(TESTS) $(BENCHES): $(BUILD)/%: $(BUILD)/obj/%.o $(BUILD)/libsupport.a $(ARCHIVES)
	@mkdir -p $(@D)
	@$(LINK) -o $@ $^ -lcmocka $(APP_LIBS)

-include $(wildcard share/make/*.mk)

RUNS := $(addsuffix .run,$(TESTS))
.PHONY: $(RUNS)
$(RUNS): %.run: % $(TEST_NEEDS)
	@$(TEST_ENV) $< 2>&1
check: $(call picked,$(RUNS))
	@$(if $^,,echo 'No test has "$(ONLY)" in its path.'; false)
	@echo 'All $(words $^) test programs passed.'
benches: $(call picked,$(BENCHES)) $(TEST_NEEDS)
	@:

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
