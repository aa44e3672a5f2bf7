/* A folder of the test program's own, removed when it exits. */
#ifndef FLOE_TESTS_SCRATCH_H
#define FLOE_TESTS_SCRATCH_H

#include <stddef.h>

typedef struct {
    char text[512];
} scratch_path;

/* The path of `name` in the folder; "" gives the folder. */
scratch_path scratch(const char *name);

/* Writes a file there. */
scratch_path scratch_bytes(const char *name, const char *bytes, size_t size);
scratch_path scratch_text(const char *name, const char *text);

/* A whole file with a NUL after it, for the caller to free. `size` may be NULL. */
char *scratch_read(const char *path, size_t *size);

#endif
