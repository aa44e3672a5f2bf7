/* Taking values from tokens: numbers, ranges, and the arrays of MATLAB, Python and C. */
#include "store/formats/arrays/array_literal.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"

static bool is_call(const token *at)
{
    return at->kind == TOKEN_WORD && at[1].kind == TOKEN_OPEN && *at[1].start == '(' &&
           at[1].start == at->start + at->length;
}

bool is_conversion(const token *call)
{
    const token member = token_member(call);
    const char *name = member.start;
    int length = member.length;
    while (length && (isdigit((unsigned char)name[length - 1]) || name[length - 1] == '_'))
        length--;
    return word_is_among(name, length,
                         "array asarray matrix tensor constant list tuple set frozenset c logical "
                         "bool int uint float double single astype tolist copy flatten ravel "
                         "transpose to cuda long T");
}

static bool is_value(const token *at)
{
    return at->kind == TOKEN_NUMBER || at->kind == TOKEN_DIGITS || at->kind == TOKEN_RANGE;
}

bool starts_values(const token *at)
{
    for (int step = 0; step < 2 * READ_MAX_DEPTH && (at->kind == TOKEN_OPEN || is_call(at)); step++)
        at++;
    return is_value(at);
}

bool is_flag_word(const token *at)
{
    return at->kind == TOKEN_WORD && token_is(at, "frozen f no n info information data i t yes y");
}

bool is_operation(const token *at)
{
    const token *next_array = at + (at->kind == TOKEN_WORD && !at[1].starts_line);
    if (next_array->kind == TOKEN_OPEN && *next_array->start != '(' && !at->separator)
        return next_array == at || starts_values(next_array);
    const token *operand = at + token_is(at, "+ - ==");
    if (at->separator || (operand->kind == TOKEN_NUMBER && fabs(operand->value) == 1))
        return false;
    if (*at->start == '.' && isalpha((unsigned char)at->start[1]))
        return !is_conversion(at) && !token_is(at, ".reshape");
    return (at->kind == TOKEN_OPERATOR && !(*at->start == '>' && at[1].starts_line)) ||
           strchr("+-*/^", *at->start);
}

bool may_be_mask(const char *name, const token *value)
{
    return value->kind == TOKEN_RANGE ||
           (is_value(value) &&
            (value->length >= 8 || (label_role_of(name) && value->length >= 2 &&
                                    (*value->start == '0' || label_has(name, "mask profile")))));
}

label_role role_between(const token *first, const token *end)
{
    enum {
        MOST_WORDS = 6
    };
    int words = 0;
    for (const token *at = first; at < end; at++)
        words += at->kind == TOKEN_WORD;
    const ptrdiff_t length = end > first ? end[-1].start + end[-1].length - first->start : 0;
    char *label = floe_sprintf("%.*s", (int)FLOE_MIN(length, 2000), first->start);
    const label_role role = words <= MOST_WORDS ? label_role_of(label) : ROLE_UNKNOWN;
    free(label);
    return role;
}

static void set_fault(cell_run *run, const token *at, const char *why)
{
    if (!run->about.fault)
        run->about.fault = floe_sprintf("line %d: '%.*s' %s", at->line, TOKEN_SHOWN(at), why);
}

void cells_fault_code(cell_run *run, const token *at)
{
    run->about.is_computed |= !run->about.fault;
    set_fault(run, at, "computes numbers, and Floe runs no code; save the result");
}

void cells_fault(cell_run *run, const token *at)
{
    if (at->length >= 2 && strncmp(at->start, "..", 2) == 0)
        set_fault(run, at, "stands for numbers that were left out; save the whole array");
    else if (is_call(at) || at->kind == TOKEN_OPERATOR)
        cells_fault_code(run, at);
    else
        set_fault(run, at, "is not a number; mend it, or put # before a comment");
}

static void add_cell(cell_run *run, const token *source, double value, file_arrays *file)
{
    if (file->number_count + run->count >= READ_MAX_NUMBERS) {
        file->overflowed = true;
        return;
    }
    if (run->count == run->capacity) {
        run->capacity = 2 * run->capacity + 16;
        run->cells = FLOE_RESIZE(literal_value, run->cells, run->capacity);
    }
    run->cells[run->count++] = (literal_value){source, value, run->row};
}

static void add_range(cell_run *run, const token *from, double step, double to, file_arrays *file)
{
    const double steps = floor((to - from->value) / step);
    if (!(steps >= 0 && steps <= FLOE_MAX_LENGTH)) {
        if (!run->about.fault)
            run->about.fault = floe_sprintf("line %d: the range from %g to %g is empty or too long",
                                            from->line, from->value, to);
        return;
    }
    run->computed = true;
    for (int i = 0; i <= (int)steps && !file->overflowed; i++)
        add_cell(run, from, from->value + i * step, file);
}

static bool continues_range(const token *at)
{
    return at->kind == TOKEN_NUMBER && at[1].kind == TOKEN_COLON && at[2].kind == TOKEN_NUMBER;
}

static const token *take_value(cell_run *run, const token *at, bool colon_is_range,
                               file_arrays *file)
{
    if (colon_is_range && continues_range(at)) {
        const token *last = continues_range(at + 2) ? at + 4 : at + 2;
        add_range(run, at, last == at + 2 ? 1 : at[2].value, last->value, file);
        return last + 1;
    }
    if (at->kind == TOKEN_RANGE) {
        add_range(run, at, 1, strtod(strchr(at->start, '-') + 1, NULL), file);
    } else if (is_value(at)) {
        run->computed |= at->radix != 0;
        add_cell(run, at, at->value, file);
    } else if (is_flag_word(at) && !at->in_brackets) {
        run->computed = true;
        add_cell(run, at, !token_is(at, "frozen f no n"), file);
    } else if (at->kind != TOKEN_COLON && at->kind != TOKEN_EQUALS) {
        cells_fault(run, at);
    }
    return at + 1;
}

/* Whether the brackets that open here hold rows in brackets of their own. */
static bool is_nested(const token *at)
{
    int levels = 0;
    while (at->kind == TOKEN_OPEN || is_call(at)) {
        levels += at->kind == TOKEN_OPEN;
        at += is_call(at) ? 2 : 1;
    }
    return levels > 1;
}

/* Passes over "dtype=np.int32" and its like, up to the bracket that closes the call. */
static const token *skip_keywords(const token *at)
{
    for (int depth = 0; at->kind != TOKEN_END && (depth || at->kind != TOKEN_CLOSE); at++)
        depth += (at->kind == TOKEN_OPEN) - (at->kind == TOKEN_CLOSE);
    return at;
}

static const token *take_brackets(cell_run *run, const token *at, file_arrays *file)
{
    const token *first = at;
    const bool nested = is_nested(at);
    bool square = false;
    int depth = 0;
    run->about.is_matrix |= nested;
    do {
        if (at->kind == TOKEN_END) {
            cells_fault(run, first);
            break;
        }
        run->row +=
            !nested && depth && (at->separator == ';' || (at->starts_line && at->separator != ','));
        if (at->kind == TOKEN_OPEN) {
            square = *at++->start == '[';
            depth++;
        } else if (at->kind == TOKEN_CLOSE) {
            run->row += nested;
            depth--;
            at++;
        } else if (is_call(at)) {
            if (!is_conversion(at))
                cells_fault(run, at);
            at += 2;
            depth++;
        } else if (token_is(at, "dtype device") && at[1].kind == TOKEN_EQUALS) {
            at = skip_keywords(at);
        } else {
            at = take_value(run, at, square, file);
        }
    } while (depth);
    return at;
}

const token *cells_take(cell_run *run, const token *at, bool colon_is_range, file_arrays *file)
{
    if (at->kind == TOKEN_OPEN || is_call(at))
        return take_brackets(run, at, file);
    return take_value(run, at, colon_is_range, file);
}
