#include "ui/commands/common/redesign.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "plugins/recipe.h"

static const char SNR_KEY[] = ",ebn0=";

/* The recipe with `field` in place of its design Eb/N0. A method that uses one always names it. */
static char *recipe_with(const char *recipe, const char *field)
{
    const char *at = strstr(recipe, SNR_KEY);
    if (!at)
        return floe_strdup(recipe);
    return floe_sprintf("%.*s%s%s", (int)(at - recipe), recipe, field, strchrnul(at + 1, ','));
}

static record *build_like(const call *self, const record *design, const char *recipe,
                          floe_error *error)
{
    const floe_precoder *precoder = &design->design->precoder;
    const floe_recipe_options options = {
        .precoder = precoder->kind == FLOE_PRECODER_EXPLICIT ? NULL : precoder,
        .list = design->settings.list,
        .progress = self->progress};
    floe_construction made;
    if (!floe_recipe_build(self->session->methods, recipe, &options, &made, error))
        return NULL;
    record *result = record_create(made.design, made.recipe);
    result->design->systematic = design->design->systematic;
    made.design = NULL;
    floe_construction_clear(&made);
    return result;
}

bool redesign_check(const call *self, const record *design, floe_error *error)
{
    for (int i = 0; i < self->operand_count; i++)
        if (floe_is_recipe(self->operands[i]) && strstr(self->operands[i], SNR_KEY))
            return FLOE_FAIL(
                error, FLOE_ERROR_USAGE,
                "--redesign sets the design Eb/N0 at each point; leave ebn0= out of %.100s",
                self->operands[i]);
    floe_error refusal = {0};
    record *again =
        floe_is_recipe(design->origin) ? build_like(self, design, design->origin, &refusal) : NULL;
    const bool same = again && floe_design_equal(again->design, design->design);
    record_destroy(again);
    if (refusal.kind == FLOE_ERROR_CANCELLED)
        return FLOE_FAIL(error, refusal.kind, "%s", refusal.message);
    if (!same)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "--redesign builds a recipe anew, and %.100s is not what a recipe gives; "
                         "name one, such as ga:128,64",
                         record_label(design));
    if (!strstr(design->origin, SNR_KEY))
        call_remark(self, "%s has no design Eb/N0, so --redesign leaves it as it is",
                    design->origin);
    return true;
}

record *redesign_at(const call *self, const record *design, double ebn0, floe_error *error)
{
    char field[40];
    snprintf(field, sizeof field, "%s%.9g", SNR_KEY, round(ebn0 * 1e6) / 1e6 + 0.0);
    char *recipe = recipe_with(design->origin, field);
    record *result = build_like(self, design, recipe, error);
    if (!result)
        floe_error_prefix(error, "%.100s", recipe);
    free(recipe);
    return result;
}

char *redesign_label(const record *design)
{
    char *recipe = recipe_with(design->origin, "");
    char *label =
        floe_sprintf("%s%s", recipe, strstr(design->origin, SNR_KEY) ? " redesigned" : "");
    free(recipe);
    return label;
}
