/* Writes the manual's reference page, or with --man the man page, from the program's own tables. */
#include <ctype.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "ui/commands/common/options.h"
#include "ui/commands/help.h"
#include "ui/tui/tui.h"

typedef enum {
    MARKDOWN,
    ROFF,
} language;

static language output;

static void write_text(const char *text, bool in_code)
{
    for (const char *at = text; *at; at++) {
        if (*at == '\n')
            fputs(output == ROFF ? "\n.PP\n\\&" : "\n\n", stdout);
        else if (output == ROFF && (*at == '\\' || *at == '-'))
            fputs(*at == '-' ? "\\-" : "\\e", stdout);
        else if (output == MARKDOWN && !in_code && strchr("*<~", *at))
            printf("\\%c", *at);
        else
            putchar(*at);
    }
}

static void write_heading(int level, const char *text)
{
    if (output == MARKDOWN) {
        printf("\n%.*s %s\n", level + 1, "####", text);
        return;
    }
    fputs(level == 1 ? ".SH " : ".SS ", stdout);
    for (const char *at = text; *at; at++)
        putchar(level == 1 ? toupper((unsigned char)*at) : *at);
    putchar('\n');
}

static void write_paragraph(const char *text)
{
    fputs(output == ROFF ? ".PP\n\\&" : "\n", stdout);
    write_text(text, false);
    putchar('\n');
}

static void start_list(void)
{
    if (output == MARKDOWN)
        putchar('\n');
}

static void write_item(const char *term, const char *meaning)
{
    fputs(output == ROFF ? ".TP\n\\fB" : "- `", stdout);
    write_text(term, true);
    fputs(output == ROFF ? "\\fR\n\\&" : "`: ", stdout);
    write_text(meaning, false);
    putchar('\n');
}

static void write_options(const option *options)
{
    if (options)
        start_list();
    for (const option *each = options; each && each->name; each++)
        write_item(help_option_usage(each).text, help_option_meaning(each).text);
}

static void write_shared_options(void)
{
    write_heading(1, "Shared options");
    write_paragraph("Each command below names the groups of options that it takes. An option that "
                    "a command lists itself replaces a shared one of the same name.");
    for (const option_group *group = shared_groups; group->name; group++) {
        write_heading(2, group->name);
        if (group->purpose)
            write_paragraph(group->purpose);
        write_options(group->options);
    }
}

static void write_groups_taken(const command *about)
{
    char *names = NULL;
    const option_list list = options_of(about);
    for (int i = 0; i < list.count; i++) {
        const option_group *group = list.groups[i];
        if (group && group->needs && (i == 0 || group != list.groups[i - 1]))
            floe_append(&names, ", ", "%s", group->name);
    }
    if (!names)
        return;
    char *line = floe_sprintf("Shared options: %s.", names);
    write_paragraph(line);
    free(line);
    free(names);
}

static void write_command(const command *about)
{
    char line[1024];
    write_heading(2, help_usage(about).text);
    snprintf(line, sizeof line, "%c%s.", toupper((unsigned char)about->summary[0]),
             about->summary + 1);
    write_paragraph(line);
    if (about->details)
        write_paragraph(about->details);
    write_options(about->options);
    write_groups_taken(about);
    if (!about->example)
        return;
    snprintf(line, sizeof line, "%s%s", about->traits & COMMAND_EDITOR_ONLY ? "" : "floe ",
             about->example);
    if (output == ROFF)
        write_paragraph(line);
    else
        printf("\n    %s\n", line);
}

static void write_keys(void)
{
    write_heading(1, "Keys");
    const char *group = "";
    key_reference line;
    for (int i = 0; workbench_key_reference(i, &line); i++) {
        if (strcmp(group, line.group) != 0) {
            write_heading(2, line.group);
            start_list();
        }
        group = line.group;
        write_item(line.keys, line.help);
    }
}

static void write_surroundings(void)
{
    write_heading(1, "Environment");
    start_list();
    write_item("FLOE_DB", "the catalogue; by default $XDG_DATA_HOME/floe/catalogue.db");
    write_item("FLOE_PLUGIN_PATH",
               "folders to search for plugins before $XDG_DATA_HOME/floe/plugins");
    write_item("XDG_CONFIG_HOME",
               "the workbench runs the script floe/config in this folder when it starts");
    write_item("NO_COLOR", "turns colour off");
    write_heading(1, "Exit status");
    write_paragraph("The status is 0 for success, 1 for a failure and 2 for wrong usage. Results "
                    "go to standard "
                    "output; progress and warnings go to standard error.");
    write_heading(1, "JSON");
    write_paragraph(
        "A count is an integer if it is below 2^63, and otherwise a real. A value beyond the range "
        "of a double is a string, such as \"1.234e+500\". A metric that is not available is null. "
        "The object \"caveats\" marks each metric whose value is only a bound (at_least, at_most) "
        "or is unreliable at this SNR (out_of_range).");
}

int main(int argc, char **argv)
{
    output = argc > 1 && strcmp(argv[1], "--man") == 0 ? ROFF : MARKDOWN;
    fputs(output == ROFF ? ".\\\" Made by make docs from the command and key tables.\n"
                           ".TH FLOE 1 \"\" \"floe " FLOE_VERSION "\"\n.SH NAME\n"
                           "floe \\- a terminal workbench for designing polar codes\n.SH SYNOPSIS\n"
                           ".B floe\n[COMMAND] [OPERAND...] [OPTION...]\n.SH DESCRIPTION\n"
                         : "<!-- Made by make docs from the command and key tables. -->\n"
                           "# Commands and keys\n",
          stdout);
    write_paragraph("floe with no command opens the workbench. Commands work in the shell, at the "
                    "workbench's : prompt, and in a script for floe run. floe help metrics "
                    "explains the metrics, such as D_apx and the TSB. FER is the frame error rate, "
                    "BER the bit error rate, and ML is maximum likelihood.");
    write_heading(1, "Designs");
    write_paragraph(help_design_meaning);
    start_list();
    for (const help_design_form *form = help_design_forms; form->example; form++)
        write_item(form->example, form->meaning);
    write_shared_options();
    for (command_topic topic = 0; topic < TOPIC_COUNT; topic++) {
        write_heading(1, help_topic_names[topic]);
        for (const command *const *each = commands; *each; each++)
            if ((*each)->topic == topic)
                write_command(*each);
    }
    write_keys();
    write_surroundings();
    return ferror(stdout) != 0;
}
