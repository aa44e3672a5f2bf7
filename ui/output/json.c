#include "ui/output/json.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "code/matching.h"
#include "sim/frames.h"
#include "store/escape.h"
#include "ui/output/number.h"

json_t *json_of_real(long double number)
{
    if (!isfinite(number))
        return json_null();
    return number_fits_double(number) ? json_real((double)number)
                                      : json_string(number_for_programs(number).text);
}

json_t *json_of_count(long double count)
{
    return number_is_integer(count) ? json_integer((json_int_t)count) : json_of_real(count);
}

json_t *json_of_value(floe_value value, floe_unit unit)
{
    if (!floe_value_has_number(value))
        return json_null();
    return unit == FLOE_UNIT_COUNT ? json_of_count(value.number) : json_of_real(value.number);
}

json_t *json_of_caveat(floe_value value)
{
    switch (value.status) {
    case FLOE_VALUE_AT_LEAST:
        return json_string("at_least");
    case FLOE_VALUE_AT_MOST:
        return json_string("at_most");
    case FLOE_VALUE_OUT_OF_RANGE:
        return json_string("out_of_range");
    default:
        return NULL;
    }
}

json_t *json_of_indices(const bool *flags, int length)
{
    json_t *array = json_array();
    for (int i = 0; i < length; i++)
        if (flags[i])
            json_array_append_new(array, json_integer(i));
    return array;
}

json_t *json_of_text(const char *text)
{
    char *mended = utf8_mended(text);
    json_t *string = json_string(mended);
    free(mended);
    return string;
}

json_t *json_with_matching(json_t *object, const floe_design *design)
{
    if (design->matching.kind != FLOE_MATCH_NONE) {
        json_object_set_new(object, "E", json_integer(floe_design_frame_length(design)));
        json_object_set_new(object, "match", json_string(floe_match_names[design->matching.kind]));
    }
    return object;
}

static void add_figures(json_t *object, const floe_figures *figures)
{
    json_t *caveats = json_object();
    for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++) {
        const floe_figure *about = floe_figure_about(id);
        json_object_set_new(object, about->key, json_of_value(figures->value[id], about->unit));
        json_t *caveat = json_of_caveat(figures->value[id]);
        if (caveat)
            json_object_set_new(caveats, about->key, caveat);
    }
    const bool exact = figures->value[FLOE_D_MIN].status == FLOE_VALUE_KNOWN &&
                       figures->value[FLOE_A_DMIN].status == FLOE_VALUE_KNOWN;
    json_object_set_new(object, "mwd_exact", json_boolean(exact));
    json_object_set_new(object, "caveats", caveats);
}

json_t *json_of_evaluation(const record *evaluated)
{
    const floe_design *design = evaluated->design;
    const floe_settings *settings = &evaluated->settings;
    json_t *object = json_pack(
        "{s:o, s:o, s:i, s:i, s:s, s:f, s:f, s:i, s:i, s:f, s:b}", "name",
        evaluated->name[0] ? json_of_text(evaluated->name) : json_null(), "origin",
        json_of_text(evaluated->origin), "N", design->length, "K", floe_design_dimension(design),
        "precoder", floe_precoder_describe(design->precoder).text, "ebn0", settings->ebn0,
        "entropy_ebn0", settings->entropy_ebn0, "lambda", settings->lambda, "list", settings->list,
        "alpha", settings->alpha, "exact_q", settings->exact_q);
    add_figures(json_with_matching(object, design), &evaluated->figures);
    json_object_set_new(object, "info", json_of_indices(design->set, design->length));
    if (design->systematic) {
        bool *flags = floe_message_position_flags(design);
        json_object_set_new(object, "systematic", json_true());
        json_object_set_new(object, "message_positions", json_of_indices(flags, design->length));
        free(flags);
    }
    return object;
}

/* Prints the token at `text`, a string, a number or one character, and returns its length. */
static size_t print_token(const char *text, FILE *out)
{
    size_t length = 1;
    if (text[0] == '"') {
        while (text[length] != '"')
            length += text[length] == '\\' ? 2 : 1;
        length++;
    } else if (strchr("-0123456789", text[0])) {
        length = strspn(text, "+-.e0123456789");
        if (strspn(text, "-0123456789") < length) {
            const number_text real = number_for_programs(strtod(text, NULL));
            fprintf(out, "%s%s", real.text, strpbrk(real.text, ".e") ? "" : ".0");
            return length;
        }
    }
    fwrite(text, 1, length, out);
    return length;
}

/* Jansson gives a real all 17 digits, and so writes 2.3 as 2.2999999999999998. */
void json_print(const json_t *value, FILE *out)
{
    char *text = json_dumps(value, JSON_ENCODE_ANY | JSON_ENSURE_ASCII);
    for (const char *at = text; at && *at;)
        at += print_token(at, out);
    fputc('\n', out);
    free(text);
}
