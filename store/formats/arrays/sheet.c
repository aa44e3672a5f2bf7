#include "store/formats/arrays/sheet.h"

#include <ctype.h>
#include <string.h>

#include "base/memory.h"
#include "store/formats/arrays/labels.h"
#include "store/formats/read.h"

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

bool cell_is(sheet_cell cell, const char *words)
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
