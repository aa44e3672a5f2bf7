/* Building a text and taking one apart, with numbers that no locale changes. */
#ifndef FLOE_BASE_TEXT_H
#define FLOE_BASE_TEXT_H

#include <stdarg.h>
#include <stddef.h>

#include "base/error.h"

/*
 * Adds to `*text`, which is allocated and may move; NULL counts as empty. `joint` goes first unless
 * the text is empty. The caller frees the result.
 */
void floe_append(char **text, const char *joint, const char *format, ...) FLOE_PRINTF(3, 4);

/* Cuts the next field up to a comma off `*rest`, without its blanks; NULL after the last. */
char *floe_next_field(char **rest);

/* ---- The C locale ---- */

/*
 * Numbers to and from text with a decimal point, whatever locale the caller has chosen. The library
 * reads and writes real numbers only through these, floe_sprintf and floe_error_set.
 */

/* Each does what the C function of that name does in the "C" locale. */
double floe_strtod(const char *text, char **end);
int floe_snprintf(char *text, size_t size, const char *format, ...) FLOE_PRINTF(3, 4);
int floe_vsnprintf(char *text, size_t size, const char *format, va_list arguments)
    FLOE_PRINTF(3, 0);
int floe_vasprintf(char **text, const char *format, va_list arguments) FLOE_PRINTF(2, 0);

#endif
