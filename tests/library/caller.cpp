// A C++ program on the installed headers. RM(3, 7) has 94488 words of weight 16.
#include <floe/floe.h>
#include <floe/plugins/recipe.h>

#include <cstdio>

int main()
{
    floe_error error;
    floe_design *design = floe_recipe_design("rm:128,64", nullptr, &error);
    if (!design) {
        std::puts(error.message);
        return 1;
    }
    const floe_settings settings = floe_settings_default(128, floe_design_dimension(design));
    floe_figures figures = {};
    const bool ok = floe_evaluate(design, &settings, nullptr, &figures);
    std::printf("d_min %.0Lf, %.0Lf words\n", figures.value[FLOE_D_MIN].number,
                figures.value[FLOE_A_DMIN].number);
    floe_design_destroy(design);
    return ok ? 0 : 1;
}
