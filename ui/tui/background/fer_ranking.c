#include "ui/tui/background/fer_ranking.h"

#include "base/memory.h"
#include "ui/session/stored_rates.h"
#include "ui/tui/background/fer_cache.h"

struct ranking_entry {
    record *design;
    floe_fer_request request;
    int twin;              /* the first entry with the same code and point, which stands for it */
    code_fingerprint code; /* "" until it has been looked up */
    char *refusal;         /* or NULL */
};

typedef struct {
    floe_design *design;
    floe_fer_request request;
    code_fingerprint code;
    result_point rate; /* under the task's lock */
} work_item;

/* Either one estimate, or a look at what the catalogue holds of every entry. */
struct ranking_work {
    task task;
    char *catalogue_path; /* or NULL */
    int first, count;     /* the entries that the items stand for */
    work_item *items;
    int rounds; /* 0 for a look-up */
    bool fresh;
    floe_error error;
};

static catalogue *open_catalogue(const ranking_work *self)
{
    return self->catalogue_path ? catalogue_open(self->catalogue_path, CATALOGUE_EXISTING, NULL)
                                : NULL;
}

static void publish(ranking_work *self, work_item *item, const result_point *rate)
{
    task_lock(&self->task);
    item->rate = *rate;
    self->fresh = true;
    task_unlock(&self->task);
}

static void look_up(task *base)
{
    ranking_work *self = (ranking_work *)base;
    catalogue *store = open_catalogue(self);
    for (int i = 0; store && i < self->count && !task_is_cancelled(base); i++) {
        work_item *item = &self->items[i];
        if (!item->code.text[0])
            item->code = code_fingerprint_of(item->design);
        const result_point place = {.decoder = item->request.decoder,
                                    .channel = item->request.channel};
        result_points stored = {0};
        results_points(store, &item->code, POINTS_SUREST, &stored, NULL);
        for (int p = 0; p < stored.count; p++)
            if (result_point_order(&stored.points[p], &place) == 0)
                publish(self, item, &stored.points[p]);
        free(stored.points);
    }
    catalogue_close(store);
}

typedef struct {
    stored_estimate estimate;
    ranking_work *work;
} growing_estimate;

static void show_growth(stored_estimate *base)
{
    ranking_work *work = ((growing_estimate *)base)->work;
    publish(work, work->items, &base->point);
    task_notify(&work->task);
}

/* With no label, so that the Curves view does not fill up with designs that were only looked at. */
static void estimate(task *base)
{
    ranking_work *self = (ranking_work *)base;
    growing_estimate growing = {{show_growth, open_catalogue(self), "", RUN_CONTINUE}, self};
    floe_fer_result result;
    stored_estimate_run(&growing.estimate, &self->items->request, &base->progress, &result,
                        &self->error);
    floe_fer_result_release(&result);
    catalogue_close(growing.estimate.into);
}

static void destroy_work(task *base)
{
    ranking_work *self = (ranking_work *)base;
    for (int i = 0; i < self->count; i++)
        floe_design_destroy(self->items[i].design);
    free(self->items);
    free(self->catalogue_path);
    free(self);
}

/* With no turn, it looks all up. */
static void start_work(fer_ranking *self, workbench *bench, const floe_selection_step *turn)
{
    const catalogue *store = bench_catalogue(bench, NULL);
    ranking_work *work = self->work = FLOE_NEW(ranking_work, 1);
    *work = (ranking_work){.task = {.run = turn ? estimate : look_up, .destroy = destroy_work},
                           .catalogue_path = store ? floe_strdup(catalogue_path(store)) : NULL,
                           .first = turn ? turn->design : 0,
                           .count = turn ? 1 : self->count};
    work->items = FLOE_NEW(work_item, work->count);
    for (int i = 0; i < work->count; i++) {
        const ranking_entry *entry = &self->entries[work->first + i];
        work_item *item = &work->items[i];
        *item = (work_item){floe_design_copy(entry->design->design), entry->request, entry->code};
        item->request.design = item->design;
    }
    if (turn) {
        work->rounds = turn->rounds;
        work->items->request.precision = turn->precision;
        work->items->request.seconds = turn->seconds;
    }
    task_start(&bench->tasks, &work->task);
}

/* A growing estimate takes the place of its own early states, even where they looked narrower. */
static bool is_news(const result_point *rate, const result_point *known, bool growing)
{
    if (rate->estimated && known->estimated &&
        rate->estimate.converged != known->estimate.converged &&
        (rate->estimate.floor_unknown || known->estimate.floor_unknown))
        return rate->estimate.converged;
    const bool provisional = known->estimated && !known->estimate.converged;
    return result_point_is_surer(rate, known) ||
           (provisional && growing && rate->estimate.decodings >= known->estimate.decodings);
}

static bool take_rates(fer_ranking *self)
{
    ranking_work *work = self->work;
    task_lock(&work->task);
    const bool fresh = work->fresh;
    work->fresh = false;
    for (int i = 0; fresh && i < work->count; i++) {
        const result_point *rate = &work->items[i].rate;
        result_point *known = &self->standings[self->entries[work->first + i].twin].rate;
        if (is_news(rate, known, work->rounds > 0))
            *known = *rate;
    }
    task_unlock(&work->task);
    return fresh;
}

static void end_work(fer_ranking *self)
{
    ranking_work *work = self->work;
    for (int i = 0; i < work->count; i++)
        self->entries[work->first + i].code = work->items[i].code;
    if (work->rounds)
        self->standings[work->first].rounds = work->rounds;
    if (work->error.kind != FLOE_OK) {
        self->entries[work->first].refusal = floe_strdup(work->error.message);
        self->standings[work->first].excused = true;
    }
    task_drop(&work->task);
    self->work = NULL;
}

/* The first of `count` entries with that code and point, or `count`. */
static int find_twin(const ranking_entry *entries, int count, const ranking_entry *wanted)
{
    for (int i = 0; i < count; i++)
        if (floe_design_equal(entries[i].design->design, wanted->design->design) &&
            fer_requests_match(&entries[i].request, &wanted->request))
            return i;
    return count;
}

static bool is_same_ranking(const fer_ranking *a, const fer_ranking *b)
{
    bool same = a->count == b->count && link_choice_equal(a->link, b->link);
    for (int i = 0; same && i < a->count; i++)
        same = find_twin(&a->entries[i], 1, &b->entries[i]) == 0 &&
               a->standings[i].bystander == b->standings[i].bystander;
    return same;
}

void fer_ranking_enter(fer_ranking *self, const session *state, record *const *designs, int count,
                       int contenders)
{
    fer_ranking next = {count, FLOE_NEW(ranking_entry, count), FLOE_NEW(fer_contender, count),
                        .link = state->link};
    for (int i = 0; i < count; i++) {
        ranking_entry *entry = &next.entries[i];
        entry->design = record_copy(designs[i]);
        entry->request = session_fer_request(state, entry->design);
        entry->request.undetected_precision = 0;
        entry->twin = find_twin(next.entries, i, entry);
        fer_contender *standing = &next.standings[i];
        const int before = find_twin(self->entries, self->count, entry);
        if (before < self->count && entry->twin == i) {
            entry->code = self->entries[before].code;
            standing->rate = self->standings[before].rate;
            standing->rounds = self->standings[before].rounds;
        }
        floe_error error;
        if (!floe_fer_check(&entry->request, &error))
            entry->refusal = floe_strdup(error.message);
        standing->excused = entry->refusal || entry->twin != i;
        standing->bystander = i >= contenders;
    }
    if (!is_same_ranking(self, &next)) {
        const fer_ranking before = *self;
        *self = next;
        next = before;
    }
    fer_ranking_clear(&next);
}

void fer_ranking_clear(fer_ranking *self)
{
    task_drop((task *)self->work);
    for (int i = 0; i < self->count; i++) {
        record_destroy(self->entries[i].design);
        free(self->entries[i].refusal);
    }
    free(self->entries);
    free(self->standings);
    *self = (fer_ranking){0};
}

static void enter_again(fer_ranking *self, const session *state)
{
    record **designs = FLOE_NEW(record *, self->count);
    int contenders = 0;
    for (int i = 0; i < self->count; i++) {
        designs[i] = self->entries[i].design;
        contenders += !self->standings[i].bystander;
    }
    fer_ranking_enter(self, state, designs, self->count, contenders);
    free(designs);
}

bool fer_ranking_poll(fer_ranking *self, workbench *bench, int watched)
{
    if (self->count == 0)
        return false;
    bool news = !link_choice_equal(self->link, bench->session->link);
    if (news) {
        enter_again(self, bench->session);
    } else if (self->work) {
        const bool ended = task_is_done(&self->work->task);
        news = take_rates(self) || ended;
        if (!ended)
            return news;
        end_work(self);
    }
    catalogue *store = bench_catalogue(bench, NULL);
    const int64_t generation = store ? catalogue_generation(store) : 0;
    floe_selection_step turn;
    if ((self->looked_up || !store) &&
        fer_selection_next(self->standings, self->count,
                           watched < 0 ? -1 : self->entries[watched].twin, &turn)) {
        start_work(self, bench, &turn);
    } else if (store && (!self->looked_up || generation != self->generation)) {
        self->generation = generation;
        self->looked_up = true;
        start_work(self, bench, NULL);
    }
    return news;
}

const result_point *fer_ranking_rate(const fer_ranking *self, int i)
{
    return &self->standings[self->entries[i].twin].rate;
}

const char *fer_ranking_refusal(const fer_ranking *self, int i)
{
    return self->entries[self->entries[i].twin].refusal;
}

int fer_ranking_leader(const fer_ranking *self)
{
    return fer_selection_leader(self->standings, self->count);
}

bool fer_ranking_is_settled(const fer_ranking *self)
{
    return fer_selection_are_settled(self->standings, self->count);
}

bool fer_ranking_is_running(const fer_ranking *self)
{
    return self->work && self->work->rounds;
}

link_text fer_ranking_link(const fer_ranking *self, int i)
{
    const floe_fer_request *request = &self->entries[i].request;
    const bool usual = floe_channel_is_plain_awgn(request->channel);
    link_text result;
    snprintf(result.text, sizeof result.text, "%.20s%s%.26s",
             floe_decoder_describe(request->decoder).text, usual ? "" : " ",
             usual ? "" : floe_channel_describe(request->channel).text);
    return result;
}
