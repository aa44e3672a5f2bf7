/* What the catalogue's commands share: names, tags, and keeping the edited design in step. */
#ifndef FLOE_UI_SAVED_DESIGNS_H
#define FLOE_UI_SAVED_DESIGNS_H

#include "store/designs.h"
#include "ui/commands/common/present.h"

/*
 * The name in operand `i`, where "." or none stands for that of the design being edited; or NULL.
 * `store` gets the catalogue, which must exist. The caller frees the name.
 */
char *saved_name(const call *self, int i, catalogue **store, floe_error *error);

/* The document, if it was opened from `name` or saved under it; else NULL. */
document *saved_document(const call *self, const char *name);

/* For when its name no longer holds it: it then gets a draft, and quitting warns. */
void saved_mark_stale(document *edited);

/* Gives that document the note and tags that `stored` has. */
void saved_share_annotations(const call *self, const record *stored);

/* Warns of a name that would be read as a recipe or a file where a DESIGN is wanted. */
void saved_check_reachable(const call *self, const char *name);

/* Adds the tags as the next cell, and returns them as an array too. */
json_t *saved_add_tags(table *rows, const record *stored);

/* `stem`, or the first of STEM-2, STEM-3 ... that no front has. The caller frees it. */
char *saved_free_front_name(catalogue *store, const char *stem);

#endif
