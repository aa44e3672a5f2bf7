/*
 * Fronts over the list size: the best design that tune found for each L. They share their names
 * with the Pareto fronts, and store/fronts.h lists, renames, finishes and deletes both kinds.
 */
#ifndef FLOE_STORE_LIST_FRONTS_H
#define FLOE_STORE_LIST_FRONTS_H

#include "store/fronts.h"
#include "store/record.h"
#include "store/results.h"

typedef struct {
    result_point rate;      /* at the design's Eb/N0 */
    floe_estimate required; /* the Eb/N0 that reaches the front's target; NaN without one */
} list_measure;

typedef struct {
    record *design; /* its settings have the list size and the Eb/N0 */
    list_measure own, reference;
} tuned_point;

/* It owns its points, which go by rising list size. */
typedef struct {
    int length, dimension;
    floe_settings settings;
    double target;                /* a FER, or 0 */
    floe_precoder_name precoder;  /* as it was asked for, which may be "free" */
    floe_precoder_name reference; /* the recipe of the code with CRC-11, or "" */
    tuned_point *points;
    int count;
} list_front;

/* Takes over the point's design. */
void list_front_add(list_front *self, tuned_point point);
void list_front_release(list_front *self);

/* NULL if there is none. */
const tuned_point *list_front_point(const list_front *self, int list);

/* Whether the text has the shape NAME@L8. Such a design was tuned for its own settings. */
bool names_tuned_point(const char *text);

/* Saves it unfinished, with no points yet. An earlier front of that name moves to NAME-2 or on. */
bool list_fronts_begin(catalogue *self, const char *name, const list_front *front,
                       front_receipt *receipt, floe_error *error);
bool list_fronts_add_point(catalogue *self, front_id id, const tuned_point *point,
                           floe_error *error);

/* Of a front whose entry has `over_lists`. Its designs' origins are NAME@L8 and so on. */
bool list_fronts_load(catalogue *self, const char *name, list_front *front, floe_error *error);

#endif
