/* Writes the manual's reference page, or with --man the man page, from the program's own tables. */
#include <ctype.h>
#include <string.h>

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
        else if (output == MARKDOWN && strchr(in_code ? "|" : "|*<~", *at))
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

static void start_list(const char *terms)
{
    if (output == MARKDOWN)
        printf("\n| %s | meaning |\n|---|---|\n", terms);
}

static void write_item(const char *term, const char *meaning)
{
    fputs(output == ROFF ? ".TP\n\\fB" : "| `` ", stdout);
    write_text(term, true);
    fputs(output == ROFF ? "\\fR\n\\&" : " `` | ", stdout);
    write_text(meaning, false);
    fputs(output == ROFF ? "\n" : " |\n", stdout);
}

static void write_options(const option_list *list, int count)
{
    if (count)
        start_list("option");
    for (int i = 0; i < count; i++)
        write_item(help_option_usage(list->items[i]).text,
                   help_option_meaning(list->items[i]).text);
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
    const option_list list = options_of(about);
    write_options(&list, list.own);
    size_t used = (size_t)snprintf(line, sizeof line, "Shared options:");
    for (int i = list.own; i < list.count; i++)
        used += (size_t)snprintf(line + used, sizeof line - used, " %s%s",
                                 option_dashes(list.items[i]), list.items[i]->name);
    if (about->takes)
        write_paragraph(line);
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
            start_list("keys");
        }
        group = line.group;
        write_item(line.keys, line.help);
    }
}

static void write_surroundings(void)
{
    write_heading(1, "Environment");
    start_list("variable");
    write_item("FLOE_DB", "the catalogue; by default $XDG_DATA_HOME/floe/catalogue.db");
    write_item("FLOE_PLUGIN_PATH", "folders of plugins, before $XDG_DATA_HOME/floe/plugins");
    write_item("XDG_CONFIG_HOME", "the workbench runs floe/config from there when it starts");
    write_item("NO_COLOR", "turns colour off");
    write_heading(1, "Exit status");
    write_paragraph("0 for success, 1 for a failure, 2 for wrong usage. Results go to standard "
                    "output; progress and warnings go to standard error.");
    write_heading(1, "JSON");
    write_paragraph(
        "A count is an integer below 2^63 and a real above. A value past the range of "
        "a double is a string such as \"1.234e+500\". A figure that is not available is "
        "null. \"caveats\" names each figure that is only at_least or at_most its "
        "number, or is out_of_range.");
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
    write_paragraph("floe alone opens the workbench. A command works in the shell, at the "
                    "workbench's : prompt and in a script for floe run.");
    write_heading(1, "Designs");
    start_list("DESIGN");
    for (const help_design_form *form = help_design_forms; form->example; form++)
        write_item(form->example, form->meaning);
    write_heading(1, "Shared options");
    const option_list shared = options_shared(TAKES_DESIGN | TAKES_TABLE | TAKES_PLOT);
    write_options(&shared, shared.count);
    write_paragraph("A RANGE is a value, FROM:STEP:TO or a comma list. A command that works over "
                    "several SNRs takes one for --ebn0 and --esn0.");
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
