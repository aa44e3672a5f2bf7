#include "ui/output/table.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>
#include <wchar.h>

#include "base/memory.h"
#include "code/literal.h"
#include "store/escape.h"
#include "ui/output/json.h"
#include "ui/output/number.h"

/* A cell holds its three forms. */
enum {
    FOOTNOTE_WIDTH = 79
};

typedef struct {
    char *text, *csv;
    json_t *json, *caveat;
    json_t *matching; /* NULL, or more keys for its row */
    bool numeric, marked;
} cell;

typedef struct {
    char *key, *label;
    int width;
    bool numeric, marked;
} column;

struct table {
    column *columns;
    int column_count;
    cell *cells;
    int cell_count, capacity;
    char *heading, *footnote;
    const column *matched; /* the column whose cells can have `matching`, once one does */
};

table *table_create(void)
{
    table *self = FLOE_NEW(table, 1);
    self->heading = floe_strdup("");
    self->footnote = floe_strdup("");
    return self;
}

void table_destroy(table *self)
{
    if (!self)
        return;
    for (int c = 0; c < self->column_count; c++) {
        free(self->columns[c].key);
        free(self->columns[c].label);
    }
    for (int i = 0; i < self->cell_count; i++) {
        free(self->cells[i].text);
        free(self->cells[i].csv);
        json_decref(self->cells[i].json);
        json_decref(self->cells[i].caveat);
        json_decref(self->cells[i].matching);
    }
    free(self->columns);
    free(self->cells);
    free(self->heading);
    free(self->footnote);
    free(self);
}

/* The columns that escaped text takes on a terminal. */
static int width_of(const char *text)
{
    int width = 0;
    unsigned code = 0;
    for (int bytes = 0; *text && (bytes = utf8_decode(text, &code)) > 0; text += bytes) {
        const int columns = wcwidth((wchar_t)code);
        width += columns < 0 ? 1 : columns;
    }
    return width;
}

void table_column(table *self, const char *key, const char *label)
{
    column added = {.key = key ? floe_strdup(key) : NULL};
    if (label) {
        added.label = escape_text(label, ESCAPE_TERMINAL);
        added.width = width_of(added.label);
    }
    self->columns = FLOE_RESIZE(column, self->columns, self->column_count + 1);
    self->columns[self->column_count++] = added;
}

static void add_cell(table *self, cell added)
{
    if (self->cell_count == self->capacity) {
        self->capacity = 2 * self->capacity + 16;
        self->cells = FLOE_RESIZE(cell, self->cells, self->capacity);
    }
    column *home = &self->columns[self->cell_count % self->column_count];
    const int width = width_of(added.text);
    home->width = FLOE_MAX(home->width, width);
    home->numeric |= added.numeric;
    self->cells[self->cell_count++] = added;
}

static void add_text(table *self, const char *text, json_t *json)
{
    add_cell(self, (cell){.text = escape_text(text, ESCAPE_TERMINAL),
                          .csv = escape_text(text, ESCAPE_CSV),
                          .json = json});
}

void table_text(table *self, const char *text)
{
    add_text(self, text, json_of_text(text));
}

void table_indices(table *self, const bool *flags, int length)
{
    char *text = floe_indices_text(flags, length);
    add_text(self, text, json_of_indices(flags, length));
    free(text);
}

void table_precoder(table *self, floe_precoder precoder)
{
    const floe_precoder_name name = floe_precoder_describe(precoder);
    add_cell(self, (cell){.text = floe_strdup(floe_precoder_label(precoder).text),
                          .csv = escape_text(name.text, ESCAPE_CSV),
                          .json = json_of_text(name.text)});
}

void table_flag(table *self, bool flag)
{
    add_text(self, flag ? "true" : "false", json_boolean(flag));
}

void table_compound(table *self, const char *text, json_t *json)
{
    add_text(self, text, json);
}

void table_blank(table *self)
{
    add_text(self, "", json_null());
}

void table_integer(table *self, long long number)
{
    add_cell(self, (cell){.text = floe_sprintf("%lld", number),
                          .csv = floe_sprintf("%lld", number),
                          .json = json_integer(number),
                          .numeric = true});
}

void table_length(table *self, const floe_design *design)
{
    if (design->matching.kind == FLOE_MATCH_NONE) {
        table_integer(self, design->length);
        return;
    }
    self->matched = &self->columns[self->cell_count % self->column_count];
    add_cell(self, (cell){.text = floe_sprintf("%d of %s%d", floe_design_frame_length(design),
                                               floe_design_blocks(design) > 1 ? "2 x " : "",
                                               design->length),
                          .csv = floe_sprintf("%d", design->length),
                          .json = json_integer(design->length),
                          .matching = json_with_matching(json_object(), design),
                          .numeric = true});
}

void table_real_as(table *self, const char *text, double number)
{
    add_cell(self, (cell){.text = floe_strdup(text),
                          .csv = floe_strdup(number_for_programs(number).text),
                          .json = json_of_real(number),
                          .numeric = true});
}

void table_real(table *self, const char *format, double number)
{
    if (isnan(number)) {
        table_blank(self);
        return;
    }
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
    char *text = floe_sprintf(format, number);
#pragma GCC diagnostic pop
    table_real_as(self, text, number);
    free(text);
}

/* A bound keeps its sign in CSV too, so that no program takes it for the figure. */
static char *csv_of_value(floe_value value, floe_unit unit)
{
    if (!floe_value_has_number(value))
        return floe_strdup("");
    const bool whole = unit == FLOE_UNIT_COUNT && number_is_integer(value.number);
    const number_text digits =
        whole ? number_for_people(value.number, unit, 0) : number_for_programs(value.number);
    return floe_sprintf("%s%s",
                        value.status == FLOE_VALUE_AT_LEAST  ? ">="
                        : value.status == FLOE_VALUE_AT_MOST ? "<="
                                                             : "",
                        digits.text);
}

void table_value(table *self, floe_value value, floe_unit unit)
{
    add_cell(self, (cell){.text = floe_strdup(number_of_value(value, unit, 0).text),
                          .csv = csv_of_value(value, unit),
                          .json = json_of_value(value, unit),
                          .caveat = json_of_caveat(value),
                          .numeric = true});
}

/* Of the first `count` cells of a row, by their keys. */
static json_t *caveats_of_row(const table *self, const cell *row, int count)
{
    json_t *caveats = json_object();
    for (int c = 0; c < count; c++)
        if (self->columns[c].key && row[c].caveat)
            json_object_set(caveats, self->columns[c].key, row[c].caveat);
    return caveats;
}

void table_caveats(table *self)
{
    const int filled = self->cell_count % self->column_count;
    json_t *caveats = caveats_of_row(self, self->cells + self->cell_count - filled, filled);
    char *text = floe_strdup("");
    const char *key = NULL;
    json_t *caveat = NULL;
    json_object_foreach(caveats, key, caveat)
    {
        char *longer =
            floe_sprintf("%s%s%s:%s", text, *text ? " " : "", key, json_string_value(caveat));
        free(text);
        text = longer;
    }
    add_text(self, text, caveats);
    free(text);
}

void table_mark(table *self)
{
    self->cells[self->cell_count - 1].marked = true;
    self->columns[(self->cell_count - 1) % self->column_count].marked = true;
}

void table_hide_empty_columns(table *self)
{
    for (int c = 0; c < self->column_count; c++) {
        bool is_empty = true;
        for (int i = c; is_empty && i < self->cell_count; i += self->column_count)
            is_empty = !*self->cells[i].text;
        if (is_empty) {
            free(self->columns[c].label);
            self->columns[c].label = NULL;
        }
    }
}

static void add_line(char **lines, const char *format, va_list arguments) FLOE_PRINTF(2, 0);

static void add_line(char **lines, const char *format, va_list arguments)
{
    char *line = floe_vsprintf(format, arguments);
    char *safe = escape_text(line, ESCAPE_TERMINAL);
    char *longer = floe_sprintf("%s%s\n", *lines, safe);
    free(safe);
    free(line);
    free(*lines);
    *lines = longer;
}

void table_heading(table *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_line(&self->heading, format, arguments);
    va_end(arguments);
}

/* Breaks the lines at spaces, so that they fit a terminal wherever their words do. */
static void wrap(char *text)
{
    char *line = text, *space = NULL;
    for (char *at = text; *at; at++) {
        if (*at != ' ' && *at != '\n')
            continue;
        if (space && at - line > FOOTNOTE_WIDTH) {
            *space = '\n';
            line = space + 1;
        }
        space = *at == ' ' ? at : NULL;
        line = *at == ' ' ? line : at + 1;
    }
}

void table_footnote(table *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_line(&self->footnote, format, arguments);
    va_end(arguments);
    wrap(self->footnote);
}

/* NULL prints the labels. Spaces are held back, so that no line ends in them. */
static void print_text_row(const table *self, const cell *row, FILE *out)
{
    int spaces = 0;
    for (int c = 0; c < self->column_count; c++) {
        const column *home = &self->columns[c];
        if (!home->label)
            continue;
        const char *text = row ? row[c].text : home->label;
        const bool marked = row && row[c].marked;
        const int padding = home->width - width_of(text);
        spaces += home->numeric ? padding : 0;
        if (*text) {
            fprintf(out, "%*s%s%s", spaces, "", text, marked ? "*" : "");
            spaces = 0;
        }
        spaces += (home->numeric ? 0 : padding) + 2 + home->marked - marked;
    }
    fputc('\n', out);
}

void table_print_text(const table *self, FILE *out)
{
    fprintf(out, "%s%s", self->heading, self->heading[0] && self->cell_count ? "\n" : "");
    if (self->cell_count)
        print_text_row(self, NULL, out);
    for (int i = 0; i < self->cell_count; i += self->column_count)
        print_text_row(self, self->cells + i, out);
    fprintf(out, "%s%s", self->footnote[0] && self->cell_count ? "\n" : "", self->footnote);
}

/* The columns E and match come last, so that no other column moves. */
static void print_csv_matching(const cell *length, FILE *out)
{
    if (!length)
        fputs(",E,match", out);
    else if (!length->matching)
        fprintf(out, ",%s,none", length->csv);
    else
        fprintf(out, ",%lld,%s", json_integer_value(json_object_get(length->matching, "E")),
                json_string_value(json_object_get(length->matching, "match")));
}

static void print_csv_row(const table *self, const cell *row, FILE *out)
{
    const char *joint = "";
    for (int c = 0; c < self->column_count; c++) {
        if (!self->columns[c].key)
            continue;
        fputs(joint, out);
        if (row)
            fputs(row[c].csv, out);
        else
            escape_write(out, self->columns[c].key, ESCAPE_CSV);
        joint = ",";
    }
    if (self->matched)
        print_csv_matching(row ? row + (self->matched - self->columns) : NULL, out);
    fputc('\n', out);
}

void table_print_csv(const table *self, FILE *out)
{
    print_csv_row(self, NULL, out);
    for (int i = 0; i < self->cell_count; i += self->column_count)
        print_csv_row(self, self->cells + i, out);
}

static json_t *json_of_row(const table *self, const cell *row)
{
    json_t *object = json_object();
    for (int c = 0; c < self->column_count; c++) {
        if (self->columns[c].key)
            json_object_set(object, self->columns[c].key, row[c].json);
        if (row[c].matching)
            json_object_update(object, row[c].matching);
    }
    json_t *caveats = caveats_of_row(self, row, self->column_count);
    if (json_object_size(caveats))
        json_object_set(object, "caveats", caveats);
    json_decref(caveats);
    return object;
}

json_t *table_json(const table *self)
{
    json_t *array = json_array();
    for (int i = 0; i < self->cell_count; i += self->column_count)
        json_array_append_new(array, json_of_row(self, self->cells + i));
    return array;
}
