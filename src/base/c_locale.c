#include "base/c_locale.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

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
