/* A spreadsheet with a design to a row, whose whole set is in one cell: mine,8,4,"3,5-7". */
#include <string.h>

#include "base/memory.h"
#include "store/formats/meaning/choice.h"
#include "store/formats/parsers.h"
#include "store/names.h"

#define DIGITS "0123456789"

enum {
    MOST_COLUMNS = 64,
    MOST_LINES_BEFORE = 16, /* titles and comments above the header */
    SHORTEST_MASK = 8,      /* fewer digits could be an index */
};

typedef struct {
    char *cells[MOST_COLUMNS];
    int count, line;
} table_row;

/* It cuts up its own copy of the text. */
typedef struct {
    char *text, *at;
    char separator;
    int line;
    table_row header;
    int length_column, dimension_column; /* -1 where the header has no N, or no K */
    bool holds_set[MOST_COLUMNS];
} table_cursor;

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

static bool has_sizes(const table_cursor *table)
{
    return table->length_column >= 0 && table->dimension_column >= 0;
}

/* One or two numbers are a set as a range, or where N and K leave so few. */
static bool is_small_set(const table_cursor *table, const table_row *row, int column)
{
    const char *cell = row->cells[column];
    if (!has_sizes(table) ||
        FLOE_MAX(table->length_column, table->dimension_column) >= row->count ||
        !names_set(table->header.cells[column]) || !*cell || cell[strspn(cell, DIGITS "-,; []")])
        return false;
    const double length = strtod(row->cells[table->length_column], NULL);
    const double dimension = strtod(row->cells[table->dimension_column], NULL);
    return strchr(cell + 1, '-') || dimension <= 2 || length - dimension <= 2;
}

/* Takes the quotes and outer spaces off a cell, in place. Returns the character that ended it. */
static char cut_cell(table_cursor *table, char separator, char **cell)
{
    char *at = table->at + strspn(table->at, " ");
    char *end = *cell = at;
    const bool is_array = *at == '[';
    bool quoted = false;
    for (int depth = 0; *at && (quoted || (*at != '\n' && (depth || *at != separator))); at++) {
        table->line += *at == '\n';
        depth += quoted || !is_array ? 0 : (*at == '[') - (*at == ']' && depth);
        if (*at == '"' && !(quoted && at[1] == '"'))
            quoted = !quoted;
        else
            *end++ = *(at += *at == '"');
    }
    const char ending = *at;
    table->at = at + (ending != '\0');
    table->line += ending == '\n';
    while (end > *cell && end[-1] == ' ')
        end--;
    *end = '\0';
    return ending;
}

/* After a code's size, a set in the last column may spread over the cells beyond it. */
static bool may_spread(const table_cursor *table, int column)
{
    return has_sizes(table) && column == table->header.count - 1 &&
           names_set(table->header.cells[column]);
}

/* Passes over comments, rules and empty rows. `count` leaves out empty cells at the end. */
static bool next_row(table_cursor *table, table_row *row)
{
    for (row->count = 0; !row->count && *table->at;) {
        row->line = table->line;
        if (strchr("#%", *table->at))
            table->at = strchrnul(table->at, '\n');
        char ending = table->separator;
        for (int c = 0; ending == table->separator; c++) {
            char *cell = NULL;
            ending = cut_cell(table, may_spread(table, c) ? '\n' : table->separator, &cell);
            if (c < MOST_COLUMNS)
                row->cells[c] = cell;
            if (cell[strspn(cell, "-:`\t;,| ")])
                row->count = FLOE_MIN(c + 1, MOST_COLUMNS);
        }
    }
    return row->count > 0;
}

static bool is_header(const table_row *row)
{
    bool names_a_set = false;
    for (int c = 0; c < row->count; c++) {
        if (*row->cells[c] && strchr(DIGITS "[", *row->cells[c]))
            return false;
        names_a_set |= label_role_of(row->cells[c]) != ROLE_UNKNOWN;
    }
    return names_a_set && row->count > 1;
}

static int find_column(const table_row *header, const char *name)
{
    int column = header->count - 1;
    while (column >= 0 && strcasecmp(header->cells[column], name) != 0)
        column--;
    return column;
}

/* Leaves the cursor below the header. The caller frees `table->text`. */
static bool open_table(const char *text, char separator, table_cursor *table)
{
    *table = (table_cursor){
        .text = floe_strdup(text), .separator = separator, .line = 1, .length_column = -1};
    table->at = table->text;
    while (table->line <= MOST_LINES_BEFORE && next_row(table, &table->header))
        if (is_header(&table->header)) {
            table->length_column = find_column(&table->header, "N");
            table->dimension_column = find_column(&table->header, "K");
            return true;
        }
    return false;
}

/* The number of designs; 0 if it is no such table. It marks the columns that hold sets. */
static int survey(table_cursor *table)
{
    int count = 0;
    bool any = false;
    for (table_row row; next_row(table, &row); count++) {
        if (row.count > table->header.count || (!count && row.count == 1))
            return 0;
        for (int c = 0; c < row.count && count < READ_MAX_DESIGNS; c++)
            if (!table->holds_set[c] && (cell_holds_set(table->header.cells[c], row.cells[c]) ||
                                         is_small_set(table, &row, c)))
                any = table->holds_set[c] = true;
    }
    return any ? count : 0;
}

static int find_table(const char *text, table_cursor *found)
{
    int count = 0;
    for (const char *separator = "\t;,|"; *separator && !count; separator++) {
        count = open_table(text, *separator, found) ? survey(found) : 0;
        free(found->text);
    }
    return count;
}

static bool recognises(const read_input *input)
{
    table_cursor table;
    return find_table(input->text, &table) > 0;
}

static bool collect_set(const char *key, const char *cell, int line, file_arrays *file,
                        floe_error *error)
{
    token_list tokens;
    const bool ok = tokens_split(cell, &tokens, error);
    for (int t = 0; ok && t < tokens.count; t++)
        tokens.items[t].line += line - 1;
    if (ok)
        listing_find_arrays(&tokens, key, file);
    tokens_release(&tokens);
    return ok;
}

/* It releases `file`, which comes empty. */
static bool read_row(const table_cursor *table, const table_row *row, file_arrays file,
                     floe_error *error)
{
    const read_result *result = file.result;
    const char *name = "";
    bool ok = true;
    for (int c = 0; ok && c < row->count; c++) {
        const char *key = table->header.cells[c];
        if (table->holds_set[c])
            ok = collect_set(key, row->cells[c], row->line, &file, error);
        else if (strcasecmp(key, "name") == 0)
            name = row->cells[c];
        else
            arrays_note_fact(&file, key, row->cells[c]);
    }
    ok = ok && choose_designs(&file, error);
    arrays_release(&file);
    if (ok && name_check(name, "name", NULL))
        record_set_text(&result->records[result->record_count - 1]->name, name);
    return ok;
}

static bool read_table(const read_input *input, floe_error *error)
{
    table_cursor surveyed;
    const int count = find_table(input->text, &surveyed);
    if (!check_row(input->options, count, error))
        return false;
    table_cursor table;
    bool ok = open_table(input->text, surveyed.separator, &table);
    memcpy(table.holds_set, surveyed.holds_set, sizeof table.holds_set);
    const int only = input->options->row;
    read_options options = *input->options;
    options.row = 0;
    table_row row;
    for (int number = 1; ok && next_row(&table, &row); number++) {
        const file_arrays file = {
            .given = &options, .result = input->result, .design_number = count > 1 ? number : 0};
        ok = (only && only != number) || read_row(&table, &row, file, error);
        if (!ok)
            floe_error_prefix(error, "design %d", number);
    }
    for (int c = 0; c < input->result->candidate_count; c++)
        input->result->candidates[c].options.row = only;
    free(table.text);
    return ok;
}

const format_reader design_table_reader = {FROM_TEXT, recognises, read_table};
