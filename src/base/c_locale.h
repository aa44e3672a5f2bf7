/*
 * Numbers to and from text with a decimal point, whatever locale the caller has chosen. The library
 * reads and writes real numbers only through these, floe_sprintf and floe_error_set.
 */
#ifndef FLOE_BASE_C_LOCALE_H
#define FLOE_BASE_C_LOCALE_H

#include <stdarg.h>
#include <stddef.h>

#include "base/error.h"

/* Each does what the C function of that name does in the "C" locale. */
double floe_strtod(const char *text, char **end);
int floe_snprintf(char *text, size_t size, const char *format, ...) FLOE_PRINTF(3, 4);
int floe_vsnprintf(char *text, size_t size, const char *format, va_list arguments)
    FLOE_PRINTF(3, 0);
int floe_vasprintf(char **text, const char *format, va_list arguments) FLOE_PRINTF(2, 0);

#endif
