#include <string.h>

#include "base/memory.h"
#include "bounds/evaluator.h"
#include "store/escape.h"
#include "ui/commands/common/resolve.h"
#include "ui/commands/common/saved_designs.h"

/* The file's name without its folder and extension. */
static char *stem_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *start = slash ? slash + 1 : path;
    const char *dot = strrchr(start, '.');
    char *cut =
        floe_sprintf("%.*s", (int)(dot > start ? (size_t)(dot - start) : strlen(start)), start);
    char *stem = utf8_mended(cut);
    free(cut);
    return stem;
}

static void give_name(const call *self, record *design, int number, int count)
{
    const char *asked = call_option(self, "name");
    if (*design->name && !asked)
        return;
    if (!asked && call_flag(self, "row"))
        call_int(self, "row", 1, READ_MAX_DESIGNS, &number, NULL);
    const bool is_numbered = count > 1 || (!asked && call_flag(self, "row"));
    char *name = asked ? floe_strdup(asked) : stem_of(call_operand(self, 0));
    free(design->name);
    design->name = is_numbered ? name_numbered(name, number) : floe_strdup(name);
    free(name);
}

/* The file's own figures stand, unless the options change what they were computed with. */
static bool settle(const call *self, record *design, floe_evaluator *evaluator, floe_error *error)
{
    const record as_read = *design;
    if (!resolve_settings(self, design, error))
        return false;
    if (as_read.has_settings && floe_settings_equal(&as_read.settings, &design->settings))
        design->figures = as_read.figures;
    if (design->figures.value[FLOE_D_APX].status == FLOE_VALUE_PENDING) {
        floe_evaluator_set(evaluator, design->design, &design->settings);
        floe_evaluator_quick(evaluator, &design->figures);
    }
    return true;
}

static bool prepare(const call *self, const read_result *read, floe_evaluator *evaluator,
                    floe_error *error)
{
    const char *asked = call_option(self, "name");
    bool ok = !asked || name_check(asked, "name", error);
    for (int r = 0; ok && r < read->record_count; r++) {
        give_name(self, read->records[r], r + 1, read->record_count);
        ok = settle(self, read->records[r], evaluator, error) &&
             (floe_report(self->progress, -1, "evaluating") || floe_cancelled(error));
    }
    return ok;
}

/* All are stored, or none. */
static bool store_all(catalogue *store, const read_result *read, save_receipt *receipts,
                      floe_error *error)
{
    if (!catalogue_begin(store, error))
        return false;
    bool ok = true;
    for (int r = 0; ok && r < read->record_count; r++) {
        const record *design = read->records[r];
        ok = designs_save(store, design->name, design, &receipts[r], error) &&
             designs_annotate(store, design->name, design, error);
    }
    return catalogue_end(store, ok, error);
}

static void report(const call *self, const read_result *read, const save_receipt *receipts)
{
    static const char *const outcomes[] = {
        [SAVED_NEW] = "new", [SAVED_REVISION] = "revised", [SAVED_UNCHANGED] = "unchanged"};
    table *rows = table_create();
    table_column(rows, "name", "name");
    table_column(rows, "N", "N");
    table_column(rows, "K", "K");
    table_column(rows, "precoder", "precoder");
    table_column(rows, "outcome", "outcome");
    bool any_revised = false;
    for (int r = 0; r < read->record_count; r++) {
        const record *design = read->records[r];
        table_text(rows, design->name);
        table_length(rows, design->design);
        table_integer(rows, floe_design_dimension(design->design));
        table_precoder(rows, design->design->precoder);
        table_text(rows, outcomes[receipts[r].outcome]);
        any_revised |= receipts[r].outcome == SAVED_REVISION;
        document *namesake = saved_document(self, design->name);
        if (namesake && receipts[r].outcome == SAVED_REVISION)
            namesake->recovered = true; /* it is no longer what its name holds */
    }
    if (any_revised)
        table_footnote(rows, "The previous design of each revised name is now NAME~1.");
    saved_check_reachable(self, read->records[0]->name);
    present_table(self, rows, NULL);
}

static bool lacks_figures(const record *design)
{
    for (int id = 0; id < FLOE_FIGURE_COUNT; id++)
        if (design->figures.value[id].status == FLOE_VALUE_PENDING)
            return true;
    return false;
}

/* The designs are stored by now, so Ctrl-C cannot lose them. */
static bool add_slow_figures(const call *self, catalogue *store, const read_result *read,
                             floe_evaluator *evaluator, floe_error *error)
{
    const double count = read->record_count;
    for (int r = 0; r < read->record_count; r++) {
        record *design = read->records[r];
        if (!lacks_figures(design))
            continue;
        floe_progress_part part = floe_progress_between(self->progress, r / count, (r + 1) / count);
        floe_evaluator_set(evaluator, design->design, &design->settings);
        const bool finished = floe_evaluator_all(evaluator, FLOE_DEFAULT_COUNT_SECONDS,
                                                 &part.progress, &design->figures);
        if (!designs_add_figures(store, design->name, design, error))
            return false;
        if (!finished)
            return floe_cancelled(error);
    }
    return true;
}

static bool import_all(const call *self, const read_result *read, floe_error *error)
{
    floe_evaluator *evaluator = floe_evaluator_create();
    save_receipt *receipts = FLOE_NEW(save_receipt, read->record_count);
    catalogue *store =
        prepare(self, read, evaluator, error) ? session_catalogue(self->session, error) : NULL;
    bool ok = store && store_all(store, read, receipts, error);
    if (ok)
        report(self, read, receipts);
    ok = ok && (call_flag(self, "quick") || add_slow_figures(self, store, read, evaluator, error));
    free(receipts);
    floe_evaluator_destroy(evaluator);
    return ok;
}

static bool run_import(call *self, floe_error *error)
{
    read_result read;
    const bool ok =
        resolve_file(self, call_operand(self, 0), &read, error) && import_all(self, &read, error);
    read_result_release(&read);
    return ok;
}

const command import_command = {
    .name = "import",
    .operands = "FILE",
    .summary = "save the designs of a file in the catalogue",
    .details = "The file may hold indices, masks, a hexadecimal rate profile, a sequence or "
               "scores, as text, CSV, JSON, source code, .pc, .npy, .mat or Trifonov's "
               "specification. Floe detects which from the content, and says how it read the file. "
               "If the file is ambiguous, it names the options that decide.\n"
               "A design takes the name given in the file, or else the file's name. Several become "
               "NAME-1, NAME-2 and so on. If a name is taken, its previous design becomes NAME~1.",
    .example = "import sequence.csv -K 512 --name theirs",
    .topic = TOPIC_FILES,
    .least = 1,
    .most = 1,
    .completes = WORD_FILE,
    .options =
        (const option[]){
            {.name = "name",
             .value = "NAME",
             .help = "the name to save it under",
             .completes = WORD_NAME},
            {.name = "quick",
             .help = "skip the slow metrics, which are the weight counts and the ensemble bounds"},
            {0}},
    .takes = TAKES_DESIGN | TAKES_TABLE,
    .run = run_import,
};
