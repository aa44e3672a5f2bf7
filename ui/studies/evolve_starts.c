#include "ui/studies/evolve_starts.h"

#include "base/memory.h"
#include "plugins/recipe.h"

static const struct {
    const char *method;
    double from, step, to; /* design Eb/N0 */
} families[] = {
    {"bhattacharyya", 0, 0.25, 5},
    {"rm-polar", 1, 1, 5},
};

void design_list_add(design_list *list, floe_design *taken)
{
    list->designs = FLOE_RESIZE(floe_design *, list->designs, list->count + 1);
    list->designs[list->count++] = taken;
}

void design_list_free(design_list *list)
{
    for (int d = 0; d < list->count; d++)
        floe_design_destroy(list->designs[d]);
    free(list->designs);
    *list = (design_list){0};
}

bool evolve_starts(int length, int dimension, floe_precoder precoder, floe_progress *progress,
                   design_list *list, floe_error *error)
{
    for (int f = 0; f < FLOE_COUNT(families); f++)
        for (int s = 0; families[f].from + s * families[f].step <= families[f].to; s++) {
            if (!floe_report(progress, -1, "starting sets"))
                return floe_cancelled(error);
            char *recipe = floe_sprintf("%s:%d,%d,ebn0=%g", families[f].method, length, dimension,
                                        families[f].from + s * families[f].step);
            floe_design *design = floe_recipe_design(recipe, &precoder, error);
            free(recipe);
            if (!design)
                return false;
            design_list_add(list, design);
        }
    return true;
}
