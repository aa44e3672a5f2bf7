/* Floe's own JSON, which loses nothing of a record; and the objects of `floe eval --json`. */
#include <float.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/parse.h"
#include "code/extras.h"
#include "sim/frames.h"
#include "store/escape.h"
#include "store/extras_json.h"
#include "store/formats/format.h"

#define FORMAT_NAME "floe-design"

/* A design is written in the oldest version that holds it, so that older programs can read it. */
enum {
    PLAIN_VERSION = 1,
    FORMAT_VERSION = 2, /* with extras */
};

/* In the order of floe_value_status. */
static const char *const status_names[] = {"pending", "unavailable",  "known", "at_least",
                                           "at_most", "out_of_range", NULL};

static bool fail_at_key(const char *key, const char *needed, floe_error *error)
{
    return FLOE_FAIL(error, FLOE_ERROR_DATA, "\"%s\" must be %s", key, needed);
}

/* -1 for anything but a whole number from 0 to `most`. */
static int whole_number(const json_t *value, int most)
{
    const double number = json_is_number(value) ? json_number_value(value) : -1;
    return number >= 0 && number <= most && number == floor(number) ? (int)number : -1;
}

static bool take_set(const json_t *info, floe_design *design, floe_error *error)
{
    if (!json_is_array(info))
        return fail_at_key("info", "an array of indices", error);
    for (size_t i = 0; i < json_array_size(info); i++) {
        const int index = whole_number(json_array_get(info, i), design->length - 1);
        if (index < 0 || design->set[index])
            return FLOE_FAIL(error, FLOE_ERROR_DATA,
                             "entry %zu of \"info\" is %s; give each of 0 to %d at most once",
                             i + 1, index < 0 ? "out of range" : "repeated", design->length - 1);
        floe_design_put(design, index, true);
    }
    return true;
}

static bool take_expression(const json_t *sum, floe_design *design, floe_error *error)
{
    const json_t *list = json_object_get(sum, "terms");
    const int channel = whole_number(json_object_get(sum, "channel"), design->length - 1);
    if (channel < 0 || !json_is_array(list))
        return fail_at_key("expressions", "an array of objects with a channel and its terms",
                           error);
    const int count = (int)json_array_size(list);
    int *terms = FLOE_NEW(int, count);
    for (int t = 0; t < count; t++)
        terms[t] = whole_number(json_array_get(list, (size_t)t), FLOE_MAX_LENGTH);
    const bool ok = floe_design_set_expression(design, channel, terms, count, error);
    free(terms);
    return ok;
}

static bool take_precoder(const json_t *object, floe_design *design, floe_error *error)
{
    const json_t *sums = json_object_get(object, "expressions");
    if (sums && !json_is_array(sums))
        return fail_at_key("expressions", "an array", error);
    for (size_t e = 0; e < json_array_size(sums); e++)
        if (!take_expression(json_array_get(sums, e), design, error))
            return false;
    const char *name = json_string_value(json_object_get(object, "precoder"));
    floe_precoder precoder;
    if (!name)
        return fail_at_key("precoder", "a text such as \"none\"", error);
    if (!floe_precoder_parse(name, &precoder, error))
        return false;
    floe_design_set_precoder(design, precoder);
    return true;
}

/* A 5G chain has a part in K, so this comes after the extras. */
static bool check_dimension(const json_t *object, const floe_design *design, floe_error *error)
{
    const json_t *dimension = json_object_get(object, "K");
    if (dimension && whole_number(dimension, FLOE_MAX_LENGTH) != floe_design_dimension(design))
        return FLOE_FAIL(error, FLOE_ERROR_DATA,
                         "\"K\" is not the %d that \"info\" and \"precoder\" give",
                         floe_design_dimension(design));
    return true;
}

static bool take_real(const json_t *object, const char *key, double least, double most,
                      double *value, floe_error *error)
{
    const json_t *number = json_object_get(object, key);
    if (!number)
        return true;
    *value = json_number_value(number);
    return (json_is_number(number) && *value >= least && *value <= most) ||
           FLOE_FAIL(error, FLOE_ERROR_DATA, "\"%s\" must be a number from %g to %g", key, least,
                     most);
}

static bool take_settings(const json_t *object, record *found, floe_error *error)
{
    if (!object || json_is_null(object))
        return true;
    if (!json_is_object(object))
        return fail_at_key("settings", "an object", error);
    const floe_design *design = found->design;
    floe_settings *settings = &found->settings;
    const bool is_complete = json_object_get(object, "ebn0") &&
                             json_object_get(object, "entropy_ebn0") &&
                             json_object_get(object, "lambda");
    if (!is_complete)
        return fail_at_key("settings", "an object with ebn0, entropy_ebn0 and lambda", error);
    double lambda = 0;
    double list = FLOE_DEFAULT_LIST;
    found->has_settings =
        take_real(object, "ebn0", FLOE_LEAST_SNR, FLOE_MOST_SNR, &settings->ebn0, error) &&
        take_real(object, "entropy_ebn0", FLOE_LEAST_SNR, FLOE_MOST_SNR, &settings->entropy_ebn0,
                  error) &&
        take_real(object, "lambda", 0, design->length, &lambda, error) &&
        take_real(object, "list", 1, FLOE_MAX_LIST, &list, error) &&
        take_real(object, "alpha", 0, 1, &settings->alpha, error);
    if (found->has_settings) {
        settings->lambda = (int)lambda;
        settings->list = (int)list;
        settings->exact_q = json_is_true(json_object_get(object, "exact_q"));
    }
    return found->has_settings;
}

static bool take_figures(const json_t *object, floe_figures *figures, floe_error *error)
{
    for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++) {
        const char *key = floe_figure_about(id)->key;
        const json_t *figure = json_object_get(object, key);
        const char *status = json_string_value(json_object_get(figure, "status"));
        const json_t *number = json_object_get(figure, "value");
        int choice = 0;
        if (figure && !floe_parse_choice(status ? status : "", "a figure's status", status_names,
                                         &choice, error))
            return false;
        floe_value *value = &figures->value[id];
        value->status = (floe_value_status)choice;
        char *end = NULL;
        value->number = json_is_string(number) ? strtold(json_string_value(number), &end)
                                               : json_number_value(number);
        if (floe_value_has_number(*value) &&
            (end ? *end || isnan(value->number) : !json_is_number(number)))
            return fail_at_key(key, "an object with a status and a number as its value", error);
    }
    return true;
}

static bool take_text(const json_t *object, const char *key, char **field, floe_error *error)
{
    const json_t *text = json_object_get(object, key);
    if (text && !json_is_string(text))
        return fail_at_key(key, "a text", error);
    record_set_text(field, json_string_value(text));
    return true;
}

static bool take_tags(const json_t *tags, record *found, floe_error *error)
{
    if (tags && (!json_is_array(tags) || json_array_size(tags) > READ_MAX_DESIGNS))
        return FLOE_FAIL(error, FLOE_ERROR_DATA, "\"tags\" must be an array of up to %d texts",
                         READ_MAX_DESIGNS);
    for (size_t t = 0; t < json_array_size(tags); t++) {
        const char *tag = json_string_value(json_array_get(tags, t));
        if (!tag)
            return fail_at_key("tags", "an array of texts", error);
        record_add_tag(found, tag);
    }
    return true;
}

static bool is_own(const json_t *object)
{
    const char *format = json_string_value(json_object_get(object, "format"));
    return format && strcmp(format, FORMAT_NAME) == 0;
}

bool floe_json_recognises(const json_t *object)
{
    return is_own(object) ||
           (json_object_get(object, "entropy_ebn0") && json_object_get(object, "info") &&
            json_object_get(object, "precoder") && json_object_get(object, "N"));
}

static bool check_version(const json_t *object, floe_error *error)
{
    const int version = whole_number(json_object_get(object, "version"), INT32_MAX);
    if (version < 1)
        return fail_at_key("version", "a whole number from 1 on", error);
    return version <= FORMAT_VERSION || FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                                                  "it is version %d of Floe's JSON, and this Floe "
                                                  "reads up to version %d; take a newer Floe",
                                                  version, FORMAT_VERSION);
}

static bool take_own(const json_t *object, record *found, floe_error *error)
{
    return extras_from_json(object, found->design, error) &&
           (!floe_design_has_extras(found->design) || floe_design_check(found->design, error)) &&
           check_dimension(object, found->design, error) &&
           take_settings(json_object_get(object, "settings"), found, error) &&
           (!found->has_settings ||
            take_figures(json_object_get(object, "figures"), &found->figures, error)) &&
           take_text(object, "name", &found->name, error) &&
           take_text(object, "origin", &found->origin, error) &&
           take_text(object, "note", &found->note, error) &&
           take_tags(json_object_get(object, "tags"), found, error);
}

static bool take_evaluation(const read_input *input, const json_t *object, record *found,
                            floe_error *error)
{
    if (json_object_get(object, "match"))
        return FLOE_FAIL(error, FLOE_ERROR_DATA,
                         "it is rate-matched, but figures do not hold the pattern; export the "
                         "design as json");
    if (found->design->precoder.kind == FLOE_PRECODER_EXPLICIT && !found->design->expressions &&
        !input->options->has_precoder)
        return FLOE_FAIL(
            error, FLOE_ERROR_DATA,
            "its precoder is explicit, but figures do not hold the expressions; export "
            "the design as json, or give --precoder none for the set alone");
    found->design->systematic = json_is_true(json_object_get(object, "systematic"));
    return check_dimension(object, found->design, error) && take_settings(object, found, error);
}

bool floe_json_read(const read_input *input, const json_t *object, floe_error *error)
{
    const bool own = is_own(object);
    if (own && !check_version(object, error))
        return false;
    const int length = whole_number(json_object_get(object, "N"), INT32_MAX);
    if (length < 0)
        return fail_at_key("N", "a power of two", error);
    record *found = floe_check_length(length, error)
                        ? record_create(floe_design_create(length, NULL), "")
                        : NULL;
    if (found && take_set(json_object_get(object, "info"), found->design, error) &&
        take_precoder(object, found->design, error) &&
        (own ? take_own(object, found, error) : take_evaluation(input, object, found, error)))
        return result_add_exact(input, found, own ? "Floe's JSON" : "Floe's figures", error);
    error->kind = FLOE_ERROR_DATA;
    record_destroy(found);
    return false;
}

static json_t *text_json(const char *text)
{
    char *mended = utf8_mended(text);
    json_t *value = json_string(mended);
    free(mended);
    return value;
}

static json_t *indices_json(const int *indices, int count)
{
    json_t *array = json_array();
    for (int i = 0; i < count; i++)
        json_array_append_new(array, json_integer(indices[i]));
    return array;
}

static json_t *expressions_json(const floe_design *design)
{
    json_t *array = json_array();
    for (int i = 0; design->expressions && i < design->length; i++) {
        const floe_expression sum = design->expressions[i];
        if (sum.count)
            json_array_append_new(array, json_pack("{si so}", "channel", i, "terms",
                                                   indices_json(sum.terms, sum.count)));
    }
    return array;
}

static json_t *settings_json(const floe_settings *settings)
{
    return json_pack("{sf sf si si sf sb}", "ebn0", settings->ebn0, "entropy_ebn0",
                     settings->entropy_ebn0, "lambda", settings->lambda, "list", settings->list,
                     "alpha", settings->alpha, "exact_q", settings->exact_q);
}

/* What a double cannot hold to the last bit goes in a string. */
static json_t *number_json(long double number)
{
    if (fabsl(number) < 0x1p53L && number == floorl(number))
        return json_integer((json_int_t)number);
    if (fabsl(number) <= DBL_MAX && (double)number == number)
        return json_real((double)number);
    return json_sprintf("%.*Lg", DECIMAL_DIG, number);
}

static json_t *figures_json(const floe_figures *figures)
{
    json_t *object = json_object();
    for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++) {
        const floe_value value = figures->value[id];
        if (value.status != FLOE_VALUE_PENDING && !isnan(value.number))
            json_object_set_new(
                object, floe_figure_about(id)->key,
                json_pack("{ss so*}", "status", status_names[value.status], "value",
                          floe_value_has_number(value) ? number_json(value.number) : NULL));
    }
    return object;
}

static json_t *record_json(const record *source)
{
    const floe_design *design = source->design;
    int *indices = FLOE_NEW(int, design->size);
    floe_design_indices(design, indices);
    json_t *tags = json_array();
    for (int t = 0; t < source->tag_count; t++)
        json_array_append_new(tags, text_json(source->tags[t]));
    json_t *object = json_pack(
        "{ss si so si si so ss so so so so so? so}", "format", FORMAT_NAME, "version",
        floe_design_has_extras(design) ? FORMAT_VERSION : PLAIN_VERSION, "name",
        text_json(source->name), "N", design->length, "K", floe_design_dimension(design), "info",
        indices_json(indices, design->size), "precoder",
        floe_precoder_describe(design->precoder).text, "expressions", expressions_json(design),
        "origin", text_json(source->origin), "note", text_json(source->note), "tags", tags,
        "settings", source->has_settings ? settings_json(&source->settings) : NULL, "figures",
        figures_json(&source->figures));
    if (design->matching.kind != FLOE_MATCH_NONE)
        json_object_set_new(object, "E", json_integer(floe_design_frame_length(design)));
    extras_to_json(design, object);
    if (design->systematic) {
        int *positions = floe_message_positions(design);
        json_object_set_new(object, "message_positions",
                            indices_json(positions, floe_design_dimension(design)));
        free(positions);
    }
    free(indices);
    return object;
}

/* A key to a line: Jansson's own indenting would give each index one. ASCII is safe on a screen. */
static void write_floe_json(FILE *out, const record *source)
{
    json_t *object = record_json(source);
    const char *joint = "{";
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(object, key, value)
    {
        fprintf(out, "%s\n  \"%s\": ", joint, key);
        json_dumpf(value, out, JSON_ENCODE_ANY | JSON_ENSURE_ASCII);
        joint = ",";
    }
    fputs("\n}\n", out);
    json_decref(object);
}

const file_format floe_json_format = {
    .name = "json",
    .extension = "json",
    .help = "Floe's own format, which keeps everything about a design",
    .holds = HOLDS_PRECODER,
    .is_readable = true,
    .write = write_floe_json,
};
