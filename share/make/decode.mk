# Shortening the checks of a random precoder is one long XOR loop, which -O2 alone leaves scalar.
$(BUILD)/obj/src/decode/checks.o: private CODE_FLAGS += -ftree-vectorize
