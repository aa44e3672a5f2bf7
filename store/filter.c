#include "store/filter.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "store/sql/figure_rows.h"

/* Cuts the next term out of `*rest`, in place and without its quotes. NULL at the end. */
static char *next_term(char **rest, bool *starts_quoted)
{
    char *at = *rest + strspn(*rest, " \t");
    if (!*at)
        return NULL;
    *starts_quoted = *at == '"';
    char *term = at;
    char *end = at;
    for (bool quoted = false; *at && (quoted || !strchr(" \t", *at)); at++) {
        if (*at == '"')
            quoted = !quoted;
        else
            *end++ = *at;
    }
    *rest = *at ? at + 1 : at;
    *end = '\0';
    return term;
}

static bool read_key(const char *text, size_t size, filter_term *term)
{
    char key[32] = "";
    if (size >= sizeof key)
        return false;
    memcpy(key, text, size);
    static const char *const keys[] = {
        [TERM_TAG] = "tag",   [TERM_LENGTH] = "N", [TERM_DIMENSION] = "K",
        [TERM_EBN0] = "ebn0", [TERM_LIST] = "L",   [TERM_FER] = "fer"};
    for (term->kind = TERM_TAG; term->kind < TERM_FIGURE; term->kind++)
        if (strcasecmp(key, keys[term->kind]) == 0)
            return true;
    return floe_figure_parse(key, &term->figure, NULL);
}

static bool read_range(const char *sign, const char *value, filter_term *term)
{
    char *end = NULL;
    const long double number = strtold(value, &end);
    if (*end || isnan(number))
        return false;
    const double limit = term->kind == TERM_FIGURE ? figure_rank(number) : (double)number;
    const bool included = value[-1] == '=';
    term->least = *sign == '<' ? -HUGE_VAL : included ? limit : nextafter(limit, HUGE_VAL);
    term->most = *sign == '>' ? HUGE_VAL : included ? limit : nextafter(limit, -HUGE_VAL);
    return true;
}

/* A comparison that is still being typed becomes the empty word, which everything has. */
static bool read_comparison(const char *text, filter_term *term)
{
    const char *sign = text + strcspn(text, "<=>");
    if (!*sign || !read_key(text, (size_t)(sign - text), term))
        return false;
    term->text = sign + (sign[0] != '=' && sign[1] == '=' ? 2 : 1);
    if (!*term->text) {
        term->kind = TERM_WORD;
        return true;
    }
    return term->kind == TERM_TAG ? *sign == '=' : read_range(sign, term->text, term);
}

/* As SQL's lower() does, whatever the locale. */
static char *lowered(char *text)
{
    for (char *at = text; *at; at++)
        if (*at >= 'A' && *at <= 'Z')
            *at += 'a' - 'A';
    return text;
}

filter_terms filter_parse(const char *filter)
{
    filter_terms parsed = {.texts = floe_strdup(filter)};
    char *rest = parsed.texts;
    bool is_word = false;
    for (char *text; (text = next_term(&rest, &is_word));) {
        filter_term term = {0};
        if (is_word || !read_comparison(text, &term))
            term = (filter_term){.kind = TERM_WORD, .text = lowered(text)};
        parsed.terms = FLOE_RESIZE(filter_term, parsed.terms, parsed.count + 1);
        parsed.terms[parsed.count++] = term;
    }
    return parsed;
}

void filter_free(filter_terms *filter)
{
    free(filter->terms);
    free(filter->texts);
}
