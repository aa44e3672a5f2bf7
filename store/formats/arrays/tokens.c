#include "store/formats/arrays/tokens.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "store/formats/arrays/arrays.h"
#include "store/formats/import.h"

#define DECIMAL "0123456789"
#define HEXADECIMAL DECIMAL "abcdefABCDEF"

enum {
    LONGEST_NUMBER = 400 /* 1e-308, written out */
};

typedef struct {
    const char *at;
    token_writer out;
    int depth, parentheses;
    int opened_on[READ_MAX_DEPTH];
} scanner;

bool token_is(const token *item, const char *words)
{
    return word_is_among(item->start, item->length, words);
}

bool token_is_count(const token *item)
{
    return item->kind == TOKEN_NUMBER && item->value >= 0 && item->value <= 0x1p30 &&
           item->value == floor(item->value);
}

static int span_of(const char *start, int length, const char *characters)
{
    int span = 0;
    while (span < length && strchr(characters, start[span]))
        span++;
    return span;
}

/* Takes C's suffixes and Fortran's exponent too. */
static bool parse_number(const token *item, double *value)
{
    if (item->length > LONGEST_NUMBER)
        return false;
    char text[LONGEST_NUMBER + 1];
    *(char *)mempcpy(text, item->start, (size_t)item->length) = '\0';
    const bool has_point = strchr(text, '.');
    char *exponent = has_point ? strpbrk(text, "dD") : NULL;
    if (exponent)
        *exponent = 'e';
    char *end = NULL;
    *value = strtod(text, &end);
    return end != text && !end[strspn(end, has_point ? "fFlL" : "uUlL")];
}

/* Words such as "face" and "dB" are hex too, but no profile looks like them. */
static bool is_profile_piece(const token *item)
{
    const int prefix = item->length > 2 && (strncasecmp(item->start, "0x", 2) == 0) ? 2 : 0;
    const char *digits = item->start + prefix;
    const int length = item->length - prefix;
    if (span_of(digits, length, HEXADECIMAL) < length)
        return false;
    return length >= 8 || isdigit((unsigned char)*item->start) ||
           (length >= 2 && span_of(digits, length, "fFeEcC80") == length);
}

token_kind token_classify(token *item)
{
    int digits = 0;
    item->value = 0;
    for (; digits < item->length && isdigit((unsigned char)item->start[digits]); digits++)
        item->value = 10 * item->value + (item->start[digits] - '0');
    if (digits == item->length)
        return TOKEN_NUMBER;
    const int rest = item->length - digits - 1;
    if (digits && rest && item->start[digits] == '-' &&
        span_of(item->start + digits + 1, rest, DECIMAL) == rest)
        return TOKEN_RANGE;
    if (parse_number(item, &item->value))
        return TOKEN_NUMBER;
    item->value = token_is(item, "true");
    if (token_is(item, "true false"))
        return TOKEN_NUMBER;
    return is_profile_piece(item) ? TOKEN_DIGITS : TOKEN_WORD;
}

int digit_value(char digit)
{
    return isdigit((unsigned char)digit)    ? digit - '0'
           : isxdigit((unsigned char)digit) ? tolower((unsigned char)digit) - 'a' + 10
                                            : 16;
}

uint64_t token_word(const token *item)
{
    const bool is_hex = !item->radix && item->length > 2 && strncasecmp(item->start, "0x", 2) == 0;
    const int radix = item->radix ? item->radix : is_hex ? 16 : 10;
    uint64_t word = 0;
    for (int d = 2 * is_hex; d < item->length && !strchr("uUlL", item->start[d]); d++) {
        if (item->start[d] != '_' && digit_value(item->start[d]) >= radix)
            return 0;
        if (item->start[d] != '_')
            word = word * (unsigned)radix + (unsigned)digit_value(item->start[d]);
    }
    return word;
}

token token_member(const token *item)
{
    const char *dot = memrchr(item->start, '.', (size_t)item->length);
    token member = *item;
    member.start = dot ? dot + 1 : item->start;
    member.length -= (int)(member.start - item->start);
    return member;
}

token_writer tokens_begin(const char *text, token_list *tokens)
{
    *tokens = (token_list){.comments = FLOE_NEW(char, strlen(text) + 2)};
    return (token_writer){
        .list = tokens, .comments_end = tokens->comments, .next = {.line = 1, .starts_line = true}};
}

token *tokens_add(token_writer *out, token_kind kind, const char *start, size_t length)
{
    token_list *tokens = out->list;
    if (tokens->count == out->capacity) {
        out->capacity = 2 * out->capacity + 64;
        tokens->items = FLOE_RESIZE(token, tokens->items, out->capacity);
    }
    token *item = &tokens->items[tokens->count++];
    *item = out->next;
    item->kind = kind;
    item->start = start;
    item->length = (int)length;
    out->next = (token){.line = item->line};
    return item;
}

void tokens_add_blank(token_writer *out, char blank)
{
    if (blank == '\n') {
        out->next.line++;
        out->next.starts_line = true;
    } else if (blank == ',' || blank == ';' || (blank == '\t' && !out->next.separator)) {
        out->next.separator = blank;
    }
}

void tokens_add_comment(token_writer *out, const char *start, const char *end)
{
    out->comments_end = mempcpy(out->comments_end, start, (size_t)(end - start));
    *out->comments_end++ = '\n';
    for (; start < end; start++)
        out->next.line += *start == '\n';
}

/* There are several ends, so that a parser may look a few tokens ahead. */
void tokens_end(token_writer *out, const char *end)
{
    enum {
        ENDS = 5
    };
    for (int e = 0; e < ENDS; e++) {
        out->next.starts_line = true;
        tokens_add(out, TOKEN_END, end, 0);
    }
    out->list->count -= ENDS;
}

static token *emit(scanner *scan, token_kind kind, size_t length)
{
    token *item = tokens_add(&scan->out, kind, scan->at, length);
    item->in_brackets = scan->depth || scan->parentheses;
    scan->at += length;
    return item;
}

static token_kind last_kind(const scanner *scan)
{
    const token_list *tokens = scan->out.list;
    return tokens->count && !scan->out.next.starts_line ? tokens->items[tokens->count - 1].kind
                                                        : TOKEN_END;
}

static bool scan_block_comment(scanner *scan, const char *closer, floe_error *error)
{
    const char *end = strstr(scan->at + 2, closer);
    if (!end)
        return FLOE_FAIL(error, FLOE_ERROR_DATA, "the comment on line %d never ends; close it",
                         scan->out.next.line);
    tokens_add_comment(&scan->out, scan->at + 2, end);
    scan->at = end + 2;
    return true;
}

static void scan_line_comment(scanner *scan)
{
    const char *end = strchrnul(scan->at, '\n');
    tokens_add_comment(&scan->out, scan->at + strspn(scan->at, "#%/!"), end);
    scan->at = end;
}

/* A spreadsheet's #N/A is a missing number, which must not pass for a comment. */
static void scan_hash(scanner *scan)
{
    const char *word = scan->at + 1;
    const size_t length = strcspn(word, " \t\n,;\"");
    if (word_is_among(word, (int)length, "N/A VALUE! REF! DIV/0! NUM! NAME? NULL!"))
        emit(scan, TOKEN_WORD, length + 1);
    else
        scan_line_comment(scan);
}

static void scan_percent(scanner *scan)
{
    const bool follows_digit =
        last_kind(scan) == TOKEN_NUMBER && isdigit((unsigned char)scan->at[-1]);
    if (follows_digit && strchr("\n,;\"" DECIMAL, scan->at[1 + strspn(scan->at + 1, " \t")])) {
        token *number = &scan->out.list->items[scan->out.list->count - 1];
        number->value /= 100;
        number->length += number->start + number->length == scan->at;
        scan->at++;
    } else {
        scan_line_comment(scan);
    }
}

/* Quotes only part the tokens, except around a text that is assigned. */
static void scan_quote(scanner *scan)
{
    const char quote = *scan->at++;
    if (last_kind(scan) != TOKEN_EQUALS)
        return;
    const char *end = scan->at;
    while (*end && *end != '\n' && (*end != quote || end[1] == quote))
        end += *end == quote || (quote == '"' && *end == '\\' && (end[1] == '"' || end[1] == '\\'))
                   ? 2
                   : 1;
    const int length = (int)(end - scan->at);
    if (!length || span_of(scan->at, length, HEXADECIMAL "x ,") < length) {
        emit(scan, TOKEN_WORD, (size_t)length);
        scan->at += *end == quote;
    }
}

static bool scan_bracket(scanner *scan, floe_error *error)
{
    const char bracket = *scan->at;
    const bool opens = strchr("([{", bracket);
    if (opens && scan->depth + scan->parentheses == READ_MAX_DEPTH)
        return FLOE_FAIL(error, FLOE_ERROR_DATA, "line %d nests brackets over %d deep",
                         scan->out.next.line, READ_MAX_DEPTH);
    if (bracket == '(' || bracket == ')')
        scan->parentheses = FLOE_MAX(scan->parentheses + (opens ? 1 : -1), 0);
    else if (opens)
        scan->opened_on[scan->depth++] = scan->out.next.line;
    else if (scan->depth-- == 0)
        return FLOE_FAIL(error, FLOE_ERROR_DATA,
                         "line %d closes a bracket that was never opened; is the start missing?",
                         scan->out.next.line);
    emit(scan, opens ? TOKEN_OPEN : TOKEN_CLOSE, 1);
    return true;
}

/* MATLAB continues a line with "..."; anywhere else it stands for numbers that were left out. */
static bool skip_continuation(scanner *scan)
{
    if (strncmp(scan->at, "...", 3) != 0 || scan->out.next.starts_line ||
        (!scan->depth && last_kind(scan) != TOKEN_EQUALS))
        return false;
    const char *end = scan->at + 3 + strspn(scan->at + 3, " \t");
    if (*end != '\n' && *end != '%')
        return false;
    end = strchrnul(end, '\n');
    scan->at = end + (*end == '\n');
    scan->out.next.line++;
    return true;
}

static size_t word_length(const char *start)
{
    const char *end = start + 1;
    for (; !strchr(" \t\n\v\f,;|&\\\"'`()[]{}=:#%", *end); end++)
        if ((*end == '/' && (end[1] == '/' || end[1] == '*')) ||
            (isdigit((unsigned char)end[-1]) && strncmp(end, "...", 3) == 0))
            break;
    return (size_t)(end - start);
}

static void scan_word(scanner *scan)
{
    if (skip_continuation(scan))
        return;
    const size_t length = word_length(scan->at);
    const bool is_rule = span_of(scan->at, (int)length, "-+_") == (int)length &&
                         (length >= 3 || (scan->out.next.starts_line && scan->at[length] == ' '));
    if (is_rule) { /* of a table, or the dash before an item */
        scan->at += length;
        return;
    }
    token *item = emit(scan, TOKEN_WORD, length);
    item->kind = token_classify(item);
}

static void scan_blank(scanner *scan)
{
    const char blank = *scan->at++;
    tokens_add_blank(&scan->out, blank);
    if (blank == '\n')
        scan->parentheses = 0;
}

static bool scan_step(scanner *scan, floe_error *error)
{
    const char first = scan->at[0];
    const char second = scan->at[1];
    if (strchr(" \t\n\v\f,;|&\\`", first))
        scan_blank(scan);
    else if (strchr("()[]{}", first))
        return scan_bracket(scan, error);
    else if (first == '/' && second == '*')
        return scan_block_comment(scan, "*/", error);
    else if (first == '%' && second == '{' && scan->at[2] == '\n')
        return scan_block_comment(scan, "%}", error);
    else if (first == '!' || (first == '/' && second == '/'))
        scan_line_comment(scan);
    else if (first == '#')
        scan_hash(scan);
    else if (first == '%')
        scan_percent(scan);
    else if (first == '"' || first == '\'')
        scan_quote(scan);
    else if ((first == ':' || first == '=') && second == first)
        scan->at += strspn(scan->at, ":=");
    else if (first == '=' || (first == '<' && second == '-'))
        emit(scan, TOKEN_EQUALS, first == '=' ? 1 : 2);
    else if (first == ':')
        emit(scan, TOKEN_COLON, 1);
    else
        scan_word(scan);
    return true;
}

bool tokens_split(const char *text, token_list *tokens, floe_error *error)
{
    scanner scan = {.at = text, .out = tokens_begin(text, tokens)};
    while (*scan.at) {
        if (!scan_step(&scan, error))
            return false;
        if (tokens->count > READ_MAX_NUMBERS)
            return FLOE_FAIL(error, FLOE_ERROR_DATA, "it holds over %d numbers and words; split it",
                             READ_MAX_NUMBERS);
    }
    if (scan.depth)
        return FLOE_FAIL(error, FLOE_ERROR_DATA, UNCLOSED_BRACKET, scan.opened_on[scan.depth - 1]);
    tokens_end(&scan.out, scan.at);
    return true;
}

void tokens_release(token_list *tokens)
{
    free(tokens->items);
    free(tokens->comments);
    *tokens = (token_list){0};
}
