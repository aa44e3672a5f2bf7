/* Running a script, and the line of text that a script prints between results. */
#include "base/memory.h"
#include "ui/commands/common/dispatch.h"
#include "ui/commands/common/present.h"

static bool run_script(call *self, floe_error *error)
{
    session *state = self->session;
    const session_mode outer = state->mode;
    const result_form outer_form = state->script_form;
    state->script_form = present_form(self);
    if (outer == SESSION_SHELL)
        state->mode = SESSION_SCRIPT;
    const bool ok = dispatch_script(state, self->host, self->operands[0], error);
    state->mode = outer;
    state->script_form = outer_form;
    return ok;
}

static bool run_echo(call *self, floe_error *error)
{
    (void)error;
    char *line = call_operands_text(self, 0);
    (present_form(self) == FORM_TEXT ? call_print : call_remark)(self, "%s", line);
    free(line);
    return true;
}

const command run_command = {
    .name = "run",
    .operands = "SCRIPT",
    .summary = "run the commands in a script file",
    .details = "A script has one command per line, as at the workbench's prompt, and # starts a "
               "comment. It stops at the first failure and names the line. With - as SCRIPT, it "
               "reads standard input.\n"
               "--json and --csv apply to every command that has that option, and echo then writes "
               "to standard error.",
    .example = "run tune-by-hand.floe",
    .topic = TOPIC_GENERAL,
    .least = 1,
    .most = 1,
    .completes = WORD_FILE,
    .options = (const option[]){{.name = "json", .help = "print each result as a line of JSON"},
                                {.name = "csv", .help = "print each result as CSV"},
                                {0}},
    .traits = COMMAND_PARALLEL,
    .run = run_script,
};

const command echo_command = {
    .name = "echo",
    .operands = "[WORD...]",
    .summary = "print a line of text, such as a heading in a script",
    .topic = TOPIC_GENERAL,
    .most = ANY_NUMBER,
    .traits = COMMAND_INSTANT,
    .run = run_echo,
};
