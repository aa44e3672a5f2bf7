#include "ui/commands/help.h"

#include <ctype.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "bounds/figures.h"
#include "decode/type.h"
#include "sim/channel_type.h"
#include "store/formats/export.h"
#include "ui/commands/common/call.h"
#include "ui/commands/common/options.h"

enum {
    WIDTH = 79,
    HELP_COLUMN = 26,
};

const char *const help_topic_names[] = {
    [TOPIC_DESIGN] = "Evaluating designs",
    [TOPIC_SEARCH] = "Searching for designs",
    [TOPIC_SIMULATION] = "Error rates, encoding and decoding",
    [TOPIC_CATALOGUE] = "The catalogue of saved designs and results",
    [TOPIC_FILES] = "Files",
    [TOPIC_EDITING] = "Editing, at the workbench's prompt and in scripts",
    [TOPIC_GENERAL] = "General",
};

const char help_design_meaning[] =
    "A design is a polar code: an information set and a precoder, which says what the frozen bits "
    "hold. Give a DESIGN in any of these forms:";

const help_design_form help_design_forms[] = {
    {"ga:512,256,ebn0=2",
     "a recipe, METHOD:N,K[,key=value...], which builds the design by a construction method"},
    {"info:8:3,5-7", "N and the information indices; frozen:8:0-2,4 gives the frozen ones"},
    {"mask:00010111",
     "a mask with 1 for information and index 0 first; hex:17 is the same in hexadecimal"},
    {"mine", "a name in the catalogue; mine~1 is its previous revision"},
    {"FRONT@3.5", "the point of a saved front for this limit on D_apx, with the precoder pi"},
    {"./set.txt", "a file"},
    {"all:128,64", "one design by each method, for commands that take several"},
    {"code:3fa9c01d", "a code with stored results, by the start of its fingerprint"},
    {"%2", "the second design in the Compare view; % is all of them"},
    {".", "the design being edited, which is also the default"},
    {0},
};

void help_wrap(const char *text, int column, FILE *out)
{
    int at = column;
    while (*text) {
        const int length = (int)strcspn(text, " \n");
        if (at > column && at + 1 + length > WIDTH)
            at = fprintf(out, "\n%*s", column, "") - 1;
        at += fprintf(out, "%s%.*s", at > column ? " " : "", length, text);
        text += length;
        if (*text == '\n')
            at = fprintf(out, "\n\n%*s", column, "") - 2;
        text += *text != '\0';
    }
    fputc('\n', out);
}

/* Ends a line that holds `used` characters with help that starts at the help column. */
static void finish_entry(int used, const char *help, FILE *out)
{
    if (used + 2 > HELP_COLUMN)
        fprintf(out, "\n%*s", HELP_COLUMN, "");
    else
        fprintf(out, "%*s", HELP_COLUMN - used, "");
    help_wrap(help, HELP_COLUMN, out);
}

void help_overview(FILE *out)
{
    fputs("Floe is a workbench for designing polar codes.\n\n"
          "usage: floe [COMMAND] [OPERAND...] [OPTION...]\n",
          out);
    for (command_topic topic = 0; topic < TOPIC_COUNT; topic++) {
        fprintf(out, "\n%s:\n", help_topic_names[topic]);
        for (const command *const *each = commands; *each; each++)
            if ((*each)->topic == topic)
                finish_entry(fprintf(out, "  %s", help_usage(*each).text), (*each)->summary, out);
    }
    fputc('\n', out);
    help_wrap(help_design_meaning, 0, out);
    for (const help_design_form *form = help_design_forms; form->example; form++)
        finish_entry(fprintf(out, "  %s", form->example), form->meaning, out);
    fputs("\nfloe COMMAND --help describes a command, and floe --version this build.\n"
          "floe help TOPIC explains the metrics, decoders, channels, formats or options.\n",
          out);
}

help_phrase help_usage(const command *about)
{
    help_phrase usage;
    const bool bare = !about->operands || !about->operands[0];
    snprintf(usage.text, sizeof usage.text, "%s%s%s", about->name, bare ? "" : " ",
             bare ? "" : about->operands);
    return usage;
}

help_phrase help_option_usage(const option *about)
{
    help_phrase usage;
    snprintf(usage.text, sizeof usage.text, "%s%s%s%s", option_dashes(about), about->name,
             about->value ? " " : "", about->value ? about->value : "");
    return usage;
}

help_phrase help_option_meaning(const option *about)
{
    help_phrase meaning;
    size_t used = (size_t)snprintf(meaning.text, sizeof meaning.text, "%s", about->help);
    bool all_named = true;
    for (int c = 0; about->choices && about->choices[c]; c++)
        all_named &= strstr(about->help, about->choices[c]) != NULL;
    for (int c = 0; !all_named && about->choices[c] && used < sizeof meaning.text; c++)
        used += (size_t)snprintf(meaning.text + used, sizeof meaning.text - used, "%s%s",
                                 c ? ", " : "; one of ", about->choices[c]);
    return meaning;
}

static void write_option(const option *about, FILE *out)
{
    finish_entry(fprintf(out, "  %s", help_option_usage(about).text),
                 help_option_meaning(about).text, out);
}

static void write_group_heading(const option_group *group, FILE *out)
{
    fprintf(out, "\n%c%s options:\n", toupper((unsigned char)group->name[0]), group->name + 1);
}

/* Few calls need the many options for input files, so only `import` describes them. */
static bool is_only_named(const command *about, const option_group *group)
{
    return group && group->needs == TAKES_READING && about->completes != WORD_FILE;
}

static void write_names(const option_list *list, const option_group *group, FILE *out)
{
    char *names = floe_strdup("");
    for (int i = 0; i < list->count; i++)
        if (list->groups[i] == group)
            floe_append(&names, " ", "%s%s", option_dashes(list->items[i]), list->items[i]->name);
    floe_append(&names, " ", "(described by floe help options)");
    fputs("  ", out);
    help_wrap(names, 2, out);
    free(names);
}

void help_command(const command *about, FILE *out)
{
    const char *program = about->traits & COMMAND_EDITOR_ONLY ? "" : "floe ";
    fprintf(out, "usage: %s%s [OPTION...]\n\n  %s\n", program, help_usage(about).text,
            about->summary);
    if (about->details) {
        fputs("\n  ", out);
        help_wrap(about->details, 2, out);
    }
    if (about->example)
        fprintf(out, "\nExample:\n  %s%s\n", program, about->example);
    const option_list list = options_of(about);
    for (int i = 0; i < list.count; i++) {
        const option_group *group = list.groups[i];
        const bool leads = i == 0 || group != list.groups[i - 1];
        if (leads && group)
            write_group_heading(group, out);
        else if (leads)
            fputs("\nOptions:\n", out);
        if (!is_only_named(about, group))
            write_option(list.items[i], out);
        else if (leads)
            write_names(&list, group, out);
    }
}

/* ---- Topics ---- */

static void help_metrics(FILE *out)
{
    help_wrap(
        "Metrics are numbers that Floe computes for a design without decoding, for BPSK on the "
        "AWGN channel. Options such as --figure and --sort take the key in brackets.\n"
        "The four D metrics measure, in bits, the uncertainty that a list decoder carries from one "
        "bit channel to the next. Each is the peak of a profile over the index, and approximates "
        "log2 of the list size L that is needed to come close to maximum-likelihood (ML) decoding. "
        "They are computed at a separate, low SNR, the entropy Eb/N0. The other metrics use the "
        "operating Eb/N0. FER is the frame error rate.",
        0, out);
    for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++) {
        const floe_figure *about = floe_figure_about(id);
        fprintf(out, "\n%s (%s; %s)\n    ", about->label, about->key, about->nature);
        help_wrap(about->help, 4, out);
    }
}

static void help_decoders(FILE *out)
{
    fputs("The decoders, for --decoder. L is the list size, which --list sets.\n", out);
    for (floe_decoder_kind kind = 0; floe_decoder_names[kind]; kind++)
        finish_entry(fprintf(out, "  %s", floe_decoder_names[kind]),
                     floe_decoder_type_of(kind)->help, out);
}

static void help_channels(FILE *out)
{
    fputs("The channels, for --channel:\n", out);
    for (floe_channel_kind kind = 0; floe_channel_names[kind]; kind++)
        finish_entry(fprintf(out, "  %s", floe_channel_names[kind]),
                     floe_channel_type_of(kind)->help, out);
}

static void help_formats(FILE *out)
{
    fputs("The formats, for export --format:\n", out);
    for (int f = 0; f < file_format_count(); f++)
        finish_entry(fprintf(out, "  %s", file_format_at(f)->name), file_format_at(f)->help, out);
}

static void help_options(FILE *out)
{
    fputs("These options are shared. floe COMMAND --help shows which a command takes.\n", out);
    for (const option_group *group = shared_groups; group->name; group++) {
        write_group_heading(group, out);
        if (group->purpose) {
            fputs("  ", out);
            help_wrap(group->purpose, 2, out);
        }
        for (const option *each = group->options; each->name; each++)
            write_option(each, out);
    }
}

const help_page help_pages[] = {
    {"metrics", help_metrics},
    {"figures", help_metrics},
    {"decoders", help_decoders},
    {"channels", help_channels},
    {"formats", help_formats},
    {"options", help_options},
    {0},
};

static bool run_help(call *self, floe_error *error)
{
    const char *topic = call_operand(self, 0);
    if (!topic) {
        help_overview(self->out);
        return true;
    }
    for (const help_page *page = help_pages; page->name; page++) {
        if (strcmp(topic, page->name) == 0) {
            page->write(self->out);
            return true;
        }
    }
    const command *about = command_find(topic, error);
    if (about)
        help_command(about, self->out);
    return about != NULL;
}

const command show_help_command = {
    .name = "help",
    .operands = "[COMMAND|TOPIC]",
    .summary = "list the commands, or explain a command or a topic",
    .details = "The topics are metrics, decoders, channels, formats and options.",
    .topic = TOPIC_GENERAL,
    .most = 1,
    .completes = WORD_TOPIC,
    .traits = COMMAND_INSTANT,
    .run = run_help,
};
