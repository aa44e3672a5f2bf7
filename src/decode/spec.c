#include "decode/spec.h"

#include <stdio.h>
#include <string.h>

#include "base/parse.h"
#include "decode/type.h"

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
