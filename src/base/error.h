/* How every function that can fail says why. */
#ifndef FLOE_BASE_ERROR_H
#define FLOE_BASE_ERROR_H

#include <stdbool.h>

#define FLOE_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

typedef enum {
    FLOE_OK,
    FLOE_ERROR_USAGE,       /* the request is malformed or out of range */
    FLOE_ERROR_UNAVAILABLE, /* a sound request that cannot be served, such as nr above 1024 */
    FLOE_ERROR_NOT_FOUND,
    FLOE_ERROR_EXISTS,
    FLOE_ERROR_DATA,      /* a file or catalogue holds something wrong */
    FLOE_ERROR_AMBIGUOUS, /* a file has several sound readings */
    FLOE_ERROR_SYSTEM,    /* the disk, a permission, a lock */
    FLOE_ERROR_CANCELLED,
} floe_error_kind;

enum {
    FLOE_MESSAGE_SIZE = 512
};

/* The message is one line with no full stop: the cause, then after "; " the mend. */
typedef struct {
    floe_error_kind kind;
    char message[FLOE_MESSAGE_SIZE];
} floe_error;

/* `error` may be NULL, here and wherever one is taken. */
void floe_error_set(floe_error *error, floe_error_kind kind, const char *format, ...)
    FLOE_PRINTF(3, 4);

/* Puts "CONTEXT: " before the message. */
void floe_error_prefix(floe_error *error, const char *format, ...) FLOE_PRINTF(2, 3);

/* Sets the error and is false: `return FLOE_FAIL(error, kind, ...)`. */
#define FLOE_FAIL(error, ...) (floe_error_set((error), __VA_ARGS__), false)

#endif
