/* A table may have columns of remarks or labels. A word is passed over only if its column is one.
 */
#include <string.h>

#include "base/memory.h"
#include "store/formats/arrays/array_literal.h"

enum {
    MOST_CELLS = 64,
    FEWEST_ROWS = 4,
};

typedef struct {
    int numbers, words,
        flags; /* rows that have there one number; other text; "frozen" or the like */
} column_count;

/* A line, and the cell that each of its tokens lies in. */
typedef struct {
    const token *first, *end;
    const char *at; /* how far the text has been gone through */
    bool quoted;
    int cell;
} cursor;

static cursor line_at(const char *text, const token *first)
{
    cursor line = {.first = first, .end = first + 1, .at = first->start};
    while (line.at > text && line.at[-1] != '\n' && (first->start - line.at) < MOST_CELLS)
        line.at--;
    while (!line.end->starts_line)
        line.end++;
    return line;
}

/* The tokens must be asked for in order. */
static int cell_of(cursor *line, const token *item)
{
    for (; line->at < item->start; line->at++) {
        line->quoted ^= *line->at == '"';
        line->cell += !line->quoted && strchr(",;\t", *line->at) && line->cell < MOST_CELLS - 1;
    }
    line->at += item->length;
    return line->cell;
}

/* Adds the line to `columns` if it has a cell that is a number. Returns whether it has. */
static bool count_row(cursor line, column_count *columns)
{
    int tokens[MOST_CELLS] = {0};
    const token *last[MOST_CELLS];
    for (const token *item = line.first; item < line.end; item++) {
        const int c = cell_of(&line, item);
        tokens[c]++;
        last[c] = item;
    }
    bool is_row = false;
    for (int c = 0; c <= line.cell; c++)
        is_row |= tokens[c] == 1 && last[c]->kind == TOKEN_NUMBER && !last[c]->in_brackets;
    for (int c = 0; columns && is_row && c <= line.cell; c++) {
        if (tokens[c] == 1 && last[c]->kind == TOKEN_NUMBER)
            columns[c].numbers++;
        else if (tokens[c] == 1 && is_flag_word(last[c]))
            columns[c].flags++;
        else
            columns[c].words += tokens[c] > 0;
    }
    return is_row;
}

static bool has_words(cursor line)
{
    for (const token *item = line.first; item < line.end; item++)
        if (item->kind == TOKEN_WORD)
            return true;
    return false;
}

/* A column is text if no row has a number there, and it has a heading or most rows have words. */
static bool find_text_columns(const char *text, const token_list *tokens, bool *is_text)
{
    column_count columns[MOST_CELLS] = {{0}};
    int rows = 0;
    int wordy_rows = 0;
    int headed = 0;
    for (const token *at = tokens->items; at->kind != TOKEN_END;) {
        cursor line = line_at(text, at);
        if (count_row(line, columns)) {
            rows++;
            wordy_rows += has_words(line);
        } else if (!rows) {
            for (; at < line.end; at++)
                headed = cell_of(&line, at) + 1;
        }
        at = line.end;
    }
    bool any = false;
    for (int c = 0; c < MOST_CELLS - 1; c++) {
        const column_count column = columns[c];
        is_text[c] = !column.numbers && column.flags < rows && column.words + column.flags > 0 &&
                     (c < headed || 2 * (column.words + column.flags) > rows);
        any |= is_text[c];
    }
    return any && wordy_rows && rows >= FEWEST_ROWS;
}

void tokens_drop_text_columns(const char *text, token_list *tokens)
{
    bool is_text[MOST_CELLS] = {false};
    if (!find_text_columns(text, tokens, is_text))
        return;
    token *kept = tokens->items;
    for (const token *at = tokens->items; at->kind != TOKEN_END;) {
        cursor line = line_at(text, at);
        const bool is_row = count_row(line, NULL);
        token *first_kept = kept;
        for (; at < line.end; at++)
            if (!is_row || !is_text[cell_of(&line, at)])
                *kept++ = *at;
        first_kept->starts_line = true;
    }
    *kept = tokens->items[tokens->count];
    tokens->count = (int)(kept - tokens->items);
}
