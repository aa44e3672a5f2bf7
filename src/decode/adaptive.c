/* Adaptive list decoding (Li, Shen and Tse): CA-SCL with L = 1, 2, 4, ... until the CRC holds. */
#include "decode/list.h"

/* Where error rates are worth measuring, few frames need more than SC. */
static int work(floe_decoder_spec spec)
{
    return 2 + spec.list / 32;
}

static floe_decoder *create(const floe_decoder_setup *setup)
{
    const floe_list_plan plan = {.list = setup->spec.list, .defers_crc = true, .grows = true};
    return floe_list_create(setup, plan);
}

const floe_decoder_type floe_adaptive_type = {
    .name = "adaptive",
    .help = "SC, then CA-SCL with a list that doubles up to L, until the CRC holds",
    .parameter = FLOE_PARAMETER_LIST,
    .needs_crc = true,
    .checks_crc = true,
    .has_plain = true,
    .outdoes_sc = true,
    .trusts_crc = true,
    .traces = true,
    .memory = floe_list_memory,
    .work = work,
    .create = create,
};
