/* The settings that a user has asked for, which are laid over a design's own. */
#ifndef FLOE_UI_CHOICES_H
#define FLOE_UI_CHOICES_H

#include "store/record.h"

typedef enum {
    CHOICE_PRECODER,
    CHOICE_EBN0,
    CHOICE_ESN0,
    CHOICE_ENTROPY_EBN0,
    CHOICE_LAMBDA,
    CHOICE_LIST,
    CHOICE_ALPHA,
    CHOICE_EXACT_Q,
    CHOICE_COUNT
} choice_key;

/* As options and `set` spell them, ending in NULL. */
extern const char *const choice_names[];

/* Zeroed, it asks for nothing. */
typedef struct {
    bool given[CHOICE_COUNT];
    floe_precoder precoder;
    double esn0;
    floe_settings settings;
} choices;

bool choices_parse(choices *self, choice_key key, const char *text, floe_error *error);

/* Fails where the Eb/N0 would be out of range. */
bool choices_ebn0_of_esn0(double esn0, double rate, double *ebn0, floe_error *error);

/* Lays the given settings over `settings`, for a code of this N and K. */
bool choices_apply(const choices *self, int length, int dimension, floe_settings *settings,
                   floe_error *error);

/* Likewise for a design, at its own rate. */
bool choices_apply_to_design(const choices *self, const floe_design *design,
                             floe_settings *settings, floe_error *error);

#endif
