/*
 * Allocation that does not return failure. Work whose size a user chooses (a list size, a file)
 * checks that size first and refuses; past that, running out of memory aborts, as in GMP and GLib.
 * Everything here is released with free().
 */
#ifndef FLOE_BASE_MEMORY_H
#define FLOE_BASE_MEMORY_H

#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>

#include "base/error.h"

#define FLOE_NEVER_NULL __attribute__((returns_nonnull, warn_unused_result))

void *floe_allocate(size_t count, size_t size) FLOE_NEVER_NULL;
void *floe_allocate_aligned(size_t count, size_t size) FLOE_NEVER_NULL;
void *floe_reallocate(void *block, size_t count, size_t size) FLOE_NEVER_NULL;
void *floe_duplicate(const void *block, size_t count, size_t size) FLOE_NEVER_NULL;

/* `count` zeroed elements; the aligned form starts on a 64-byte boundary. */
#define FLOE_NEW(type, count) ((type *)floe_allocate((size_t)(count), sizeof(type)))
#define FLOE_NEW_ALIGNED(type, count) ((type *)floe_allocate_aligned((size_t)(count), sizeof(type)))
#define FLOE_COPY(type, from, count) ((type *)floe_duplicate(from, (size_t)(count), sizeof(type)))
/* New elements are not zeroed. */
#define FLOE_RESIZE(type, old, count) ((type *)floe_reallocate(old, (size_t)(count), sizeof(type)))

#define FLOE_COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))
#define FLOE_MIN(a, b) ((a) < (b) ? (a) : (b))
#define FLOE_MAX(a, b) ((a) > (b) ? (a) : (b))
#define FLOE_CLAMP(x, low, high) FLOE_MAX(low, FLOE_MIN(x, high))

/* A copy of `text`; NULL gives "". */
char *floe_strdup(const char *text) FLOE_NEVER_NULL;
char *floe_sprintf(const char *format, ...) FLOE_PRINTF(1, 2) FLOE_NEVER_NULL;
char *floe_vsprintf(const char *format, va_list arguments) FLOE_PRINTF(1, 0) FLOE_NEVER_NULL;

/* The machine's memory in bytes, against which large requests are checked. */
size_t floe_memory_size(void);

#endif
