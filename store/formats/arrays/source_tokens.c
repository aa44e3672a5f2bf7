/* Source code cut into tokens and statements. Nothing in it is an error. */
#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "store/formats/arrays/source.h"

enum {
    LONGEST_LOOK = 200, /* along a line or a statement, which keeps the time linear */
};

typedef struct {
    const char *at;
    source_language language;
    token_writer out;
    int depth;
    const char *closing_quote; /* of numbers that are quoted inside brackets */
    bool in_define;            /* the next word is a macro's name */
} lexer;

static bool is_letter(char c)
{
    return isalnum((unsigned char)c) || c == '_' || c == '$' || (unsigned char)c >= 0x80;
}

static source_language language_of_line(const char *line)
{
    const int length = (int)strcspn(line, " \t\n[(;");
    const char *rest = line + length + strspn(line + length, " \t");
    const size_t size = strcspn(rest, "\n");
    if (*rest == '=' || *rest == ':' || (line[length] == '[' && memchr(rest, '=', size)))
        return LANGUAGE_UNKNOWN;
    const bool has_colon = memchr(rest, ':', size);
    if ((word_is_among(line, length, "constant signal variable") && has_colon) ||
        (word_is_among(line, length, "when") && memmem(rest, size, "=>", 2)) ||
        (word_is_among(line, length, "library architecture") && memchr(rest, ';', size)) ||
        (word_is_among(line, length, "with") && memmem(rest, size, " select", 7)))
        return LANGUAGE_VHDL;
    if (word_is_among(line, length, "localparam endmodule endcase endpackage `define") ||
        (word_is_among(line, length, "parameter assign wire reg logic") && memchr(rest, ';', size)))
        return LANGUAGE_VERILOG;
    return islower((unsigned char)line[*line == '#']) &&
                   word_is_among(line, length, "import def #include #define function static const")
               ? LANGUAGE_SOFTWARE
               : LANGUAGE_UNKNOWN;
}

static source_language language_of(const char *text)
{
    source_language language = LANGUAGE_UNKNOWN;
    while (*(text += strspn(text, " \t\n")) && language <= LANGUAGE_SOFTWARE) {
        const source_language shown = language_of_line(text);
        language = FLOE_MAX(language, shown);
        text = strchrnul(text, '\n');
    }
    return language;
}

static token *emit(lexer *scan, token_kind kind, size_t length)
{
    token *item = tokens_add(&scan->out, kind, scan->at, length);
    item->in_brackets = scan->depth > 0;
    scan->at += length;
    return item;
}

/* As the % of "f(i % 2)" does, which therefore starts no comment. */
static bool closes_a_bracket(const lexer *scan)
{
    if (!scan->depth || scan->out.next.starts_line || scan->out.next.separator)
        return false;
    int depth = 0;
    for (const char *at = scan->at; *at && *at != '\n' && at - scan->at < LONGEST_LOOK; at++)
        if ((depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']')) < 0)
            return true;
    return false;
}

static bool scan_comment(lexer *scan)
{
    static const char *const blocks[][2] = {
        {"/*", "*/"}, {"%{\n", "%}"}, {"\"\"\"", "\"\"\""}, {"'''", "'''"}};
    const char *at = scan->at;
    for (int b = 0; b < FLOE_COUNT(blocks); b++) {
        const size_t size = strlen(blocks[b][0]);
        if (*at != *blocks[b][0] || strncmp(at, blocks[b][0], size) != 0 ||
            (*at == '\'' && at[3] == '\''))
            continue;
        const char *end = strstr(at + size, blocks[b][1]);
        tokens_add_comment(&scan->out, at + size, end ? end : strchr(at, '\0'));
        scan->at = end ? end + strlen(blocks[b][1]) : strchr(at, '\0');
        return true;
    }
    const bool has_slashes = at[0] == '/' && at[1] == '/';
    const bool may_be_operator = has_slashes || *at == '%' || (*at == '!' && at[1] == ' ');
    if (scan->language == LANGUAGE_VHDL      ? at[0] != '-' || at[1] != '-'
        : scan->language == LANGUAGE_VERILOG ? !has_slashes
        : may_be_operator                    ? closes_a_bracket(scan)
                                             : *at != '#' || (at[1] == 'N' && at[2] == '/'))
        return false;
    scan->at = strchrnul(at, '\n');
    tokens_add_comment(&scan->out, at + strspn(at, "#%/!-"), scan->at);
    return true;
}

static char radix_of(char letter)
{
    static const char letters[] = "bodhx";
    const char *found = letter ? strchr(letters, tolower((unsigned char)letter)) : NULL;
    return (char)(found ? "\2\10\12\20\20"[found - letters] : 0);
}

/* The token is the digits alone. A `width` of 0 leaves it to them. */
static void emit_based(lexer *scan, const char *digits, char radix, long width)
{
    scan->at = digits;
    token *item = emit(scan, TOKEN_NUMBER, strspn(digits, "0123456789abcdefABCDEF_xXzZ?"));
    int count = 0;
    for (const char *at = digits; at < scan->at; at++) {
        count += *at != '_';
        if (*at != '_' && digit_value(*at) >= radix)
            item->kind = TOKEN_WORD;
    }
    item->radix = radix;
    width = width ? width : radix == 10 ? 0 : (long)count * __builtin_ctz((unsigned)radix);
    item->width = (int)FLOE_MIN(width, 2 * FLOE_MAX_LENGTH);
    item->value = width > 64 ? NAN : (double)token_word(item);
}

/* Verilog's 16'hFEE8, and VHDL's x"FEE8", "0111", '1' and 16#FEE8#. */
static bool scan_based(lexer *scan)
{
    const char *at = scan->at;
    const char *mark = at + strspn(at, "0123456789");
    const long size = mark > at ? strtol(at, NULL, 10) : 0;
    const char *base = *mark == '\'' ? mark + 1 + (mark[1] == 's') : "";
    if ((size || scan->language == LANGUAGE_VERILOG) && radix_of(*base) && *base != 'x') {
        emit_based(scan, base + 1 + strspn(base + 1, " "), radix_of(*base), size);
        return true;
    }
    if (scan->language != LANGUAGE_VHDL)
        return false;
    if (radix_of(*mark) && mark[1] == '"')
        emit_based(scan, mark + 2, radix_of(*mark), size);
    else if (*mark == '#' && (size == 2 || size == 8 || size == 16))
        emit_based(scan, mark + 1, (char)size, 0);
    else if ((*at == '"' || *at == '\'') && isdigit((unsigned char)at[1]) &&
             at[1 + strspn(at + 1, "01_")] == *at)
        emit_based(scan, at + 1, 2, 0);
    else
        return false;
    scan->at += *scan->at && strchr("\"'#", *scan->at);
    return true;
}

/* A quote may also transpose, start an attribute or mark a pattern: A', a'range, '{. */
static void scan_string(lexer *scan, char before)
{
    const char quote = *scan->at++;
    if (scan->at - 1 == scan->closing_quote)
        return;
    if (quote == '\'' &&
        (scan->language >= LANGUAGE_VERILOG || is_letter(before) || strchr(")]}.", before)))
        return;
    const char *end = scan->at;
    while (*end && *end != '\n' && (*end != quote || end[1] == quote))
        end += *end == quote || (quote == '"' && *end == '\\' && end[1] >= ' ') ? 2 : 1;
    const size_t size = (size_t)(end - scan->at);
    if (before == '[' && strspn(scan->at, "0123456789, ") == size && memchr(scan->at, ',', size)) {
        scan->closing_quote = end;
        return;
    }
    token *item = emit(scan, TOKEN_STRING, size);
    scan->at += *end == quote;
    const token *left = item - (item > scan->out.list->items);
    if (item->in_brackets && item->length && left->kind != TOKEN_EQUALS &&
        left->kind != TOKEN_COLON && token_classify(item) != TOKEN_WORD)
        item->kind = token_classify(item);
}

static void scan_word(lexer *scan)
{
    const char *start = scan->at;
    const bool is_number = isdigit((unsigned char)start[strspn(start, "+-.") > 0]);
    const bool is_whole = isdigit((unsigned char)*start);
    const char *end = start + 1;
    while (is_letter(*end) || (*end == '.' && end[1] != '.' && (is_number || is_letter(end[1]))) ||
           (is_number && (*end == '-' || *end == '+') && isdigit((unsigned char)end[1]) &&
            (strchr("eEdD", end[-1]) || (is_whole && *end == '-'))))
        end++;
    token *item = emit(scan, TOKEN_WORD, (size_t)(end - start));
    item->kind = token_classify(item);
    if (scan->in_define)
        emit(scan, TOKEN_EQUALS, 0);
    scan->in_define = false;
}

static void scan_operator(lexer *scan)
{
    const char *at = scan->at;
    const bool is_hdl = scan->language >= LANGUAGE_VERILOG;
    const size_t doubled = at[1] == *at && strchr("<>+-*/&|:", *at);
    const size_t length = 1 + doubled + (at[1 + doubled] == '=' || (*at == '=' && at[1] == '>'));
    if (*at == '<' && at[1] == '-')
        emit(scan, TOKEN_EQUALS, 2);
    else if (word_is_among(at, (int)length, is_hdl ? "= := <=" : "= :="))
        emit(scan, TOKEN_EQUALS, length);
    else
        emit(scan, length == 1 && *at == ':' ? TOKEN_COLON : TOKEN_OPERATOR, length);
}

static bool scan_continuation(lexer *scan)
{
    const size_t size = *scan->at == '\\' ? 1 : strncmp(scan->at, "...", 3) == 0 ? 3 : 0;
    const char *end = scan->at + size + strspn(scan->at + size, " \t");
    if (!size || scan->out.next.starts_line || (*end != '\n' && *end != '%')) {
        if (size == 3)
            emit(scan, TOKEN_WORD, 3);
        return size == 3;
    }
    end = strchrnul(end, '\n');
    scan->at = end + (*end == '\n');
    scan->out.next.line++;
    return true;
}

static void scan_step(lexer *scan, char before)
{
    const char *at = scan->at;
    const bool is_signed = (*at == '-' || *at == '+') && strchr(" \t\n,;=([{", before) &&
                           (isalnum((unsigned char)at[1]) || at[1] == '.') &&
                           (!isalpha((unsigned char)at[1]) || strncasecmp(at + 1, "inf", 3) == 0);
    if (strchr(" \t\n\v\f,;", *at)) {
        tokens_add_blank(&scan->out, *at == '\t' ? ' ' : *at);
        scan->at++;
    } else if ((*at == '#' || *at == '`') && strncmp(at + 1, "define ", 7) == 0) {
        scan->at += 8;
        scan->in_define = true;
    } else if (strchr("()[]{}", *at)) {
        const bool opens = strchr("([{", *at);
        scan->depth = FLOE_MAX(scan->depth + (opens ? 1 : -1), 0);
        emit(scan, opens ? TOKEN_OPEN : TOKEN_CLOSE, 1);
    } else if (scan_comment(scan) || scan_continuation(scan) || scan_based(scan)) {
        return;
    } else if (*at == '"' || *at == '\'') {
        scan_string(scan, before);
    } else if ((*at == '.' && at[1] == '\'') || *at == '\\') { /* A.' and TeX's \{ */
        scan->at++;
    } else if (is_letter(*at) || is_signed || (*at == '.' && is_letter(at[1]))) {
        scan_word(scan);
    } else {
        scan_operator(scan);
    }
}

static void pair_brackets(source_code *code)
{
    code->enclosing = FLOE_NEW(int, code->tokens.count + 1);
    code->closer = FLOE_NEW(int, code->tokens.count + 1);
    for (int t = 0, open = -1; t <= code->tokens.count; t++) {
        const token_kind kind = code->tokens.items[t].kind;
        if (kind == TOKEN_CLOSE && open >= 0) {
            code->closer[open] = t;
            open = code->enclosing[open];
        }
        code->enclosing[t] = open;
        open = kind == TOKEN_OPEN ? t : open;
    }
}

void source_split(const char *text, source_code *code)
{
    *code = (source_code){.language = language_of(text)};
    lexer scan = {.at = text, .language = code->language, .out = tokens_begin(text, &code->tokens)};
    const bool assigns = strpbrk(text, "=<") || code->language;
    while (assigns && *scan.at && code->tokens.count <= READ_MAX_NUMBERS &&
           scan.depth <= READ_MAX_DEPTH)
        scan_step(&scan, scan.at > text ? scan.at[-1] : '\n');
    if (*scan.at || scan.depth > READ_MAX_DEPTH)
        code->tokens.count = 0;
    tokens_end(&scan.out, scan.at);
    pair_brackets(code);
}

void source_release(source_code *code)
{
    tokens_release(&code->tokens);
    free(code->enclosing);
    free(code->closer);
}

const token *source_skip(const source_code *code, const token *at)
{
    const token *tokens = code->tokens.items;
    if (at->kind != TOKEN_OPEN)
        return at + (at->kind != TOKEN_END);
    return tokens +
           (code->closer[at - tokens] ? code->closer[at - tokens] + 1 : code->tokens.count);
}

/* Whether a statement or an argument ends before this token. A line goes on after an operator. */
static bool is_break(const source_code *code, const token *at)
{
    if (at == code->tokens.items || at->kind == TOKEN_END || at->separator)
        return true;
    const token_kind left = at[-1].kind;
    return at->starts_line && left != TOKEN_EQUALS && left != TOKEN_OPERATOR &&
           at->kind != TOKEN_EQUALS && !token_is(at, "& +");
}

const token *source_statement_start(const source_code *code, const token *at)
{
    const int *enclosing = code->enclosing;
    const token *tokens = code->tokens.items;
    const int own = enclosing[at - tokens];
    for (int steps = 0; steps < LONGEST_LOOK && at - tokens > own + 1 && !is_break(code, at);
         steps++) {
        const bool is_bracket = (--at)->kind == TOKEN_CLOSE && at > tokens;
        if (is_bracket && at[-1].kind == TOKEN_OPEN)
            at--;
        else if (is_bracket && enclosing[at - tokens - 1] > own)
            at = tokens + enclosing[at - tokens - 1];
    }
    return at;
}

const token *source_statement_end(const source_code *code, const token *at)
{
    int steps = 0; /* the pieces of a long vector do not count */
    do {
        steps += !at->radix && *at->start != '&';
        at = source_skip(code, at);
    } while (at->kind != TOKEN_CLOSE && at->kind != TOKEN_EQUALS && !is_break(code, at) &&
             steps < LONGEST_LOOK);
    return at;
}

bool source_names(const token *at, const char *name)
{
    if (*at->start != *name || (at->kind != TOKEN_WORD && at->kind != TOKEN_DIGITS))
        return false;
    const int length = (int)strlen(name);
    return at->length >= length && strncmp(at->start, name, (size_t)length) == 0 &&
           (at->length == length || at->start[length] == '.');
}

static bool is_name(const token *at)
{
    return at->kind == TOKEN_WORD || (at->kind == TOKEN_DIGITS && is_letter(*at->start));
}

/* The last name before the sign, or before the colon that starts a type. */
static void find_target(const source_code *code, assignment *found)
{
    const bool is_labelled = token_is(found->first, "if elif else for while case default try");
    for (const token *at = found->first; at < found->sign; at = source_skip(code, at)) {
        if (at->kind == TOKEN_COLON && found->name && !is_labelled &&
            code->language != LANGUAGE_VERILOG)
            return;
        if (!is_name(at) && at->kind != TOKEN_STRING)
            continue;
        found->name = at;
        found->subscript = at[1].kind == TOKEN_OPEN && at + 1 < found->sign ? at + 1 : NULL;
    }
}

/* The arrays in "sets = {64: [...], (128, 64): [...]}" go by the dictionary's name. */
static const token *dictionary_of(const source_code *code, const token *sign)
{
    const token *tokens = code->tokens.items;
    const int open = code->enclosing[sign - tokens];
    return sign->kind == TOKEN_COLON && *sign[1].start == '[' && open >= 2 &&
                   (sign[-1].kind == TOKEN_NUMBER || sign[-1].kind == TOKEN_CLOSE) &&
                   *tokens[open].start == '{' && tokens[open - 1].kind == TOKEN_EQUALS &&
                   is_name(&tokens[open - 2])
               ? &tokens[open - 2]
               : NULL;
}

bool source_assignment(const source_code *code, const token *sign, assignment *found)
{
    if (sign == code->tokens.items || sign->kind == TOKEN_END || sign->kind == TOKEN_NUMBER)
        return false;
    const bool is_update =
        sign->kind == TOKEN_OPERATOR && token_is(sign, "+= -= *= /= %= &= |= ^= <<= >>= ++ --");
    const bool is_key = sign->kind == TOKEN_COLON &&
                        (sign[-1].kind == TOKEN_STRING ||
                         (is_name(sign - 1) && sign[-1].starts_line && starts_values(sign + 1)));
    const bool is_initialiser = sign->kind == TOKEN_OPEN && *sign->start == '{' &&
                                !sign->starts_line && is_name(sign - 1) && starts_values(sign) &&
                                source_skip(code, sign)->kind != TOKEN_EQUALS;
    const token *owner = dictionary_of(code, sign);
    const bool returns = sign->kind == TOKEN_WORD && token_is(sign, "return");
    if (sign->kind != TOKEN_EQUALS && !is_update && !is_key && !is_initialiser && !returns &&
        !owner)
        return false;
    *found = (assignment){.first = source_statement_start(code, sign),
                          .name = returns ? sign : owner,
                          .sign = sign,
                          .value = sign + !is_initialiser};
    if (!found->name)
        find_target(code, found);
    found->end = source_statement_end(code, found->value);
    return found->name != NULL;
}
