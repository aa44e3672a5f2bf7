#include "ui/tui/prompt/prompt.h"

#include <stdarg.h>
#include <string.h>

#include "base/memory.h"
#include "ui/tui/jobs/issue.h"
#include "ui/tui/jobs/own_commands.h"
#include "ui/tui/prompt/completion.h"
#include "ui/tui/prompt/line_editor.h"

/* There is one, as there is one line editor. */
static struct {
    workbench *bench; /* NULL while it is closed */
    word_list matches;
    /* Of a filter. */
    view *owner;
    void (*heard)(view *owner, const char *text);
    char *first_text;
    const char *help;
} prompt;

bool prompt_is_open(void)
{
    return prompt.bench != NULL;
}

void prompt_command(workbench *bench, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *text = floe_vsprintf(format, values);
    va_end(values);
    prompt_cancel();
    prompt.bench = bench;
    line_editor_begin(":", text);
    free(text);
}

void prompt_filter(view *owner, const char *text, const char *help,
                   void (*heard)(view *owner, const char *text))
{
    prompt_cancel();
    prompt.bench = owner->bench;
    prompt.owner = owner;
    prompt.heard = heard;
    prompt.first_text = floe_strdup(text);
    prompt.help = help;
    line_editor_begin("/", text);
}

static void close_prompt(bool accepted)
{
    workbench *bench = prompt.bench;
    bool is_command = !prompt.owner;
    char *line = line_editor_end();
    if (!is_command)
        prompt.heard(prompt.owner, accepted ? line : prompt.first_text);
    words_free(&prompt.matches);
    free(prompt.first_text);
    memset(&prompt, 0, sizeof prompt);
    if (is_command && accepted) {
        line_editor_remember(line);
        issue_line(bench, line);
    }
    free(line);
}

void prompt_cancel(void)
{
    if (prompt_is_open())
        close_prompt(false);
}

static bool is_passed_on(key_code key)
{
    bool scrolls =
        key == PRESS_UP || key == PRESS_DOWN || key == PRESS_PAGE_UP || key == PRESS_PAGE_DOWN;
    return key == CONTROL('z') || key == CONTROL('l') || (prompt.owner && scrolls);
}

bool prompt_press(key_code key)
{
    if (is_passed_on(key))
        return false;
    words_free(&prompt.matches);
    line_view line = line_editor_view();
    bool backs_out = key == PRESS_BACKSPACE && !*line.text && strlen(line.label) == 1;
    if (key == PRESS_ESCAPE || key == CONTROL('c') || backs_out) {
        close_prompt(backs_out);
    } else if (key == PRESS_TAB) {
        if (!prompt.owner)
            completion_apply(prompt.bench, &prompt.matches);
    } else {
        line_state state = line_editor_feed(key);
        if (state != LINE_OPEN)
            close_prompt(state == LINE_ACCEPTED);
        else if (prompt.owner)
            prompt.heard(prompt.owner, line_editor_view().text);
    }
    return true;
}

/* How the command that is being typed is used. */
static void draw_usage(area line, const char *text)
{
    word_list words = {0};
    words_split(text, &words, NULL);
    const command *typed = words.count > 0 ? own_command_for(&words) : NULL;
    if (!typed && words.count > 0)
        typed = command_find(words.words[0], NULL);
    if (typed) {
        int x = draw_format(line, 1, 0, TONE_ACCENT, "%s %s", typed->name,
                            typed->operands ? typed->operands : "");
        draw_text(line, x + 2, 0, TONE_FAINT, typed->summary);
    } else {
        draw_text(line, 1, 0, TONE_FAINT, "Tab completes, Up recalls, Esc cancels; try help");
    }
    words_free(&words);
}

int prompt_draw(area screen)
{
    line_view line = line_editor_view();
    area entry = area_take_bottom(&screen, 1), above = area_take_bottom(&screen, 1);
    draw_fill(above, TONE_PLAIN, L' ');
    if (prompt.owner)
        draw_text(above, 1, 0, TONE_FAINT, prompt.help);
    else
        draw_usage(above, line.text);
    completion_draw(&prompt.matches, screen);

    area_take_left(&entry, draw_text(entry, 1, 0, TONE_ACCENT | STYLE_BOLD, line.label));
    char *before = floe_sprintf("%.*s", line.point, line.text);
    int cursor = text_width(entry.theme, before);
    int shift = FLOE_MAX(cursor - (entry.width - 2), 0);
    draw_text(entry, -shift, 0, TONE_PLAIN, line.text);
    free(before);
    return entry.left + cursor - shift;
}
