/* Recipes. Long codes are passed over, since they take time and are no test of the parser. */
#include <string.h>

#include "base/memory.h"
#include "code/matching.h"
#include "plugins/recipe.h"
#include "tests/fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    enum {
        LONGEST = 32
    };
    char *text = fuzz_text(data, size);
    const char *colon = strchr(text, ':');
    const long length = colon ? strtol(colon + 1, NULL, 10) : 0;
    if (length <= LONGEST || length > FLOE_MAX_LENGTH) {
        floe_error error = {0};
        floe_design *design = floe_recipe_design(text, NULL, &error);
        PROMISE(design
                    ? floe_design_sent_length(design) == length && floe_design_check(design, NULL)
                    : *error.message != 0);
        floe_design_destroy(design);
    }
    free(text);
    return 0;
}
