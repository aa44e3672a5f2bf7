#include "base/parse.h"

#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

enum {
    MOST_RANGE_VALUES = 10000
};

bool floe_parse_int(const char *text, const char *what, int least, int most, int *value,
                    floe_error *error)
{
    char *end = NULL;
    const long long number = strtoll(text, &end, 10);
    if (end == text || *end || number < least || number > most)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "%s cannot be '%.40s'; give a whole number from %d to %d", what, text,
                         least, most);
    *value = (int)number;
    return true;
}

bool floe_parse_real(const char *text, const char *what, double least, double most, double *value,
                     floe_error *error)
{
    char *end = NULL;
    const double number = floe_strtod(text, &end);
    if (end != text && !*end && isfinite(number) && number >= least && number <= most) {
        *value = number;
        return true;
    }
    if (most >= DBL_MAX)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "%s cannot be '%.40s'; give a number from %g up",
                         what, text, least);
    return FLOE_FAIL(error, FLOE_ERROR_USAGE, "%s cannot be '%.40s'; give a number from %g to %g",
                     what, text, least, most);
}

bool floe_parse_count(const char *text, const char *what, uint64_t *value, floe_error *error)
{
    if (isdigit((unsigned char)text[0])) {
        char *end = NULL;
        errno = 0;
        const bool hex = text[1] == 'x' || text[1] == 'X';
        const unsigned long long whole = strtoull(text, &end, hex ? 16 : 10);
        if (!*end && !errno) {
            *value = whole;
            return true;
        }
        const double real = floe_strtod(text, &end);
        if (!*end && real <= 0x1p53 && real == floor(real)) {
            *value = (uint64_t)real;
            return true;
        }
    }
    return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                     "%s cannot be '%.40s'; give a whole number from 0 to 2^64 - 1", what, text);
}

bool floe_parse_choice(const char *text, const char *what, const char *const *words, int *choice,
                       floe_error *error)
{
    for (int i = 0; words[i]; i++) {
        if (strcmp(text, words[i]) == 0) {
            *choice = i;
            return true;
        }
    }
    char *list = floe_strdup("");
    for (int i = 0; words[i]; i++)
        floe_append(&list, words[i + 1] ? ", " : " or ", "%s", words[i]);
    floe_error_set(error, FLOE_ERROR_USAGE, "%s cannot be '%.40s'; give %s", what, text, list);
    free(list);
    return false;
}

static bool add_span(char *span, const char *what, double least, double most, floe_range *range,
                     floe_error *error)
{
    const char *first = strsep(&span, ":");
    const char *second = strsep(&span, ":");
    if (second && (!span || strchr(span, ':')))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "%s has a malformed range; give FROM:STEP:TO or a comma list", what);
    double from = 0;
    if (!floe_parse_real(first, what, least, most, &from, error))
        return false;
    double step = 1;
    double to = from;
    if (second && !(floe_parse_real(second, "the step", least - most, most - least, &step, error) &&
                    floe_parse_real(span, what, least, most, &to, error)))
        return false;
    if (step == 0 || (to - from) / step < 0)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "%s never gets from %g to %g in steps of %g; give FROM:STEP:TO", what,
                         from, to, step);
    const double count = floor((to - from) / step + 1e-9) + 1;
    if (range->count + count > MOST_RANGE_VALUES)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "%s has over %d values; take a larger step", what,
                         MOST_RANGE_VALUES);
    range->values = FLOE_RESIZE(double, range->values, range->count + (int)count);
    range->values[range->count++] = from;
    /* Rounded, so that 1:0.1:2 holds the very 1.3 that a user would type. */
    for (int i = 1; i < (int)count; i++)
        range->values[range->count++] = round((from + i * step) * 1e12) / 1e12;
    return true;
}

bool floe_parse_range(const char *text, const char *what, double least, double most,
                      floe_range *range, floe_error *error)
{
    *range = (floe_range){0};
    char *copy = floe_strdup(text);
    bool ok = true;
    for (char *rest = copy; ok && rest;)
        ok = add_span(strsep(&rest, ","), what, least, most, range, error);
    free(copy);
    if (!ok) {
        free(range->values);
        *range = (floe_range){0};
    }
    return ok;
}
