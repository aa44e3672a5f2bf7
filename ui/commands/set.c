#include <string.h>

#include "ui/commands/common/call.h"

static bool set_override(session *state, setting_key key, const char *value, floe_error *error)
{
    document *edited = state->document;
    if (!edited)
        return overrides_parse(&state->defaults, key, value, error);
    overrides asked = {0};
    if (!overrides_parse(&asked, key, value, error))
        return false;
    if (key == SETTING_PRECODER)
        return document_set_precoder(edited, asked.precoder, error);
    const floe_design *design = edited->now->design;
    floe_settings settings = edited->now->settings;
    if (!overrides_apply_to_design(&asked, design, &settings, error))
        return false;
    document_set_settings(edited, &settings);
    return true;
}

static bool set_target(const session *state, const char *value, floe_error *error)
{
    document *edited = session_document(state, error);
    return edited && floe_parse_int(value, "the target K", 1, edited->now->design->length,
                                    &edited->target, error);
}

static bool set_systematic(const session *state, const char *value, floe_error *error)
{
    static const char *const switches[] = {"off", "on", NULL};
    document *edited = session_document(state, error);
    int on = 0;
    if (!edited || !floe_parse_choice(value, "systematic", switches, &on, error))
        return false;
    floe_design *next = floe_design_copy(edited->now->design);
    next->systematic = on;
    const bool ok = document_apply(edited, next, error);
    floe_design_destroy(next);
    return ok;
}

static bool run_set(call *self, floe_error *error)
{
    /* JSON spells these keys with an underscore, and the screen calls the list size L. */
    char key[40];
    snprintf(key, sizeof key, "%s",
             strcmp(self->operands[0], "L") == 0 ? "list" : self->operands[0]);
    for (char *underscore = NULL; (underscore = strchr(key, '_'));)
        *underscore = '-';
    const char *value = self->operands[1];
    if (strcmp(key, "precoder") == 0)
        call_warn_of_crc(self, value);
    int choice = 0;
    if (floe_parse_choice(key, "", setting_names, &choice, NULL))
        return set_override(self->session, (setting_key)choice, value, error);
    if (floe_parse_choice(key, "", link_choice_keys, &choice, NULL))
        return link_choice_set(&self->session->link, key, value, error);
    if (strcmp(key, "systematic") == 0)
        return set_systematic(self->session, value, error);
    if (strcmp(key, "target") == 0)
        return set_target(self->session, value, error);
    if (self->host->set && self->host->set(self->host, key, value, error))
        return true;
    if (self->host->set && error->kind != FLOE_ERROR_NOT_FOUND)
        return false;
    return FLOE_FAIL(error, FLOE_ERROR_USAGE, "there is no setting '%s'%s; help set lists them",
                     key, self->host->set ? "" : " outside the workbench");
}

const command set_command = {
    .name = "set",
    .operands = "KEY VALUE",
    .summary = "change a setting or the precoder",
    .details = "precoder, ebn0, esn0, entropy-ebn0, lambda, list, alpha and exact-q (on or off) "
               "mean the same as the options with those names, and change the design being edited. "
               "If none is open, as in the config file, they set the defaults for designs without "
               "settings of their own. systematic (on or off) changes the design's encoder, and "
               "target is the K that you are aiming for.\n"
               "decoder (or auto), iterations, channel, llr-bits (or off) and llr-step (or auto) "
               "set the defaults of those options for every design. The workbench adds the keys "
               "order, colour, figure, decoding, ascii and mouse.",
    .example = "set precoder pac",
    .topic = TOPIC_EDITING,
    .least = 2,
    .most = 2,
    .completes = WORD_SETTING,
    .traits = COMMAND_EDITOR_ONLY | COMMAND_INSTANT,
    .run = run_set,
};
