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

/* Wraps `text`, which is ASCII, in a column that starts `indent` places in, with `term` before it.
 */
static void write_wrapped(FILE *out, int indent, const char *term, const char *text)
{
    const int room = PAGE_WIDTH - indent - 1;
    while (*text) {
        int length = (int)strnlen(text, (size_t)room + 1);
        if (length > room) {
            const char *space = memrchr(text, ' ', (size_t)length);
            length = space ? (int)(space - text) : room;
        }
        fprintf(out, " %-*s%.*s\n", indent, term, length, text);
        text += length + (text[length] == ' ');
        term = "";
    }
}

static void write_entry(FILE *out, const char *term, const char *text)
{
    const bool fits = strlen(term) <= KEY_WIDTH;
    if (!fits)
        fprintf(out, " %s\n", term);
    write_wrapped(out, KEY_WIDTH + 1, fits ? term : "", text);
}

static void write_keys(FILE *out, const char *heading, const char *group)
{
    fprintf(out, "\n%s\n", heading);
    key_reference line;
    for (int i = 0; workbench_key_reference(i, &line); i++)
        if (strcmp(line.group, group) == 0)
            write_entry(out, line.keys, line.help);
}

static void write_commands(FILE *out)
{
    fputs("\nAt the : prompt\n", out);
    write_entry(out, "help [COMMAND]", "list the shell's commands, which all work here too");
    for (const command *const *own = prompt_commands; *own; own++) {
        char *term = floe_sprintf("%s %s", (*own)->name, (*own)->operands);
        write_entry(out, term, (*own)->summary);
        free(term);
    }
    write_entry(out, "Tab, Up, Ctrl-R", "complete a word, recall a line, search the history");
}

static void write_view(FILE *out, const view_class *class)
{
    fprintf(out, "The %s view\n", class->name);
    write_wrapped(out, 0, "", class->about);
    write_keys(out, "Keys", class->name);
    if (class->glossary)
        fputs("\nWhat the screen shows\n", out);
    for (const glossary_entry *entry = class->glossary; entry && entry->term; entry++)
        write_entry(out, entry->term, entry->meaning);
}

void help_open(workbench *bench)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        return;
    write_view(out, bench->views[bench->front]->class);
    write_keys(out, "Keys in every view", everywhere);
    write_commands(out);
    fputs("\nMetrics\n", out);
    for (int place = 0; place < GOAL_COUNT; place++) {
        const floe_figure *figure = goal_about(goal_at(place));
        write_entry(out, figure->label, figure->help);
    }
    fclose(out);
    pager_open_with_headings(bench, "Help", text);
    free(text);
}
