#include "ui/tui/background/live_fer.h"

#include <string.h>

#include "base/memory.h"
#include "base/parallel.h"
#include "ui/tui/background/fer_cache.h"
#include "ui/tui/workbench.h"

static const double PRECISION = 0.15;

/* An estimate that is not precise by then stays rough, so that Floe always comes to rest. */
static const double MOST_SECONDS = 30;

/* How long a frame is held back for a forecast, so that a quick one never flickers. */
static const double FORECAST_PATIENCE = 0.003;

struct live_fer {
    fer_cache cache;
    fer_entry *roles[ROLE_COUNT]; /* each may be NULL, and several may be one entry */
    uint64_t source;              /* the entry whose bank gives the forecasts */
    uint64_t trail[FER_TRAIL];    /* ids, oldest first */
    int trail_count;
    fer_worker decoder, forecaster;

    /* What the roles were worked out for. */
    uint64_t serial, version;
    link_choice link;
    int swap[2];
};

static fer_entry *entry_for(live_fer *self, const session *state, floe_design *design)
{
    const record subject = {.design = design, .settings = state->document->now->settings};
    floe_fer_request request = session_fer_request(state, &subject);
    request.precision = PRECISION;
    request.undetected_precision = 0;
    request.seconds = MOST_SECONDS;
    /* One core is left to the screen. */
    request.workers.threads = FLOE_MAX(floe_core_count() - 1, 1);
    return fer_cache_entry(&self->cache, &request);
}

static void extend_trail(live_fer *self, uint64_t id)
{
    if (self->trail_count == FER_TRAIL)
        memmove(self->trail, self->trail + 1, (size_t)--self->trail_count * sizeof *self->trail);
    self->trail[self->trail_count++] = id;
}

/* True if the roles may have changed. */
static bool follow(live_fer *self, const session *state)
{
    const document *edited = state->document;
    fer_entry *last = self->roles[ROLE_NOW];
    const bool same_document = last && self->serial == edited->serial;
    if (same_document && self->version == edited->version &&
        link_choice_equal(self->link, state->link))
        return false;
    self->serial = edited->serial;
    self->version = edited->version;
    self->link = state->link;
    self->roles[ROLE_SWAPPED] = NULL;
    self->swap[0] = self->swap[1] = -1;
    self->roles[ROLE_SAVED] = entry_for(self, state, edited->saved->design);
    fer_entry *now = self->roles[ROLE_NOW] = entry_for(self, state, edited->now->design);
    if (same_document && now == last)
        return true;
    /* It was an edit if the design before it would still be decoded in the same way. */
    const bool is_edit = same_document && !floe_design_equal(last->design, now->design) &&
                         entry_for(self, state, last->design) == last;
    self->roles[ROLE_BEFORE] = is_edit ? last : NULL;
    if (!is_edit)
        self->trail_count = 0;
    extend_trail(self, now->id);
    return true;
}

static bool is_compared(const live_fer *self, const fer_entry *subject, const fer_entry *base)
{
    floe_fer_comparison change;
    return fer_cache_comparison(&self->cache, subject->id, base->id, &change);
}

/* The next step towards a verdict on `subject`, if one is still wanted. */
static fer_step step_to_verdict(const live_fer *self, const fer_entry *subject,
                                const fer_entry *base)
{
    if (!subject || !base || subject == base || subject->stage == FER_REFUSED ||
        base->stage == FER_REFUSED || is_compared(self, subject, base))
        return (fer_step){STEP_NONE};
    if (!subject->bank || !base->bank)
        return (fer_step){STEP_ESTIMATE, subject->bank ? base->id : subject->id};
    return (fer_step){STEP_COMPARE, subject->id, base->id};
}

static fer_step next_decoding(const live_fer *self)
{
    const fer_entry *now = self->roles[ROLE_NOW];
    if (now && !now->bank && now->stage != FER_REFUSED)
        return (fer_step){STEP_ESTIMATE, now->id};
    fer_step step = step_to_verdict(self, now, self->roles[ROLE_BEFORE]);
    if (step.kind == STEP_NONE)
        step = step_to_verdict(self, now, self->roles[ROLE_SAVED]);
    if (step.kind == STEP_NONE)
        step = step_to_verdict(self, self->roles[ROLE_SWAPPED], now);
    return step;
}

static bool can_forecast(const fer_entry *source, const fer_entry *subject)
{
    return source && source->bank && subject && !subject->forecast_tried &&
           subject->stage != FER_FINAL && source->design->length == subject->design->length &&
           fer_requests_match(&source->request, &subject->request);
}

static fer_step next_forecast(live_fer *self)
{
    static const fer_role subjects[] = {ROLE_NOW, ROLE_SWAPPED};
    const fer_entry *sources[] = {fer_cache_find(&self->cache, self->source),
                                  self->roles[ROLE_SAVED]};
    for (int r = 0; r < FLOE_COUNT(subjects); r++)
        for (int s = 0; s < FLOE_COUNT(sources); s++)
            if (can_forecast(sources[s], self->roles[subjects[r]]))
                return (fer_step){STEP_FORECAST, self->roles[subjects[r]]->id, sources[s]->id};
    return (fer_step){STEP_NONE};
}

/* The design before needs its bank only until it has been judged against. */
static bool needs_bank(const live_fer *self, const fer_entry *entry)
{
    const fer_entry *now = self->roles[ROLE_NOW];
    return entry->id == self->source || entry == now || entry == self->roles[ROLE_SAVED] ||
           entry == self->roles[ROLE_SWAPPED] ||
           (now && entry == self->roles[ROLE_BEFORE] && !is_compared(self, now, entry));
}

/* Banks are large, so only those in use are kept. The entries in use are kept from ageing. */
static void tidy(live_fer *self)
{
    const fer_entry *now = self->roles[ROLE_NOW];
    if (!now || now->bank)
        self->source = now ? now->id : 0;
    for (fer_entry *each = self->cache.entries; each < self->cache.entries + FERS_KEPT; each++) {
        const bool needed = each->id && needs_bank(self, each);
        if (needed || each == self->roles[ROLE_BEFORE])
            each->used_at = self->cache.clock;
        if (!needed) {
            shared_bank_release(each->bank);
            each->bank = NULL;
        }
    }
}

/* A saved design's estimate goes to the catalogue, where the other views find it. */
static void store_saved(const live_fer *self, workbench *bench)
{
    fer_entry *entry = self->roles[ROLE_SAVED];
    const record *saved = bench->session->document->saved;
    if (!entry || entry->stored || entry->stage != FER_FINAL || !entry->result.converged ||
        !*saved->name)
        return;
    entry->stored = true;
    const catalogue *store = bench_catalogue(bench, NULL);
    if (store)
        fer_entry_store(entry, catalogue_path(store), saved->name, &bench->tasks);
}

/* `changed` says that the roles have, just now. */
static bool advance(live_fer *self, workbench *bench, bool changed)
{
    bool news = fer_worker_collect(&self->decoder, &self->cache);
    news |= fer_worker_collect(&self->forecaster, &self->cache);
    tidy(self);
    fer_worker_pursue(&self->forecaster, next_forecast(self), &self->cache, &bench->tasks);
    fer_worker_pursue(&self->decoder, next_decoding(self), &self->cache, &bench->tasks);
    if (changed)
        fer_worker_wait(&self->forecaster, FORECAST_PATIENCE);
    store_saved(self, bench);
    return changed ? advance(self, bench, false) || changed : news;
}

bool live_fer_poll(live_fer *self, workbench *bench)
{
    if (bench->preferences.decodes)
        return advance(self, bench, follow(self, bench->session));
    const bool was_on = self->roles[ROLE_NOW] != NULL;
    memset(self->roles, 0, sizeof self->roles);
    return advance(self, bench, was_on);
}

bool live_fer_consider(live_fer *self, workbench *bench, int i, int j)
{
    if (!self->roles[ROLE_NOW] || (self->swap[0] == i && self->swap[1] == j))
        return false;
    self->swap[0] = i;
    self->swap[1] = j;
    self->roles[ROLE_SWAPPED] = NULL;
    if (i >= 0) {
        floe_design *design = floe_design_copy(self->roles[ROLE_NOW]->design);
        floe_design_put(design, i, !design->set[i]);
        floe_design_put(design, j, !design->set[j]);
        self->roles[ROLE_SWAPPED] = entry_for(self, bench->session, design);
        floe_design_destroy(design);
    }
    return advance(self, bench, true);
}

const fer_entry *live_fer_of(const live_fer *self, fer_role role)
{
    return self->roles[role];
}

bool live_fer_change(const live_fer *self, fer_role subject, fer_role base,
                     floe_fer_comparison *change)
{
    const fer_entry *first = self->roles[subject], *second = self->roles[base];
    return first && second && fer_cache_comparison(&self->cache, first->id, second->id, change);
}

int live_fer_trail(live_fer *self, double rates[static FER_TRAIL])
{
    int count = 0;
    for (int t = 0; t < self->trail_count; t++) {
        const fer_entry *entry = fer_cache_find(&self->cache, self->trail[t]);
        if (entry && entry->stage == FER_FINAL && entry->result.fer.value > 0)
            rates[count++] = entry->result.fer.value;
    }
    return count;
}

live_fer *live_fer_create(void)
{
    return FLOE_NEW(live_fer, 1);
}

void live_fer_destroy(live_fer *self)
{
    fer_worker_release(&self->decoder);
    fer_worker_release(&self->forecaster);
    fer_cache_release(&self->cache);
    free(self);
}
