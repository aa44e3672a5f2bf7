/* The example scripts take minutes, so their lines are checked here without doing their work. */
#include <glob.h>

#include "base/memory.h"
#include "tests/support/check.h"
#include "ui/commands/common/dispatch.h"
#include "ui/commands/common/words.h"

static bool run_nothing(call *self, floe_error *error)
{
    (void)self;
    (void)error;
    return true;
}

/* The line goes the usual way, through its command's options and operands, up to the work. */
static bool rehearse(const char *line, floe_error *error)
{
    word_list list = {0};
    bool ok = words_split(line, &list, error);
    if (ok && list.count > 0) {
        const command *real = command_find(list.words[0], error);
        ok = real != NULL;
        if (ok) {
            command idle = *real;
            idle.run = run_nothing;
            session script = {.mode = SESSION_SCRIPT};
            host runner = {.out = stdout, .err = stderr};
            ok = dispatch_command(&idle, &script, &runner, (const char *const *)list.words + 1,
                                  list.count - 1, error);
        }
    }
    words_free(&list);
    return ok;
}

static void rehearse_script(const char *path)
{
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    char *line = NULL;
    size_t room = 0;
    floe_error error;
    for (int number = 1; getline(&line, &room, file) >= 0; number++)
        if (!rehearse(line, &error))
            fail_msg("%s:%d: %s", path, number, error.message);
    free(line);
    fclose(file);
}

TEST(every_line_names_a_command_with_its_own_options)
{
    char *pattern = floe_sprintf("%s/share/examples/*.floe", getenv("FLOE_ROOT"));
    glob_t found;
    assert_int_equal(glob(pattern, 0, NULL, &found), 0);
    for (size_t s = 0; s < found.gl_pathc; s++)
        rehearse_script(found.gl_pathv[s]);
    globfree(&found);
    free(pattern);
}

TEST(a_rehearsal_notices_a_wrong_line)
{
    static const char *const wrong[] = {
        "simulat nr:8,4",
        "simulate nr:8,4 --eros 1",
        "simulate nr:8,4 --decoder viterbi",
        "simulate nr:8,4 --plot fer.gif",
        "front 8 4 2",
        "echo \"open",
    };
    floe_error error;
    for (int w = 0; w < FLOE_COUNT(wrong); w++)
        assert_false(rehearse(wrong[w], &error));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_line_names_a_command_with_its_own_options),
        cmocka_unit_test(a_rehearsal_notices_a_wrong_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
