#include "ui/tui/startup.h"

#include <string.h>
#include <unistd.h>

#include "base/folders.h"
#include "base/memory.h"
#include "store/listing.h"
#include "ui/commands/common/dispatch.h"
#include "ui/tui/jobs/job.h"
#include "ui/tui/requests.h"
#include "ui/tui/tui.h"

static const char FIRST_DESIGN[] = "ga:128,64";

static char *config_path(void)
{
    return floe_user_path("XDG_CONFIG_HOME", ".config", "config");
}

void workbench_defaults(session *state)
{
    char *path = config_path(), *line = NULL;
    FILE *file = path && !state->document ? fopen(path, "re") : NULL;
    session_mode mode = state->mode;
    state->mode = SESSION_WORKBENCH;
    for (size_t size = 0; file && getline(&line, &size, file) > 0;) {
        word_list words = {0};
        if (words_split(line, &words, NULL) && words.count == 3 &&
            strcmp(words.words[0], "set") == 0)
            dispatch_line(state, &(host){.out = stderr, .err = stderr}, line, NULL);
        words_free(&words);
    }
    state->mode = mode;
    if (file)
        fclose(file);
    free(line);
    free(path);
}

/* The design and the defaults from the command line are set aside, so that the file leaves them. */
static void run_config(workbench *bench, host *runner)
{
    char *path = config_path();
    session *state = bench->session;
    overrides asked = state->defaults;
    document *given = state->document;
    state->document = NULL;
    floe_error error;
    if (path && access(path, F_OK) == 0 && !dispatch_script(state, runner, path, &error))
        bench_fail(bench, &error);
    if (given && state->document)
        document_destroy(state->document);
    if (given)
        state->document = given;
    state->defaults = asked;
    free(path);
}

static void open_last_saved(workbench *bench)
{
    floe_error error = {0};
    catalogue *store = bench_catalogue(bench, &error);
    listing_order latest_first = {.key = LISTING_BY_DATE, .descending = true};
    listing *all = store ? listing_open(store, NULL, latest_first, &error) : NULL;
    design_entries page = {0};
    if (all && listing_page(all, 0, 1, &page, &error) && page.count > 0)
        open_in_editor(bench, record_copy(page.entries[0].record));
    if (error.kind != FLOE_OK && error.kind != FLOE_ERROR_NOT_FOUND)
        bench_fail(bench, &error);
    design_entries_free(&page);
    if (all)
        listing_close(all);
}

bool startup_prepare(workbench *bench, floe_error *error)
{
    job *work = job_create(bench, NULL, &(word_list){0}, error);
    if (!work)
        return false;
    if (floe_registry_message_count(bench->session->methods) > 0)
        bench_say(bench, TONE_WARNING, "%s", floe_registry_message(bench->session->methods, 0));
    run_config(bench, &work->link.host);
    bench->preferences = work->preferences;
    if (!bench->session->document)
        open_last_saved(bench);
    const char *const words[] = {"open", FIRST_DESIGN};
    bool ready = bench->session->document ||
                 dispatch_words(bench->session, &work->link.host, words, FLOE_COUNT(words), error);
    job_destroy(work);
    return ready;
}
