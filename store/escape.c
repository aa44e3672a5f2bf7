#include "store/escape.h"

#include <string.h>

#include "base/memory.h"

/* ---- UTF-8 ---- */

/* By hand, because mbrtowc follows the locale and users' text is UTF-8 under any. */
int utf8_decode(const char *text, unsigned *code)
{
    static const unsigned least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned lead = (unsigned char)text[0];
    *code = lead;
    if (lead < 0x80)
        return 1;
    const int size = lead < 0xC0 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : lead < 0xF8 ? 4 : 0;
    unsigned value = lead & 0x7Fu >> size;
    for (int i = 1; i < size; i++) {
        if ((text[i] & 0xC0) != 0x80)
            return 0;
        value = value << 6 | (text[i] & 0x3F);
    }
    if (!size || value < least[size] || value > 0x10FFFF || (value >= 0xD800 && value < 0xE000))
        return 0;
    *code = value;
    return size;
}

char *utf8_mended(const char *text)
{
    static const char replacement[] = "\xEF\xBF\xBD";
    char *mended = FLOE_NEW(char, strlen(text) * strlen(replacement) + 1);
    for (char *end = mended; *text;) {
        unsigned code = 0;
        const int size = utf8_decode(text, &code);
        end = size ? mempcpy(end, text, (size_t)size) : stpcpy(end, replacement);
        text += FLOE_MAX(size, 1);
    }
    return mended;
}

/* ---- Escaping ---- */

enum {
    LONGEST_SPELLING = sizeof "\\u202e" - 1
};

static bool is_harmful(unsigned code)
{
    const bool controls = code < 0x20 || (code >= 0x7F && code < 0xA0);
    const bool reorders = code == 0x61C || code == 0x200E || code == 0x200F ||
                          (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    const bool breaks_line = code == 0x2028 || code == 0x2029;
    const bool barred_from_xml = code == 0xFFFE || code == 0xFFFF;
    return controls || reorders || breaks_line || barred_from_xml;
}

static char *spelled_out(const char *text)
{
    char *line = FLOE_NEW(char, strlen(text) * LONGEST_SPELLING + 1);
    for (char *end = line; *text;) {
        unsigned code = 0;
        const int size = utf8_decode(text, &code);
        if (size && !is_harmful(code))
            end = mempcpy(end, text, (size_t)size);
        else if (code == '\n' || code == '\t' || code == '\r')
            end = stpcpy(end, code == '\n' ? "\\n" : code == '\t' ? "\\t" : "\\r");
        else
            end += sprintf(end, size > 1 ? "\\u%04x" : "\\x%02x", code);
        text += FLOE_MAX(size, 1);
    }
    return line;
}

typedef struct {
    char from;
    const char *to;
} substitution;

static const substitution xml_rules[] = {{'&', "&amp;"},  {'<', "&lt;"},   {'>', "&gt;"},
                                         {'"', "&quot;"}, {'\'', "&#39;"}, {0, NULL}};
static const substitution tex_rules[] = {{'\\', "\\textbackslash{}"},
                                         {'{', "\\{"},
                                         {'}', "\\}"},
                                         {'$', "\\$"},
                                         {'&', "\\&"},
                                         {'#', "\\#"},
                                         {'%', "\\%"},
                                         {'_', "\\_"},
                                         {'^', "\\textasciicircum{}"},
                                         {'~', "\\textasciitilde{}"},
                                         {'<', "\\textless{}"},
                                         {'>', "\\textgreater{}"},
                                         {'|', "\\textbar{}"},
                                         {'[', "{[}"},
                                         {']', "{]}"},
                                         {'"', "{'}{'}"},
                                         {0, NULL}};
static const substitution c_string_rules[] = {
    {'\\', "\\\\"}, {'"', "\\\""}, {'?', "\\?"}, {0, NULL}};
static const substitution matlab_rules[] = {{'\'', "''"}, {0, NULL}};
static const substitution csv_rules[] = {{'"', "\"\""}, {0, NULL}};

/* The Latin-1 characters that LaTeX's default font encoding lacks are left out too. */
static bool tex_has(unsigned code)
{
    return code <= 0xFF && code != 0xAB && code != 0xBB && (code | 0x20) != 0xF0 &&
           (code | 0x20) != 0xFE;
}

static void write_by_rules(FILE *out, const char *line, const substitution *rules)
{
    while (*line) {
        unsigned code = 0;
        const int size = utf8_decode(line, &code);
        const substitution *rule = rules;
        while (rule->from && rule->from != *line)
            rule++;
        if (rule->from)
            fputs(rule->to, out);
        else if (rules == tex_rules && !tex_has(code))
            fputc('?', out);
        else
            fwrite(line, 1, (size_t)size, out);
        line += size;
    }
}

static void write_csv(FILE *out, const char *line)
{
    const char first = line[strspn(line, " ")];
    const bool is_formula = first && strchr("=+-@", first);
    const char *quote = is_formula || strpbrk(line, ",;\"") || *line == ' ' ? "\"" : "";
    fprintf(out, "%s%s", quote, is_formula ? "'" : "");
    write_by_rules(out, line, csv_rules);
    fputs(quote, out);
}

/* A space parts whatever would end the comment, open another, or make a trigraph. */
static void write_c_comment(FILE *out, const char *line)
{
    for (const char *at = line; *at; at++) {
        fputc(*at, out);
        if ((*at == '*' && (at[1] == '/' || !at[1])) || (*at == '/' && (at[1] == '*' || !at[1])) ||
            (*at == '?' && at[1] == '?') || (*at == '\\' && !at[1]))
            fputc(' ', out);
    }
}

void escape_write(FILE *out, const char *text, escape_target target)
{
    char *line = spelled_out(text);
    switch (target) {
    case ESCAPE_TERMINAL:
        fputs(line, out);
        break;
    case ESCAPE_CSV:
        write_csv(out, line);
        break;
    case ESCAPE_XML:
        write_by_rules(out, line, xml_rules);
        break;
    case ESCAPE_TEX:
        write_by_rules(out, line, tex_rules);
        break;
    case ESCAPE_C_COMMENT:
        write_c_comment(out, line);
        break;
    case ESCAPE_C_STRING:
        write_by_rules(out, line, c_string_rules);
        break;
    case ESCAPE_MATLAB:
        write_by_rules(out, line, matlab_rules);
        break;
    }
    free(line);
}

char *escape_text(const char *text, escape_target target)
{
    char *escaped = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&escaped, &size);
    if (!out)
        abort();
    escape_write(out, text, target);
    fclose(out);
    return escaped;
}
