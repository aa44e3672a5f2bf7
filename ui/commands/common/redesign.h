/* --redesign: a recipe built anew at each point of a curve. */
#ifndef FLOE_UI_REDESIGN_H
#define FLOE_UI_REDESIGN_H

#include "ui/commands/common/call.h"

/* Refuses a design that its recipe does not give, and a recipe that was given a design Eb/N0. */
bool redesign_check(const call *self, const record *design, floe_error *error);

/* The design's recipe at this design Eb/N0, with its precoder. The caller destroys it. */
record *redesign_at(const call *self, const record *design, double ebn0, floe_error *error);

/* What to call the whole curve. The caller frees it. */
char *redesign_label(const record *design);

#endif
