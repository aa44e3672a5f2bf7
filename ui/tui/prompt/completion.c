#include "ui/tui/prompt/completion.h"

#include <ctype.h>
#include <string.h>

#include "base/memory.h"
#include "ui/commands/complete.h"
#include "ui/tui/jobs/own_commands.h"
#include "ui/tui/prompt/line_editor.h"

enum {
    MOST_ROWS = 8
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
        for (int i = 0; i < bench->view_count; i++) {
            char *name = floe_strdup(bench->views[i]->class->name);
            *name = (char)tolower(*name);
            words_offer(matches, name, partial);
            free(name);
        }
        return;
    }
    complete_word(bench->session, (const char *const *)before->words, before->count, partial,
                  matches);
    for (const command *const *own = own_commands; *own && !first; own++)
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

void completion_apply(workbench *bench, word_list *matches)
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

void completion_draw(const word_list *matches, area above)
{
    if (matches->count == 0)
        return;
    int width = 0;
    for (int i = 0; i < matches->count; i++) {
        int needed = text_width(above.theme, matches->words[i]) + 2;
        width = FLOE_MAX(width, needed);
    }
    int across = FLOE_MAX((above.width - 2) / FLOE_MAX(width, 1), 1);
    int rows = FLOE_MIN((matches->count + across - 1) / across, MOST_ROWS);
    area box = area_take_bottom(&above, rows + 2);
    area inside = draw_box(box, true, NULL);
    for (int i = 0; i < FLOE_MIN(matches->count, rows * across); i++)
        draw_text(inside, i / rows * width, i % rows, TONE_PLAIN, matches->words[i]);
    if (matches->count > rows * across)
        draw_box_note(box, true, TONE_FAINT, "and more: type on");
}
