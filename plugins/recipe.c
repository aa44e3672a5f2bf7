#include "plugins/recipe.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "base/parse.h"
#include "base/text.h"
#include "channel/ga.h"
#include "code/literal.h"
#include "code/matching.h"
#include "plugins/builtin.h"
#include "plugins/call.h"
#include "plugins/chains.h"
#include "plugins/loader.h"
#include "plugins/parameter.h"

bool floe_is_recipe(const char *text)
{
    const size_t name = floe_name_span(text);
    return name && text[name] == ':' && isdigit((unsigned char)text[name + 1]) &&
           !floe_is_literal(text);
}

static bool parse_sizes(char **rest, bool needs_dimension, floe_call *call, floe_error *error)
{
    const char *name = call->method->name;
    if (!*rest || !**rest)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "N and K are missing; write %s:N,K", name);
    if (!floe_parse_int(floe_next_field(rest), "N", 2, FLOE_MAX_LENGTH, &call->sent_length, error))
        return false;
    if (*rest && (*rest)[strcspn(*rest, ",=")] != '=')
        return floe_parse_int(floe_next_field(rest), "K", 1, call->sent_length, &call->dimension,
                              error);
    call->dimension = call->sent_length / 2;
    return !needs_dimension || FLOE_FAIL(error, FLOE_ERROR_USAGE, "K is missing; write %s:%d,K",
                                         name, call->sent_length);
}

static bool refuse_key(const floe_method *method, const char *key, floe_error *error)
{
    char *names = NULL;
    for (int p = 0; p < method->parameter_count; p++)
        floe_append(&names, ", ", "%s", method->parameters[p].name);
    if (floe_parameter_position(method, "match") < 0)
        floe_append(&names, ", ", "match");
    floe_error_set(error, FLOE_ERROR_USAGE, "there is no parameter '%.40s'; this method takes %s",
                   key, names);
    free(names);
    return false;
}

static bool parse_match(const char *text, floe_call *call, floe_error *error)
{
    if (call->match != FLOE_MATCH_NONE)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "match is given twice; keep one");
    return floe_match_parse(text, &call->match, error);
}

static bool parse_parameter(char *field, floe_call *call, floe_error *error)
{
    const char *key = strsep(&field, "=");
    if (!field)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "'%.40s' is not a parameter; after N and K write key=value", key);
    const int p = floe_parameter_position(call->method, key);
    if (p < 0)
        return strcmp(key, "match") == 0 ? parse_match(field, call, error)
                                         : refuse_key(call->method, key, error);
    if (call->given[p])
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "%s is given twice; keep one", key);
    call->given[p] = true;
    return floe_parameter_parse(&call->method->parameters[p], field, &call->value[p], error);
}

static bool parse_arguments(char *rest, bool needs_dimension, floe_call *call, floe_error *error)
{
    if (!parse_sizes(&rest, needs_dimension, call, error))
        return false;
    while (rest)
        if (!parse_parameter(floe_next_field(&rest), call, error))
            return false;
    return true;
}

static bool count_channels(floe_call *call, const floe_precoder *precoder, floe_error *error)
{
    const int check_bits = precoder ? floe_precoder_check_bits(*precoder) : 0;
    call->channels = call->dimension + check_bits;
    return call->channels <= call->sent_length ||
           FLOE_FAIL(error, FLOE_ERROR_USAGE,
                     "K = %d and a CRC of %d bits need %d channels, and N is %d; lower K or take a "
                     "shorter CRC",
                     call->dimension, check_bits, call->channels, call->sent_length);
}

static bool choose_pattern(floe_call *call, floe_error *error)
{
    const bool is_whole = call->sent_length == 1 << floe_log2(call->sent_length);
    if (call->match == FLOE_MATCH_NONE && !is_whole && call->method == &floe_method_nr)
        call->match = FLOE_MATCH_NR;
    call->pattern = floe_pattern_create(call->match, call->sent_length, call->channels, error);
    return call->pattern != NULL;
}

static bool follows_list_in_force(const floe_parameter *parameter)
{
    return parameter->type == FLOE_PARAMETER_INTEGER && strcmp(parameter->name, "list") == 0;
}

static double default_of(const floe_parameter *parameter, const floe_call *call, int list)
{
    if (list > 0 && follows_list_in_force(parameter))
        return FLOE_CLAMP(list, parameter->least, parameter->most);
    if (!parameter->automatic)
        return parameter->default_value;
    if (parameter->type != FLOE_PARAMETER_REAL || strcmp(parameter->name, "ebn0") != 0)
        return NAN;
    const double ebn0 = floe_matched_design_ebn0(
        call->pattern, call->dimension, floe_rate_of_size(call->sent_length, call->dimension));
    return FLOE_CLAMP(ebn0, parameter->least, parameter->most);
}

/* A recipe labels its design everywhere, so a default that never varies is left out. */
static bool needs_saying(const floe_parameter *parameter, double value)
{
    return !isnan(value) && (parameter->automatic || follows_list_in_force(parameter) ||
                             value != parameter->default_value);
}

static char *full_recipe(const floe_call *call)
{
    const floe_method *method = call->method;
    char *text = floe_sprintf("%s:%d,%d", method->name, call->sent_length, call->dimension);
    const floe_match match = call->pattern->matching.kind;
    if (match != FLOE_MATCH_NONE && floe_parameter_position(method, "match") < 0)
        floe_append(&text, ",", "match=%s", floe_match_names[match]);
    for (int p = 0; p < method->parameter_count; p++) {
        if (!needs_saying(&method->parameters[p], call->value[p]))
            continue;
        char *value = floe_parameter_text(&method->parameters[p], call->value[p]);
        floe_append(&text, ",", "%s=%s", method->parameters[p].name, value);
        free(value);
    }
    return text;
}

static void apply_precoder(floe_construction *made, floe_precoder precoder)
{
    if (made->design->precoder.kind == FLOE_PRECODER_EXPLICIT &&
        precoder.kind != FLOE_PRECODER_EXPLICIT)
        floe_append(&made->remark, "; ",
                    "precoder %s replaces the method's dynamic frozen bits, so only its set is "
                    "kept, and not the distance that they gave",
                    floe_precoder_describe(precoder).text);
    floe_design_set_precoder(made->design, precoder);
}

static bool construct(floe_call *call, const floe_recipe_options *options, floe_construction *made,
                      floe_error *error)
{
    const floe_method *method = call->method;
    if (!count_channels(call, options->precoder, error) || !choose_pattern(call, error))
        return false;
    for (int p = 0; p < method->parameter_count; p++)
        if (!call->given[p])
            call->value[p] = default_of(&method->parameters[p], call, options->list);
    if (!floe_call_run(call, options->progress, made, error))
        return false;
    if (options->precoder)
        apply_precoder(made, *options->precoder);
    const int ebn0_at = floe_parameter_position(method, "ebn0");
    made->design_ebn0 = ebn0_at < 0 ? NAN : call->value[ebn0_at];
    made->recipe = full_recipe(call);
    return true;
}

static bool check_ranks_all(const floe_method *method, floe_error *error)
{
    return method->ranks_all ||
           FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                     "this method chooses a set for one K and has no sequence; take one that ranks "
                     "all channels, such as ga or pw");
}

static bool follow(const floe_registry *registry, const char *recipe, bool for_sequence,
                   const floe_recipe_options *options, floe_construction *made, floe_error *error)
{
    static const floe_recipe_options no_options;
    *made = (floe_construction){0};
    char *copy = floe_strdup(recipe);
    char *rest = copy;
    floe_call call = {.method = floe_registry_find(registry, strsep(&rest, ":"), error)};
    const bool ok = call.method && (!for_sequence || check_ranks_all(call.method, error)) &&
                    parse_arguments(rest, !for_sequence, &call, error) &&
                    construct(&call, options ? options : &no_options, made, error);
    free(copy);
    floe_design_destroy(call.pattern);
    if (!ok && call.method) {
        floe_error_prefix(error, "%s", call.method->name);
        floe_construction_clear(made);
    }
    return ok;
}

bool floe_recipe_build(const floe_registry *registry, const char *recipe,
                       const floe_recipe_options *options, floe_construction *made,
                       floe_error *error)
{
    char *copy = floe_strdup(recipe), *rest = copy;
    const floe_chain_recipe *chain = floe_chain_recipe_find(registry, strsep(&rest, ":"));
    const floe_precoder *precoder = options ? options->precoder : NULL;
    const bool ok = chain ? floe_chain_recipe_build(chain, rest, precoder, made, error)
                          : follow(registry, recipe, false, options, made, error);
    free(copy);
    return ok;
}

bool floe_recipe_sequence(const floe_registry *registry, const char *recipe,
                          const floe_recipe_options *options, floe_construction *made,
                          floe_error *error)
{
    return follow(registry, recipe, true, options, made, error);
}

void floe_construction_clear(floe_construction *made)
{
    floe_design_destroy(made->design);
    free(made->sequence);
    free(made->recipe);
    free(made->remark);
    *made = (floe_construction){0};
}

floe_design *floe_recipe_design(const char *recipe, const floe_precoder *precoder,
                                floe_error *error)
{
    floe_registry *registry = floe_registry_create();
    floe_construction made;
    floe_recipe_build(registry, recipe, &(floe_recipe_options){.precoder = precoder}, &made, error);
    floe_design *design = made.design;
    made.design = NULL;
    floe_construction_clear(&made);
    floe_registry_destroy(registry);
    return design;
}
