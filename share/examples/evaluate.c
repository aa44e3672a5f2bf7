/* cc evaluate.c $(pkg-config --cflags --libs floe) && ./a.out nr:1024,512 */
#include <floe/floe.h>
#include <floe/plugins/recipe.h>
#include <stdio.h>

int main(int argc, char **argv)
{
    floe_error error;
    floe_design *design = floe_recipe_design(argc > 1 ? argv[1] : "ga:128,64", NULL, &error);
    if (!design)
        return fprintf(stderr, "%s\n", error.message) > 0;
    const int dimension = floe_design_dimension(design);
    const floe_settings settings = floe_settings_default(design->length, dimension);
    floe_figures figures = {0};
    floe_evaluate(design, &settings, NULL, &figures);
    for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++)
        if (figures.value[id].status == FLOE_VALUE_KNOWN)
            printf("%-16s %Lg\n", floe_figure_about(id)->key, figures.value[id].number);
    floe_design_destroy(design);
}
