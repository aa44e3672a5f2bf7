/* Whether a decoder can take a design, decided before any work. */
#include "decode/admission.h"

#include "base/memory.h"
#include "decode/type.h"

static bool check_numbers(floe_decoder_spec spec, floe_error *error)
{
    const floe_decoder_type *type = floe_decoder_type_of(spec.kind);
    if (!type)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "there is no decoder of kind %d; give a floe_decoder_kind",
                         (int)spec.kind);
    if (type->parameter == FLOE_PARAMETER_LIST &&
        (spec.list < 1 || spec.list > FLOE_MAX_DECODER_LIST))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "the list size cannot be %d; give 1 to %d",
                         spec.list, FLOE_MAX_DECODER_LIST);
    if (type->parameter == FLOE_PARAMETER_ITERATIONS &&
        (spec.iterations < 1 || spec.iterations > FLOE_MAX_ITERATIONS))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "%s cannot run %d iterations; give 1 to %d",
                         type->name, spec.iterations, FLOE_MAX_ITERATIONS);
    return floe_kernel_available(spec.kernel) ||
           FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                     "this processor cannot run the %s kernel; use the kernel best",
                     floe_kernel_names[spec.kernel]);
}

static bool check_precoder(floe_decoder_spec spec, const floe_design *design, floe_error *error)
{
    const floe_decoder_type *type = floe_decoder_type_of(spec.kind);
    if (type->needs_crc && design->precoder.kind != FLOE_PRECODER_CRC)
        return FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                         "%s needs a CRC, and this design's precoder is %s; use scl, or a "
                         "precoder such as crc:crc11",
                         type->name, floe_precoder_describe(design->precoder).text);
    return !type->takes || type->takes(design, error);
}

/* A block of LLRs, and the constraints both as rows and as checks. */
static size_t link_memory(const floe_design *design)
{
    const size_t length = (size_t)design->length;
    const floe_checks_size size = floe_checks_size_of(design);
    return length * FLOE_LANES * sizeof(float) +
           (size.row_bits + (size_t)size.open_checks * length) / 8;
}

static bool check_memory(floe_decoder_spec spec, const floe_design *design, floe_load load,
                         floe_error *error)
{
    const floe_decoder_type *type = floe_decoder_type_of(spec.kind);
    const size_t decoder = type->memory(spec, design);
    load.each += decoder + link_memory(design);
    char *work = floe_sprintf("%s at N = %d", floe_decoder_describe(spec).text, design->length);
    const bool list_matters = type->parameter == FLOE_PARAMETER_LIST && spec.list > 1 &&
                              4 * decoder > load.each + load.shared;
    const bool fits =
        floe_room_check(load, work, list_matters ? "a smaller list" : "a shorter code", error);
    free(work);
    return fits;
}

bool floe_decoder_admit(floe_decoder_spec spec, const floe_design *design, floe_load beside,
                        floe_error *error)
{
    return floe_design_check(design, error) && check_numbers(spec, error) &&
           check_precoder(spec, design, error) && check_memory(spec, design, beside, error);
}

bool floe_decoder_check(floe_decoder_spec spec, const floe_design *design, int threads,
                        floe_error *error)
{
    return floe_decoder_admit(spec, design, (floe_load){1, FLOE_MAX(threads, 1)}, error);
}
