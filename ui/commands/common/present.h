/* Giving a command's result in the form that was asked for. */
#ifndef FLOE_UI_PRESENT_H
#define FLOE_UI_PRESENT_H

#include "ui/commands/common/call.h"
#include "ui/output/table.h"

/* From --json, --csv or the ending of --output; else as the script was asked to print. */
result_form present_form(const call *self);

/*
 * Prints `rows` for people or as CSV. As JSON it prints `json`, or the array of the rows where that
 * is NULL. It takes over both.
 */
void present_table(const call *self, table *rows, json_t *json);

/* Likewise, but the JSON is the object `json` (or a new one) with the rows under `key`. */
void present_table_under(const call *self, table *rows, json_t *json, const char *key);

/* A design with its settings and figures, as `eval` shows it. It takes over `extra`, NULL or
 * an object whose keys join the JSON and the CSV. */
void present_evaluation(const call *self, const record *evaluated, json_t *extra);

/* Adds the CSV row of that to `rows`, or to a new table if that is NULL. `extra` is borrowed. */
table *present_evaluation_row(table *rows, const record *evaluated, json_t *extra);

/* Adds a cell with a JSON number, text or flag. NULL and null are blank. */
void present_scalar(table *rows, const json_t *value);

/* A design's label, for the caller to free. Past `longest` bytes it is cut, and ends in "...". */
char *present_label(const record *shown, size_t longest);

/* Adds a heading that gives the settings. */
void present_settings(table *rows, const floe_settings *settings);

/* Likewise, after a line with the design's name, size and precoder. */
void present_design(table *rows, const record *shown);

/* Whether the locale's text is UTF-8. */
bool present_in_unicode(void);

/*
 * The result's plot: into the file of --plot, to the workbench, and drawn below the text on a
 * terminal or with --plot -. It takes over `result`.
 */
bool present_plot(const call *self, plot *result, floe_error *error);

/* A plot of the work so far, for the workbench. It takes over `so_far`. */
void present_progress_plot(const call *self, plot *so_far);

#endif
