#include "store/names.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"

static bool continues(char byte)
{
    return (byte & 0xC0) == 0x80;
}

/* The bytes of the UTF-8 character at `text`, or 0 if it is not one (RFC 3629, section 3). */
static size_t character_size(const char *text)
{
    static const unsigned least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned lead = (unsigned char)text[0];
    if (lead < 0x80)
        return 1;
    const size_t size = lead >= 0xF8   ? 0
                        : lead >= 0xF0 ? 4
                        : lead >= 0xE0 ? 3
                        : lead >= 0xC0 ? 2
                                       : 0;
    unsigned point = lead & 0x7FU >> size;
    for (size_t b = 1; b < size; b++) {
        if (!continues(text[b]))
            return 0;
        point = point << 6 | ((unsigned char)text[b] & 0x3FU);
    }
    const bool is_surrogate = point >= 0xD800 && point <= 0xDFFF;
    return point < least[size] || point > 0x10FFFF || is_surrogate ? 0 : size;
}

char *text_as_utf8(const char *text)
{
    char *copy = floe_strdup(text);
    for (char *at = copy; *at; at += character_size(at))
        if (!character_size(at))
            *at = '?';
    return copy;
}

static bool check_text(const char *text, const char *what, int longest, floe_error *error)
{
    if (strlen(text) > (size_t)longest)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "the %s is %zu bytes long; keep it within %d",
                         what, strlen(text), longest);
    for (const char *at = text; *at; at += character_size(at))
        if (!character_size(at))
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
