#include "ui/commands/common/dispatch.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

#include "base/memory.h"
#include "store/atomic_file.h"
#include "ui/commands/common/options.h"
#include "ui/commands/common/words.h"
#include "ui/commands/help.h"
#include "ui/plot/files.h"

enum {
    MOST_SCRIPT_DEPTH = 8,
    LONGEST_LINE = 1 << 20,
};

/* A negative number and a lone dash are operands. */
static bool is_option(const char *word)
{
    return word[0] == '-' && (word[1] == '-' || isalpha((unsigned char)word[1]));
}

/* Where the name ends in "--list=8", or in "-K512". */
static const char *name_end(const char *word)
{
    return word[1] != '-' && isdigit((unsigned char)word[2]) ? word + 2 : strchrnul(word, '=');
}

static const option *find_option(const call *self, const char *word, floe_error *error)
{
    const option_list list = options_of(self->command);
    const char *bare = word + (word[1] == '-' ? 2 : 1);
    char name[48];
    snprintf(name, sizeof name, "%.*s",
             (int)FLOE_MIN((size_t)(name_end(word) - bare), sizeof name - 1), bare);
    const option *found = options_find(&list, name);
    if (found)
        return found;
    nearest_word guess = {.typed = name};
    for (int i = 0; i < list.count; i++)
        nearest_word_consider(&guess, list.items[i]->name);
    if (guess.nearest)
        floe_error_set(error, FLOE_ERROR_USAGE, "%s has no option '%.40s'; did you mean %s%s?",
                       self->command->name, word, guess.nearest[1] ? "--" : "-", guess.nearest);
    else
        floe_error_set(error, FLOE_ERROR_USAGE, "%s has no option '%.40s'; see %s --help",
                       self->command->name, word, self->command->name);
    return NULL;
}

/* Reads the option at words[*at], and its value from the next word if need be. */
static bool read_option(call *self, const char *const *words, int count, int *at, floe_error *error)
{
    const option *about = find_option(self, words[*at], error);
    if (!about)
        return false;
    char name[48];
    snprintf(name, sizeof name, "%s%s", option_dashes(about), about->name);
    const char *attached = name_end(words[*at]);
    if (*attached && !about->value)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "%s takes no value; leave out '%.40s'", name,
                         attached);
    const char *value = attached + (*attached == '=');
    if (about->value && !*attached) {
        if (++*at == count || strncmp(words[*at], "--", 2) == 0)
            return FLOE_FAIL(error, FLOE_ERROR_USAGE, "%s needs a value; give %s %s", name, name,
                             about->value);
        value = words[*at];
    }
    int choice = 0;
    if (about->choices && !floe_parse_choice(value, name, about->choices, &choice, error))
        return false;
    self->options[self->option_count++] = (given_option){about, value};
    return true;
}

static bool read_words(call *self, const char *const *words, int count, floe_error *error)
{
    bool only_operands = false;
    for (int at = 0; at < count; at++) {
        if (only_operands || !is_option(words[at]))
            self->operands[self->operand_count++] = words[at];
        else if (strcmp(words[at], "--") == 0)
            only_operands = true;
        else if (!read_option(self, words, count, &at, error))
            return false;
    }
    return true;
}

/* A command that has an option of its own in a setting's place gives it more values. */
static bool is_read_by_command(const call *self, const char *name)
{
    for (const option *own = self->command->options; own && own->name; own++)
        if (strcmp(own->name, name) == 0)
            return true;
    return false;
}

static bool read_overrides(call *self, floe_error *error)
{
    if (!(self->command->takes & TAKES_SETTINGS))
        return true;
    if (call_flag(self, "ebn0") && call_flag(self, "esn0"))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "--ebn0 and --esn0 both set the SNR; give one");
    for (setting_key key = 0; key < SETTING_COUNT; key++) {
        const bool is_snr = key == SETTING_EBN0 || key == SETTING_ESN0;
        const char *text = call_option(self, setting_names[key]);
        if (!text || is_read_by_command(self, setting_names[key]) ||
            (is_snr && self->command->takes & TAKES_SNR_RANGE))
            continue;
        if (!overrides_parse(&self->overrides, key, key == SETTING_EXACT_Q ? "on" : text, error))
            return false;
    }
    call_warn_of_crc(self, call_option(self, "precoder"));
    return true;
}

static bool check_usage(const call *self, floe_error *error)
{
    const command *about = self->command;
    const char *operands = about->operands ? about->operands : "";
    if (about->traits & COMMAND_EDITOR_ONLY && self->session->mode == SESSION_SHELL)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "%s works on the design being edited; use it at the workbench's prompt or "
                         "in a script for floe run",
                         about->name);
    if (self->operand_count < about->least)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "an operand is missing; write: %s %s",
                         about->name, operands);
    if (self->operand_count > about->most)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "'%.40s' is one word too many; write: %s %s",
                         self->operands[about->most], about->name, operands);
    if (call_flag(self, "json") && call_flag(self, "csv"))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "--json and --csv exclude each other; give one");
    return true;
}

/* A plot that cannot be written is better refused before the work than after it. */
static bool check_plot(const call *self, floe_error *error)
{
    const char *path = call_option(self, "plot");
    if (!path || strcmp(path, "-") == 0)
        return true;
    atomic_file trial;
    if (!plot_check_path(path, error) ||
        !atomic_file_open(&trial, path, call_flag(self, "force"), error))
        return false;
    atomic_file_abandon(&trial);
    return true;
}

static bool run_into_output(call *self, floe_error *error)
{
    const char *path = call_option(self, "output");
    if (!path || strcmp(path, "-") == 0)
        return self->command->run(self, error);
    atomic_file file;
    if (!atomic_file_open(&file, path, call_flag(self, "force"), error))
        return false;
    self->out = file.stream;
    const bool ok = self->command->run(self, error);
    /* An interrupted search still gives what it has finished. */
    if (!ok && !(error->kind == FLOE_ERROR_CANCELLED && ftell(file.stream) > 0)) {
        atomic_file_abandon(&file);
        return false;
    }
    if (!atomic_file_commit(&file, error))
        return false;
    call_remark(self, "wrote %s", path);
    return ok;
}

/* --db holds for this command alone. */
static bool run_on_catalogue(call *self, floe_error *error)
{
    const char *path = call_option(self, "db");
    if (!path)
        return run_into_output(self, error);
    if (!path[0])
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "--db is empty; give the catalogue's path");
    session *state = self->session;
    char *usual_path = state->catalogue_path;
    catalogue *usual = state->catalogue;
    state->catalogue_path = floe_strdup(path);
    state->catalogue = NULL;
    const bool ok = run_into_output(self, error);
    session_use_catalogue(state, NULL);
    state->catalogue_path = usual_path;
    state->catalogue = usual;
    return ok;
}

bool dispatch_command(const command *chosen, session *state, host *runner, const char *const *words,
                      int count, floe_error *error)
{
    floe_error unwanted;
    error = error ? error : &unwanted;
    call self = {.command = chosen,
                 .session = state,
                 .host = runner,
                 .progress = runner->progress.report ? &runner->progress : NULL,
                 .out = runner->out,
                 .operands = FLOE_NEW(const char *, count),
                 .options = FLOE_NEW(given_option, count)};
    bool ok = read_words(&self, words, count, error);
    if (ok && call_flag(&self, "help"))
        help_command(chosen, self.out);
    else
        ok = ok && check_usage(&self, error) && read_overrides(&self, error) &&
             check_plot(&self, error) && run_on_catalogue(&self, error);
    call_make_room(&self);
    free(self.operands);
    free(self.options);
    return ok;
}

bool dispatch_words(session *state, host *runner, const char *const *words, int count,
                    floe_error *error)
{
    const command *chosen = command_find(words[0], error);
    return chosen && dispatch_command(chosen, state, runner, words + 1, count - 1, error);
}

bool dispatch_line(session *state, host *runner, const char *line, floe_error *error)
{
    word_list list = {0};
    const bool ok =
        words_split(line, &list, error) &&
        (list.count == 0 ||
         dispatch_words(state, runner, (const char *const *)list.words, list.count, error));
    words_free(&list);
    return ok;
}

/* Reads a line into `line`, without a byte-order mark. At the end of the file it is empty. */
static bool read_line(FILE *file, char *line, floe_error *error)
{
    int length = 0;
    for (int byte = 0; byte != '\n' && (byte = getc(file)) != EOF; line[length++] = (char)byte) {
        if (byte == '\0')
            return FLOE_FAIL(error, FLOE_ERROR_DATA, "this is not UTF-8 text; save it as such");
        if (length == LONGEST_LINE)
            return FLOE_FAIL(error, FLOE_ERROR_DATA, "the line is over %d bytes; split it", length);
    }
    line[length] = '\0';
    if (strncmp(line, "\xEF\xBB\xBF", 3) == 0)
        memset(line, ' ', 3);
    return !ferror(file) || FLOE_FAIL(error, FLOE_ERROR_SYSTEM, "cannot read: %s", strerror(errno));
}

static bool run_lines(session *state, host *runner, FILE *file, const char *path, floe_error *error)
{
    char *line = FLOE_NEW(char, LONGEST_LINE + 1);
    bool ok = true;
    for (int number = 1; ok && !state->quit && !feof(file); number++) {
        if (runner->progress.report && !floe_report(&runner->progress, -1, NULL))
            ok = floe_cancelled(error);
        ok = ok && read_line(file, line, error) && dispatch_line(state, runner, line, error);
        fflush(runner->out);
        if (!ok && state->script_depth < MOST_SCRIPT_DEPTH)
            floe_error_prefix(error, "%s:%d", path, number);
    }
    free(line);
    return ok;
}

bool dispatch_script(session *state, host *runner, const char *path, floe_error *error)
{
    if (state->script_depth == MOST_SCRIPT_DEPTH)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "scripts run each other %d deep; see whether %s runs itself",
                         MOST_SCRIPT_DEPTH, path);
    const bool piped = strcmp(path, "-") == 0 && state->mode != SESSION_WORKBENCH;
    FILE *file = piped ? stdin : fopen(path, "r");
    if (!file)
        return FLOE_FAIL(error, errno == ENOENT ? FLOE_ERROR_NOT_FOUND : FLOE_ERROR_SYSTEM,
                         "cannot read the script %s: %s; check the path", path, strerror(errno));
    state->script_depth++;
    const bool ok = run_lines(state, runner, file, path, error);
    state->script_depth--;
    state->quit = false;
    if (!piped)
        fclose(file);
    return ok;
}
