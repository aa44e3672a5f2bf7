#include "base/text.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

void floe_append(char **text, const char *joint, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *piece = floe_vsprintf(format, arguments);
    va_end(arguments);
    const char *before = *text ? *text : "";
    char *whole = floe_sprintf("%s%s%s", before, *before ? joint : "", piece);
    free(piece);
    free(*text);
    *text = whole;
}

char *floe_next_field(char **rest)
{
    char *field = strsep(rest, ",");
    if (!field)
        return NULL;
    for (size_t end = strlen(field); end && field[end - 1] == ' ';)
        field[--end] = '\0';
    return field + strspn(field, " ");
}

/* ---- The C locale ---- */

/* For this thread alone. Returns the locale to go back to. */
static locale_t enter(void)
{
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        abort();
    return uselocale(plain);
}

static void leave(locale_t callers)
{
    freelocale(uselocale(callers));
}

double floe_strtod(const char *text, char **end)
{
    const locale_t callers = enter();
    const double number = strtod(text, end);
    leave(callers);
    return number;
}

int floe_vsnprintf(char *text, size_t size, const char *format, va_list arguments)
{
    const locale_t callers = enter();
    const int length = vsnprintf(text, size, format, arguments);
    leave(callers);
    return length;
}

int floe_snprintf(char *text, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = floe_vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return length;
}

int floe_vasprintf(char **text, const char *format, va_list arguments)
{
    const locale_t callers = enter();
    const int length = vasprintf(text, format, arguments);
    leave(callers);
    return length;
}
