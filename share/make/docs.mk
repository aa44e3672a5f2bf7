# The pages that are made from the program's tables. A test checks that they are current.

REFERENCE := $(BUILD)/reference
TEST_NEEDS += $(REFERENCE)

$(REFERENCE): $(call objects,share/tools/reference.c) $(ARCHIVES)
	@$(LINK) -o $@ $^ $(APP_LIBS)

.PHONY: docs
docs: $(REFERENCE) ## rewrite the reference page and the man page
	$(REFERENCE) >share/doc/reference.md
	$(REFERENCE) --man >share/man/floe.1
