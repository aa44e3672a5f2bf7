#include "ui/commands/complete.h"

#include <glob.h>
#include <string.h>

#include "base/memory.h"
#include "plugins/chains.h"
#include "store/designs.h"
#include "store/fronts.h"
#include "ui/commands/common/call.h"
#include "ui/commands/common/options.h"
#include "ui/commands/help.h"

enum {
    MOST_NAMES = 200
};

typedef struct {
    session *state;
    const char *partial;
    word_list *candidates;
} search;

static void offer(const search *self, const char *format, ...) FLOE_PRINTF(2, 3);

static void offer(const search *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *word = floe_vsprintf(format, arguments);
    va_end(arguments);
    if (strncmp(word, self->partial, strlen(self->partial)) == 0)
        words_add(self->candidates, word);
    free(word);
}

static void offer_all(const search *self, const char *const *words)
{
    for (; *words; words++)
        offer(self, "%s", *words);
}

static void offer_files(const search *self)
{
    if (strpbrk(self->partial, "*?[\\"))
        return;
    char *pattern = floe_sprintf("%s*", self->partial);
    glob_t found = {0};
    if (glob(pattern, GLOB_MARK, NULL, &found) == 0)
        for (size_t i = 0; i < found.gl_pathc; i++)
            words_add(self->candidates, found.gl_pathv[i]);
    globfree(&found);
    free(pattern);
}

static void offer_names(const search *self)
{
    catalogue *store = session_existing_catalogue(self->state, NULL);
    name_list list = {0};
    if (store && designs_names(store, self->partial, MOST_NAMES, &list, NULL))
        for (int i = 0; i < list.count; i++)
            words_add(self->candidates, list.names[i]);
    name_list_free(&list);
}

static void offer_fronts(const search *self, const char *ending)
{
    catalogue *store = session_existing_catalogue(self->state, NULL);
    front_entries list = {0};
    if (store && fronts_list(store, &list, NULL))
        for (int i = 0; i < list.count; i++)
            offer(self, "%s%s", list.entries[i].name, ending);
    free(list.entries);
}

/* After METHOD:N,K come the method's parameters, and the values of those that are choices. */
static void offer_parameters(const search *self, const floe_method *method)
{
    const char *first = strchr(self->partial, ',');
    const char *last = strrchr(self->partial, ',');
    const int kept = first == last ? 0 : (int)(last + 1 - self->partial);
    for (int p = 0; kept && p < method->parameter_count; p++) {
        const floe_parameter *parameter = &method->parameters[p];
        if (parameter->type != FLOE_PARAMETER_CHOICE || !strchr(self->partial + kept, '='))
            offer(self, "%.*s%s=", kept, self->partial, parameter->name);
        else
            for (const char *const *choice = parameter->choices; *choice; choice++)
                offer(self, "%.*s%s=%s", kept, self->partial, parameter->name, *choice);
    }
}

static void offer_recipes(const search *self)
{
    const document *edited = self->state->document;
    for (int m = 0; m < floe_registry_count(self->state->methods); m++) {
        const floe_method *method = floe_registry_method(self->state->methods, m);
        const size_t length = strlen(method->name);
        if (strncmp(self->partial, method->name, length) != 0 || self->partial[length] != ':')
            offer(self, "%s:", method->name);
        else if (edited && !self->partial[length + 1])
            offer(self, "%s:%d,%d", method->name, edited->now->design->length, edited->target);
        else
            offer_parameters(self, method);
    }
    for (int c = 0; c < FLOE_CHAIN_RECIPES; c++)
        offer(self, "%s:", floe_chain_recipes[c].name);
}

static void offer_kind(const search *self, word_kind kind)
{
    static const char *const precoders[] = {"none",       "pi",         "random:",   "pac",
                                            "crc:crc6",   "crc:crc11",  "crc:crc16", "crc:crc24a",
                                            "crc:crc24b", "crc:crc24c", NULL};
    switch (kind) {
    case WORD_DESIGN:
        offer_recipes(self);
        offer_names(self);
        offer_fronts(self, "@");
        if (self->partial[0])
            offer_files(self);
        break;
    case WORD_NAME:
        offer_names(self);
        break;
    case WORD_FRONT:
        offer_fronts(self, "");
        break;
    case WORD_METHOD:
        for (int m = 0; m < floe_registry_count(self->state->methods); m++)
            offer(self, "%s", floe_registry_method(self->state->methods, m)->name);
        break;
    case WORD_FIGURE:
    case WORD_GOAL:
        for (int place = 0; place < GOAL_COUNT; place++)
            if (kind == WORD_GOAL || goal_at(place).is_figure)
                offer(self, "%s", goal_about(goal_at(place))->key);
        break;
    case WORD_PRECODER:
        offer_all(self, precoders);
        break;
    case WORD_FILE:
        offer_files(self);
        break;
    case WORD_TOPIC:
    case WORD_COMMAND:
        for (const help_page *page = help_pages; kind == WORD_TOPIC && page->name; page++)
            offer(self, "%s", page->name);
        for (const command *const *each = commands; *each; each++)
            if (self->state->mode != SESSION_SHELL || !((*each)->traits & COMMAND_EDITOR_ONLY))
                offer(self, "%s", (*each)->name);
        break;
    case WORD_SETTING:
        offer_all(self, setting_names);
        offer_all(self, link_choice_keys);
        offer(self, "systematic");
        offer(self, "target");
        break;
    case WORD_FREE:
        break;
    }
}

static void offer_setting_value(const search *self, const char *key)
{
    static const char *const switches[] = {"on", "off", NULL};
    if (strcmp(key, setting_names[SETTING_PRECODER]) == 0)
        offer_kind(self, WORD_PRECODER);
    if (strcmp(key, setting_names[SETTING_EXACT_Q]) == 0 || strcmp(key, "systematic") == 0)
        offer_all(self, switches);
    if (strcmp(key, "channel") == 0)
        offer_all(self, floe_channel_names);
    if (strcmp(key, "decoder") == 0) {
        offer(self, "auto");
        offer_all(self, floe_decoder_names);
    }
}

static void offer_argument(const search *self, const command *about, const char *previous,
                           int count)
{
    const option_list list = options_of(about);
    const option *open =
        previous[0] == '-' ? options_find(&list, previous + strspn(previous, "-")) : NULL;
    if (open && open->choices) {
        offer_all(self, open->choices);
    } else if (open && open->value) {
        offer_kind(self, open->completes);
    } else if (self->partial[0] == '-') {
        for (int i = 0; i < list.count; i++)
            offer(self, "%s%s", option_dashes(list.items[i]), list.items[i]->name);
    } else if (about->completes == WORD_SETTING && count > 1) {
        offer_setting_value(self, previous);
    } else {
        offer_kind(self, about->completes);
    }
}

void complete_word(session *state, const char *const *finished, int count, const char *partial,
                   word_list *candidates)
{
    const search self = {state, partial, candidates};
    const command *about = count ? command_find(finished[0], NULL) : NULL;
    if (about)
        offer_argument(&self, about, finished[count - 1], count);
    else if (count == 0)
        offer_kind(&self, WORD_COMMAND);
    words_sort(candidates);
}

static bool run_complete(call *self, floe_error *error)
{
    (void)error;
    word_list candidates = {0};
    const int finished = self->operand_count - 1;
    complete_word(self->session, self->operands, finished, self->operands[finished], &candidates);
    for (int i = 0; i < candidates.count; i++)
        call_print(self, "%s", candidates.words[i]);
    words_free(&candidates);
    return true;
}

const command complete_command = {
    .name = "complete",
    .operands = "-- WORD...",
    .summary = "list completions of the last word, for bash and zsh",
    .example = "complete -- eval --prec",
    .topic = TOPIC_GENERAL,
    .least = 1,
    .most = ANY_NUMBER,
    .traits = COMMAND_INSTANT,
    .run = run_complete,
};
