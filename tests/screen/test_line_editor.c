/* Readline keeps state between keys, so the line editor gets far more of them than the walk gives.
 */
#include <locale.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "tests/support/check.h"
#include "tests/support/scratch.h"
#include "ui/tui/prompt/line_editor.h"

enum {
    LINES = 20000,
    LONGEST_LINE = 12,
};

/* Any that the prompt passes on. */
static key_code any_key(floe_random *random)
{
    static const key_code special[] = {
        CONTROL('r'),    CONTROL('s'), CONTROL('x'), PRESS_BACKSPACE, PRESS_ALT | PRESS_BACKSPACE,
        PRESS_ALT | '.', 0xE9,         0x65E5};
    const int kind = floe_random_below(random, 5);
    const int letter = floe_random_below(random, 26);
    const int control = floe_random_below(random, ' ');
    if (kind == 0)
        return special[floe_random_below(random, FLOE_COUNT(special))];
    if (kind == 1)
        return (key_code)(PRESS_UP + floe_random_below(random, PRESS_F1 - PRESS_UP + 1));
    if (kind == 2)
        return (key_code)(control == PRESS_ESCAPE ? 0 : control);
    return (key_code)(kind == 3 ? PRESS_ALT | ('a' + letter) : "tag .()e1"[letter % 9]);
}

TEST(no_keys_crash_it_or_spoil_the_next_line)
{
    floe_random random = floe_random_start(1, 0);
    setlocale(LC_CTYPE, "C.UTF-8");
    setenv("XDG_STATE_HOME", scratch("state").text, 1);
    line_editor_remember("tag a");
    line_editor_remember("gain é");
    for (int line = 0; line < LINES; line++) {
        line_editor_begin(":", "");
        for (int left = floe_random_below(&random, LONGEST_LINE); left > 0; left--) {
            if (line_editor_feed(any_key(&random)) != LINE_OPEN)
                break;
            assert_in_range(line_editor_view().point, 0, strlen(line_editor_view().text));
        }
        free(line_editor_end());

        line_editor_begin(":", "");
        line_editor_feed('a');
        assert_int_equal(line_editor_feed(PRESS_ENTER), LINE_ACCEPTED);
        char *next = line_editor_end();
        assert_string_equal(next, "a");
        free(next);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_keys_crash_it_or_spoil_the_next_line),
    };
    return cmocka_run_group_tests_name("screen/line_editor", tests, NULL, NULL);
}
