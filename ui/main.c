#include <errno.h>
#include <locale.h>
#include <string.h>

#include "base/gsl.h"
#include "store/escape.h"
#include "ui/commands/common/dispatch.h"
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

/* The command is the first word, or comes after --db PATH; options alone open the workbench. */
static bool run_words(session *state, const char *const *words, int count, floe_error *error)
{
    if (count >= 2 && strcmp(words[0], "--db") == 0 && words[1][0]) {
        session_use_catalogue(state, words[1]);
        return run_words(state, words + 2, count - 2, error);
    }
    if (count > 0 && is_word(words[0], "--version", "-V")) {
        printf("floe %s (%s matio, %s MPI)\n", FLOE_VERSION, FLOE_HAVE_MATIO ? "with" : "without",
               FLOE_HAVE_MPI ? "with" : "without");
        return true;
    }
    if (count > 0 && is_word(words[0], "--help", "-h")) {
        help_overview(stdout);
        return true;
    }
    const int named = count > 0 && words[0][0] != '-';
    const command *chosen = command_find(named ? words[0] : "edit", error);
    if (!chosen)
        return false;
    shell runner;
    shell_start(&runner);
    /* mpirun gives rank 0 a terminal even where the output goes to a log. */
    runner.host.columns = state->cluster ? 0 : runner.host.columns;
    for (int m = 0; m < floe_registry_message_count(state->methods); m++)
        complain(floe_registry_message(state->methods, m));
    if (state->cluster && !(chosen->traits & COMMAND_PARALLEL))
        complain("this command does not spread over ranks, so rank 0 runs it alone");
    return dispatch_command(chosen, state, &runner.host, words + named, count - named, error);
}

static bool run_program(floe_cluster *cluster, const char *const *words, int count,
                        floe_error *error)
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

int main(int argc, char **argv)
{
    /* Only the character set: numbers keep their decimal point in every locale. */
    setlocale(LC_CTYPE, "");
    floe_gsl_quiet();
    floe_error error = {0};
    floe_cluster *cluster = NULL;
    bool ok = floe_cluster_start(&cluster, &error);
    if (ok && floe_cluster_rank(cluster) > 0)
        floe_cluster_serve(cluster);
    else if (ok)
        ok = run_program(cluster, (const char *const *)argv + 1, argc - 1, &error);
    if (!ok)
        complain(error.message);
    floe_cluster_stop(cluster);
    return ok ? STATUS_SUCCESS : error.kind == FLOE_ERROR_USAGE ? STATUS_USAGE : STATUS_FAILURE;
}
