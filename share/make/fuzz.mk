# libFuzzer targets, tests/fuzz/fuzz_*.c, built by clang with the sanitizers under build/fuzz.
# Each starts from the lines of its tests/fuzz/NAME.seeds, and keeps its corpus and findings there.

FUZZ_SECONDS ?= 60
FUZZERS := $(patsubst %.c,$(BUILD)/%,$(call sources,tests/fuzz,fuzz_*.c))
FUZZ_SUPPORT := $(filter-out tests/fuzz/fuzz_%,$(call sources,tests/fuzz,*.c))
FUZZ_FLAGS := -O1 -g $(SANITIZE_asan) -fsanitize=float-cast-overflow,fuzzer-no-link

.PHONY: fuzz fuzzers
fuzz: ## fuzz each parser for FUZZ_SECONDS; ONLY=WORD as above
	@CC='$(CC)' sh share/scripts/setup.sh build fuzz
	+@$(SUBMAKE) fuzzers BUILD=build/fuzz CC=clang MPI=0 CFLAGS='$(FUZZ_FLAGS)'
	@set -e; for name in $(notdir $(call picked,$(FUZZERS))); do \
	    sh tests/fuzz/run.sh build/fuzz $${name#fuzz_} $(FUZZ_SECONDS); \
	done
fuzzers: $(call picked,$(FUZZERS))
	@:

$(FUZZERS): $(BUILD)/%: $(BUILD)/obj/%.o $(call objects,$(FUZZ_SUPPORT)) $(ARCHIVES)
	@mkdir -p $(@D)
	@$(LINK) -fsanitize=fuzzer -o $@ $^ $(APP_LIBS)
