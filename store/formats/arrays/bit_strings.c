/* Whether the values of a list are numbers (10 11), bits (0001 0111) or hex digits (0117 177F). */
#include <ctype.h>
#include <string.h>

#include "base/memory.h"
#include "store/formats/arrays/array_literal.h"
#include "store/formats/parsers.h"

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
    for (const literal_value *at = run->cells; at < run->cells + run->count; at++) {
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
    for (const literal_value *at = run->cells; at < run->cells + run->count; at++) {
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
    const literal_value *mask = &run->cells[run->count - 1];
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
