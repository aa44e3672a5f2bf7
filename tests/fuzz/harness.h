/* What the fuzz targets share. A broken promise aborts, which libFuzzer reports as a crash. */
#ifndef FLOE_TESTS_FUZZ_HARNESS_H
#define FLOE_TESTS_FUZZ_HARNESS_H

#include <stdint.h>

#include "store/formats/import.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define PROMISE(condition) fuzz_promise(condition, #condition)
void fuzz_promise(bool kept, const char *what);

/* The data up to its first NUL, as a text for the caller to free. */
char *fuzz_text(const uint8_t *data, size_t size);

/*
 * Reads `start` followed by the data, under options that vary with the data's length. A design must
 * be sound and come back from a format that it is written in; a candidate must come back by its
 * options; a failure must have a message.
 */
void fuzz_read(const char *start, const uint8_t *data, size_t size);

#endif
