#include "ui/tui/prompt/line_editor.h"

#include <stdio.h>
#include <string.h>

#include <readline/history.h>
#include <readline/readline.h>

#include "base/folders.h"
#include "base/memory.h"

enum {
    HISTORY_LINES = 1000
};

/* Curses has decoded these keys, and readline wants them as bytes again. */
static const struct {
    key_code key;
    const char *bytes;
    rl_command_func_t *action;
} sequences[] = {
    {PRESS_UP, "\033[A", rl_get_previous_history}, {PRESS_DOWN, "\033[B", rl_get_next_history},
    {PRESS_RIGHT, "\033[C", rl_forward_char},      {PRESS_LEFT, "\033[D", rl_backward_char},
    {PRESS_HOME, "\033[H", rl_beg_of_line},        {PRESS_END, "\033[F", rl_end_of_line},
    {PRESS_DELETE, "\033[3~", rl_delete},
};

static struct {
    bool prepared;
    const char *waiting; /* the rest of the key that is being fed */
    line_state state;
    char *accepted;
} editor = {.waiting = ""};

static int take_byte(FILE *unused)
{
    (void)unused;
    return *editor.waiting ? (unsigned char)*editor.waiting++ : CONTROL('g');
}

static int has_byte(void)
{
    return *editor.waiting != '\0';
}

static void draw_nothing(void)
{
}

static void take_line(char *line)
{
    editor.state = line ? LINE_ACCEPTED : LINE_ABANDONED;
    editor.accepted = line;
    rl_callback_handler_remove();
}

static char *history_path(void)
{
    return floe_user_path("XDG_STATE_HOME", ".local/state", "history");
}

static void load_history(void)
{
    char *path = history_path();
    stifle_history(HISTORY_LINES);
    if (path) {
        history_truncate_file(path, HISTORY_LINES);
        read_history(path);
    }
    free(path);
}

static void prepare(void)
{
    editor.prepared = true;
    rl_readline_name = "floe";
    rl_instream = rl_outstream = fopen("/dev/null", "r+e");
    /* Curses has the terminal, its size and its signals. */
    rl_catch_signals = rl_catch_sigwinch = rl_change_environment = 0;
    rl_prep_term_function = NULL;
    rl_deprep_term_function = NULL;
    rl_getc_function = take_byte;
    rl_input_available_hook = has_byte;
    rl_redisplay_function = draw_nothing;
    rl_initialize();
    /* Esc closes the prompt, so vi mode could not be used. */
    rl_variable_bind("editing-mode", "emacs");
    rl_variable_bind("disable-completion", "on");
    rl_variable_bind("bell-style", "none");
    rl_variable_bind("convert-meta", "off");
    rl_variable_bind("revert-all-at-newline", "on");
    rl_variable_bind("isearch-terminators", "\\e\\C-j");
    for (int i = 0; i < FLOE_COUNT(sequences); i++)
        rl_bind_keyseq(sequences[i].bytes, sequences[i].action);
    /* Its usual binding would fill in the next prompt, which may be a filter or a name. */
    rl_bind_key(CONTROL('o'), rl_newline);
    /* Readline 8.2's searches by Alt-n and Alt-p free an undo list twice. Ctrl-R is sound. */
    rl_unbind_function_in_map(rl_noninc_forward_search, emacs_meta_keymap);
    rl_unbind_function_in_map(rl_noninc_reverse_search, emacs_meta_keymap);
    load_history();
}

void line_editor_begin(const char *label, const char *text)
{
    if (!editor.prepared)
        prepare();
    editor.state = LINE_OPEN;
    rl_callback_handler_install(label, take_line);
    rl_insert_text(text);
}

static void encode(key_code key, char bytes[static 8])
{
    if (key & PRESS_ALT) {
        snprintf(bytes, 8, "\033%c", key & 0x7f);
    } else if (key < 0x80) {
        bytes[0] = (char)key;
    } else if (key < PRESS_UP) {
        int following = key < 0x800 ? 1 : key < 0x10000 ? 2 : 3;
        bytes[0] = (char)(0xff80 >> following | key >> 6 * following);
        for (int i = 1; i <= following; i++)
            bytes[i] = (char)(0x80 | (key >> 6 * (following - i) & 0x3f));
    }
    for (int i = 0; i < FLOE_COUNT(sequences); i++)
        if (sequences[i].key == key)
            snprintf(bytes, 8, "%s", sequences[i].bytes);
}

line_state line_editor_feed(key_code key)
{
    char bytes[8] = "";
    /*
     * In callback mode, readline 8.2 jumps into a dead stack frame when it replays a sequence of
     * keys that fails. Searches and macros replay those that start with Ctrl-X.
     */
    if (key != CONTROL('x'))
        encode(key, bytes);
    for (editor.waiting = bytes; has_byte() && editor.state == LINE_OPEN;)
        rl_callback_read_char();
    editor.waiting = "";
    /* A search that fails can leave the cursor where it stood in a longer line. */
    rl_point = FLOE_CLAMP(rl_point, 0, (int)strlen(rl_line_buffer));
    return editor.state;
}

line_view line_editor_view(void)
{
    return (line_view){rl_display_prompt, rl_line_buffer, rl_point};
}

void line_editor_replace(int from, const char *text)
{
    rl_delete_text(from, rl_point);
    rl_point = from;
    rl_insert_text(text);
}

char *line_editor_end(void)
{
    if (editor.state == LINE_OPEN) {
        /* Ending the line readline's own way also ends a search, and undoes edits to history. */
        line_editor_feed(CONTROL('g'));
        line_editor_feed(CONTROL('g'));
        line_editor_feed(PRESS_ENTER);
        rl_callback_handler_remove();
    }
    char *line = editor.accepted ? editor.accepted : floe_strdup("");
    editor.accepted = NULL;
    return line;
}

void line_editor_remember(const char *line)
{
    const HIST_ENTRY *last = history_get(history_base + history_length - 1);
    if (!*line || (last && strcmp(last->line, line) == 0))
        return;
    add_history(line);
    char *path = history_path();
    if (path && append_history(1, path) != 0 && floe_make_folders(path, 0700, NULL))
        write_history(path);
    free(path);
}
