#include "plugins/chains.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/parse.h"
#include "base/text.h"
#include "code/nr_chain.h"

const floe_chain_recipe floe_chain_recipes[FLOE_CHAIN_RECIPES] = {
    {"nr-ul", "E,A", "the 5G uplink chain, which sends A = 12 to 1706 payload bits as E coded bits",
     FLOE_NR_UPLINK},
    {"nr-dl", "E,A[,rnti=R]",
     "the 5G downlink chain, which sends A = 1 to 140 payload bits as E coded bits",
     FLOE_NR_DOWNLINK},
    {"nr-bch", "864,32", "the 5G broadcast chain", FLOE_NR_BROADCAST},
};

const floe_chain_recipe *floe_chain_recipe_find(const floe_registry *registry, const char *name)
{
    for (int c = 0; c < FLOE_CHAIN_RECIPES; c++)
        if (strcmp(name, floe_chain_recipes[c].name) == 0)
            return floe_registry_find(registry, name, NULL) ? NULL : &floe_chain_recipes[c];
    return NULL;
}

static bool parse_number(const char *text, const char *what, int *number, floe_error *error)
{
    uint64_t count = 0;
    if (!floe_parse_count(text, what, &count, error))
        return false;
    *number = (int)FLOE_MIN(count, INT32_MAX);
    return count <= INT32_MAX / 32 ||
           FLOE_FAIL(error, FLOE_ERROR_USAGE, "%s = %" PRIu64 " is far beyond what 5G allows", what,
                     count);
}

static bool parse_operands(const floe_chain_recipe *recipe, char *rest, floe_nr_chain *chain,
                           floe_error *error)
{
    const char *sent = floe_next_field(&rest), *payload = floe_next_field(&rest);
    const char *rnti = floe_next_field(&rest);
    if (!payload || rest || (rnti && strncmp(rnti, "rnti=", 5) != 0))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "write %s:%s", recipe->name, recipe->operands);
    return parse_number(sent, "E", &chain->sent_length, error) &&
           parse_number(payload, "A", &chain->payload, error) &&
           (!rnti || parse_number(rnti + 5, "the RNTI", &chain->rnti, error));
}

bool floe_chain_recipe_build(const floe_chain_recipe *recipe, char *operands,
                             const floe_precoder *precoder, floe_construction *made,
                             floe_error *error)
{
    floe_nr_chain chain = {.link = recipe->link};
    *made = (floe_construction){.design_ebn0 = NAN};
    if (!parse_operands(recipe, operands, &chain, error) ||
        !(made->design = floe_nr_design(chain, error))) {
        floe_error_prefix(error, "%s", recipe->name);
        return false;
    }
    made->recipe = floe_sprintf("%s:%d,%d", recipe->name, chain.sent_length, chain.payload);
    if (chain.rnti)
        floe_append(&made->recipe, ",", "rnti=%d", chain.rnti);
    made->remark =
        !precoder || floe_precoder_equal(*precoder, made->design->precoder)
            ? floe_strdup("")
            : floe_sprintf("a 5G chain keeps its own CRC, so the precoder %s is not used",
                           floe_precoder_describe(*precoder).text);
    return true;
}
