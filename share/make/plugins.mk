# The weight walk is short loops over LLRs, which -O2 alone leaves scalar.
$(BUILD)/obj/src/weights/walk.o: private CODE_FLAGS += -ftree-vectorize
