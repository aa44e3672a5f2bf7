/* What is typed at the prompt: its words, ranges of numbers, and any text on its way to a screen.
 */
#include <string.h>

#include "base/memory.h"
#include "base/parse.h"
#include "store/escape.h"
#include "tests/fuzz/harness.h"
#include "ui/commands/common/words.h"

static void check_words(const char *text)
{
    word_list words = {0};
    word_list back = {0};
    words_split(text, &words, NULL);
    char *line = words_join((const char *const *)words.words, words.count);
    PROMISE(words_split(line, &back, NULL) && back.count == words.count);
    for (int w = 0; w < words.count; w++)
        PROMISE(strcmp(words.words[w], back.words[w]) == 0);
    free(line);
    words_free(&words);
    words_free(&back);
}

static void check_range(const char *text)
{
    floe_range range;
    if (!floe_parse_range(text, "it", -50, 50, &range, NULL))
        return;
    for (int v = 0; v < range.count; v++)
        PROMISE(range.values[v] >= -50.001 && range.values[v] <= 50.001);
    free(range.values);
}

static void check_escapes(const char *text)
{
    for (escape_target target = ESCAPE_TERMINAL; target <= ESCAPE_MATLAB; target++) {
        char *escaped = escape_text(text, target);
        unsigned code = 0;
        for (const char *at = escaped; *at;) {
            const int size = utf8_decode(at, &code);
            PROMISE(size && code >= ' ');
            at += size;
        }
        PROMISE(target != ESCAPE_C_COMMENT || !strstr(escaped, "*/"));
        PROMISE(target != ESCAPE_XML || !strpbrk(escaped, "<>\"'"));
        free(escaped);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = fuzz_text(data, size);
    check_words(text);
    check_range(text);
    check_escapes(text);
    free(text);
    return 0;
}
