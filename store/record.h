/* A design with all that is kept about it: what the catalogue and Floe's JSON hold. */
#ifndef FLOE_STORE_RECORD_H
#define FLOE_STORE_RECORD_H

#include "bounds/figures.h"
#include "bounds/settings.h"
#include "code/design.h"

/* It owns everything that it points to. The texts are UTF-8 and never NULL. */
typedef struct {
    floe_design *design;
    char *name;   /* "" until it has one */
    char *origin; /* the recipe, file or search that it came from */
    char *note;
    char *aliases; /* in a comparison, other methods that give it: " = pw = nr". Never stored. */
    char **tags;   /* sorted, with no repeats */
    int tag_count;
    bool has_settings; /* false for a bare set: whoever opens it works out the defaults */
    floe_settings settings;
    floe_figures figures; /* under `settings`; pending where none is known */
} record;

/* Takes over `design`. */
record *record_create(floe_design *design, const char *origin);
record *record_copy(const record *original);
void record_destroy(record *self);

/* Takes another design's settings, with lambda cut to its own N. Its figures go to pending. */
void record_adopt_settings(record *self, const floe_settings *settings);

/* What to call a design in a table or a legend: its name, or else where it came from. */
const char *record_label(const record *design);

/* Replaces one of a record's texts: record_set_text(&r->note, "..."). */
void record_set_text(char **field, const char *text);

/* Each returns whether it changed the tags. */
bool record_add_tag(record *self, const char *tag);
bool record_remove_tag(record *self, const char *tag);

/* ---- What tells one code from another: its set, constraints and extras, however written ---- */

/* 128 bits in hex. It guards against accidents, not against forgery. */
typedef struct {
    char text[33];
} code_fingerprint;

/* It builds the constraints, which takes a while for a long precoded code: keep the result. */
code_fingerprint code_fingerprint_of(const floe_design *design);

#endif
