/* From the word DESIGN to a design. */
#ifndef FLOE_UI_RESOLVE_H
#define FLOE_UI_RESOLVE_H

#include "ui/commands/common/call.h"

/*
 * The design that `text` names: a recipe, a literal, a catalogue name (NAME~1 is the revision
 * before), a point of a saved front (FRONT@MAX_D) or a file. NULL or "." is the design being
 * edited. It comes with its settings (stored or default, under the shared options) and --precoder
 * applied. Its `name` is "" unless it came from the catalogue, or is the edited design as it
 * was saved. Stored figures are dropped. The caller destroys it.
 */
record *resolve_design(const call *self, const char *text, floe_error *error);

/* Likewise, but at the workbench's prompt a recipe or a front point keeps the settings in force. */
record *resolve_to_edit(const call *self, const char *text, floe_error *error);

typedef struct {
    record **records;
    int count;
} record_list;

/*
 * The designs that all the operands name, or the one being edited where there are none. all:N,K
 * stands for every method, and all alone for that at the edited design's size; a method that cannot
 * serve is left out with a remark. With `common`, all take the settings of the first.
 */
bool resolve_designs(const call *self, bool common, record_list *list, floe_error *error);
void record_list_free(record_list *list);

/* That remark. */
void resolve_remark_left_out(const call *self, const char *method, const floe_error *refusal);

/* The options of TAKES_READING, with --precoder. */
bool resolve_read_options(const call *self, read_options *options, floe_error *error);

/* Reads a file under those options, and tells the user how. Release `result` either way. */
bool resolve_file(const call *self, const char *path, read_result *result, floe_error *error);

/* Applies --precoder and the settings to a design that was made or read by other means. */
bool resolve_settings(const call *self, record *design, floe_error *error);

/* Whether the text is read as a recipe even if the catalogue has a design of that name. */
bool is_surely_recipe(const call *self, const char *text);

#endif
