#include "plugins/parameter.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/parse.h"
#include "base/text.h"

int floe_parameter_position(const floe_method *method, const char *name)
{
    for (int p = 0; p < method->parameter_count; p++)
        if (strcmp(method->parameters[p].name, name) == 0)
            return p;
    return -1;
}

bool floe_parameter_parse(const floe_parameter *parameter, const char *text, double *value,
                          floe_error *error)
{
    const char *name = parameter->name;
    if (parameter->type == FLOE_PARAMETER_REAL)
        return floe_parse_real(text, name, parameter->least, parameter->most, value, error);
    int whole = 0;
    const bool ok = parameter->type == FLOE_PARAMETER_CHOICE
                        ? floe_parse_choice(text, name, parameter->choices, &whole, error)
                        : floe_parse_int(text, name, (int)parameter->least, (int)parameter->most,
                                         &whole, error);
    *value = whole;
    return ok;
}

bool floe_parameter_allows(const floe_parameter *parameter, double value)
{
    if (parameter->type == FLOE_PARAMETER_CHOICE) {
        for (int c = 0; parameter->choices && parameter->choices[c]; c++)
            if (value == c)
                return true;
        return false;
    }
    return isfinite(value) && value >= parameter->least && value <= parameter->most &&
           (parameter->type == FLOE_PARAMETER_REAL || value == floor(value));
}

char *floe_parameter_text(const floe_parameter *parameter, double value)
{
    if (parameter->type == FLOE_PARAMETER_CHOICE)
        return floe_strdup(parameter->choices[(int)value]);
    for (int digits = DBL_DIG;; digits++) {
        char *text = floe_sprintf("%.*g", digits, value);
        if (digits == DBL_DECIMAL_DIG || floe_strtod(text, NULL) == value)
            return text;
        free(text);
    }
}

char *floe_parameter_range(const floe_parameter *parameter)
{
    if (parameter->type != FLOE_PARAMETER_CHOICE)
        return floe_sprintf("%.10g to %.10g", parameter->least, parameter->most);
    char *text = NULL;
    for (int c = 0; parameter->choices[c]; c++)
        floe_append(&text, ", ", "%s", parameter->choices[c]);
    return text;
}
