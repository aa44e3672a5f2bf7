/* Tables: a column that numbers the rows, and others that may each hold the design. */
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "store/formats/meaning/layout.h"

enum {
    MOST_COLUMNS = 32,
    FEWEST_ROWS = 3,
};

/* Cell (r, c) is entries[r * down + c * across]. */
typedef struct {
    const grid *numbers;
    int rows, columns, down, across;
    traits column[MOST_COLUMNS];
    char names[MOST_COLUMNS][64];
    bool is_headed; /* the heading has a cell for each column */
} table;

static const entry *cell_at(const table *view, int row, int column)
{
    return &view->numbers->entries[row * view->down + column * view->across];
}

static void read_heading(table *view, const char *heading)
{
    const bool is_delimited = strpbrk(heading, ",;\t|");
    const char *separators = is_delimited ? ",;\t|" : " ";
    char names[MOST_COLUMNS + 1][64] = {""};
    int count = 0;
    for (const char *at = heading; *at && count <= MOST_COLUMNS; at += strspn(at, separators)) {
        at += strspn(at, " \"");
        const size_t length = strcspn(at, separators);
        size_t kept = FLOE_MIN(length, sizeof names[0] - 1);
        while (kept && strchr(" \"", at[kept - 1]))
            kept--;
        memcpy(names[count++], at, kept);
        at += length;
    }
    /* A data frame's first column has no name. */
    const int skipped = view->columns - count;
    if (count > MOST_COLUMNS || (skipped != 0 && skipped != 1))
        return;
    memcpy(view->names[skipped], names, (size_t)count * sizeof names[0]);
    view->is_headed = is_delimited && !skipped;
}

static table view_of(const grid *numbers, int columns, bool transposed)
{
    const int rows = numbers->count / columns;
    table view = {.numbers = numbers,
                  .rows = rows,
                  .columns = columns,
                  .down = transposed ? 1 : columns,
                  .across = transposed ? rows : 1};
    for (int c = 0; c < columns; c++)
        view.column[c] = traits_of(cell_at(&view, 0, c), rows, view.down);
    if (numbers->array->heading && !transposed)
        read_heading(&view, numbers->array->heading);
    return view;
}

/* Whether the rows are sorted by some measure, so that their order is not the channels'. */
static bool is_sorted_by_measure(const table *view)
{
    for (int c = 0; c < view->columns; c++) {
        const traits *column = &view->column[c];
        if (!is_permutation(column) && column->rises != column->falls)
            return true;
    }
    return false;
}

/*
 * The column to put the rows in order by, or -1. That is the channel's index where there are
 * scores or flags. Between a rank and an index either serves, as a sequence or as ranks.
 */
static int key_column(const table *view, read_as as)
{
    const bool wants_rank = view->columns == 2 && as != READ_AS_SCORES;
    const bool shuffled_first = is_sorted_by_measure(view);
    int key = -1;
    int best = 0;
    for (int c = 0; c < view->columns; c++) {
        if (!is_permutation(&view->column[c]) || view->rows < FEWEST_ROWS)
            continue;
        const bool is_rank = label_has(view->names[c], "rank reliability w");
        const bool is_channel = label_has(view->names[c], "index idx channel bit i q");
        const int merit = 1 + (view->column[c].rises != shuffled_first) +
                          2 * (wants_rank ? is_rank && !is_channel : is_channel && !is_rank);
        if (merit > best) {
            best = merit;
            key = c;
        }
    }
    return key;
}

static void add_columns(const table *view, int key, series_set *found)
{
    for (int c = 0; c < view->columns; c++) {
        const bool only_counts = is_permutation(&view->column[c]) && view->columns > 2 &&
                                 key >= 0 && view->column[key].rises && view->column[c].rises;
        series *column =
            c == key || only_counts ? NULL : series_add(found, view->numbers, view->rows);
        if (!column)
            continue;
        column->is_column = true;
        if (*view->names[c])
            snprintf(column->name, sizeof column->name, "%s", view->names[c]);
        else if (view->columns > 2 || key < 0)
            snprintf(column->name, sizeof column->name, "column%d", c + 1);
        if (label_role_of(view->names[c]) || view->columns > 2 || key < 0)
            column->role = label_role_of(view->names[c]);
        for (int r = 0; r < view->rows; r++) {
            const int to =
                key < 0 ? r : (int)(cell_at(view, r, key)->value - view->column[key].least);
            column->entries[to] = *cell_at(view, r, c);
        }
    }
}

static bool check_widths(const grid *numbers, int usual, floe_error *error)
{
    for (int r = 0; r < numbers->rows; r++)
        if (numbers->starts[r + 1] - numbers->starts[r] != usual)
            return FLOE_FAIL(
                error, FLOE_ERROR_DATA,
                "%s: the row does not have the %d numbers of the others; look for an "
                "empty cell or a thousands separator, or save the design's column alone",
                place_of(numbers->entries, numbers->starts[r]).text, usual);
    return true;
}

/* A first column that counts up nearly all the way has lost or doubled a row. */
static bool check_numbering(const grid *numbers, floe_error *error)
{
    int steps = 0;
    int broken = 0;
    for (int r = numbers->rows - 1; r > 0; r--) {
        const entry *first = &numbers->entries[numbers->starts[r]];
        if (first->value == numbers->entries[numbers->starts[r - 1]].value + 1)
            steps++;
        else
            broken = r;
    }
    if (steps < 4 || 4 * steps < 3 * (numbers->rows - 2) || numbers->entries->value > 1)
        return true;
    if (broken)
        return FLOE_FAIL(
            error, FLOE_ERROR_DATA,
            "%s: the table's numbering goes from %g to %g; a row is missing or repeated",
            place_of(numbers->entries, numbers->starts[broken]).text,
            numbers->entries[numbers->starts[broken - 1]].value,
            numbers->entries[numbers->starts[broken]].value);
    const int usual = (numbers->count + numbers->rows / 2) / numbers->rows;
    return check_widths(numbers, usual, error);
}

static bool add_if_keyed(const table *view, read_as as, series_set *found)
{
    const int key = key_column(view, as);
    if (key >= 0)
        add_columns(view, key, found);
    return key >= 0;
}

static bool is_pairs(const grid *numbers)
{
    for (int r = 0; r <= numbers->rows; r++)
        if (numbers->starts[r] % 2)
            return false;
    return true;
}

/*
 * Ranks and indices that have lost their lines, as when they are pasted from a PDF: two
 * permutations, in turns (a stride of 2) or one after the other (1).
 */
static bool is_rank_table(const grid *numbers, int stride)
{
    const int half = numbers->count / 2;
    if (numbers->count % 2 || half < 4)
        return false;
    const traits first = traits_of(numbers->entries, half, stride);
    const traits second = traits_of(numbers->entries + (stride == 2 ? 1 : half), half, stride);
    return is_permutation(&first) && is_permutation(&second) &&
           (stride == 2 || numbers->width == 1 || numbers->rows == 1);
}

static bool names_a_design(const table *view)
{
    for (int c = 0; c < view->columns; c++)
        if (label_role_of(view->names[c]))
            return true;
    return false;
}

/* Columns of unequal length would otherwise run together into one list. */
static bool check_columns_end_together(const grid *numbers, floe_error *error)
{
    table view = {.columns = numbers->starts[1]};
    if (numbers->width || !numbers->array->heading || view.columns < 2 ||
        view.columns > MOST_COLUMNS)
        return true;
    read_heading(&view, numbers->array->heading);
    return !view.is_headed || !names_a_design(&view) || check_widths(numbers, view.columns, error);
}

/* Distinct indices or flags, wrapped over lines; unless each line starts with its own number. */
static bool is_wrapped_list(const grid *numbers)
{
    if (are_flags(&numbers->all))
        return true;
    if (!are_distinct_indices(&numbers->all) || numbers->all.most >= 8 * numbers->count)
        return false;
    if (numbers->width != 2)
        return true;
    const traits first = traits_of(numbers->entries, numbers->rows, 2);
    return !first.rises || !is_permutation(&first) || first.count < FEWEST_ROWS;
}

bool table_find_columns(const grid *numbers, const read_options *wanted, series_set *found,
                        floe_error *error)
{
    const bool is_one_list = is_wrapped_list(numbers);
    const bool is_block =
        numbers->width >= 2 && numbers->width <= MOST_COLUMNS && numbers->rows >= 2;
    table view;
    if (!is_one_list && (is_pairs(numbers) || is_rank_table(numbers, 2))) {
        view = view_of(numbers, 2, false);
        if (add_if_keyed(&view, wanted->as, found))
            return true;
    }
    const bool is_two_halves = is_rank_table(numbers, 1);
    if (!is_one_list && ((numbers->rows == 2 && numbers->width >= FEWEST_ROWS) || is_two_halves)) {
        view = view_of(numbers, 2, true);
        if (view.column[0].rises && is_permutation(&view.column[0]) && is_power_of_two(view.rows) &&
            add_if_keyed(&view, wanted->as, found))
            return true;
    }
    if (is_block) {
        view = view_of(numbers, numbers->width, false);
        if (!is_one_list && add_if_keyed(&view, wanted->as, found))
            return true;
    }
    if (!is_one_list && numbers->count > numbers->rows && !check_numbering(numbers, error))
        return false;
    if (is_block && view.is_headed && (!is_one_list || names_a_design(&view)))
        add_columns(&view, -1, found);
    return check_columns_end_together(numbers, error);
}
