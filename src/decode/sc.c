/* Successive cancellation (Arikan): a list of one path. */
#include "decode/list.h"

static size_t memory(floe_decoder_spec spec, const floe_design *design)
{
    spec.list = 1;
    return floe_list_memory(spec, design);
}

static int work(floe_decoder_spec spec)
{
    (void)spec;
    return 1;
}

static floe_decoder *create(const floe_decoder_setup *setup)
{
    const floe_list_plan plan = {.list = 1};
    return floe_list_create(setup, plan);
}

const floe_decoder_type floe_sc_type = {
    .name = "sc",
    .help = "successive cancellation",
    .has_plain = true,
    .outdoes_sc = true,
    .traces = true,
    .memory = memory,
    .work = work,
    .create = create,
};
