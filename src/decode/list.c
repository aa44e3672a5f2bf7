#include "decode/list.h"

static floe_decoder *list_create(const floe_decoder_setup *setup, floe_list_plan plan)
{
    if (setup->spec.kernel == FLOE_KERNEL_PLAIN)
        return floe_plain_create(setup->constraints, plan);
    return floe_fast_create(setup->constraints, setup->checks, plan, setup->spec.kernel);
}

/* This and list_work serve as a descriptor's `memory` and `work`, for spec.list paths. */
static size_t list_memory(floe_decoder_spec spec, const floe_design *design)
{
    if (spec.kernel == FLOE_KERNEL_PLAIN)
        return floe_plain_memory(design->length, spec.list);
    return floe_fast_memory(design->length, floe_checks_size_of(design).open_checks, spec.list);
}

static int list_work(floe_decoder_spec spec)
{
    return spec.list;
}

/* ---- SC ---- */

static size_t sc_memory(floe_decoder_spec spec, const floe_design *design)
{
    spec.list = 1;
    return list_memory(spec, design);
}

static int sc_work(floe_decoder_spec spec)
{
    (void)spec;
    return 1;
}

static floe_decoder *create_sc(const floe_decoder_setup *setup)
{
    const floe_list_plan plan = {.list = 1};
    return list_create(setup, plan);
}

const floe_decoder_type floe_sc_type = {
    .name = "sc",
    .help = "successive cancellation (SC)",
    .has_plain = true,
    .outdoes_sc = true,
    .traces = true,
    .memory = sc_memory,
    .work = sc_work,
    .create = create_sc,
};

/* ---- SCL ---- */

static floe_decoder *create_scl(const floe_decoder_setup *setup)
{
    const floe_list_plan plan = {.list = setup->spec.list};
    return list_create(setup, plan);
}

const floe_decoder_type floe_scl_type = {
    .name = "scl",
    .help = "SC list decoding, which keeps the L most likely paths",
    .parameter = FLOE_PARAMETER_LIST,
    .has_plain = true,
    .outdoes_sc = true,
    .traces = true,
    .memory = list_memory,
    .work = list_work,
    .create = create_scl,
};

/* ---- CRC-aided SCL ---- */

static floe_decoder *create_ca_scl(const floe_decoder_setup *setup)
{
    const floe_list_plan plan = {.list = setup->spec.list, .defers_crc = true};
    return list_create(setup, plan);
}

const floe_decoder_type floe_ca_scl_type = {
    .name = "ca-scl",
    .help = "CRC-aided list decoding, which outputs the most likely path that passes the CRC",
    .parameter = FLOE_PARAMETER_LIST,
    .needs_crc = true,
    .checks_crc = true,
    .has_plain = true,
    .outdoes_sc = true,
    .traces = true,
    .memory = list_memory,
    .work = list_work,
    .create = create_ca_scl,
};

/* ---- Adaptive SCL ---- */

/* Where error rates are worth measuring, few frames need more than SC. */
static int adaptive_work(floe_decoder_spec spec)
{
    return 2 + spec.list / 32;
}

static floe_decoder *create_adaptive(const floe_decoder_setup *setup)
{
    const floe_list_plan plan = {.list = setup->spec.list, .defers_crc = true, .grows = true};
    return list_create(setup, plan);
}

const floe_decoder_type floe_adaptive_type = {
    .name = "adaptive",
    .help = "SC first, then CRC-aided list decoding with a list that doubles up to L, until the "
            "CRC passes",
    .parameter = FLOE_PARAMETER_LIST,
    .needs_crc = true,
    .checks_crc = true,
    .has_plain = true,
    .outdoes_sc = true,
    .trusts_crc = true,
    .traces = true,
    .memory = list_memory,
    .work = adaptive_work,
    .create = create_adaptive,
};
