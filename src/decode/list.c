#include "decode/list.h"

#include "decode/fast/fast.h"
#include "decode/plain.h"

floe_decoder *floe_list_create(const floe_decoder_setup *setup, floe_list_plan plan)
{
    if (setup->spec.kernel == FLOE_KERNEL_PLAIN)
        return floe_plain_create(setup->constraints, plan);
    return floe_fast_create(setup->constraints, setup->checks, plan, setup->spec.kernel);
}

size_t floe_list_memory(floe_decoder_spec spec, const floe_design *design)
{
    if (spec.kernel == FLOE_KERNEL_PLAIN)
        return floe_plain_memory(design->length, spec.list);
    return floe_fast_memory(design->length, floe_checks_size_of(design).open_checks, spec.list);
}

int floe_list_work(floe_decoder_spec spec)
{
    return spec.list;
}
