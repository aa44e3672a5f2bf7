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

/* Upper bounds on a design's constraints, found without making them. */
typedef struct {
    int open_checks; /* that straddle any one index */
    size_t row_bits;
} constraint_size;

static constraint_size size_constraints(const floe_design *design)
{
    const floe_precoder_kind kind = design->precoder.kind;
    constraint_size size = {.open_checks = floe_precoder_check_bits(design->precoder)};
    if (kind == FLOE_PRECODER_NONE || kind == FLOE_PRECODER_CRC)
        return size;
    /* The open checks are bounded by the message bits behind, and by the frozen bits ahead. */
    for (int i = 0, messages = 0, frozen_ahead = design->length - design->size; i < design->length;
         i++) {
        messages += design->set[i];
        size.open_checks = FLOE_MAX(size.open_checks, FLOE_MIN(messages + 1, frozen_ahead));
        frozen_ahead -= !design->set[i];
        size.row_bits += design->set[i] ? 0 : (size_t)messages;
    }
    /* PAC has at most 64 taps, and pi fewer phases. */
    if (kind == FLOE_PRECODER_PAC || kind == FLOE_PRECODER_PI)
        size.open_checks = FLOE_MIN(size.open_checks, 64);
    return size;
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
    return floe_fast_memory(design->length, size_constraints(design).open_checks, list);
}

/* A block of LLRs, and the constraints both as rows and as checks. */
static size_t link_memory(const floe_design *design)
{
    const size_t length = (size_t)design->length;
    const constraint_size size = size_constraints(design);
    return length * FLOE_LANES * sizeof(float) +
           (size.row_bits + (size_t)size.open_checks * length) / 8;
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
