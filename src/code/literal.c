#include "code/literal.h"

#include <ctype.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/parse.h"

static bool parse_span(char *span, int length, bool *flags, floe_error *error)
{
    char *dash = span[0] ? strchr(span + 1, '-') : NULL;
    if (dash)
        *dash = '\0';
    int first = 0;
    int last = 0;
    if (!floe_parse_int(span, "an index", 0, length - 1, &first, error) ||
        !floe_parse_int(dash ? dash + 1 : span, dash ? "the end of a range" : "an index", first,
                        length - 1, &last, error))
        return false;
    for (int i = first; i <= last; i++) {
        if (flags[i])
            return FLOE_FAIL(error, FLOE_ERROR_USAGE, "index %d is repeated; name it once", i);
        flags[i] = true;
    }
    return true;
}

bool floe_indices_parse(const char *text, int length, bool *flags, floe_error *error)
{
    char *copy = floe_strdup(text);
    bool ok = true;
    for (char *rest = *copy ? copy : NULL; ok && rest;)
        ok = parse_span(strsep(&rest, ","), length, flags, error);
    free(copy);
    return ok;
}

char *floe_indices_text(const bool *flags, int length)
{
    const size_t size = (size_t)length * sizeof "65535" + 1;
    char *text = FLOE_NEW(char, size);
    size_t used = 0;
    for (int i = 0; i < length; i++) {
        const bool follows = i > 0 && flags[i - 1];
        if (!flags[i] || (follows && i + 1 < length && flags[i + 1]))
            continue;
        const char *joint = follows && i > 1 && flags[i - 2] ? "-" : ",";
        used += (size_t)snprintf(text + used, size - used, "%s%d", used ? joint : "", i);
    }
    return text;
}

static floe_design *parse_list(const char *text, bool lists_frozen, floe_error *error)
{
    const char *colon = strchr(text, ':');
    if (!colon) {
        floe_error_set(error, FLOE_ERROR_USAGE,
                       "an index list needs its N; write it as info:8:3,5-7 or frozen:8:0-2,4");
        return NULL;
    }
    char number[24];
    snprintf(number, sizeof number, "%.*s", (int)FLOE_MIN(colon - text, 20), text);
    int length = 0;
    if (!floe_parse_int(number, "N", 2, FLOE_MAX_LENGTH, &length, error) ||
        !floe_check_length(length, error))
        return NULL;
    bool *flags = FLOE_NEW(bool, length);
    floe_design *design = NULL;
    if (floe_indices_parse(colon + 1, length, flags, error)) {
        for (int i = 0; i < length; i++)
            flags[i] ^= lists_frozen;
        design = floe_design_create(length, flags);
    }
    free(flags);
    return design;
}

static floe_design *parse_digits(const char *text, int digit_bits, floe_error *error)
{
    if (digit_bits == 4 && text[0] == '0' && tolower((unsigned char)text[1]) == 'x')
        text += 2;
    const size_t count = strspn(text, digit_bits == 1 ? "01" : "0123456789abcdefABCDEF");
    if (text[count]) {
        floe_error_set(error, FLOE_ERROR_USAGE, "character %zu of the mask is wrong; give only %s",
                       count + 1, digit_bits == 1 ? "0 and 1" : "0-9 and a-f");
        return NULL;
    }
    const int length = (int)FLOE_MIN(count, INT_MAX / 4) * digit_bits;
    if (!floe_check_length(length, error))
        return NULL;
    floe_design *design = floe_design_create(length, NULL);
    for (int i = 0; i < length; i++) {
        const int digit = tolower((unsigned char)text[i / digit_bits]);
        const int value = isdigit(digit) ? digit - '0' : digit - 'a' + 10;
        floe_design_put(design, i, value >> (digit_bits - 1 - i % digit_bits) & 1);
    }
    return design;
}

typedef struct {
    const char *prefix;
    bool lists_frozen;
    int digit_bits; /* 0 for a list */
} literal_form;

static const literal_form *form_of(const char *text)
{
    static const literal_form forms[] = {
        {"info:", false, 0}, {"frozen:", true, 0}, {"mask:", false, 1}, {"hex:", false, 4}};
    for (int f = 0; f < FLOE_COUNT(forms); f++)
        if (strncmp(text, forms[f].prefix, strlen(forms[f].prefix)) == 0)
            return &forms[f];
    return NULL;
}

bool floe_is_literal(const char *text)
{
    return form_of(text) != NULL;
}

floe_design *floe_literal_parse(const char *text, floe_error *error)
{
    const literal_form *form = form_of(text);
    if (!form) {
        floe_error_set(error, FLOE_ERROR_USAGE,
                       "'%.40s' is not a set; start it with info:, frozen:, mask: or hex:", text);
        return NULL;
    }
    const char *body = text + strlen(form->prefix);
    floe_design *design = form->digit_bits ? parse_digits(body, form->digit_bits, error)
                                           : parse_list(body, form->lists_frozen, error);
    if (design && !floe_design_check(design, error)) {
        floe_design_destroy(design);
        return NULL;
    }
    return design;
}
