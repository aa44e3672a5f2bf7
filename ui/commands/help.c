#include "ui/commands/help.h"

#include <string.h>

#include "bounds/figures.h"
#include "ui/commands/common/call.h"
#include "ui/commands/common/options.h"

enum {
    WIDTH = 79,
    HELP_COLUMN = 26,
};

const char *const help_topic_names[] = {
    [TOPIC_DESIGN] = "Designs and their figures",
    [TOPIC_SEARCH] = "Searching for designs",
    [TOPIC_SIMULATION] = "Simulation",
    [TOPIC_CATALOGUE] = "The catalogue",
    [TOPIC_FILES] = "Files",
    [TOPIC_EDITING] = "At the workbench's prompt and in scripts",
    [TOPIC_GENERAL] = "General",
};

const help_design_form help_design_forms[] = {
    {"ga:512,256,ebn0=2", "a recipe, METHOD:N,K[,key=value...]; see methods"},
    {"info:8:3,5-7", "an index list with ranges; or frozen:8:0-2,4"},
    {"mask:00010111", "1 = information, index 0 first; or hex:17"},
    {"mine", "a catalogue name; mine~1 is its revision before"},
    {"FRONT@3.5", "a saved front's point for this limit on D_apx, with pi"},
    {"./set.txt", "a file"},
    {"all:128,64", "every method, where several designs are taken"},
    {"code:3fa9c01d", "a simulated code, by the start of its fingerprint"},
    {"%2", "the second design of the Compare view; % is all of them"},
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
    fputs("\nA DESIGN is one of:\n", out);
    for (const help_design_form *form = help_design_forms; form->example; form++)
        finish_entry(fprintf(out, "  %s", form->example), form->meaning, out);
    fputs("\nfloe COMMAND --help describes a command, floe help figures the figures, and\n"
          "floe --version this build.\n",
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
                                 c ? ", " : ": ", about->choices[c]);
    return meaning;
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
    const option_list list = options_of(about);
    for (int i = 0; i < list.count; i++) {
        if (i == 0 || i == list.own)
            fputs(i < list.own ? "\nOptions:\n" : "\nShared options:\n", out);
        finish_entry(fprintf(out, "  %s", help_option_usage(list.items[i]).text),
                     help_option_meaning(list.items[i]).text, out);
    }
    if (about->example)
        fprintf(out, "\nExample:\n  %s%s\n", program, about->example);
}

static void help_figures(FILE *out)
{
    for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++) {
        const floe_figure *about = floe_figure_about(id);
        fprintf(out, "%s%s (%s; %s)\n    ", id ? "\n" : "", about->label, about->key,
                about->nature);
        help_wrap(about->help, 4, out);
    }
}

static bool run_help(call *self, floe_error *error)
{
    const char *topic = call_operand(self, 0);
    if (!topic) {
        help_overview(self->out);
    } else if (strcmp(topic, "figures") == 0) {
        help_figures(self->out);
    } else {
        const command *about = command_find(topic, error);
        if (!about)
            return false;
        help_command(about, self->out);
    }
    return true;
}

const command show_help_command = {
    .name = "help",
    .operands = "[COMMAND|figures]",
    .summary = "list the commands, or describe one, or the figures",
    .topic = TOPIC_GENERAL,
    .most = 1,
    .completes = WORD_COMMAND,
    .traits = COMMAND_INSTANT,
    .run = run_help,
};
