#include "ui/tui/background/recovery.h"

#include "base/memory.h"
#include "store/designs.h"
#include "store/drafts.h"
#include "ui/output/number.h"
#include "ui/tui/windows/question.h"

struct recovery {
    draft_keeper *keeper;
    uint64_t serial, version; /* of the document as last posted */
    bool has_draft, warned;
};

typedef struct {
    reply reply;
    draft_list orphans; /* the first is on offer */
} offer;

static void post(recovery *self, const document *edited)
{
    bool unsaved = document_is_modified(edited);
    bool moved = edited->serial != self->serial || edited->version != self->version;
    if (unsaved != self->has_draft || (unsaved && moved)) {
        /* With no saved design to be set beside, its origin must say that it was edited. */
        record *marked = unsaved && !*edited->now->name ? document_snapshot(edited) : NULL;
        draft_keeper_post(self->keeper,
                          marked    ? marked
                          : unsaved ? edited->now
                                    : NULL,
                          edited->pins);
        record_destroy(marked);
    }
    self->has_draft = unsaved;
    self->serial = edited->serial;
    self->version = edited->version;
}

/* Opens the draft as an unsaved edit of the design that it came from, where that still exists. */
static void restore(workbench *bench, catalogue *store, const draft *left)
{
    session_open(bench->session, record_copy(left->edit));
    document *edited = bench->session->document;
    int length = left->edit->design->length;
    edited->recovered = true;
    for (int i = 0; left->pins && i < length; i++)
        edited->pins[i] = left->pins[i];
    record *saved = *left->edit->name ? designs_load(store, left->edit->name, 0, NULL) : NULL;
    if (saved && saved->design->length == length) {
        record *unsaved = edited->saved;
        edited->saved = saved;
        edited->target = floe_design_dimension(saved->design);
        saved = unsaved;
    }
    if (saved)
        record_destroy(saved);
}

static bool settle(workbench *bench, const draft *left, bool wanted, floe_error *error)
{
    catalogue *store = bench_catalogue(bench, error);
    if (!store)
        return false;
    if (wanted) {
        restore(bench, store, left);
        post(bench->recovery, bench->session->document);
        if (!draft_keeper_flush(bench->recovery->keeper, error))
            return false;
    }
    return drafts_discard(store, left->id, error);
}

static void take_answer(reply *base, workbench *bench, answer given)
{
    offer *self = (offer *)base;
    floe_error error;
    if (given != ANSWER_NONE && !settle(bench, self->orphans.drafts, given == ANSWER_YES, &error))
        bench_fail(bench, &error);
    draft_list_free(&self->orphans);
    free(self);
}

static void offer_orphan(workbench *bench)
{
    catalogue *store = bench_catalogue(bench, NULL);
    draft_list orphans = {0};
    if (!store || !drafts_orphans(store, &orphans, NULL) || orphans.count == 0) {
        draft_list_free(&orphans);
        return;
    }
    offer *self = FLOE_NEW(offer, 1);
    *self = (offer){{take_answer}, orphans};
    const record *edit = orphans.drafts[0].edit;
    question_ask(bench, &self->reply,
                 "Floe ended with an unsaved edit of %s, a (%d,%d) code, on %s. Restore "
                 "it?\n\nAnswer no to discard it, or press Esc to keep it for the next start.",
                 record_label(edit), floe_design_sent_length(edit->design),
                 floe_design_dimension(edit->design),
                 number_of_date(orphans.drafts[0].written, true).text);
}

recovery *recovery_start(workbench *bench)
{
    recovery *self = FLOE_NEW(recovery, 1);
    self->keeper = draft_keeper_start(bench->session->catalogue_path);
    offer_orphan(bench);
    return self;
}

bool recovery_poll(recovery *self, workbench *bench)
{
    post(self, bench->session->document);
    floe_error error;
    bool ailing = !draft_keeper_is_well(self->keeper, &error);
    if (!ailing || self->warned || bench->message)
        return false;
    self->warned = true;
    bench_say(bench, TONE_WARNING, "the edit is in memory only (:export keeps it): %s",
              error.message);
    return true;
}

void recovery_stop(recovery *self, workbench *bench)
{
    post(self, bench->session->document);
    if (bench->session->quit && self->has_draft)
        draft_keeper_post(self->keeper, NULL, NULL);
    draft_keeper_stop(self->keeper);
    free(self);
}
