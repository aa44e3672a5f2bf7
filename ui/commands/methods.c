#include <string.h>

#include "base/memory.h"
#include "plugins/chains.h"
#include "plugins/parameter.h"
#include "store/escape.h"
#include "ui/commands/common/present.h"
#include "ui/commands/help.h"
#include "ui/output/json.h"

static const char *const type_names[] = {[FLOE_PARAMETER_INTEGER] = "integer",
                                         [FLOE_PARAMETER_REAL] = "real",
                                         [FLOE_PARAMETER_CHOICE] = "choice"};

static json_t *json_of_setting(const floe_parameter *parameter, double value)
{
    if (parameter->type == FLOE_PARAMETER_CHOICE)
        return json_of_text(parameter->choices[(int)value]);
    return parameter->type == FLOE_PARAMETER_REAL ? json_of_real(value) : json_of_count(value);
}

static json_t *json_of_parameter(const floe_parameter *parameter)
{
    const char *automatic = parameter->automatic;
    json_t *object =
        json_pack("{ss so ss so so}", "name", parameter->name, "help",
                  json_of_text(parameter->help), "type", type_names[parameter->type], "default",
                  automatic ? json_null() : json_of_setting(parameter, parameter->default_value),
                  "automatic", automatic ? json_of_text(automatic) : json_null());
    if (parameter->type != FLOE_PARAMETER_CHOICE) {
        json_object_set_new(object, "least", json_of_setting(parameter, parameter->least));
        json_object_set_new(object, "most", json_of_setting(parameter, parameter->most));
        return object;
    }
    json_t *words = json_array();
    for (int c = 0; parameter->choices[c]; c++)
        json_array_append_new(words, json_of_text(parameter->choices[c]));
    json_object_set_new(object, "choices", words);
    return object;
}

static json_t *json_of_method(const floe_method *method, const char *file)
{
    json_t *parameters = json_array();
    for (int p = 0; p < method->parameter_count; p++)
        json_array_append_new(parameters, json_of_parameter(&method->parameters[p]));
    return json_pack("{ss so sb so so}", "name", method->name, "help", json_of_text(method->help),
                     "sequence", method->ranks_all, "file", file ? json_of_text(file) : json_null(),
                     "parameters", parameters);
}

static char *default_text(const floe_parameter *parameter)
{
    return parameter->automatic ? floe_strdup(parameter->automatic)
                                : floe_parameter_text(parameter, parameter->default_value);
}

/* A plugin's text is made harmless first. `lead` fills the columns before it. */
static void print_wrapped(const call *self, const char *lead, const char *text)
{
    char *safe_lead = escape_text(lead, ESCAPE_TERMINAL),
         *safe = escape_text(text, ESCAPE_TERMINAL);
    fputs(safe_lead, self->out);
    help_wrap(safe, (int)strlen(safe_lead), self->out);
    free(safe);
    free(safe_lead);
}

static void print_method(const call *self, const floe_method *method, const char *file)
{
    call_print(self, "%s%s", method->name, method->ranks_all ? " (has a sequence)" : "");
    print_wrapped(self, "  ", method->help);
    if (file)
        call_print(self, "  from %s", file);
    for (int p = 0; p < method->parameter_count; p++) {
        const floe_parameter *parameter = &method->parameters[p];
        char *range = floe_parameter_range(parameter);
        char *usual = default_text(parameter);
        char *lead = floe_sprintf("    %-8s ", parameter->name);
        print_wrapped(self, lead, parameter->help);
        free(lead);
        call_print(self, "    %-8s %s; default: %s", "", range, usual);
        free(usual);
        free(range);
    }
}

/* A row for each parameter, and one for a method that has none. */
static void add_rows(table *rows, const floe_method *method)
{
    static const floe_parameter none = {.name = "", .help = "", .automatic = ""};
    for (int p = 0; p < FLOE_MAX(method->parameter_count, 1); p++) {
        const bool is_real = p < method->parameter_count;
        const floe_parameter *parameter = is_real ? &method->parameters[p] : &none;
        char *range = is_real ? floe_parameter_range(parameter) : floe_strdup("");
        char *usual = default_text(parameter);
        const char *const cells[] = {method->name, method->help, parameter->name,
                                     range,        usual,        parameter->help};
        for (int c = 0; c < FLOE_COUNT(cells); c++)
            table_text(rows, cells[c]);
        free(usual);
        free(range);
    }
}

static table *empty_table(void)
{
    static const char *const keys[] = {"name",  "help",    "parameter",
                                       "range", "default", "parameter_help"};
    table *rows = table_create();
    for (int c = 0; c < FLOE_COUNT(keys); c++)
        table_column(rows, keys[c], NULL);
    return rows;
}

static void print_chains(const call *self)
{
    for (int c = 0; c < FLOE_CHAIN_RECIPES; c++) {
        call_print(self, "%s", "");
        call_print(self, "%s:%s", floe_chain_recipes[c].name, floe_chain_recipes[c].operands);
        print_wrapped(self, "  ", floe_chain_recipes[c].help);
    }
}

static bool run_methods(call *self, floe_error *error)
{
    const floe_registry *registry = self->session->methods;
    const char *name = call_operand(self, 0);
    const floe_method *only = name ? floe_registry_find(registry, name, error) : NULL;
    if (name && !only)
        return false;
    table *rows = empty_table();
    json_t *json = json_array();
    for (int m = 0; m < floe_registry_count(registry); m++) {
        const floe_method *method = floe_registry_method(registry, m);
        const char *file = floe_registry_file(registry, m);
        if (only && method != only)
            continue;
        if (present_form(self) != FORM_TEXT) {
            add_rows(rows, method);
            json_array_append_new(json, json_of_method(method, file));
            continue;
        }
        if (m && !only)
            call_print(self, "%s", "");
        print_method(self, method, file);
    }
    if (!only && present_form(self) == FORM_TEXT)
        print_chains(self);
    present_table(self, rows, json);
    return true;
}

const command methods_command = {
    .name = "methods",
    .operands = "[METHOD]",
    .summary = "list the construction methods and their parameters",
    .details = "A recipe, METHOD:N,K[,key=value...], builds a design by a method and can be given "
               "as any DESIGN. So can the 5G chains nr-ul:E,A, nr-dl:E,A[,rnti=R] and "
               "nr-bch:864,32, which send A payload bits as E coded bits. Your own methods are "
               "loaded from $XDG_DATA_HOME/floe/plugins and FLOE_PLUGIN_PATH.",
    .example = "methods ga",
    .topic = TOPIC_DESIGN,
    .most = 1,
    .completes = WORD_METHOD,
    .takes = TAKES_TABLE,
    .traits = COMMAND_INSTANT,
    .run = run_methods,
};
