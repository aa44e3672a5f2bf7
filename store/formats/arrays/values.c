#include "store/formats/arrays/values.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "store/formats/format.h"

/* ---- Taking values from tokens: numbers, ranges, and the arrays of MATLAB, Python and C ---- */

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
        run->cells = FLOE_RESIZE(cell_value, run->cells, run->capacity);
    }
    run->cells[run->count++] = (cell_value){source, value, run->row};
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

/* ---- Whether they are numbers (10 11), bits (0001 0111) or hex digits (0117 177F) ---- */

typedef struct {
    bool all_digits; /* every value is a string of hex digits, perhaps after 0x */
    bool all_bits;
    bool prefixed, has_letters, has_leading_zero;
    bool even; /* all but the last are of one width */
    int widest, total;
} digit_survey;

static int prefix_length(const token *item)
{
    if (item->length <= 2 || item->start[0] != '0')
        return 0;
    const bool binary =
        item->start[1] == 'b' && (int)strspn(item->start + 2, "01") == item->length - 2;
    return binary || tolower((unsigned char)item->start[1]) == 'x' ? 2 : 0;
}

/* Its digits, without a prefix or C's suffix. */
static int digit_count(const token *item)
{
    int end = item->length;
    while (prefix_length(item) && strchr("uUlL", item->start[end - 1]))
        end--;
    return end - prefix_length(item);
}

static digit_survey survey_digits(const cell_run *run)
{
    digit_survey found = {.all_digits = !run->computed, .all_bits = true, .even = true};
    for (int c = 0; c < run->count && found.all_digits; c++) {
        const token *item = run->cells[c].source;
        const char *digits = item->start + prefix_length(item);
        const int width = digit_count(item);
        for (int d = 0; d < width; d++) {
            found.all_digits &= isxdigit((unsigned char)digits[d]) != 0;
            found.all_bits &= digits[d] == '0' || digits[d] == '1';
        }
        found.prefixed |= digits != item->start && item->start[1] != 'b';
        found.has_letters |= item->kind == TOKEN_DIGITS;
        found.has_leading_zero |= width > 1 && *digits == '0';
        found.even &= !c || width == found.widest ||
                      (c == run->count - 1 && width < found.widest && !found.prefixed);
        found.widest = FLOE_MAX(found.widest, width);
        found.total += width;
    }
    found.all_bits &= found.all_digits && !found.prefixed;
    return found;
}

static number_array *start_list(const cell_run *run, list_spelling spelling, file_arrays *file)
{
    number_array *list = arrays_add(file, run->about.name);
    if (!list)
        return NULL;
    list->heading = run->about.heading ? floe_strdup(run->about.heading) : NULL;
    list->fault = run->about.fault ? floe_strdup(run->about.fault) : NULL;
    list->heading_line = run->about.heading_line;
    list->role = run->about.role;
    list->is_matrix = run->about.is_matrix;
    list->is_computed = run->about.is_computed;
    list->spelling = spelling;
    return list;
}

static void add_numbers(cell_run *run, file_arrays *file)
{
    for (int c = 0; c < run->count; c++)
        if (run->cells[c].source->kind == TOKEN_DIGITS)
            cells_fault(run, run->cells[c].source);
    number_array *list = start_list(run, SPELLED_AS_NUMBERS, file);
    if (!list)
        return;
    list->word_bits = run->about.word_bits ? run->about.word_bits : run->cells->source->width;
    for (const cell_value *at = run->cells; at < run->cells + run->count; at++) {
        const token *item = at->source;
        list->in_hex |= prefix_length(item) || (item->radix && item->radix != 10);
        arrays_add_number(file, list, (entry){at->value, item->line, at->row, token_word(item)});
    }
}

static void add_digits(const cell_run *run, list_spelling spelling, int padding, file_arrays *file)
{
    number_array *list = start_list(run, spelling, file);
    if (!list)
        return;
    const token *first = run->cells->source;
    list->word_bits = padding + digit_count(first) * (spelling == SPELLED_AS_HEX ? 4 : 1);
    list->packing = run->count > 1 && prefix_length(first) ? READ_PACKING_ANY : READ_PACKING_MSB;
    for (int i = 0; i < padding; i++)
        arrays_add_number(file, list, (entry){0, run->cells->source->line, run->cells->row});
    for (const cell_value *at = run->cells; at < run->cells + run->count; at++) {
        const char *digits = at->source->start + prefix_length(at->source);
        const int width = digit_count(at->source);
        for (int d = 0; d < width && !file->overflowed; d++) {
            const int value = digit_value(digits[d]);
            for (int bit = spelling == SPELLED_AS_HEX ? 3 : 0; bit >= 0; bit--)
                arrays_add_number(file, list, (entry){value >> bit & 1, at->source->line, at->row});
        }
    }
}

/* A number printed in hex loses its leading zeros, which only N can bring back. */
static void add_hex(const cell_run *run, const digit_survey *digits, int length, file_arrays *file)
{
    const bool is_short = run->count == 1 && digits->prefixed && !digits->has_leading_zero &&
                          4 * (double)digits->total < length && length <= FLOE_MAX_LENGTH;
    if (is_short)
        result_warn(file->result,
                    "the hex profile has %d of its %d digits; zeros were put before it",
                    digits->total, length / 4);
    add_digits(run, SPELLED_AS_HEX, is_short ? length - 4 * digits->total : 0, file);
}

static void add_lists(cell_run *run, file_arrays *file)
{
    const read_as as = file->given->as ? file->given->as : file->stated.as;
    const int length = file->given->length ? file->given->length : file->stated.length;
    const digit_survey digits = survey_digits(run);
    const bool is_long = digits.widest > (int)strlen("65536");
    const bool wants_mask = as == READ_AS_MASK || as == READ_AS_FROZEN_MASK;
    const bool wants_numbers = as && !wants_mask && !is_long && !digits.has_leading_zero;
    const bool fills_length = 4 * (double)digits.total == length;
    const bool alone = run->count == 1;

    if (digits.all_bits && digits.widest > 1 && !wants_numbers) {
        add_digits(run, alone && fills_length ? SPELLED_AS_HEX : SPELLED_AS_BITS, 0, file);
        return;
    }
    const bool may_be_hex =
        digits.all_digits && digits.even && (digits.widest > 1 || digits.prefixed);
    const bool is_hex = digits.has_letters || (digits.widest >= 16) ||
                        (alone && !wants_numbers &&
                         (digits.prefixed || is_long || digits.has_leading_zero || wants_mask));
    if (may_be_hex && is_hex) {
        add_hex(run, &digits, length, file);
        return;
    }
    add_numbers(run, file);
    /* 0x03 0x17 and 17 are sound as indices or as a profile; the partial order will tell. */
    if (may_be_hex && !wants_numbers && digits.total <= FLOE_MAX_LENGTH &&
        (digits.prefixed || digits.has_leading_zero || alone) &&
        floe_check_length(4 * digits.total, NULL)) {
        add_hex(run, &digits, length, file);
        file->items[file->count - 1]->number -= !file->overflowed;
    }
}

/* A mask's digits may come under a line with N, or with N and K. */
static void drop_size_line(cell_run *run)
{
    const cell_value *mask = &run->cells[run->count - 1];
    if (run->count > 3 || mask->row == run->cells->row ||
        (run->count == 3 && mask->row == mask[-1].row) || mask->source->length < 8 ||
        mask->source->length != run->cells->value)
        return;
    run->cells[0] = *mask;
    run->count = 1;
}

void cells_finish(cell_run *run, file_arrays *file)
{
    if (run->count && !file->overflowed) {
        drop_size_line(run);
        add_lists(run, file);
    } else if (run->about.fault) {
        start_list(run, SPELLED_AS_NUMBERS, file);
    }
    free(run->cells);
    number_array_release(&run->about);
    *run = (cell_run){0};
}
