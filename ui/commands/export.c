#include <string.h>

#include "base/memory.h"
#include "store/designs.h"
#include "store/formats/export.h"
#include "ui/commands/common/resolve.h"

static const file_format *choose_format(const call *self, floe_error *error)
{
    const char *name = call_option(self, "format");
    const char *path = call_option(self, "output");
    if (name && call_flag(self, "json") && strcmp(name, "json") != 0) {
        floe_error_set(error, FLOE_ERROR_USAGE,
                       "--json and --format %s exclude each other; give one", name);
        return NULL;
    }
    if (name)
        return file_format_named(name, error);
    return path && strcmp(path, "-") != 0 && !call_flag(self, "json")
               ? file_format_of_path(path, error)
               : file_format_named("json", error);
}

/* The catalogue's figures go along, if the options have changed nothing that they rest on. */
static void recall_figures(const call *self, record *design)
{
    catalogue *store = *design->name ? session_existing_catalogue(self->session, NULL) : NULL;
    record *stored = store ? designs_load(store, design->name, 0, NULL) : NULL;
    if (stored && floe_design_equal(stored->design, design->design) &&
        floe_settings_equal(&stored->settings, &design->settings))
        design->figures = stored->figures;
    record_destroy(stored);
}

static bool run_export(call *self, floe_error *error)
{
    const file_format *format = choose_format(self, error);
    if (!format)
        return false;
    const bool goes_to_screen = self->out == self->host->out &&
                                (self->host->columns || self->session->mode == SESSION_WORKBENCH);
    if (format->is_binary && goes_to_screen)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "the format %s is not text; give -o FILE",
                         format->name);
    record *design = resolve_design(self, call_operand(self, 0), error);
    if (!design)
        return false;
    recall_figures(self, design);
    call_make_room(self);
    const bool ok = write_record(self->out, format, design, error);
    char *warning = ok ? write_warning(format, design) : NULL;
    if (warning)
        call_remark(self, "warning: %s", warning);
    free(warning);
    record_destroy(design);
    return ok;
}

const command export_command = {
    .name = "export",
    .operands = "DESIGN",
    .summary = "write a design in a format for another tool",
    .details =
        "It writes JSON to standard output by default. With -o, the file's extension chooses the "
        "format unless --format is given. 'help formats' describes the formats.\n"
        "json keeps everything. trifonov, generator and alist describe the code together with its "
        "precoder. c, matlab, verilog and vhdl add constants for the precoder and the rate "
        "matching, "
        "though Floe imports only their information set. The others hold only that set, and warn "
        "of what is lost.",
    .example = "export nr:1024,512 --format hex",
    .topic = TOPIC_FILES,
    .most = 1,
    .completes = WORD_DESIGN,
    .options = (const option[]){{.name = "format",
                                 .value = "F",
                                 .help = "the file format",
                                 .choices = file_format_names},
                                {.name = "json", .help = "the same as --format json"},
                                {0}},
    .takes = TAKES_DESIGN | TAKES_OUTPUT,
    .run = run_export,
};
