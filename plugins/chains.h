/* The recipes of the 5G NR chains: nr-ul:E,A, nr-dl:E,A[,rnti=R] and nr-bch:864,32. */
#ifndef FLOE_PLUGINS_CHAINS_H
#define FLOE_PLUGINS_CHAINS_H

#include "plugins/recipe.h"

typedef struct {
    const char *name;
    const char *operands; /* as help shows them */
    const char *help;
    floe_nr_link link;
} floe_chain_recipe;

enum {
    FLOE_CHAIN_RECIPES = 3
};

extern const floe_chain_recipe floe_chain_recipes[FLOE_CHAIN_RECIPES];

/* NULL if no chain has this name, or if a plugin does, since that was there first. */
const floe_chain_recipe *floe_chain_recipe_find(const floe_registry *registry, const char *name);

/*
 * `operands` is what follows the colon, or NULL; it is cut up. A chain keeps its CRC whatever
 * `precoder` is asked for, with a remark.
 */
bool floe_chain_recipe_build(const floe_chain_recipe *recipe, char *operands,
                             const floe_precoder *precoder, floe_construction *made,
                             floe_error *error);

#endif
