#include "ui/commands/common/resolve.h"

static bool run_edit(call *self, floe_error *error)
{
    if (!self->host->edit)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "the workbench is open already; use open DESIGN");
    session *state = self->session;
    const bool has_design = self->operand_count > 0 || state->document;
    if (!has_design && self->option_count > call_flag(self, "db"))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "those options need a DESIGN; write: edit ga:128,64 and then the options");
    self->host->configure(state);
    if (self->operand_count > 0) {
        record *opened = resolve_design(self, call_operand(self, 0), error);
        if (!opened)
            return false;
        session_open(state, opened);
    }
    const session_mode outer = state->mode;
    const int depth = state->script_depth;
    state->mode = SESSION_WORKBENCH;
    state->script_depth = 0;
    call_make_room(self);
    const bool ok = self->host->edit(self->host, state, error);
    state->mode = outer;
    state->script_depth = depth;
    state->quit = false;
    return ok;
}

const command edit_command = {
    .name = "edit",
    .operands = "[DESIGN]",
    .summary = "open the workbench; floe alone does too",
    .example = "edit ga:512,256 --precoder pi",
    .topic = TOPIC_DESIGN,
    .most = 1,
    .completes = WORD_DESIGN,
    .takes = TAKES_DESIGN,
    .traits = COMMAND_INSTANT,
    .run = run_edit,
};
