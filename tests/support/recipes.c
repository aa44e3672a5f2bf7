#include "tests/support/recipes.h"

#include "plugins/recipe.h"
#include "tests/support/check.h"

floe_design *design_by_recipe(const char *recipe, const char *precoder)
{
    floe_error error;
    floe_precoder parsed = {0};
    if (precoder)
        assert_ok(floe_precoder_parse(precoder, &parsed, &error), error);
    floe_design *design = floe_recipe_design(recipe, precoder ? &parsed : NULL, &error);
    assert_ok(design, error);
    return design;
}
