#include "ui/tui/compare/like_methods.h"

#include <string.h>

#include "base/memory.h"
#include "plugins/recipe.h"

static const floe_parameter *parameter_of(const floe_method *method, const char *name)
{
    for (int p = 0; p < method->parameter_count; p++)
        if (strcmp(method->parameters[p].name, name) == 0)
            return &method->parameters[p];
    return NULL;
}

static bool designs_for(const floe_method *method, floe_channel_kind channel)
{
    const floe_parameter *about = parameter_of(method, "channel");
    for (int c = 0; about && about->choices && about->choices[c]; c++)
        if (strcmp(about->choices[c], floe_channel_names[channel]) == 0)
            return true;
    return false;
}

static char *recipe_like(const floe_method *method, const record *model, floe_channel_kind channel)
{
    char snr[48] = "", link[48] = "";
    if (parameter_of(method, "ebn0"))
        snprintf(snr, sizeof snr, ",ebn0=%.10g", model->settings.ebn0);
    if (channel != FLOE_CHANNEL_AWGN && designs_for(method, channel))
        snprintf(link, sizeof link, ",channel=%s", floe_channel_names[channel]);
    return floe_sprintf("%s:%d,%d%s%s", method->name, floe_design_frame_length(model->design),
                        floe_design_dimension(model->design), snr, link);
}

/*
 * NULL leaves a method the dynamic frozen bits that it makes itself. Explicit expressions belong to
 * one set, so pi stands in for them.
 */
static const floe_precoder *precoder_like(const floe_design *model)
{
    static const floe_precoder pi = {.kind = FLOE_PRECODER_PI};
    const floe_precoder_kind kind = model->precoder.kind;
    return kind == FLOE_PRECODER_NONE       ? NULL
           : kind == FLOE_PRECODER_EXPLICIT ? &pi
                                            : &model->precoder;
}

static void add_alias(record *design, const char *method)
{
    const size_t length = strlen(method);
    const char *label = record_label(design);
    if (strncmp(label, method, length) == 0 && label[length] == ':')
        return;
    char *longer = floe_sprintf("%s = %s", design->aliases, method);
    record_set_text(&design->aliases, longer);
    free(longer);
}

static void add_design(record_list *list, const floe_construction *made, const char *method)
{
    for (int i = 0; i < list->count; i++) {
        if (floe_design_equal(list->records[i]->design, made->design)) {
            add_alias(list->records[i], method);
            return;
        }
    }
    record *added = record_create(floe_design_copy(made->design), made->recipe);
    record_adopt_settings(added, &list->records[0]->settings);
    list->records = FLOE_RESIZE(record *, list->records, list->count + 1);
    list->records[list->count++] = added;
}

bool like_methods(const call *self, record_list *list, floe_error *error)
{
    record *model = resolve_design(self, NULL, error);
    if (!model)
        return false;
    *list = (record_list){FLOE_COPY(record *, &model, 1), 1};
    const floe_registry *methods = self->session->methods;
    const int count = floe_registry_count(methods);
    for (int m = 0; m < count; m++) {
        const floe_method *method = floe_registry_method(methods, m);
        floe_progress_part part =
            floe_progress_between(self->progress, (double)m / count, (m + 1.0) / count);
        const floe_recipe_options options = {precoder_like(model->design), model->settings.list,
                                             &part.progress};
        char *recipe = recipe_like(method, model, self->session->link.channel);
        floe_construction made;
        floe_error refusal = {0};
        if (floe_recipe_build(methods, recipe, &options, &made, &refusal))
            add_design(list, &made, method->name);
        else if (refusal.kind != FLOE_ERROR_CANCELLED)
            call_remark(self, "%s is left out: %s", method->name, refusal.message);
        floe_construction_clear(&made);
        free(recipe);
        if (refusal.kind == FLOE_ERROR_CANCELLED) {
            record_list_free(list);
            return floe_cancelled(error);
        }
    }
    return true;
}
