# Plugins are built as a user builds them: from the public header alone, linked to nothing.

PLUGIN_HEADERS := $(BUILD)/include/floe/.stamp
BUILD_PLUGIN = mkdir -p $(@D) && $(CC) -std=c11 -I$(BUILD)/include $(WARNINGS) $(CFLAGS) \
               -shared -fPIC -Wl,-z,defs

EXAMPLE_PLUGIN := $(BUILD)/plugins/tilted.so
$(EXAMPLE_PLUGIN): plugins/example/tilted.c $(PLUGIN_HEADERS)
	@$(BUILD_PLUGIN) -o $@ $<

.PHONY: example-plugin
example-plugin: $(EXAMPLE_PLUGIN) ## build the example plugin into build/plugins

# A test plugin, which loads under two names, and a version of it for each reason to refuse one.
FAULT_other-abi := -DABI=99
FAULT_taken-name := -DNAME='"ga"'
FAULT_reserved-name := -DNAME='"info"'
FAULT_unsound-name := -DNAME='"My:method"'
FAULT_unsound-default := -DDEFAULT_FAULT=99
FAULT_no-method := -Dfloe_plugin=misspelt
FAULT_later-name := -DNAME='"subcode"'
FAULTS := faulty later-name other-abi taken-name reserved-name unsound-name unsound-default \
          no-method
FAULTY_PLUGINS := $(FAULTS:%=$(BUILD)/tests/plugins/faulty/%.so)
$(FAULTY_PLUGINS): $(BUILD)/tests/plugins/faulty/%.so: tests/plugins/faulty.c $(PLUGIN_HEADERS)
	@$(BUILD_PLUGIN) $(FAULT_$*) -o $@ $<

# This one sees only the header of the first release.
RELEASED_PLUGIN := $(BUILD)/tests/release/plugins/released.so
$(RELEASED_PLUGIN): tests/release/plugin.c
	@mkdir -p $(@D) && $(CC) -std=c11 -Itests/release/include -shared -fPIC -o $@ $<

$(call objects,plugins/example/tilted.c tests/plugins/faulty.c tests/release/plugin.c): \
    $(PLUGIN_HEADERS)
TEST_NEEDS += $(EXAMPLE_PLUGIN) $(FAULTY_PLUGINS) $(RELEASED_PLUGIN)

# The weight walk is short loops over LLRs, which -O2 alone leaves scalar.
$(BUILD)/obj/src/weights/walk.o: private CODE_FLAGS += -ftree-vectorize
