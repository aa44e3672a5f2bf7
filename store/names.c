#include "store/names.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "store/escape.h"

static bool continues(char byte)
{
    return (byte & 0xC0) == 0x80;
}

static bool check_text(const char *text, const char *what, int longest, floe_error *error)
{
    if (strlen(text) > (size_t)longest)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "the %s is %zu bytes long; keep it within %d",
                         what, strlen(text), longest);
    unsigned code = 0;
    for (const char *at = text; *at; at += utf8_decode(at, &code))
        if (!utf8_decode(at, &code))
            return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                             "byte %td of the %s is not UTF-8; write it in UTF-8", at - text + 1,
                             what);
    return true;
}

bool name_check(const char *text, const char *what, floe_error *error)
{
    if (!*text)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "a %s cannot be empty; give one", what);
    return check_text(text, what, LONGEST_NAME, error);
}

bool note_check(const char *text, floe_error *error)
{
    return check_text(text, "note", LONGEST_NOTE, error);
}

char *name_numbered(const char *name, int number)
{
    const size_t room = (size_t)(LONGEST_NAME - snprintf(NULL, 0, "-%d", number));
    size_t kept = strnlen(name, room);
    while (kept > 0 && continues(name[kept]))
        kept--;
    return floe_sprintf("%.*s-%d", (int)kept, name, number);
}

void name_list_free(name_list *list)
{
    for (int n = 0; n < list->count; n++)
        free(list->names[n]);
    free(list->names);
    *list = (name_list){0};
}
