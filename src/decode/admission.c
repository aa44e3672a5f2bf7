/* Whether a decoder can take a design, decided before any work. */
#include "base/memory.h"
#include "decode/bp.h"
#include "decode/fast/fast.h"
#include "decode/plain.h"
#include "decode/sq.h"

static bool check_numbers(floe_decoder_spec spec, floe_error *error)
{
    if (floe_decoder_has_list(spec.kind) && (spec.list < 1 || spec.list > FLOE_MAX_DECODER_LIST))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "the list size cannot be %d; give 1 to %d",
                         spec.list, FLOE_MAX_DECODER_LIST);
    if (spec.kind == FLOE_DECODER_BP &&
        (spec.iterations < 1 || spec.iterations > FLOE_MAX_ITERATIONS))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "BP cannot run %d iterations; give 1 to %d",
                         spec.iterations, FLOE_MAX_ITERATIONS);
    return floe_kernel_available(spec.kernel) ||
           FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                     "this processor cannot run the %s kernel; use the kernel best",
                     floe_kernel_names[spec.kernel]);
}

static bool check_precoder(floe_decoder_spec spec, const floe_design *design, floe_error *error)
{
    if (spec.kind == FLOE_DECODER_CA_SCL && design->precoder.kind != FLOE_PRECODER_CRC)
        return FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                         "ca-scl needs a CRC, and this design's precoder is %s; use scl, or a "
                         "precoder such as crc:crc11",
                         floe_precoder_describe(design->precoder).text);
    return spec.kind != FLOE_DECODER_BP || floe_bp_check(design, error);
}

/* At most so many frozen bits are dynamic. */
static int most_checks(const floe_design *design)
{
    if (design->precoder.kind == FLOE_PRECODER_NONE || design->precoder.kind == FLOE_PRECODER_CRC)
        return floe_precoder_check_bits(design->precoder);
    return design->length - design->size;
}

static size_t decoder_memory(floe_decoder_spec spec, const floe_design *design)
{
    const int list = floe_decoder_has_list(spec.kind) ? spec.list : 1;
    if (spec.kind == FLOE_DECODER_SQ)
        return floe_sq_memory(design, list);
    if (spec.kind == FLOE_DECODER_BP)
        return floe_bp_memory(design->length);
    if (spec.kernel == FLOE_KERNEL_PLAIN)
        return floe_plain_memory(design->length, list);
    return floe_fast_memory(design->length, most_checks(design), list);
}

/* A block of LLRs, and the constraints both as rows and as checks. */
static size_t link_memory(const floe_design *design)
{
    const size_t length = (size_t)design->length;
    return length * FLOE_LANES * sizeof(float) + (size_t)most_checks(design) * length / 4;
}

static bool check_memory(floe_decoder_spec spec, const floe_design *design, int threads,
                         floe_error *error)
{
    const double gib = 1 << 30;
    const double each = (double)(decoder_memory(spec, design) + link_memory(design));
    /* The system and the user's other programs need the rest. */
    const double room = 0.75 * (double)floe_memory_size();
    if (each * threads <= room)
        return true;
    return FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                     "%s at N = %d needs %.1f GiB of memory on %d thread%s, and %.1f GiB can be "
                     "used; give a smaller list%s",
                     floe_decoder_describe(spec).text, design->length, each * threads / gib,
                     threads, threads == 1 ? "" : "s", room / gib,
                     each <= room ? " or fewer threads" : "");
}

bool floe_decoder_check(floe_decoder_spec spec, const floe_design *design, int threads,
                        floe_error *error)
{
    return floe_design_check(design, error) && check_numbers(spec, error) &&
           check_precoder(spec, design, error) &&
           check_memory(spec, design, FLOE_MAX(threads, 1), error);
}
