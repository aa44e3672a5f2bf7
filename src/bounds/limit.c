#include <float.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/parse.h"
#include "bounds/advice.h"

bool floe_advice_parse_limit(const char *text, floe_advice_request *request, floe_error *error)
{
    const size_t key_length = strcspn(text, "<>=");
    const char *equals = strchr(text, '=');
    if (!equals || equals > text + key_length + 1)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "the limit '%.100s' is not FIGURE=VALUE; write it as d_apx=3", text);
    char key[64];
    snprintf(key, sizeof key, "%.*s", (int)FLOE_MIN(key_length, sizeof key - 1), text);
    if (!floe_figure_parse(key, &request->limited, error))
        return false;
    const bool at_least = floe_figure_about(request->limited)->higher_is_better;
    if (text[key_length] == (at_least ? '<' : '>'))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "a limit on %s is a %s value; write %s=VALUE",
                         key, at_least ? "least" : "greatest", key);
    request->has_limit = true;
    return floe_parse_real(equals + 1, "the limit", 0, DBL_MAX, &request->limit, error);
}

bool floe_advice_within_limit(const floe_advice_request *request, floe_value value)
{
    if (floe_figure_about(request->limited)->higher_is_better)
        return floe_value_has_number(value) && value.number >= request->limit;
    return floe_value_has_number(value) && value.status != FLOE_VALUE_AT_LEAST &&
           value.number <= request->limit;
}
