#include "ui/tui/prompt/commands.h"
#include "ui/commands/common/resolve.h"

#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "plugins/parameter.h"
#include "plugins/recipe.h"
#include "ui/commands/common/options.h"
#include "ui/plot/files.h"
#include "ui/tui/jobs/job.h"
#include "ui/tui/views/compare/compare.h"
#include "ui/tui/views/edit/editor.h"
#include "ui/tui/windows/new_design.h"

static bool designs_for(const floe_method *method, floe_channel_kind channel)
{
    const int position = floe_parameter_position(method, "channel");
    const floe_parameter *about = position < 0 ? NULL : &method->parameters[position];
    for (int c = 0; about && about->choices && about->choices[c]; c++)
        if (strcmp(about->choices[c], floe_channel_names[channel]) == 0)
            return true;
    return false;
}

static char *recipe_like(const floe_method *method, const record *model, floe_channel_kind channel)
{
    char snr[48] = "", link[48] = "";
    if (floe_parameter_position(method, "ebn0") >= 0)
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

static bool is_recipe_of(const char *text, const char *method)
{
    const size_t length = strlen(method);
    return strncmp(text, method, length) == 0 && text[length] == ':';
}

/* A method that has lost its dynamic frozen bits must not pass for the code that it is known for.
 */
static void add_design(record_list *found, const floe_construction *made, const char *method)
{
    const char *mark = strstr(made->remark, "only its set") ? SET_ONLY_MARK : "";
    for (int i = 0; i < found->count; i++) {
        record *twin = found->records[i];
        if (!floe_design_equal(twin->design, made->design))
            continue;
        if (!is_recipe_of(record_label(twin), method)) {
            char *longer = floe_sprintf("%s = %s%s", twin->aliases, method, mark);
            record_set_text(&twin->aliases, longer);
            free(longer);
        }
        return;
    }
    char *origin = floe_sprintf("%s%s", made->recipe, mark);
    record *added = record_create(floe_design_copy(made->design), origin);
    free(origin);
    record_adopt_settings(added, &found->records[0]->settings);
    found->records = FLOE_RESIZE(record *, found->records, found->count + 1);
    found->records[found->count++] = added;
}

/*
 * The edited design, and then each method at its size, with its precoder and list size, and with
 * its Eb/N0 as the design SNR. A method that gives a code which is there already only adds its name
 * to that record's `aliases`. One that cannot serve is left out with a remark.
 */
static bool build_every_method(const call *self, record_list *found, floe_error *error)
{
    record *model = resolve_design(self, NULL, error);
    if (!model)
        return false;
    *found = (record_list){FLOE_COPY(record *, &model, 1), 1};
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
            add_design(found, &made, method->name);
        else if (refusal.kind != FLOE_ERROR_CANCELLED)
            resolve_remark_left_out(self, method->name, &refusal);
        floe_construction_clear(&made);
        free(recipe);
        if (refusal.kind == FLOE_ERROR_CANCELLED) {
            record_list_free(found);
            return floe_cancelled(error);
        }
    }
    return true;
}

static bool run_view(call *self, floe_error *error)
{
    workbench *bench = job_of(self)->bench;
    const char *name = call_operand(self, 0);
    for (view_id i = 0; i < VIEW_COUNT; i++) {
        if (strcasecmp(bench->views[i]->class->name, name) == 0) {
            bench->front = i;
            return true;
        }
    }
    return FLOE_FAIL(error, FLOE_ERROR_USAGE, "there is no view '%s'; the top line names them",
                     name);
}

static const command view_command = {
    .name = "view",
    .operands = "NAME",
    .summary = "show a view",
    .least = 1,
    .most = 1,
    .traits = COMMAND_INSTANT,
    .run = run_view,
};

static bool run_new(call *self, floe_error *error)
{
    (void)error;
    new_design_open(job_of(self)->bench);
    return true;
}

static const command new_command = {
    .name = "new",
    .operands = "",
    .summary = "start a design from N, K, a method and a precoder",
    .traits = COMMAND_INSTANT,
    .run = run_new,
};

static bool run_goto(call *self, floe_error *error)
{
    int last = self->session->document->now->design->length - 1, channel = 0;
    if (!floe_parse_int(call_operand(self, 0), "the channel", 0, last, &channel, error))
        return false;
    editor_go_to(editor_show(job_of(self)->bench), channel);
    return true;
}

static const command goto_command = {
    .name = "goto",
    .operands = "I",
    .summary = "move the editor's cursor to a bit channel",
    .least = 1,
    .most = 1,
    .traits = COMMAND_INSTANT,
    .run = run_goto,
};

static bool run_plot(call *self, floe_error *error)
{
    const workbench *bench = job_of(self)->bench;
    const view *front = bench->views[bench->front];
    const char *path = call_operand(self, 0);
    plot *shown = front->class->plot ? front->class->plot(front) : NULL;
    if (!shown)
        return FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                         "plot writes what the Fronts or the Curves view shows, and there is "
                         "no such plot here");
    const bool ok = plot_save(shown, path, call_flag(self, "force"), error);
    plot_destroy(shown);
    if (ok)
        call_remark(self, "wrote %s", path);
    return ok;
}

static const command plot_command = {
    .name = "plot",
    .operands = "FILE",
    .summary = "write the plot of Fronts or Curves as .svg, .tex, .csv or .json",
    .least = 1,
    .most = 1,
    .completes = WORD_FILE,
    .options = (const option[]){{.name = "force", .help = "overwrite the file if it exists"}, {0}},
    .traits = COMMAND_INSTANT,
    .run = run_plot,
};

static bool run_compare(call *self, floe_error *error)
{
    job *work = job_of(self);
    const bool methods = call_flag(self, "methods");
    if (methods && self->operand_count > 0)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "--methods uses the design being edited, so name no other");
    if (methods ? !build_every_method(self, &work->compared, error)
                : !resolve_designs(self, true, &work->compared, error))
        return false;
    bool whole = self->operand_count == 1 && strcmp(self->operands[0], "%") == 0;
    work->replaces_compared =
        (work->compared.count > 1 || whole || methods) && !call_flag(self, "add");
    return true;
}

static const command compare_here_command = {
    .name = "compare",
    .operands = "[DESIGN...]",
    .summary = "show designs in the Compare view; a single design is added to those there",
    .most = ANY_NUMBER,
    .completes = WORD_DESIGN,
    .options =
        (const option[]){{.name = "add", .help = "keep the designs that are there"},
                         {.name = "methods",
                          .help = "every method, with the edited design's precoder, L and Eb/N0"},
                         {0}},
    .takes = TAKES_DESIGN,
    .run = run_compare,
};

static bool run_suggest(call *self, floe_error *error)
{
    job *work = job_of(self);
    const char *figure = call_option(self, "figure"), *limit = call_option(self, "limit");
    floe_advice_request request = {0};
    if (limit && !floe_advice_parse_limit(limit, &request, error))
        return false;
    if (figure && !self->host->set(self->host, "figure", figure, error))
        return false;
    suggestions_open(editor_show(work->bench), request);
    return true;
}

static const command suggest_here_command = {
    .name = "suggest",
    .operands = "[--figure FIGURE] [--limit FIGURE=VALUE]",
    .summary = "list the best swaps in the editor",
    .options = (const option[]){{.name = "figure", .value = "FIGURE"},
                                {.name = "limit", .value = "FIGURE=VALUE"},
                                {0}},
    .traits = COMMAND_INSTANT,
    .run = run_suggest,
};

const command *const prompt_commands[] = {&new_command,  &suggest_here_command, &view_command,
                                          &goto_command, &compare_here_command, &plot_command,
                                          NULL};

/* How many operands there are, or -1 if the command does not take all the options. */
static int count_operands(const command *about, const word_list *words)
{
    const option_list options = options_of(about);
    int operands = 0;
    for (int i = 1; i < words->count; i++) {
        const char *word = words->words[i], *bare = word + strspn(word, "-");
        char name[48];
        snprintf(name, sizeof name, "%.*s", (int)strcspn(bare, "="), bare);
        const option *given = bare == word ? NULL : options_find(&options, name);
        if (bare > word && (!given || strcmp(given->name, "help") == 0))
            return -1;
        operands += !given;
        i += given && given->value && !strchr(word, '=');
    }
    return operands;
}

static bool takes(const command *own, const word_list *words)
{
    const int operands = count_operands(own, words);
    return operands >= 0 && operands <= own->most;
}

bool runs_at_once(const command *chosen, const word_list *words)
{
    /* `save NAME DESIGN` must first build the design, which a slow method takes long over. */
    const bool builds = strcmp(chosen->name, "save") == 0 && count_operands(chosen, words) > 1;
    return chosen->traits & COMMAND_INSTANT && !builds;
}

const command *prompt_command_for(const word_list *words)
{
    for (const command *const *own = prompt_commands; *own; own++)
        if (strcmp((*own)->name, words->words[0]) == 0)
            return takes(*own, words) || !command_find((*own)->name, NULL) ? *own : NULL;
    return NULL;
}
