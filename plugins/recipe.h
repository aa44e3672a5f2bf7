/*
 * From a recipe, METHOD:N,K[,key=value...], to a design or a whole sequence. A length that is no
 * power of two, or the key `match`, makes that many bits the sent ones of a rate-matched code.
 * The 5G chains nr-ul:E,A, nr-dl:E,A[,rnti=R] and nr-bch:864,32 are recipes too.
 */
#ifndef FLOE_PLUGINS_RECIPE_H
#define FLOE_PLUGINS_RECIPE_H

#include "base/progress.h"
#include "code/design.h"
#include "plugins/registry.h"
#include "plugins/starting_sets.h"

/* All may be left zero, and a NULL pointer to the options means the same. */
typedef struct {
    /*
     * NULL keeps the method's own: none, or explicit where it makes dynamic frozen bits. Any other
     * precoder takes the place of those, with a remark. With a CRC the method chooses K + c.
     */
    const floe_precoder *precoder;
    int list; /* the L in force: the default of a method's `list` parameter */
    floe_progress *progress;
} floe_recipe_options;

/* It owns what it points to. To keep a part, take the pointer and leave NULL in its place. */
typedef struct {
    floe_design *design;
    int *sequence;      /* all N channels, the best first; NULL unless the method ranks all */
    char *recipe;       /* with each default that can vary, so it gives this design again */
    char *remark;       /* "" or one line to show the user */
    double design_ebn0; /* in dB; NaN where the method used none */
} floe_construction;

/* Whether `text` has a recipe's shape, a name, a colon and a digit, be the method known or not. */
bool floe_is_recipe(const char *text);

/*
 * Fails with FLOE_ERROR_USAGE for a wrong recipe, FLOE_ERROR_UNAVAILABLE where the method cannot
 * serve, FLOE_ERROR_DATA for a plugin's unsound answer, or FLOE_ERROR_CANCELLED. `made` is then
 * empty, and clearing it does no harm.
 */
bool floe_recipe_build(const floe_registry *registry, const char *recipe,
                       const floe_recipe_options *options, floe_construction *made,
                       floe_error *error);

/* Likewise, but the method must rank all channels, and K may be left out: it is then N / 2. */
bool floe_recipe_sequence(const floe_registry *registry, const char *recipe,
                          const floe_recipe_options *options, floe_construction *made,
                          floe_error *error);

void floe_construction_clear(floe_construction *made);

/* The design alone, or NULL, from a built-in method. `precoder` may be NULL. */
floe_design *floe_recipe_design(const char *recipe, const floe_precoder *precoder,
                                floe_error *error);

#endif
