#include "store/drafts.h"

#include <pthread.h>
#include <signal.h>
#include <time.h>

#include "base/memory.h"
#include "store/sql/columns.h"
#include "store/sql/owner_lock.h"

enum {
    /* The rest between writes, so that a held key does not keep the catalogue locked. */
    REST_NANOSECONDS = 250000000,
    NANOSECONDS = 1000000000,
};

struct draft_keeper {
    pthread_t thread;
    bool has_thread;

    pthread_mutex_t mutex;
    pthread_cond_t changed;
    draft next;
    uint64_t posted, written; /* counts of posts */
    int waiting;              /* callers of flush */
    bool stopping;
    floe_error outcome; /* of the latest write */

    /* The thread's own. */
    char *path;
    catalogue *into;
    int64_t id; /* 0 until the first draft is written */
    owner_lock claim;
};

static void draft_clear(draft *self)
{
    record_destroy(self->edit);
    free(self->pins);
    *self = (draft){0};
}

static char *tags_text(const record *edit)
{
    json_t *tags = json_array();
    for (int t = 0; t < edit->tag_count; t++)
        json_array_append_new(tags, json_string(edit->tags[t]));
    return json_column_text(tags);
}

/* An `id` of 0 takes a new one. */
static int64_t put_row(catalogue *into, int64_t id, const draft *from)
{
    const record *edit = from->edit;
    record_columns columns = record_columns_of(edit);
    char *tags = tags_text(edit);
    char *pins = pins_column_text(from->pins, edit->design->length);
    id = sql_insert(into,
                    "REPLACE INTO drafts (id, written, name, note, tags, pins, " RECORD_COLUMNS ")"
                    " VALUES (nullif(?, 0), ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                    WITH(INTEGER(id), INTEGER(sql_now()), TEXT(edit->name), TEXT(edit->note),
                         TEXT(tags), TEXT(pins), RECORD_VALUES(columns)));
    free(pins);
    free(tags);
    record_columns_free(&columns);
    return id;
}

static bool write_draft(draft_keeper *self, const draft *next, floe_error *error)
{
    if (!next->edit)
        return !self->id || drafts_discard(self->into, self->id, error);
    if (!floe_design_check(next->edit->design, error))
        return false;
    if (!self->into)
        self->into = catalogue_open(self->path, CATALOGUE_CREATE, error);
    if (!self->into)
        return false;
    sql_begin_write(self->into);
    const int64_t id = put_row(self->into, self->id, next);
    if (id && !self->id)
        self->claim = owner_lock_take(self->into, OWNER_OF_DRAFT, id);
    sql_keep_generation(self->into);
    const bool ok = sql_end(self->into, error);
    if (ok)
        self->id = id;
    else if (!self->id)
        owner_lock_release(&self->claim);
    return ok;
}

/* These two are called with the mutex held. */
static void write_next(draft_keeper *self)
{
    draft next = self->next;
    self->next = (draft){0};
    const uint64_t posted = self->posted;
    pthread_mutex_unlock(&self->mutex);
    floe_error outcome = {0};
    write_draft(self, &next, &outcome);
    draft_clear(&next);
    pthread_mutex_lock(&self->mutex);
    self->outcome = outcome;
    self->written = posted;
    pthread_cond_broadcast(&self->changed);
}

static void rest(draft_keeper *self)
{
    struct timespec until;
    clock_gettime(CLOCK_MONOTONIC, &until);
    until.tv_sec += (until.tv_nsec + REST_NANOSECONDS) / NANOSECONDS;
    until.tv_nsec = (until.tv_nsec + REST_NANOSECONDS) % NANOSECONDS;
    while (!self->stopping && !self->waiting)
        if (pthread_cond_timedwait(&self->changed, &self->mutex, &until) != 0)
            break;
}

static void *keep(void *argument)
{
    draft_keeper *self = argument;
    pthread_mutex_lock(&self->mutex);
    while (!self->stopping || self->written < self->posted) {
        if (self->written == self->posted) {
            pthread_cond_wait(&self->changed, &self->mutex);
            continue;
        }
        write_next(self);
        rest(self);
    }
    pthread_mutex_unlock(&self->mutex);
    return NULL;
}

draft_keeper *draft_keeper_start(const char *path)
{
    draft_keeper *self = FLOE_NEW(draft_keeper, 1);
    self->path = path ? floe_strdup(path) : catalogue_default_path();
    pthread_mutex_init(&self->mutex, NULL);
    pthread_condattr_t monotonic;
    pthread_condattr_init(&monotonic);
    pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
    pthread_cond_init(&self->changed, &monotonic);
    pthread_condattr_destroy(&monotonic);
    /* Signals are for the screen's thread. */
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    self->has_thread = pthread_create(&self->thread, NULL, keep, self) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return self;
}

void draft_keeper_post(draft_keeper *self, const record *edit, const floe_pin *pins)
{
    const draft next = {
        .edit = edit ? record_copy(edit) : NULL,
        .pins = edit && pins ? FLOE_COPY(floe_pin, pins, edit->design->length) : NULL,
    };
    pthread_mutex_lock(&self->mutex);
    draft_clear(&self->next);
    self->next = next;
    self->posted++;
    if (!self->has_thread)
        write_next(self);
    pthread_cond_broadcast(&self->changed);
    pthread_mutex_unlock(&self->mutex);
}

bool draft_keeper_flush(draft_keeper *self, floe_error *error)
{
    pthread_mutex_lock(&self->mutex);
    self->waiting++;
    pthread_cond_broadcast(&self->changed);
    while (self->written < self->posted)
        pthread_cond_wait(&self->changed, &self->mutex);
    self->waiting--;
    pthread_mutex_unlock(&self->mutex);
    return draft_keeper_is_well(self, error);
}

bool draft_keeper_is_well(draft_keeper *self, floe_error *error)
{
    pthread_mutex_lock(&self->mutex);
    const bool well = self->outcome.kind == FLOE_OK;
    if (!well && error)
        *error = self->outcome;
    pthread_mutex_unlock(&self->mutex);
    return well;
}

void draft_keeper_stop(draft_keeper *self)
{
    if (!self)
        return;
    pthread_mutex_lock(&self->mutex);
    self->stopping = true;
    pthread_cond_broadcast(&self->changed);
    pthread_mutex_unlock(&self->mutex);
    if (self->has_thread)
        pthread_join(self->thread, NULL);
    owner_lock_release(&self->claim);
    catalogue_close(self->into);
    pthread_cond_destroy(&self->changed);
    pthread_mutex_destroy(&self->mutex);
    free(self->path);
    free(self);
}

static void read_draft(const sql_rows *row, draft_list *list)
{
    record *edit = column_record(row, 6);
    if (!edit)
        return;
    record_set_text(&edit->name, sql_text(row, 2));
    record_set_text(&edit->note, sql_text(row, 3));
    json_t *tags = column_json(row, 4);
    for (size_t t = 0; t < json_array_size(tags); t++)
        if (json_is_string(json_array_get(tags, t)))
            record_add_tag(edit, json_string_value(json_array_get(tags, t)));
    json_decref(tags);
    list->drafts = FLOE_RESIZE(draft, list->drafts, list->count + 1);
    list->drafts[list->count++] = (draft){
        sql_integer(row, 0), edit, column_pins(row, 5, edit->design->length), sql_integer(row, 1)};
}

bool drafts_orphans(catalogue *self, draft_list *orphans, floe_error *error)
{
    *orphans = (draft_list){0};
    sql_begin_read(self);
    sql_rows rows = sql_query(self,
                              "SELECT id, written, name, note, tags, pins, " RECORD_COLUMNS
                              " FROM drafts ORDER BY written DESC",
                              NULL);
    while (sql_next(&rows))
        if (!owner_is_alive(self, OWNER_OF_DRAFT, sql_integer(&rows, 0)))
            read_draft(&rows, orphans);
    if (sql_end(self, error))
        return true;
    draft_list_free(orphans);
    return false;
}

void draft_list_free(draft_list *list)
{
    for (int d = 0; d < list->count; d++)
        draft_clear(&list->drafts[d]);
    free(list->drafts);
    *list = (draft_list){0};
}

bool drafts_discard(catalogue *self, int64_t id, floe_error *error)
{
    sql_begin_write(self);
    sql_run(self, "DELETE FROM drafts WHERE id = ?", WITH(INTEGER(id)));
    sql_keep_generation(self);
    return sql_end(self, error);
}
