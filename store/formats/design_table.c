/* A spreadsheet with a design to a row, whose set is in one cell or runs on after N and K. */
#include <string.h>

#include "base/memory.h"
#include "store/formats/arrays/sheet.h"
#include "store/formats/arrays/values.h"
#include "store/formats/format.h"
#include "store/formats/meaning/choice.h"
#include "store/names.h"

#define DIGITS "0123456789"

enum {
    MOST_COLUMNS = 64,
    MOST_LINES_BEFORE = 16, /* titles and comments above the header */
    SHORTEST_MASK = 8,      /* fewer digits could be an index */
};

typedef struct {
    sheet_row row;
    char keys[MOST_COLUMNS][64]; /* of the header */
    int key_count;
    int length_column, dimension_column; /* -1 where the header has no N, or no K */
    int spread_column; /* the set that starts here may run over the cells beyond it; or -1 */
    bool holds_set[MOST_COLUMNS];
} design_table;

static bool names_set(const char *key)
{
    const label_role role = label_role_of(key);
    return role != ROLE_UNKNOWN && role != ROLE_RANKING;
}

bool cell_holds_set(const char *key, const char *cell)
{
    const size_t length = strlen(cell);
    if (!names_set(key))
        return false;
    if ((length >= SHORTEST_MASK && strspn(cell, "01") == length) ||
        (length > 2 && label_has(key, "profile hex")))
        return true;
    /* Two runs of digits could be one real, with a decimal comma. */
    int numbers = 0;
    for (const char *at = cell; *(at += strcspn(at, DIGITS)); at += strspn(at, DIGITS))
        numbers++;
    return numbers > 2 && !strpbrk(cell, "eE");
}

static bool has_sizes(const design_table *table)
{
    return table->length_column >= 0 && table->dimension_column >= 0;
}

/* -1 for anything but an index. */
static int index_at(const sheet_row *row, int column)
{
    double value = 0;
    return cell_number(sheet_cell_at(row, column), &value) && is_index(value) ? (int)value : -1;
}

/* How many cells from `first` on hold indices that N allows, if N and K bear that count out. */
static int sized_run(const sheet_row *row, int first, int length, int dimension)
{
    int count = 0;
    while (index_at(row, first + count) >= 0 && index_at(row, first + count) <= length)
        count++;
    const bool adds_up = count == dimension || count == length - dimension || count == length;
    return is_power_of_two(length) && dimension > 0 && dimension <= length && adds_up &&
                   count >= FEWEST_LISTED
               ? count
               : 0;
}

/* The cells that the row's set takes beyond its own. */
static int spread_of(const design_table *table)
{
    const sheet_row *row = &table->row;
    const int first = table->spread_column;
    if (first < 0)
        return 0;
    const int run = sized_run(row, first, index_at(row, table->length_column),
                              index_at(row, table->dimension_column));
    if (first == table->key_count - 1)
        return FLOE_MAX(row->count - table->key_count, 0);
    return run ? run - 1 : FLOE_MAX(row->width - table->key_count, 0);
}

/* The text under a key, for the caller to free. */
static char *value_at(const design_table *table, int column, int spread)
{
    const sheet_row *row = &table->row;
    sheet_cell cell = sheet_cell_at(row, column + (column > table->spread_column ? spread : 0));
    if (spread && column == table->spread_column && column + spread < row->width)
        cell.end = row->cells[column + spread].end;
    return cell_text(cell);
}

/* One or two numbers are a set as a range, or where N and K leave so few. */
static bool is_small_set(const design_table *table, const char *key, const char *cell)
{
    const int length = index_at(&table->row, table->length_column);
    const int dimension = index_at(&table->row, table->dimension_column);
    if (length < 0 || dimension < 0 || !names_set(key) || !*cell ||
        cell[strspn(cell, DIGITS "-,; []")])
        return false;
    return strchr(cell + 1, '-') || dimension <= 2 || length - dimension <= 2;
}

static bool next_row(sheet_row *row)
{
    while (sheet_next(row))
        if (row->count)
            return true;
    return false;
}

static int find_column(const design_table *table, const char *name)
{
    int column = table->key_count - 1;
    while (column >= 0 && strcasecmp(table->keys[column], name) != 0)
        column--;
    return column;
}

/* After N and K, a last column is the set whatever its name; so are those numbered i1, i2, .... */
static bool take_header(design_table *table)
{
    const sheet_row *row = &table->row;
    table->key_count = FLOE_MIN(row->count, MOST_COLUMNS);
    table->spread_column = -1;
    bool has_role = false;
    for (int c = 0; c < table->key_count; c++) {
        const sheet_cell cell = row->cells[c];
        char *key = table->keys[c];
        *(char *)mempcpy(key, cell.start, FLOE_MIN((size_t)(cell.end - cell.start), 63)) = '\0';
        if (*key && strchr(DIGITS "[", *key))
            return false;
        has_role |= label_role_of(key) != ROLE_UNKNOWN;
        if (names_set(key) && (table->spread_column < 0 || c == table->key_count - 1))
            table->spread_column = c;
    }
    table->length_column = find_column(table, "N");
    table->dimension_column = find_column(table, "K");
    const int sizes_end = FLOE_MAX(table->length_column, table->dimension_column) + 1;
    const bool is_numbered = has_sizes(table) && sizes_end + 1 < table->key_count &&
                             strpbrk(table->keys[sizes_end], DIGITS) &&
                             strpbrk(table->keys[table->key_count - 1], DIGITS) &&
                             *table->keys[sizes_end] == *table->keys[table->key_count - 1];
    table->key_count = is_numbered ? sizes_end + 1 : table->key_count;
    if (has_sizes(table) && (is_numbered || !has_role))
        table->spread_column = table->key_count - 1;
    if (!has_sizes(table) || table->spread_column < sizes_end)
        table->spread_column = -1;
    return (has_role || table->spread_column >= 0) && table->key_count > 1;
}

/* With no header, a row may be a name, N, K and the set. One alone with no name is a plain list. */
static bool assume_header(design_table *table)
{
    const sheet_row *row = &table->row;
    const int first = index_at(row, 0) < 0;
    if (!sized_run(row, first + 2, index_at(row, first), index_at(row, first + 1)) ||
        (!first && !row->end[strspn(row->end, " \n" SHEET_SEPARATORS)]))
        return false;
    memcpy(table->keys[0], "name", sizeof "name");
    memcpy(table->keys[first], "N", 2);
    memcpy(table->keys[first + 1], "K", 2);
    *table->keys[first + 2] = '\0';
    table->length_column = first;
    table->dimension_column = first + 1;
    table->spread_column = first + 2;
    table->key_count = first + 3;
    table->row.end = row->start;
    table->row.next_line = row->line;
    return true;
}

/* Leaves the cursor above the first design. The caller frees `table->row.cells`. */
static bool open_table(const char *text, char separator, design_table *table)
{
    *table = (design_table){.row = sheet_open(text, separator)};
    while (table->row.next_line <= MOST_LINES_BEFORE && next_row(&table->row))
        if (take_header(table) || assume_header(table))
            return true;
    return false;
}

/* The number of designs; 0 if it is no such table. It marks the columns that hold sets. */
static int survey(design_table *table)
{
    const sheet_row *row = &table->row;
    const int last = table->spread_column;
    int count = 0;
    bool any = false;
    for (; next_row(&table->row); count++) {
        const int spread = spread_of(table);
        const bool is_sized = last >= 0 && sized_run(row, last, index_at(row, table->length_column),
                                                     index_at(row, table->dimension_column));
        if (row->count - spread > table->key_count || (!count && row->count == 1) ||
            (last >= 0 && !*table->keys[last] && !is_sized))
            return 0;
        for (int c = 0; c < table->key_count && count < READ_MAX_DESIGNS; c++) {
            char *cell = value_at(table, c, spread);
            if (!table->holds_set[c] &&
                ((c == last && is_sized) || cell_holds_set(table->keys[c], cell) ||
                 is_small_set(table, table->keys[c], cell)))
                any = table->holds_set[c] = true;
            free(cell);
        }
    }
    return any ? count : 0;
}

static int find_table(const char *text, design_table *found)
{
    int count = 0;
    for (const char *separator = SHEET_SEPARATORS; *separator && !count; separator++) {
        count = open_table(text, *separator, found) ? survey(found) : 0;
        free(found->row.cells);
    }
    return count;
}

static bool recognises(const read_input *input)
{
    design_table table;
    return find_table(input->text, &table) > 0;
}

/* It releases `file`, which comes empty. */
static bool read_row(const design_table *table, file_arrays file, floe_error *error)
{
    const read_result *result = file.result;
    const int spread = spread_of(table);
    bool ok = true;
    for (int c = 0; ok && c < table->key_count; c++) {
        char *value = value_at(table, c, spread);
        if (table->holds_set[c])
            ok = free_text_find_in_text(value, table->keys[c], table->row.line, &file, error);
        else
            arrays_note_fact(&file, table->keys[c], value);
        free(value);
    }
    ok = ok && choose_designs(&file, error);
    arrays_release(&file);
    char *name = value_at(table, find_column(table, "name"), spread);
    if (ok && name_check(name, "name", NULL))
        record_set_text(&result->records[result->record_count - 1]->name, name);
    free(name);
    return ok;
}

static bool read_table(const read_input *input, floe_error *error)
{
    design_table surveyed;
    const int count = find_table(input->text, &surveyed);
    if (!check_row(input->options, count, error))
        return false;
    design_table table;
    bool ok = open_table(input->text, surveyed.row.separator, &table);
    memcpy(table.holds_set, surveyed.holds_set, sizeof table.holds_set);
    const int only = input->options->row;
    read_options options = *input->options;
    options.row = 0;
    for (int number = 1; ok && next_row(&table.row); number++) {
        const file_arrays file = {
            .given = &options, .result = input->result, .design_number = count > 1 ? number : 0};
        ok = (only && only != number) || read_row(&table, file, error);
        if (!ok)
            floe_error_prefix(error, "design %d", number);
    }
    for (int c = 0; c < input->result->candidate_count; c++)
        input->result->candidates[c].options.row = only;
    free(table.row.cells);
    return ok;
}

const format_reader design_table_reader = {FROM_TEXT, recognises, read_table};
