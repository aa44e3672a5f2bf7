#include "ui/tui/help.h"

#include <string.h>

#include "base/memory.h"
#include "ui/tui/prompt/commands.h"
#include "ui/tui/tui.h"
#include "ui/tui/views.h"
#include "ui/tui/windows/pager.h"
#include "ui/tui/workbench.h"

enum {
    PAGE_WIDTH = 76,
    KEY_WIDTH = 18,
};

static const char everywhere[] = "Everywhere";

static key_reference describe(const char *group, const binding *row)
{
    key_reference line = {.group = group, .help = row->help};
    for (int i = 0; i < FLOE_COUNT(row->keys) && row->keys[i]; i++) {
        size_t used = strlen(line.keys);
        const char *between = i == 0 ? "" : row->keys[1] == KEYS_THROUGH ? " to " : ", ";
        if (row->keys[i] != KEYS_THROUGH)
            snprintf(line.keys + used, sizeof line.keys - used, "%s%s", between,
                     key_describe(row->keys[i]).text);
    }
    return line;
}

/* Counts `index` down through the table, and is true if it ends there. */
static bool find_row(const char *group, const binding *table, int *index, key_reference *line)
{
    for (const binding *row = table; row->act; row++) {
        if ((*index)-- == 0) {
            *line = describe(group, row);
            return true;
        }
    }
    return false;
}

bool workbench_key_reference(int index, key_reference *line)
{
    if (find_row(everywhere, common_keys, &index, line) ||
        find_row(everywhere, basic_keys, &index, line))
        return true;
    for (const view_class *const *class = view_classes; *class; class ++)
        if (find_row((*class)->name, (*class)->bindings, &index, line))
            return true;
    return false;
}

/* `text`, which is ASCII, is wrapped beside `term`. */
static void write_entry(FILE *out, const char *term, const char *text)
{
    const int room = PAGE_WIDTH - KEY_WIDTH - 2;
    if (strlen(term) > KEY_WIDTH) {
        fprintf(out, " %s\n", term);
        term = "";
    }
    while (*text) {
        int length = (int)strnlen(text, (size_t)room + 1);
        if (length > room) {
            const char *space = memrchr(text, ' ', (size_t)length);
            length = space ? (int)(space - text) : room;
        }
        fprintf(out, " %-*s %.*s\n", KEY_WIDTH, term, length, text);
        text += length + (text[length] == ' ');
        term = "";
    }
}

static void write_keys(FILE *out, const char *group)
{
    fprintf(out, "%s\n", group);
    key_reference line;
    for (int i = 0; workbench_key_reference(i, &line); i++)
        if (strcmp(line.group, group) == 0)
            write_entry(out, line.keys, line.help);
    fputc('\n', out);
}

static void write_commands(FILE *out)
{
    fputs("At the : prompt\n", out);
    write_entry(out, "help [COMMAND]", "every command of the shell, all of which work here");
    for (const command *const *own = prompt_commands; *own; own++) {
        char *term = floe_sprintf("%s %s", (*own)->name, (*own)->operands);
        write_entry(out, term, (*own)->summary);
        free(term);
    }
    write_entry(out, "Tab, Up, Ctrl-R", "complete a word, recall a line, search the history");
}

static void write_headline(FILE *out)
{
    fputs("The error rate\n", out);
    write_entry(
        out, "FER",
        "how often the decoder fails, with its 95 % interval; after ~ it is only a forecast");
    write_entry(out, "better, worse",
                "the last edit, or all since opening, judged on the same noise");
    write_entry(
        out, "limited by",
        "the distance, if even an ML decoder would make most of these errors; else the list");
    fputc('\n', out);
}

void help_open(workbench *bench)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        return;
    if (bench->front == VIEW_EDIT)
        write_headline(out);
    write_keys(out, bench->views[bench->front]->class->name);
    write_keys(out, everywhere);
    write_commands(out);
    fputs("\nFigures\n", out);
    for (int place = 0; place < GOAL_COUNT; place++) {
        const floe_figure *figure = goal_about(goal_at(place));
        write_entry(out, figure->label, figure->help);
    }
    fclose(out);
    pager_open_with_headings(bench, "Help", text);
    free(text);
}
