#include "plugins/starting_sets.h"

#include "base/memory.h"
#include "base/text.h"
#include "code/matching.h"
#include "plugins/recipe.h"

static const struct {
    const char *method;
    double from, step, to; /* design Eb/N0 */
} families[] = {
    {"bhattacharyya", 0, 0.25, 5},
    {"rm-polar", 1, 1, 5},
};

void floe_design_list_add(floe_design_list *list, floe_design *taken)
{
    list->designs = FLOE_RESIZE(floe_design *, list->designs, list->count + 1);
    list->designs[list->count++] = taken;
}

void floe_design_list_free(floe_design_list *list)
{
    for (int d = 0; d < list->count; d++)
        floe_design_destroy(list->designs[d]);
    free(list->designs);
    *list = (floe_design_list){0};
}

bool floe_evolve_add_starts(int length, int dimension, floe_precoder precoder,
                            floe_progress *progress, floe_design_list *list, floe_error *error)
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
            floe_design_list_add(list, design);
        }
    return true;
}

static const struct {
    const char *method;
    int most_length;
    bool takes_snr, takes_list;
} start_methods[] = {
    {"nr", 1024, false, false},       {"pw", 8192, false, false},  {"rm", 8192, true, false},
    {"rm-polar", 8192, true, false},  {"mwd", 2048, false, false}, {"bgr-mwd", 1024, true, true},
    {"bgr-mwd-pw", 1024, true, true}, {"ebch", 1024, true, false}, {"subcode", 8192, true, false},
};

static bool add_starts(const floe_tune_settings *settings, floe_match match,
                       floe_progress *progress, floe_design_list *starts)
{
    for (int m = 0; m < FLOE_COUNT(start_methods); m++) {
        if (!floe_report(progress, 0, "starting sets"))
            return false;
        if (settings->length > start_methods[m].most_length)
            continue;
        char *recipe = floe_sprintf("%s:%d,%d", start_methods[m].method, settings->length,
                                    settings->dimension);
        if (match != FLOE_MATCH_NONE)
            floe_append(&recipe, ",", "match=%s", floe_match_names[match]);
        if (start_methods[m].takes_snr)
            floe_append(&recipe, ",", "ebn0=%.17g", settings->settings.ebn0);
        if (start_methods[m].takes_list)
            floe_append(&recipe, ",", "list=%d", settings->settings.list);
        floe_design *design = floe_recipe_design(recipe, &settings->precoder, NULL);
        free(recipe);
        if (design)
            floe_design_list_add(starts, design);
    }
    return true;
}

bool floe_tune_add_starts(const floe_tune_settings *settings, floe_progress *progress,
                          floe_design_list *starts)
{
    floe_match matches[FLOE_MATCH_CUSTOM];
    const int count = floe_tune_patterns(settings, matches);
    for (int m = 0; m < count; m++)
        if (!add_starts(settings, matches[m], progress, starts))
            return false;
    return true;
}
