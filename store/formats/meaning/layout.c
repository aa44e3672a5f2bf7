#include "store/formats/meaning/layout.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "code/encoder.h"
#include "store/formats/meaning/choice.h"

/* ---- Summing up a run of numbers ---- */

bool is_index(double value)
{
    return value >= 0 && value <= FLOE_MAX_LENGTH && value == floor(value);
}

bool is_power_of_two(int count)
{
    return count >= 2 && !(count & (count - 1));
}

traits traits_of(const entry *entries, int count, int stride)
{
    traits run = {
        .count = count, .least = INFINITY, .most = -INFINITY, .rises = true, .falls = true};
    uint64_t seen[FLOE_MAX_LENGTH / 64 + 1] = {0};
    for (int i = 0; i < count; i++) {
        const double value = entries[i * stride].value;
        run.least = fmin(run.least, value);
        run.most = fmax(run.most, value);
        run.whole_count += value == floor(value);
        run.zero_count += value == 0;
        run.one_count += value == 1;
        run.rises &= !i || value >= entries[(i - 1) * stride].value;
        run.falls &= !i || value <= entries[(i - 1) * stride].value;
        if (!is_index(value))
            continue;
        run.index_count++;
        if (!floe_bit(seen, (int)value)) {
            floe_bit_flip(seen, (int)value);
            run.distinct_count++;
            run.low_count += value <= count;
        }
    }
    return run;
}

bool are_distinct_indices(const traits *run)
{
    return run->distinct_count == run->count;
}

bool is_permutation(const traits *run)
{
    return are_distinct_indices(run) && run->least <= 1 && run->most == run->least + run->count - 1;
}

bool are_flags(const traits *run)
{
    return run->whole_count == run->count && run->least >= -1 && run->most <= 1 &&
           (run->least >= 0 || !run->zero_count || !run->one_count);
}

place place_of(const entry *entries, int position)
{
    place where;
    const int line = entries[position].line;
    snprintf(where.text, sizeof where.text, "%s %d", line ? "line" : "entry",
             line ? line : position + 1);
    return where;
}

/* ---- The layouts ---- */

enum {
    WIDEST_WRAP = 32 /* of scores in a text: longer lines may each be a design */
};

series *series_add(series_set *found, const grid *numbers, int count)
{
    if (found->count == MOST_SERIES)
        return NULL;
    series *added = &found->items[found->count++];
    *added = (series){.array = numbers->array,
                      .role = numbers->array->role,
                      .entries = FLOE_NEW(entry, count),
                      .starts = FLOE_NEW(int, 2),
                      .design_count = 1};
    if (numbers->array->spelling) {
        added->word_bits = numbers->array->word_bits;
        added->packing = numbers->array->packing;
    }
    added->starts[1] = count;
    snprintf(added->name, sizeof added->name, "%s", numbers->array->name);
    return added;
}

void series_release(series_set *found)
{
    while (found->count) {
        series *last = &found->items[--found->count];
        free(last->entries);
        free(last->starts);
    }
}

static grid grid_of(const number_array *list, int skipped)
{
    grid numbers = {
        .array = list, .entries = list->entries + skipped, .count = list->count - skipped};
    numbers.starts = FLOE_NEW(int, numbers.count + 1);
    for (int i = 0; i < numbers.count; i++)
        if (!i || numbers.entries[i].row != numbers.entries[i - 1].row)
            numbers.starts[numbers.rows++] = i;
    numbers.starts[numbers.rows] = numbers.count;
    numbers.width = numbers.starts[1];
    for (int r = 1; r < numbers.rows; r++)
        if (numbers.starts[r + 1] - numbers.starts[r] != numbers.starts[1])
            numbers.width = 0;
    numbers.all = traits_of(numbers.entries, numbers.count, 1);
    return numbers;
}

/* The count, N, or N and K may come first. */
typedef struct {
    int skipped, length, dimension;
} preamble;

/* Whether the first `count` numbers stand apart: on a short line, or before a sorted list. */
static bool stand_apart(const number_array *list, int count)
{
    const entry *at = list->entries;
    const int rest = list->count - count;
    if (rest < 3 || !is_index(at[0].value) || !is_index(at[count - 1].value))
        return false;
    if (at[count].row != at[0].row && at[count + 2].row == at[count].row &&
        at[count - 1].row == at[0].row)
        return true;
    const traits others = traits_of(at + count, rest, 1);
    const double first = fmax(at[0].value, at[count - 1].value);
    const bool is_list = are_distinct_indices(&others) && !is_permutation(&others);
    if (first == rest && is_power_of_two(rest) && rest >= 8 && !is_list)
        return count == 2 ? at[1].value > 1 : at[0].row != at[1].row;
    return rest >= 4 && others.rises && are_distinct_indices(&others) && first > at[count].value;
}

/* N and K, in either order. Unless N leads a line of the two, the count must bear K out. */
static preamble find_size(const number_array *list)
{
    const entry *at = list->entries;
    const int rest = list->count - 2;
    if (!stand_apart(list, 2))
        return (preamble){0};
    const preamble size = {2, (int)fmax(at[0].value, at[1].value),
                           (int)fmin(at[0].value, at[1].value)};
    const bool is_own_line = at[0].row == at[1].row && at[2].row != at[1].row &&
                             at[4].row == at[2].row && at[0].value == size.length;
    const bool adds_up =
        rest == size.dimension || rest == size.length - size.dimension || rest == size.length;
    return is_own_line || (adds_up && size.dimension) ? size : (preamble){0};
}

static bool covers(preamble top, const number_array *list)
{
    const int rest = list->count - top.skipped;
    return is_power_of_two(top.length) && rest <= top.length &&
           traits_of(list->entries + top.skipped, rest, 1).most <= top.length;
}

static preamble find_preamble(const number_array *list)
{
    const entry *at = list->entries;
    const preamble none = {0};
    if (list->is_matrix || list->spelling || list->count < 4)
        return none;
    if (at[0].row != at[1].row && stand_apart(list, 1)) {
        const preamble length = {1, (int)at[0].value, 0};
        if (length.length == list->count - 1)
            return (preamble){1, 0, 0};
        if (covers(length, list))
            return length;
    }
    const preamble size = list->count > 4 ? find_size(list) : none;
    return covers(size, list) ? size : none;
}

static void add_whole(const grid *numbers, series_set *found)
{
    series *whole = series_add(found, numbers, numbers->count);
    if (whole)
        memcpy(whole->entries, numbers->entries, (size_t)numbers->count * sizeof(entry));
}

static void add_rows(const grid *numbers, series_set *found)
{
    series *rows = series_add(found, numbers, numbers->count);
    if (!rows)
        return;
    memcpy(rows->entries, numbers->entries, (size_t)numbers->count * sizeof(entry));
    free(rows->starts);
    rows->starts = FLOE_COPY(int, numbers->starts, numbers->rows + 1);
    rows->design_count = numbers->rows;
}

static void add_transposed(const grid *numbers, series_set *found)
{
    series *columns = series_add(found, numbers, numbers->count);
    if (!columns)
        return;
    columns->starts = FLOE_RESIZE(int, columns->starts, numbers->width + 1);
    columns->design_count = numbers->width;
    for (int c = 0; c <= numbers->width; c++)
        columns->starts[c] = c * numbers->rows;
    for (int r = 0; r < numbers->rows; r++)
        for (int c = 0; c < numbers->width; c++)
            columns->entries[c * numbers->rows + r] = numbers->entries[r * numbers->width + c];
}

/* What the rows, or the columns, have in common. */
typedef struct {
    bool lists;    /* each holds distinct indices, and all reach the same end */
    bool varied;   /* none is constant */
    bool one_rate; /* all have as many zeros, and are varied */
} likeness;

static likeness compare_runs(const grid *numbers, bool columns)
{
    const int count = columns ? numbers->width : numbers->rows;
    if (count < 2 || count > READ_MAX_DESIGNS)
        return (likeness){0};
    likeness all = {true, true, true};
    traits first = {0};
    bool same_least = true;
    bool same_most = true;
    for (int r = 0; r < count; r++) {
        const traits run = columns ? traits_of(numbers->entries + r, numbers->rows, numbers->width)
                                   : traits_of(numbers->entries + numbers->starts[r],
                                               numbers->starts[r + 1] - numbers->starts[r], 1);
        first = r ? first : run;
        same_least &= run.least == first.least;
        same_most &= run.most == first.most;
        all.lists &= are_distinct_indices(&run) && run.count >= 2;
        all.varied &= run.least < run.most;
        all.one_rate &= run.zero_count == first.zero_count && run.one_count == first.one_count;
    }
    all.lists &= (same_least || same_most) && !are_flags(&numbers->all);
    all.one_rate &= all.varied && are_flags(&numbers->all);
    return all;
}

typedef struct {
    bool whole, rows, columns;
} layouts;

/* Masks and scores: N numbers may be wrapped over lines, or each line may be a design. */
static layouts layouts_by_size(const grid *numbers, likeness rows, likeness columns,
                               const read_options *wanted)
{
    layouts fit = {.whole = is_power_of_two(numbers->count) && numbers->count <= FLOE_MAX_LENGTH,
                   .rows = is_power_of_two(numbers->width) && numbers->rows > 1,
                   .columns = is_power_of_two(numbers->rows) && numbers->width > 1};
    const layouts named = {fit.whole && numbers->count == wanted->length,
                           fit.rows && numbers->width == wanted->length,
                           fit.columns && numbers->rows == wanted->length};
    if (named.whole || named.rows != named.columns)
        return named;
    if (fit.rows && (rows.one_rate || (wanted->row > 1 && !columns.one_rate)))
        return (layouts){.rows = true};
    if (are_flags(&numbers->all)) {
        fit.rows &= rows.varied;
        fit.columns &= columns.one_rate && numbers->rows >= 8;
    } else {
        const bool measures = numbers->all.index_count < numbers->count;
        fit.rows &= measures && (numbers->array->is_matrix || numbers->width > WIDEST_WRAP);
        fit.columns &=
            measures && numbers->rows >= 8 && (numbers->array->is_matrix || numbers->width < 4);
    }
    fit.whole |= !fit.rows && !fit.columns;
    return fit;
}

static void add_layouts(const grid *numbers, const read_options *wanted, series_set *found)
{
    const likeness rows = compare_runs(numbers, false);
    const likeness columns = numbers->rows > 1 ? compare_runs(numbers, true) : (likeness){0};
    layouts fit = {.rows = rows.lists, .columns = columns.lists && !rows.lists};
    if (!fit.rows && !fit.columns)
        fit = layouts_by_size(numbers, rows, columns, wanted);
    const int first = found->count;
    if (fit.whole)
        add_whole(numbers, found);
    if (fit.rows)
        add_rows(numbers, found);
    if (fit.columns)
        add_transposed(numbers, found);
    for (int s = first; s < found->count; s++)
        found->items[s].has_rival = found->count - first > 1;
}

/* Each row of a generator matrix is the codeword of a u that starts later than the one before. */
static bool is_generator(const grid *numbers)
{
    const int length = numbers->width;
    if (!are_flags(&numbers->all) || !is_power_of_two(length) || numbers->rows < 3)
        return false;
    uint64_t *word = FLOE_NEW(uint64_t, floe_words(length));
    int row = 0;
    for (int previous = -1; row < numbers->rows; row++) {
        for (int i = 0; i < length; i++)
            floe_bit_put(word, i, numbers->entries[row * length + i].value != 0);
        floe_transform(word, length);
        int start = 0;
        while (start < length && !floe_bit(word, start))
            start++;
        if (start <= previous || start == length)
            break;
        previous = start;
    }
    free(word);
    return row == numbers->rows;
}

static bool lay_out(const number_array *list, preamble top, const read_options *wanted,
                    series_set *found, floe_error *error)
{
    grid numbers = grid_of(list, top.skipped);
    const int first = found->count;
    const bool is_packed = packed_words_find(&numbers, wanted, found);
    const int plain = found->count;
    /* Words that cannot be indices would otherwise pass for scores. */
    if (is_packed && !are_distinct_indices(&numbers.all) && !are_flags(&numbers.all)) {
        free(numbers.starts);
        return true;
    }
    bool ok = list->spelling || table_find_columns(&numbers, wanted, found, error);
    if (ok && !wanted->as && is_generator(&numbers))
        ok = FLOE_FAIL(error, FLOE_ERROR_DATA,
                       "it looks like a generator matrix, which Floe does not read; if it holds "
                       "masks, give --as mask");
    if (ok && found->count == plain)
        add_layouts(&numbers, wanted, found);
    for (int s = first; s < found->count; s++) {
        found->items[s].has_rival |= is_packed;
        found->items[s].stated_length = top.length;
        found->items[s].stated_dimension = top.dimension;
    }
    free(numbers.starts);
    return ok;
}

/* pandas heads unnamed columns with their numbers: 0, or 0,1,2. */
static preamble column_numbers(const number_array *list)
{
    const entry *at = list->entries;
    int width = 0;
    while (width < list->count && at[width].row == at->row && at[width].value == width)
        width++;
    bool is_header = width && !list->heading && !*list->name &&
                     list->count >= FLOE_MAX(2 * width, 4) && list->count % width == 0;
    for (int i = width; is_header && i < list->count; i++)
        is_header = (at[i].row != at[i - 1].row) == (i % width == 0);
    return (preamble){is_header ? width : 0};
}

/* N and K before numbers in any order, whose count bears them out. */
static preamble leading_size(const number_array *list)
{
    const int rest = list->count - 2;
    if (rest < FEWEST_LISTED || !is_index(list->entries[0].value) ||
        !is_index(list->entries[1].value))
        return (preamble){0};
    const preamble size = {2, (int)list->entries[0].value, (int)list->entries[1].value};
    return size.dimension && size.dimension <= size.length && covers(size, list) &&
                   (rest == size.dimension || rest == size.length - size.dimension)
               ? size
               : (preamble){0};
}

static double grade_under(const number_array *list, preamble top, const read_options *wanted)
{
    series_set *trial = FLOE_NEW(series_set, 1);
    read_options options = *wanted;
    options.length = options.length ? options.length : top.length;
    double grade = INFINITY;
    const bool ok = lay_out(list, top, wanted, trial, &(floe_error){0});
    for (int s = 0; ok && s < trial->count; s++)
        grade = fmin(grade, series_grade(&trial->items[s], &options, NULL));
    series_release(trial);
    free(trial);
    return grade;
}

/* Numbers that could be a part of the design are taken off only if it fits better without them. */
bool series_find(const number_array *list, const read_options *wanted, series_set *found,
                 floe_error *error)
{
    preamble top = find_preamble(list);
    if (!top.skipped && !list->is_matrix && !list->spelling && list->count) {
        const preamble header = column_numbers(list);
        const preamble other = header.skipped ? header : leading_size(list);
        const double grade = other.skipped ? grade_under(list, other, wanted) : INFINITY;
        if (grade <= SOUND_DISORDER && grade < grade_under(list, top, wanted))
            top = other;
    }
    const int first = found->count;
    const bool ok = lay_out(list, top, wanted, found, error);
    for (int s = first; s < found->count; s++)
        found->items[s].lacks_header = top.skipped && !top.length && list->entries->value == 0;
    return ok;
}
