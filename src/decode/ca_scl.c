/* CRC-aided list decoding (Niu and Chen): the CRC chooses among the paths at the end. */
#include "decode/list.h"

static floe_decoder *create(const floe_decoder_setup *setup)
{
    const floe_list_plan plan = {.list = setup->spec.list, .defers_crc = true};
    return floe_list_create(setup, plan);
}

const floe_decoder_type floe_ca_scl_type = {
    .name = "ca-scl",
    .help = "list decoding that takes the best path that passes the CRC",
    .parameter = FLOE_PARAMETER_LIST,
    .needs_crc = true,
    .checks_crc = true,
    .has_plain = true,
    .outdoes_sc = true,
    .traces = true,
    .memory = floe_list_memory,
    .work = floe_list_work,
    .create = create,
};
