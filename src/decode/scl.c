/* List decoding (Tal and Vardy). A CRC's bits are dynamic frozen bits like any other. */
#include "decode/list.h"

static floe_decoder *create(const floe_decoder_setup *setup)
{
    const floe_list_plan plan = {.list = setup->spec.list};
    return floe_list_create(setup, plan);
}

const floe_decoder_type floe_scl_type = {
    .name = "scl",
    .help = "successive cancellation with a list of the L best paths",
    .parameter = FLOE_PARAMETER_LIST,
    .has_plain = true,
    .outdoes_sc = true,
    .traces = true,
    .memory = floe_list_memory,
    .work = floe_list_work,
    .create = create,
};
