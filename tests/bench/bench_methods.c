/* Every construction method at (1024,512), with its defaults worked out. */
#include <string.h>

#include "base/memory.h"
#include "plugins/recipe.h"
#include "tests/support/recipes.h"
#include "tests/support/timing.h"

enum {
    RUNS = 5
};

static double median_milliseconds(const char *recipe)
{
    double times[RUNS];
    for (int run = 0; run < RUNS; run++) {
        const double start = floe_now();
        floe_design_destroy(design_by_recipe(recipe, NULL));
        times[run] = 1e3 * (floe_now() - start);
    }
    return bench_quantile(times, RUNS, 0.5);
}

int main(void)
{
    bench_heading("Construction methods");
    floe_registry *registry = floe_registry_create();
    for (int m = 0; m < floe_registry_count(registry); m++) {
        const char *name = floe_registry_method(registry, m)->name;
        const bool is_slow = strcmp(name, "tal-vardy") == 0 || strcmp(name, "bit-swap") == 0;
        char *recipe = floe_sprintf("%s:1024,512", name);
        bench_at_most(recipe, median_milliseconds(recipe), is_slow ? 2000 : 10, "ms");
        free(recipe);
    }
    floe_registry_destroy(registry);
    bench_at_most("bit-swap:1024,512,list=4", median_milliseconds("bit-swap:1024,512,list=4"), 2000,
                  "ms");
    return 0;
}
