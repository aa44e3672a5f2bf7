/* Sets and precoders as they are typed. Each must come back from its own description. */
#include "base/memory.h"
#include "code/literal.h"
#include "tests/fuzz/harness.h"

static void check_literal(const char *text)
{
    floe_design *design = floe_literal_parse(text, NULL);
    if (!design)
        return;
    char *indices = floe_indices_text(design->set, design->length);
    char *literal = floe_sprintf("info:%d:%s", design->length, indices);
    floe_design *back = floe_literal_parse(literal, NULL);
    PROMISE(back && floe_design_equal(back, design));
    floe_design_destroy(back);
    floe_design_destroy(design);
    free(literal);
    free(indices);
}

static void check_precoder(const char *text)
{
    floe_precoder precoder;
    floe_precoder back;
    if (floe_precoder_parse(text, &precoder, NULL))
        PROMISE(floe_precoder_parse(floe_precoder_describe(precoder).text, &back, NULL) &&
                floe_precoder_equal(back, precoder));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = fuzz_text(data, size);
    check_literal(text);
    check_precoder(text);
    free(text);
    return 0;
}
