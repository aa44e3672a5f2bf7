/* The commands that open the workbench, and open and change the design being edited. */
#include "base/memory.h"
#include "code/literal.h"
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
    .summary = "open the workbench, as floe alone does",
    .example = "edit ga:512,256 --precoder pi",
    .topic = TOPIC_DESIGN,
    .most = 1,
    .completes = WORD_DESIGN,
    .takes = TAKES_DESIGN,
    .traits = COMMAND_INSTANT,
    .run = run_edit,
};

/* A script has its edits written down, so only the workbench has anything to lose. */
static bool may_discard(const call *self, floe_error *error)
{
    const session *state = self->session;
    if (state->mode != SESSION_WORKBENCH || !state->document ||
        !document_is_modified(state->document) || call_flag(self, "force"))
        return true;
    return FLOE_FAIL(error, FLOE_ERROR_EXISTS,
                     "the design has unsaved changes; save it, or add --force to drop them");
}

static bool run_open(call *self, floe_error *error)
{
    record *opened =
        may_discard(self, error) ? resolve_to_edit(self, self->operands[0], error) : NULL;
    if (!opened)
        return false;
    const document *before = self->session->document;
    const settings_news news = session_settings_news(self->session, opened);
    const bool *given = self->overrides.given;
    if (*news.text && self->session->mode == SESSION_WORKBENCH &&
        self->session->script_depth == 0 && !given[SETTING_EBN0] && !given[SETTING_ESN0] &&
        !given[SETTING_LIST]) {
        call_remark(self, "%.80s %s", record_label(opened), news.text);
    } else if (before && before->now->design->length == opened->design->length) {
        const int changed = floe_design_distance(before->now->design, opened->design);
        call_remark(self, "opened %.80s: %d channel%s changed", record_label(opened), changed,
                    changed == 1 ? "" : "s");
    }
    session_open(self->session, opened);
    return true;
}

static bool run_quit(call *self, floe_error *error)
{
    self->session->quit = self->session->script_depth > 0 || may_discard(self, error);
    return self->session->quit;
}

/* The flags of the channels that the operands list, for the caller to free; or NULL. */
static bool *listed_channels(const call *self, floe_error *error)
{
    const document *edited = session_document(self->session, error);
    if (!edited)
        return NULL;
    const int length = edited->now->design->length;
    bool *flags = FLOE_NEW(bool, length);
    for (int i = 0; i < self->operand_count; i++) {
        if (!floe_indices_parse(self->operands[i], length, flags, error)) {
            free(flags);
            return NULL;
        }
    }
    return flags;
}

static bool run_toggle(call *self, floe_error *error)
{
    bool *flags = listed_channels(self, error);
    const bool ok = flags && document_toggle(self->session->document, flags, error);
    free(flags);
    return ok;
}

static bool set_pins(const call *self, bool pinned, floe_error *error)
{
    bool *flags = listed_channels(self, error);
    if (!flags)
        return false;
    document *edited = self->session->document;
    for (int i = 0; self->operand_count == 0 && i < edited->now->design->length; i++)
        flags[i] = true;
    document_pin(edited, flags, pinned);
    free(flags);
    return true;
}

static bool run_pin(call *self, floe_error *error)
{
    return set_pins(self, true, error);
}

static bool run_unpin(call *self, floe_error *error)
{
    return set_pins(self, false, error);
}

static bool run_swap(call *self, floe_error *error)
{
    document *edited = session_document(self->session, error);
    if (!edited)
        return false;
    const int last = edited->now->design->length - 1;
    int i = 0;
    int j = 0;
    return floe_parse_int(self->operands[0], "an index", 0, last, &i, error) &&
           floe_parse_int(self->operands[1], "an index", 0, last, &j, error) &&
           document_swap(edited, i, j, error);
}

static bool run_undo(call *self, floe_error *error)
{
    document *edited = session_document(self->session, error);
    return edited && document_undo(edited, error);
}

static bool run_redo(call *self, floe_error *error)
{
    document *edited = session_document(self->session, error);
    return edited && document_redo(edited, error);
}

static const option discard_options[] = {{"force", NULL, "discard unsaved changes"}, {0}};

#define EDITS .topic = TOPIC_EDITING, .traits = COMMAND_EDITOR_ONLY | COMMAND_INSTANT

const command open_command = {
    .name = "open",
    .operands = "DESIGN",
    .summary = "start editing a design",
    .details = "At the workbench's prompt, a recipe or a point of a front keeps the current Eb/N0 "
               "and list size. A saved design brings its own.",
    .example = "open nr:512,256 --precoder pi",
    .topic = TOPIC_EDITING,
    .least = 1,
    .most = 1,
    .completes = WORD_DESIGN,
    .options = discard_options,
    .takes = TAKES_DESIGN,
    .traits = COMMAND_EDITOR_ONLY,
    .run = run_open,
};

const command toggle_command = {
    .name = "toggle",
    .operands = "I...",
    .summary = "freeze or unfreeze bit channels, which changes K",
    .example = "toggle 23 40-43",
    .least = 1,
    .most = ANY_NUMBER,
    .run = run_toggle,
    EDITS,
};

const command swap_command = {
    .name = "swap",
    .operands = "I J",
    .summary = "exchange an information bit channel with a frozen one",
    .least = 2,
    .most = 2,
    .run = run_swap,
    EDITS,
};

const command pin_command = {
    .name = "pin",
    .operands = "I...",
    .summary = "protect bit channels from edits and from optimise",
    .least = 1,
    .most = ANY_NUMBER,
    .run = run_pin,
    EDITS,
};

const command unpin_command = {
    .name = "unpin",
    .operands = "[I...]",
    .summary = "release the given pinned bit channels, or all of them",
    .most = ANY_NUMBER,
    .run = run_unpin,
    EDITS,
};

const command undo_command = {
    .name = "undo",
    .summary = "undo the last change",
    .run = run_undo,
    EDITS,
};

const command redo_command = {
    .name = "redo",
    .summary = "repeat the change that was last undone",
    .run = run_redo,
    EDITS,
};

const command quit_command = {
    .name = "quit",
    .summary = "leave the workbench, or end a script",
    .options = discard_options,
    .run = run_quit,
    EDITS,
};
