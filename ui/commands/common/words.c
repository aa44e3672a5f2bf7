#include "ui/commands/common/words.h"

#include <ctype.h>
#include <string.h>

#include "base/memory.h"

static const char spaces[] = " \t\r\n";

void words_add(word_list *list, const char *word)
{
    if ((list->count & (list->count - 1)) == 0)
        list->words = FLOE_RESIZE(char *, list->words, 2 * list->count + 1);
    list->words[list->count++] = floe_strdup(word);
}

void words_free(word_list *list)
{
    for (int i = 0; i < list->count; i++)
        free(list->words[i]);
    free(list->words);
    *list = (word_list){0};
}

static int compare_words(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

void words_sort(word_list *list)
{
    if (list->count < 2)
        return;
    qsort(list->words, (size_t)list->count, sizeof *list->words, compare_words);
    int kept = 1;
    for (int i = 1; i < list->count; i++) {
        if (strcmp(list->words[i], list->words[kept - 1]) == 0)
            free(list->words[i]);
        else
            list->words[kept++] = list->words[i];
    }
    list->count = kept;
}

/* Copies one word without its quoting, and returns where it ends. `quote` is one left open. */
static const char *read_word(const char *at, char *word, char *quote)
{
    for (; *at && (*quote || !strchr(spaces, *at)); at++) {
        if (*at == *quote)
            *quote = '\0';
        else if (!*quote && (*at == '\'' || *at == '"'))
            *quote = *at;
        else if (*at == '\\' && at[1] && (!*quote || (*quote == '"' && strchr("\"\\", at[1]))))
            *word++ = *++at;
        else
            *word++ = *at;
    }
    *word = '\0';
    return at;
}

bool words_split(const char *line, word_list *list, floe_error *error)
{
    char *word = floe_strdup(line);
    char quote = '\0';
    for (const char *at = line + strspn(line, spaces); *at && *at != '#';) {
        const char *home = strncmp(at, "~/", 2) == 0 ? getenv("HOME") : NULL;
        at = read_word(home ? at + 1 : at, word, &quote);
        at += strspn(at, spaces);
        char *whole = floe_sprintf("%s%s", home ? home : "", word);
        words_add(list, whole);
        free(whole);
    }
    free(word);
    return !quote || FLOE_FAIL(error, FLOE_ERROR_USAGE,
                               "the quote %c is not closed; close it, or write \\%c", quote, quote);
}

char *words_quote(const char *word)
{
    if (!strchr("#~", word[0]) && !strpbrk(word, " \t\r\n'\"\\"))
        return floe_strdup(word);
    char *quoted = FLOE_NEW(char, 2 * strlen(word) + sizeof "\"\"");
    char *at = quoted;
    for (*at++ = '"'; *word; *at++ = *word++)
        if (*word == '"' || *word == '\\')
            *at++ = '\\';
    *at = '"';
    return quoted;
}

char *words_join(const char *const *words, int count)
{
    char *line = floe_strdup("");
    for (int i = 0; i < count; i++) {
        char *quoted = words_quote(words[i]);
        char *longer = floe_sprintf("%s%s%s", line, i ? " " : "", quoted);
        free(quoted);
        free(line);
        line = longer;
    }
    return line;
}

/* ---- Mistyped words ---- */

enum {
    LONGEST = 32
};

/* Levenshtein's, ignoring case. */
static int edit_distance(const char *a, const char *b)
{
    const int length = (int)strnlen(b, LONGEST);
    int row[LONGEST + 1];
    for (int j = 0; j <= LONGEST; j++)
        row[j] = j;
    for (; *a; a++) {
        int diagonal = row[0]++;
        for (int j = 1; j <= length; j++) {
            const int replaced =
                diagonal + (tolower((unsigned char)*a) != tolower((unsigned char)b[j - 1]));
            const int gapped = FLOE_MIN(row[j], row[j - 1]) + 1;
            diagonal = row[j];
            row[j] = FLOE_MIN(replaced, gapped);
        }
    }
    return row[length];
}

void nearest_word_consider(nearest_word *guess, const char *word)
{
    const size_t typed = strlen(guess->typed);
    const bool starts_it = typed >= 3 && strncmp(guess->typed, word, typed) == 0;
    const int distance = starts_it ? 1 : edit_distance(guess->typed, word);
    if (distance > (typed < 4 ? 1 : 2) || (guess->nearest && distance >= guess->distance))
        return;
    guess->nearest = word;
    guess->distance = distance;
}
