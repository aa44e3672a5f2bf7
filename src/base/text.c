#include "base/text.h"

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
