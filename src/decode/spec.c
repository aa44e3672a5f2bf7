#include "decode/spec.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/parse.h"
#include "decode/decoder.h"
#include "decode/type.h"

/* ---- The table of decoders ---- */

#define TYPE_ROW(kind, type) [kind] = &(type),
#define NAME_ROW(kind, type) [kind] = (type).name,

static const floe_decoder_type *const types[] = {FLOE_DECODER_TYPES(TYPE_ROW)};
const char *const floe_decoder_names[] = {FLOE_DECODER_TYPES(NAME_ROW) NULL};

const floe_decoder_type *floe_decoder_type_of(floe_decoder_kind kind)
{
    return (unsigned)kind < (unsigned)FLOE_COUNT(types) ? types[kind] : NULL;
}

int *floe_decoder_parameter_of(floe_decoder_spec *spec)
{
    const floe_decoder_type *type = floe_decoder_type_of(spec->kind);
    if (!type || type->parameter == FLOE_PARAMETER_NONE)
        return NULL;
    return type->parameter == FLOE_PARAMETER_LIST ? &spec->list : &spec->iterations;
}

/* ---- Kernels ---- */

bool floe_kernel_available(floe_kernel kernel)
{
    if (kernel != FLOE_KERNEL_AVX2 && kernel != FLOE_KERNEL_AVX512)
        return true;
#ifdef __x86_64__
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                      __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2") &&
                      __builtin_cpu_supports("popcnt");
    const bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
                        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
    return avx2 && (avx512 || kernel == FLOE_KERNEL_AVX2);
#else
    return false;
#endif
}

floe_kernel floe_kernel_resolve(floe_kernel kernel)
{
    if (kernel != FLOE_KERNEL_BEST && kernel != FLOE_KERNEL_PLAIN)
        return kernel;
    if (floe_kernel_available(FLOE_KERNEL_AVX512))
        return FLOE_KERNEL_AVX512;
    return floe_kernel_available(FLOE_KERNEL_AVX2) ? FLOE_KERNEL_AVX2 : FLOE_KERNEL_PORTABLE;
}

/* ---- Names ---- */

const char *const floe_kernel_names[] = {"best", "avx512", "avx2", "portable", "plain", NULL};

static const char plain_suffix[] = "-plain";

bool floe_decoder_has_list(floe_decoder_kind kind)
{
    const floe_decoder_type *type = floe_decoder_type_of(kind);
    return type && type->parameter == FLOE_PARAMETER_LIST;
}

floe_decoder_name floe_decoder_describe(floe_decoder_spec spec)
{
    floe_decoder_name name = {"unknown"};
    const floe_decoder_type *type = floe_decoder_type_of(spec.kind);
    if (!type)
        return name;
    const char *suffix = type->has_plain && spec.kernel == FLOE_KERNEL_PLAIN ? plain_suffix : "";
    const int *parameter = floe_decoder_parameter_of(&spec);
    if (parameter)
        snprintf(name.text, sizeof name.text, "%s-%d%s", type->name, *parameter, suffix);
    else
        snprintf(name.text, sizeof name.text, "%s%s", type->name, suffix);
    return name;
}

static bool parse_number(const char *text, floe_decoder_spec *spec, floe_error *error)
{
    const floe_decoder_type *type = floe_decoder_type_of(spec->kind);
    if (type->parameter == FLOE_PARAMETER_ITERATIONS)
        return floe_parse_int(text, "the number of iterations", 1, FLOE_MAX_ITERATIONS,
                              &spec->iterations, error);
    if (type->parameter == FLOE_PARAMETER_NONE)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "%s has no list; give %s, or scl-%s", type->name,
                         type->name, text);
    return floe_parse_int(text, "the list size", 1, FLOE_MAX_DECODER_LIST, &spec->list, error);
}

bool floe_decoder_parse(const char *text, floe_decoder_spec *spec, floe_error *error)
{
    floe_decoder_spec parsed = {.list = FLOE_DEFAULT_DECODER_LIST,
                                .iterations = FLOE_DEFAULT_ITERATIONS};
    floe_decoder_name name;
    if (snprintf(name.text, sizeof name.text, "%s", text) >= (int)sizeof name.text)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "there is no decoder '%.40s'; give one such as sc, scl-32 or bp-200",
                         text);
    char *dash = strrchr(name.text, '-');
    if (dash && strcmp(dash, plain_suffix) == 0) {
        parsed.kernel = FLOE_KERNEL_PLAIN;
        *dash = '\0';
        dash = strrchr(name.text, '-');
    }
    const bool has_number = dash && dash[1] >= '0' && dash[1] <= '9';
    if (has_number)
        *dash = '\0';
    int kind;
    if (!floe_parse_choice(name.text, "the decoder", floe_decoder_names, &kind, error))
        return false;
    parsed.kind = (floe_decoder_kind)kind;
    if (!floe_decoder_parameter_of(&parsed))
        parsed.list = 1;
    if (has_number && !parse_number(dash + 1, &parsed, error))
        return false;
    *spec = parsed;
    return true;
}

/* ---- Whether a decoder can take a design ---- */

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

static bool check_memory(floe_decoder_spec spec, const floe_design *design, floe_memory_use load,
                         floe_error *error)
{
    const floe_decoder_type *type = floe_decoder_type_of(spec.kind);
    const size_t decoder = type->memory(spec, design);
    load.each += decoder + link_memory(design);
    char *work = floe_sprintf("%s at N = %d", floe_decoder_describe(spec).text, design->length);
    const bool list_matters = type->parameter == FLOE_PARAMETER_LIST && spec.list > 1 &&
                              4 * decoder > load.each + load.shared;
    const bool fits =
        floe_memory_check(load, work, list_matters ? "a smaller list" : "a shorter code", error);
    free(work);
    return fits;
}

bool floe_decoder_check_beside(floe_decoder_spec spec, const floe_design *design,
                               floe_memory_use beside, floe_error *error)
{
    return floe_design_check(design, error) && check_numbers(spec, error) &&
           check_precoder(spec, design, error) && check_memory(spec, design, beside, error);
}

bool floe_decoder_check(floe_decoder_spec spec, const floe_design *design, int threads,
                        floe_error *error)
{
    return floe_decoder_check_beside(spec, design, (floe_memory_use){1, FLOE_MAX(threads, 1)},
                                     error);
}
