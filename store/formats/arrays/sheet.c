#include "store/formats/arrays/sheet.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "store/formats/arrays/arrays.h"
#include "store/formats/import.h"

enum {
    LONGEST_NUMBER = 63
};

sheet_row sheet_open(const char *text, char separator)
{
    return (sheet_row){.end = text, .separator = separator, .next_line = 1};
}

/* The quote that closes a cell, or NULL. A doubled one stands for itself. */
static const char *closing_quote(const char *at)
{
    while ((at = strchr(at + 1, '"')) && at[1] == '"')
        at++;
    return at;
}

/* Returns the separator or line break after the cell. An array in brackets is one cell. */
static const char *cut_cell(const char *at, char separator, sheet_cell *cell)
{
    at += strspn(at, " ");
    const char *quote = *at == '"' ? closing_quote(at) : NULL;
    const char *end = quote ? quote + 1 : at;
    for (int depth = 0; *end && *end != '\n' && (depth || *end != separator); end++)
        depth += *at == '[' ? (*end == '[') - (*end == ']' && depth) : 0;
    *cell = (sheet_cell){at, end};
    if (quote && quote + 1 + strspn(quote + 1, " ") == end)
        *cell = (sheet_cell){at + 1, quote};
    while (cell->start < cell->end && *cell->start == ' ')
        cell->start++;
    while (cell->end > cell->start && cell->end[-1] == ' ')
        cell->end--;
    return end;
}

bool sheet_next(sheet_row *row)
{
    const char *at = row->start = row->end;
    row->line = row->next_line;
    row->count = row->width = 0;
    if (!*at)
        return false;
    const bool is_comment =
        (*at == '#' && at[1] != row->separator && !isupper((unsigned char)at[1])) ||
        (*at == '%' && at[1] != row->separator) || (at[0] == '/' && at[1] == '/');
    for (bool goes_on = !is_comment; goes_on && row->width < READ_MAX_NUMBERS; at += goes_on) {
        if (row->width == row->capacity) {
            row->capacity = 2 * row->capacity + 16;
            row->cells = FLOE_RESIZE(sheet_cell, row->cells, row->capacity);
        }
        sheet_cell *cell = &row->cells[row->width++];
        at = cut_cell(at, row->separator, cell);
        for (const char *c = cell->start; c < cell->end && row->count < row->width; c++)
            row->count = strchr("-:`\t;,| ", *c) ? row->count : row->width;
        goes_on = *at == row->separator;
    }
    at = strchrnul(at, '\n');
    row->end = at + (*at == '\n');
    for (at = row->start; at < row->end; at++)
        row->next_line += *at == '\n';
    return true;
}

sheet_cell sheet_cell_at(const sheet_row *row, int column)
{
    return column >= 0 && column < row->width ? row->cells[column]
                                              : (sheet_cell){row->start, row->start};
}

char *cell_text(sheet_cell cell)
{
    return floe_sprintf("%.*s", (int)(cell.end - cell.start), cell.start);
}

/* Whether it is one of the space-separated `words`, in any case. */
static bool cell_is(sheet_cell cell, const char *words)
{
    return word_is_among(cell.start, (int)(cell.end - cell.start), words);
}

bool cell_number(sheet_cell cell, double *value)
{
    const ptrdiff_t length = cell.end - cell.start;
    *value = cell_is(cell, "true");
    if (!length || length > LONGEST_NUMBER || cell_is(cell, "true false"))
        return cell_is(cell, "true false");
    char text[LONGEST_NUMBER + 1];
    *(char *)mempcpy(text, cell.start, (size_t)length) = '\0';
    char *comma = strchr(text, ',');
    if (comma)
        *comma = '.';
    char *end = NULL;
    *value = strtod(text, &end);
    return end > text && !end[strspn(end, " %")];
}

/* ---- Cells are told apart by their column and row: a word among numbers stays a fault ---- */

#define TICKS "\u2713 \u2714 \u2611 \u221A \u2705 \u2714\uFE0F \u25CF \u25A0 * + v"
#define CROSSES "x \u2717 \u2718 \u2612 \u274C"
#define BLANK_MARKS "- . \u2610 \u25CB \u25A1"
#define FLAG_WORDS "frozen f no n info information data i t yes y"

enum {
    MOST_COLUMNS = 64,
    FEWEST_ROWS = 4,
};

typedef enum {
    COLUMN_KEPT,
    COLUMN_DROPPED,
    COLUMN_TICKED,
} column_use;

typedef struct {
    sheet_cell heading, word; /* the latter is its first flag word */
    int numbers, ones, ticks, crosses, blanks, flags, like_flags, words; /* rows with each */
    double least, most, sum;
    column_use use;
} column_tally;

typedef struct {
    column_tally columns[MOST_COLUMNS];
    int width, rows;
    const char *header, *units, *totals; /* where those rows start, or NULL */
    bool is_data_frame;                  /* pandas numbered its columns in the header */
    bool has_breaks;                     /* in its cells */
} table_survey;

static bool is_empty(sheet_cell cell)
{
    return cell.start == cell.end;
}

static bool has_number(const sheet_row *row)
{
    double value = 0;
    for (int c = 0; c < row->count; c++)
        if (cell_number(row->cells[c], &value))
            return true;
    return false;
}

static bool is_units_row(const sheet_row *row)
{
    int units = 0;
    for (int c = 0; c < row->count; c++) {
        const sheet_cell cell = row->cells[c];
        const bool is_bracketed = !is_empty(cell) && strchr("([", *cell.start) &&
                                  strchr(")]", cell.end[-1]) && cell.end - cell.start < 16 &&
                                  !memchr(cell.start, ',', (size_t)(cell.end - cell.start));
        if (is_bracketed || cell_is(cell, "dB % bit bits nat nats unit units none lin linear # "
                                          "bit/use bits/use 0/1 bool int float flag count"))
            units++;
        else if (!is_empty(cell) && !cell_is(cell, "- -- 1"))
            return false;
    }
    bool has_dash = false;
    for (int c = 0; c < FLOE_MIN(row->width, MOST_COLUMNS); c++)
        has_dash |= cell_is(row->cells[c], "- --");
    return units > 0 || (has_dash && row->width > 1 && !has_number(row));
}

/* It is labelled so, or it lacks its first cell and has the sums of the rows above. */
static bool is_totals_row(const table_survey *table, const sheet_row *row)
{
    bool has_sums = has_number(row) && is_empty(row->cells[0]) &&
                    table->columns[0].numbers == table->rows &&
                    table->columns[0].most - table->columns[0].least + 1 == table->rows;
    for (int c = 0; c < FLOE_MIN(row->count, MOST_COLUMNS); c++) {
        double value = 0;
        char *text = cell_text(row->cells[c]);
        const bool is_label = strlen(text) < 20 && label_has(text, "total totals sum mean average");
        free(text);
        if (is_label && table->columns[c].numbers == table->rows)
            return true;
        if (is_label && !c && !table->columns[c].numbers)
            return true;
        if (cell_number(row->cells[c], &value))
            has_sums &= fabs(value - table->columns[c].sum) <= 1e-3 * fabs(value);
    }
    return has_sums;
}

static bool numbers_columns(const sheet_row *row)
{
    double value = 0;
    for (int c = 1; c < row->count; c++)
        if (!cell_number(row->cells[c], &value) || value != c - 1)
            return false;
    return row->count > 1 && is_empty(row->cells[0]);
}

static void count_cell(column_tally *column, sheet_cell cell)
{
    double value = 0;
    if (cell_number(cell, &value)) {
        column->least = column->numbers ? fmin(column->least, value) : value;
        column->most = column->numbers++ ? fmax(column->most, value) : value;
        column->ones += value == 1;
        column->sum += value;
    } else if (cell_is(cell, FLAG_WORDS)) {
        column->word = column->flags++ ? column->word : cell;
        column->like_flags += cell.end - cell.start == column->word.end - column->word.start &&
                              (*cell.start | ' ') == (*column->word.start | ' ');
    } else if (!is_empty(cell)) {
        ++*(cell_is(cell, TICKS)         ? &column->ticks
            : cell_is(cell, CROSSES)     ? &column->crosses
            : cell_is(cell, BLANK_MARKS) ? &column->blanks
                                         : &column->words);
    }
}

static void survey_row(table_survey *table, const sheet_row *row)
{
    if (!table->rows && table->header && is_units_row(row)) {
        table->units = row->start;
    } else if (!row->count) {
        return;
    } else if (!table->rows && (!has_number(row) || (!table->header && numbers_columns(row)))) {
        table->header = row->start;
        table->units = NULL;
        table->is_data_frame = has_number(row);
        for (int c = 0; c < MOST_COLUMNS; c++)
            table->columns[c].heading = sheet_cell_at(row, c);
    } else if (table->rows >= FEWEST_ROWS && is_totals_row(table, row)) {
        table->totals = table->totals ? table->totals : row->start;
    } else if (has_number(row)) {
        table->totals = NULL;
        table->rows++;
        table->width = FLOE_MAX(table->width, row->count);
        for (int c = 0; c < FLOE_MIN(row->width, MOST_COLUMNS); c++)
            count_cell(&table->columns[c], row->cells[c]);
    }
}

static bool counts_rows(const table_survey *table, const column_tally *column)
{
    return column->numbers == table->rows && column->least <= 1 &&
           column->most - column->least + 1 == table->rows;
}

/* Marks in some rows, of a table that has a row for each channel. */
static bool is_ticked(const table_survey *table, const column_tally *column)
{
    int counters = 0;
    int measures = 0;
    for (const column_tally *other = table->columns;
         other < table->columns + FLOE_MIN(table->width, MOST_COLUMNS); other++) {
        counters += counts_rows(table, other);
        measures += other != column && other->numbers == table->rows;
    }
    char *heading = cell_text(column->heading);
    const label_role role = label_role_of(heading);
    free(heading);
    const bool is_named = role && role != ROLE_RANKING;
    const int marks = column->ticks + column->crosses + column->flags + column->numbers;
    return counters && marks && !column->words && column->numbers == column->ones &&
           column->flags == column->like_flags && column->numbers + column->flags < table->rows &&
           (is_named || (measures == 1 && !column->numbers));
}

/* Returns whether anything is to change. */
static bool choose_columns(table_survey *table)
{
    bool changes = table->units || table->totals || table->is_data_frame;
    for (int c = 0; c < FLOE_MIN(table->width, MOST_COLUMNS - 1) && table->rows >= FEWEST_ROWS;
         c++) {
        column_tally *column = &table->columns[c];
        const int texts =
            column->words + column->flags + column->ticks + column->crosses + column->blanks;
        const bool is_headed = table->header && !is_empty(column->heading);
        if (is_ticked(table, column))
            column->use = COLUMN_TICKED;
        else if (column->flags < table->rows && texts &&
                 (is_headed ? 4 * column->numbers < table->rows && column->numbers <= texts
                            : !column->numbers && (table->header || 2 * texts > table->rows)))
            column->use = COLUMN_DROPPED;
        changes |= column->use != COLUMN_KEPT;
    }
    /* Where only the row numbers are filled in, an empty column's heading is not about them. */
    const bool is_unfilled =
        table->width == 1 && table->rows >= FEWEST_ROWS && counts_rows(table, &table->columns[0]);
    for (int c = 1; is_unfilled && table->header && c < MOST_COLUMNS; c++)
        if (!is_empty(table->columns[c].heading)) {
            table->columns[c].use = COLUMN_DROPPED;
            changes = true;
        }
    if (table->is_data_frame && table->rows == 1)
        table->columns[0].use = COLUMN_DROPPED;
    return changes;
}

static bool is_marked(const column_tally *column, sheet_cell cell)
{
    return !is_empty(cell) && !cell_is(cell, BLANK_MARKS) &&
           !(column->ticks && cell_is(cell, CROSSES));
}

static void write_row(FILE *out, const table_survey *table, const sheet_row *row)
{
    const bool is_header = row->start == table->header;
    const bool is_dropped = row->start == table->units || (is_header && table->is_data_frame) ||
                            (table->totals && row->start >= table->totals);
    if (!is_dropped && !is_header && (row->start < table->header || !has_number(row))) {
        fwrite(row->start, 1, (size_t)(row->end - row->start), out);
        return;
    }
    for (int c = 0, written = 0; !is_dropped && c < FLOE_MAX(table->width, row->count); c++) {
        const column_tally *column = &table->columns[FLOE_MIN(c, MOST_COLUMNS - 1)];
        const sheet_cell cell = sheet_cell_at(row, c);
        if (column->use == COLUMN_DROPPED)
            continue;
        if (written++)
            fputc(row->separator, out);
        if (column->use == COLUMN_TICKED && !is_header) {
            fputc('0' + is_marked(column, cell), out);
            continue;
        }
        const bool is_quoted = cell.start > row->start && cell.start[-1] == '"' && !is_header;
        fputs(is_quoted ? "\"" : "", out);
        for (const char *at = cell.start; at < cell.end; at++)
            fputc(*at == '\n' || (is_header && strchr(SHEET_SEPARATORS, *at)) ? ' ' : *at, out);
        fputs(is_quoted ? "\"" : "", out);
    }
    for (int line = row->line + 1; line < row->next_line; line++)
        fputc('\n', out);
    fputc('\n', out);
}

/* That which most rows of numbers have; 0 if none has any. */
static char separator_of(const char *text)
{
    char best = 0;
    int most = 0;
    for (const char *separator = SHEET_SEPARATORS; *separator; separator++) {
        sheet_row row = sheet_open(strchr(text, *separator) ? text : "", *separator);
        int rows = 0;
        while (sheet_next(&row))
            rows += row.width > 1 && has_number(&row);
        free(row.cells);
        if (rows > most) {
            best = *separator;
            most = rows;
        }
    }
    return best;
}

char *sheet_reduce(const char *text)
{
    const char separator = separator_of(text);
    if (!separator)
        return floe_strdup(text);
    table_survey *table = FLOE_NEW(table_survey, 1);
    sheet_row row = sheet_open(text, separator);
    while (sheet_next(&row)) {
        survey_row(table, &row);
        table->has_breaks |= row.start == table->header && row.next_line > row.line + 1;
    }
    char *reduced = NULL;
    size_t size = 0;
    FILE *out = choose_columns(table) || table->has_breaks ? open_memstream(&reduced, &size) : NULL;
    for (row.end = text; out && sheet_next(&row);)
        write_row(out, table, &row);
    if (out)
        fclose(out);
    free(row.cells);
    free(table);
    return reduced ? reduced : floe_strdup(text);
}
