/* A text as the rows and cells of a spreadsheet: CSV with any separator, or a Markdown table. */
#ifndef FLOE_STORE_FORMATS_ARRAYS_SHEET_H
#define FLOE_STORE_FORMATS_ARRAYS_SHEET_H

#include <stdbool.h>

#define SHEET_SEPARATORS "\t;,|"

typedef struct {
    const char *start, *end; /* in the text, without its outer spaces and quotes */
} sheet_cell;

/* A cursor, which holds one row. */
typedef struct {
    const char *start, *end; /* of the row; `end` is past its line break */
    char separator;
    int line, next_line;
    sheet_cell *cells;
    int count; /* without the empty cells at the end; 0 for a comment or a rule */
    int width; /* with them */
    int capacity;
} sheet_row;

/* Before the first row. The caller frees `cells`. */
sheet_row sheet_open(const char *text, char separator);

/* Moves to the next row. False at the end of the text. */
bool sheet_next(sheet_row *row);

/* An empty cell beyond the row's end. */
sheet_cell sheet_cell_at(const sheet_row *row, int column);

/* For the caller to free. */
char *cell_text(sheet_cell cell);

/* Whether it is one number, with a point or a decimal comma. */
bool cell_number(sheet_cell cell, double *value);

/*
 * A table with nothing left but its header and its numbers, on the same lines, for the caller to
 * free. Remarks, units and totals are taken out, and ticks become 1 and 0. Other text is copied.
 */
char *sheet_reduce(const char *text);

#endif
