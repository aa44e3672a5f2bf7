#include "base/error.h"

#include <stdarg.h>
#include <string.h>

#include "base/text.h"

void floe_error_set(floe_error *error, floe_error_kind kind, const char *format, ...)
{
    if (!error)
        return;
    /* Through a copy, because an argument may be the old message. */
    char message[FLOE_MESSAGE_SIZE] = "";
    va_list arguments;
    va_start(arguments, format);
    floe_vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    error->kind = kind;
    memcpy(error->message, message, sizeof message);
}

void floe_error_prefix(floe_error *error, const char *format, ...)
{
    if (!error)
        return;
    char context[FLOE_MESSAGE_SIZE / 2];
    va_list arguments;
    va_start(arguments, format);
    floe_vsnprintf(context, sizeof context, format, arguments);
    va_end(arguments);
    floe_error_set(error, error->kind, "%s: %s", context, error->message);
}
