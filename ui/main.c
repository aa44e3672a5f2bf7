#include <errno.h>
#include <locale.h>
#include <string.h>

#include "base/memory.h"
#include "base/numerics.h"
#include "store/escape.h"
#include "ui/commands/common/dispatch.h"
#include "ui/commands/common/options.h"
#include "ui/commands/help.h"
#include "ui/shell.h"

typedef enum {
    STATUS_SUCCESS,
    STATUS_FAILURE,
    STATUS_USAGE,
} exit_status;

static void complain(const char *message)
{
    fputs("floe: ", stderr);
    escape_write(stderr, message, ESCAPE_TERMINAL);
    fputc('\n', stderr);
}

static bool is_word(const char *word, const char *one, const char *other)
{
    return strcmp(word, one) == 0 || strcmp(word, other) == 0;
}

/* Shared options may come before the command. Returns its place, or `count` if there is none. */
static int find_command_word(char *const *words, int count)
{
    const option_list shared = options_shared(TAKES_DESIGN | TAKES_TABLE | TAKES_PLOT);
    int at = 0;
    while (at < count && words[at][0] == '-') {
        const option *about = options_find(&shared, words[at] + strspn(words[at], "-"));
        at += about && about->value ? 2 : 1;
    }
    return FLOE_MIN(at, count);
}

/* Options alone open the workbench. It takes the command out of `words`. */
static bool run_words(session *state, char **words, int count, floe_error *error)
{
    if (count > 0 && is_word(words[0], "--version", "-V")) {
        printf("floe %s (%s matio, %s MPI)\n", FLOE_VERSION, FLOE_HAVE_MATIO ? "with" : "without",
               FLOE_HAVE_MPI ? "with" : "without");
        return true;
    }
    if (count > 0 && is_word(words[0], "--help", "-h")) {
        help_overview(stdout);
        return true;
    }
    const int place = find_command_word(words, count);
    const bool named = place < count;
    const command *chosen = command_find(named ? words[place] : "edit", error);
    if (!chosen)
        return false;
    if (named)
        memmove(words + 1, words, (size_t)place * sizeof *words);
    shell runner;
    shell_start(&runner);
    /* mpirun gives rank 0 a terminal even where the output goes to a log. */
    runner.host.columns = state->cluster ? 0 : runner.host.columns;
    for (int m = 0; m < floe_registry_message_count(state->methods); m++)
        complain(floe_registry_message(state->methods, m));
    if (state->cluster && !(chosen->traits & COMMAND_PARALLEL))
        complain("this command does not spread over MPI ranks, so rank 0 runs it alone");
    return dispatch_command(chosen, state, &runner.host, (const char *const *)words + named,
                            count - named, error);
}

static bool run_program(floe_cluster *cluster, char **words, int count, floe_error *error)
{
    floe_registry *methods = floe_registry_create();
    floe_registry_load_plugins(methods);
    session *state = session_create(SESSION_SHELL, methods);
    state->cluster = cluster;
    const bool ok = run_words(state, words, count, error);
    session_destroy(state);
    floe_registry_destroy(methods);
    if (fflush(stdout) != 0 || ferror(stdout))
        return FLOE_FAIL(error, FLOE_ERROR_SYSTEM, "cannot write the result: %s", strerror(errno));
    return ok;
}

/* Rank 0 decides when to stop. If this rank died of a signal, mpirun would kill that one at once.
 */
static void serve(floe_cluster *cluster)
{
    interruption_catch();
    floe_cluster_serve(cluster);
}

int main(int argc, char **argv)
{
    /* Only the character set: numbers keep their decimal point in every locale. */
    setlocale(LC_CTYPE, "");
    floe_gsl_quiet();
    floe_error error = {0};
    floe_cluster *cluster = NULL;
    bool ok = floe_cluster_start(&cluster, &error);
    if (ok && floe_cluster_rank(cluster) > 0)
        serve(cluster);
    else if (ok)
        ok = run_program(cluster, argv + 1, argc - 1, &error);
    if (!ok)
        complain(error.message);
    floe_cluster_stop(cluster);
    return ok ? STATUS_SUCCESS : error.kind == FLOE_ERROR_USAGE ? STATUS_USAGE : STATUS_FAILURE;
}
