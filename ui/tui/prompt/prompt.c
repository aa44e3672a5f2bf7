#include "ui/tui/prompt/prompt.h"

#include <ctype.h>
#include <string.h>

#include "base/memory.h"
#include "ui/commands/complete.h"
#include "ui/tui/prompt/commands.h"
#include "ui/tui/prompt/line_editor.h"
#include "ui/tui/workbench.h"

enum {
    MOST_MATCH_ROWS = 8,
};

/* Where the last word of the first `length` bytes starts; `length` if it has not begun. */
static int word_start(const char *text, int length)
{
    int start = 0;
    char quote = 0;
    for (int i = 0; i < length; i++) {
        if (text[i] == '\\' && quote != '\'')
            i++;
        else if (quote)
            quote = text[i] == quote ? 0 : quote;
        else if (text[i] == '\'' || text[i] == '"')
            quote = text[i];
        else if (text[i] == ' ')
            start = i + 1;
    }
    return start;
}

static word_list split(const char *text, int from, int to)
{
    word_list words = {0};
    char *part = floe_sprintf("%.*s", to - from, text + from);
    words_split(part, &words, NULL);
    free(part);
    return words;
}

static void find_matches(workbench *bench, const word_list *before, const char *partial,
                         word_list *matches)
{
    const char *first = before->count > 0 ? before->words[0] : NULL;
    if (first && strcmp(first, "view") == 0) {
        for (view_id i = 0; i < VIEW_COUNT; i++) {
            char *name = floe_strdup(bench->views[i]->class->name);
            *name = (char)tolower(*name);
            words_offer(matches, name, partial);
            free(name);
        }
        return;
    }
    complete_word(bench->session, (const char *const *)before->words, before->count, partial,
                  matches);
    for (const command *const *own = prompt_commands; *own && !first; own++)
        words_offer(matches, (*own)->name, partial);
    if (first && strcmp(first, "set") == 0 && before->count <= 2)
        preferences_complete(before->count == 2 ? before->words[1] : NULL, partial, matches);
}

/* What all of them start with, in whole characters. The caller frees it. */
static char *common_start(const word_list *matches)
{
    char *start = floe_strdup(matches->words[0]);
    for (int i = 1; i < matches->count; i++) {
        size_t same = 0;
        while (start[same] && start[same] == matches->words[i][same])
            same++;
        while (same > 0 && (start[same] & 0xc0) == 0x80)
            same--;
        start[same] = '\0';
    }
    return start;
}

static void insert(int from, const char *word, bool whole)
{
    char *quoted = words_quote(word);
    bool goes_on = !whole || strchr(":,=@/", word[strlen(word) - 1]);
    char *text = floe_sprintf("%s%s", quoted, goes_on ? "" : " ");
    line_editor_replace(from, text);
    free(text);
    free(quoted);
}

/* Completes the word before the cursor as far as is certain. Several matches stay in `matches`. */
static void complete(workbench *bench, word_list *matches)
{
    line_view line = line_editor_view();
    int start = word_start(line.text, line.point);
    word_list before = split(line.text, 0, start), last = split(line.text, start, line.point);
    const char *partial = last.count > 0 ? last.words[0] : "";
    find_matches(bench, &before, partial, matches);
    words_sort(matches);
    if (matches->count > 0) {
        char *certain = common_start(matches);
        if (*certain && strlen(certain) >= strlen(partial))
            insert(start, certain, matches->count == 1);
        free(certain);
    }
    if (matches->count == 1)
        words_free(matches);
    words_free(&before);
    words_free(&last);
}

/* In columns, at the bottom of `above`. */
static void draw_matches(const word_list *matches, area above)
{
    if (matches->count == 0)
        return;
    int width = 0;
    for (int i = 0; i < matches->count; i++) {
        int needed = text_width(above.theme, matches->words[i]) + 2;
        width = FLOE_MAX(width, needed);
    }
    int across = FLOE_MAX((above.width - 2) / FLOE_MAX(width, 1), 1);
    int rows = FLOE_MIN((matches->count + across - 1) / across, MOST_MATCH_ROWS);
    area box = area_take_bottom(&above, rows + 2);
    area inside = draw_box(box, true, NULL);
    for (int i = 0; i < FLOE_MIN(matches->count, rows * across); i++)
        draw_text(inside, i / rows * width, i % rows, TONE_PLAIN, matches->words[i]);
    if (matches->count > rows * across)
        draw_box_note(box, true, TONE_FAINT, "type more to narrow the list");
}

/* There is one, as there is one line editor. */
static struct {
    workbench *bench; /* NULL while it is closed */
    word_list matches;
    /* Of a filter. */
    view *owner;
    char *first_text;
} prompt;

bool prompt_is_open(void)
{
    return prompt.bench != NULL;
}

void prompt_open_command(workbench *bench, const char *text)
{
    prompt_cancel();
    prompt.bench = bench;
    line_editor_begin(":", text);
}

void prompt_open_filter(view *owner, const char *text)
{
    prompt_cancel();
    prompt.bench = owner->bench;
    prompt.owner = owner;
    prompt.first_text = floe_strdup(text);
    line_editor_begin("/", text);
}

static void close_prompt(bool accepted)
{
    workbench *bench = prompt.bench;
    bool is_command = !prompt.owner;
    char *line = line_editor_end();
    if (!is_command)
        prompt.owner->class->filter(prompt.owner, accepted ? line : prompt.first_text);
    words_free(&prompt.matches);
    free(prompt.first_text);
    memset(&prompt, 0, sizeof prompt);
    if (is_command && accepted) {
        line_editor_remember(line);
        bench_run(bench, "%s", line);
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
            complete(prompt.bench, &prompt.matches);
    } else {
        line_state state = line_editor_feed(key);
        if (state != LINE_OPEN)
            close_prompt(state == LINE_ACCEPTED);
        else if (prompt.owner)
            prompt.owner->class->filter(prompt.owner, line_editor_view().text);
    }
    return true;
}

/* How the command that is being typed is used. */
static void draw_usage(area line, const char *text)
{
    word_list words = {0};
    words_split(text, &words, NULL);
    const command *typed = words.count > 0 ? prompt_command_for(&words) : NULL;
    if (!typed && words.count > 0)
        typed = command_find(words.words[0], NULL);
    if (typed) {
        int x = draw_format(line, 1, 0, TONE_ACCENT, "%s %s", typed->name,
                            typed->operands ? typed->operands : "");
        draw_text(line, x + 2, 0, TONE_FAINT, typed->summary);
    } else {
        draw_text(line, 1, 0, TONE_FAINT,
                  "Tab completes, Up recalls, Esc cancels; type help for a list of commands");
    }
    words_free(&words);
}

int prompt_draw(area screen)
{
    line_view line = line_editor_view();
    area entry = area_take_bottom(&screen, 1), above = area_take_bottom(&screen, 1);
    draw_fill(above, TONE_PLAIN, L' ');
    if (prompt.owner)
        draw_text(above, 1, 0, TONE_FAINT, prompt.owner->class->filter_help);
    else
        draw_usage(above, line.text);
    draw_matches(&prompt.matches, screen);

    area_take_left(&entry, draw_text(entry, 1, 0, TONE_ACCENT | STYLE_BOLD, line.label));
    char *before = floe_sprintf("%.*s", line.point, line.text);
    int cursor = text_width(entry.theme, before);
    int shift = FLOE_MAX(cursor - (entry.width - 2), 0);
    draw_text(entry, -shift, 0, TONE_PLAIN, line.text);
    free(before);
    return entry.left + cursor - shift;
}
