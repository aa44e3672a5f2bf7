#include "tests/support/designs.h"

#include "base/memory.h"
#include "code/literal.h"
#include "tests/support/check.h"

const char *const precoder_samples[PRECODER_SAMPLES] = {"none", "pi",      "random:7",
                                                        "pac",  "crc:0xB", "explicit"};

floe_design *with_precoder(floe_design *design, const char *precoder)
{
    floe_error error;
    floe_precoder parsed = {0};
    assert_ok(floe_precoder_parse(precoder, &parsed, &error), error);
    floe_design_set_precoder(design, parsed);
    if (parsed.kind != FLOE_PRECODER_EXPLICIT)
        return design;
    floe_random random = floe_random_start(11, (uint64_t)design->size);
    int *terms = FLOE_NEW(int, design->length);
    for (int i = 1; i < design->length; i++) {
        int count = 0;
        for (int j = 0; j < i && !design->set[i]; j++)
            if (floe_random_below(&random, i) < 3)
                terms[count++] = j;
        assert_ok(floe_design_set_expression(design, i, terms, count, &error), error);
    }
    free(terms);
    return design;
}

floe_design *design_from(const char *literal, const char *precoder)
{
    floe_error error;
    floe_design *design = floe_literal_parse(literal, &error);
    assert_ok(design, error);
    return with_precoder(design, precoder);
}

static int channel_at_random(const floe_design *design, floe_random *random, bool in_set)
{
    for (;;) {
        const int i = floe_random_below(random, design->length);
        if (design->set[i] == in_set)
            return i;
    }
}

floe_design *design_at_random(floe_random *random, int length, int size, const char *precoder)
{
    floe_design *design = floe_design_create(length, NULL);
    while (design->size < size)
        floe_design_put(design, channel_at_random(design, random, false), true);
    return with_precoder(design, precoder);
}

void swap_at_random(floe_design *design, floe_random *random, int count)
{
    for (int swap = 0; swap < count && design->size < design->length; swap++) {
        const int leaving = channel_at_random(design, random, true);
        floe_design_put(design, channel_at_random(design, random, false), true);
        floe_design_put(design, leaving, false);
    }
}
