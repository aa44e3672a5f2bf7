#include <string.h>

#include "base/memory.h"
#include "bounds/evaluator.h"
#include "ui/commands/common/present.h"
#include "ui/commands/common/resolve.h"
#include "ui/commands/common/saved_designs.h"

/* The edited design as it will be once saved, under the options, with the figures known so far. */
static record *take_edited(const call *self, const document *edited, const char *name,
                           floe_error *error)
{
    document *after = document_copy(edited);
    document_mark_saved(after, name);
    record *design = record_copy(after->now);
    document_destroy(after);
    if (resolve_settings(self, design, error))
        return design;
    record_destroy(design);
    return NULL;
}

static bool is_same(const record *a, const record *b)
{
    return floe_design_equal(a->design, b->design) &&
           floe_settings_equal(&a->settings, &b->settings);
}

static void tell(const call *self, const char *name, const record *design, save_outcome outcome)
{
    const int length = floe_design_frame_length(design->design);
    const int dimension = floe_design_dimension(design->design);
    if (outcome == SAVED_UNCHANGED)
        call_remark(self, "%s (%d,%d) is saved already", name, length, dimension);
    else if (outcome == SAVED_REVISION)
        call_remark(self, "saved %s (%d,%d); the previous design is now %s~1", name, length,
                    dimension, name);
    else
        call_remark(self, "saved %s (%d,%d)", name, length, dimension);
    if (outcome == SAVED_NEW)
        saved_check_reachable(self, name);
}

/* `edited` is the document if the design is its own, else NULL. */
static bool store_design(const call *self, const char *name, const record *design, document *edited,
                         floe_error *error)
{
    catalogue *store = session_catalogue(self->session, error);
    save_receipt receipt;
    if (!store || !designs_save(store, name, design, &receipt, error))
        return false;
    tell(self, name, design, receipt.outcome);
    document *namesake = saved_document(self, name);
    if (!edited) {
        if (namesake && !is_same(namesake->saved, design))
            saved_mark_stale(namesake);
        return true;
    }
    document_mark_saved(edited, name);
    record *stored = designs_load(store, name, 0, NULL);
    if (stored)
        saved_share_annotations(self, stored);
    record_destroy(stored);
    return true;
}

/* The design is stored before its slow figures are sought, so that Ctrl-C cannot lose it. */
static bool save_design(const call *self, const char *name, record *design, document *edited,
                        floe_error *error)
{
    floe_evaluator *evaluator = floe_evaluator_create();
    floe_evaluator_set(evaluator, design->design, &design->settings);
    if (design->figures.value[FLOE_D_APX].status == FLOE_VALUE_PENDING)
        floe_evaluator_quick(evaluator, &design->figures);
    bool ok = store_design(self, name, design, edited, error);
    /* The screen's own save must not wait; the editor adds the figures as they come. */
    const bool on_screen =
        self->session->mode == SESSION_WORKBENCH && (edited || self->operand_count < 2);
    if (ok && !on_screen && !call_flag(self, "quick")) {
        const bool finished = floe_evaluator_all(evaluator, FLOE_DEFAULT_COUNT_SECONDS,
                                                 self->progress, &design->figures);
        ok = designs_add_figures(self->session->catalogue, name, design, error) &&
             (finished || floe_cancelled(error));
    }
    floe_evaluator_destroy(evaluator);
    return ok;
}

static bool run_save(call *self, floe_error *error)
{
    const char *source = call_operand(self, 1);
    const bool is_edited = !source || strcmp(source, ".") == 0;
    document *edited = is_edited ? self->session->document : NULL;
    if (is_edited && !edited)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "save needs a name and a design, as in: save mine ga:128,64");
    if (edited && !self->operand_count && !edited->now->name[0])
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "the design has no name yet; give one: save NAME");
    char *name =
        floe_strdup(edited && !self->operand_count ? edited->now->name : call_operand(self, 0));
    record *design = NULL;
    if (name_check(name, "name", error))
        design =
            edited ? take_edited(self, edited, name, error) : resolve_design(self, source, error);
    if (design && edited && is_same(design, edited->now))
        design->figures = edited->now->figures;
    else
        edited = NULL;
    const bool ok = design && save_design(self, name, design, edited, error);
    if (ok && (present_form(self) != FORM_TEXT || call_flag(self, "output"))) {
        record_set_text(&design->name, name);
        present_evaluation(self, design, NULL);
    }
    record_destroy(design);
    free(name);
    return ok;
}

const command save_command = {
    .name = "save",
    .operands = "NAME DESIGN",
    .summary = "save a design in the catalogue",
    .details = "The information set and precoder are stored with the settings and metrics. If the "
               "name is taken, its previous design becomes NAME~1, and its note and tags stay. "
               "--json, --csv and -o print the design as eval does.\n"
               "At the prompt and in scripts, DESIGN defaults to the design being edited, and NAME "
               "to its name.",
    .example = "save mine ga:128,64 --precoder pac",
    .topic = TOPIC_CATALOGUE,
    .most = 2,
    .completes = WORD_DESIGN,
    .options =
        (const option[]){
            {.name = "quick",
             .help = "skip the slow metrics, which are the weight counts and the ensemble bounds"},
            {0}},
    .takes = TAKES_DESIGN | TAKES_TABLE,
    .traits = COMMAND_INSTANT,
    .run = run_save,
};
