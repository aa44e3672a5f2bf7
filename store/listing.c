/*
 * A listing is an array of revision ids. Making it takes no join and no sort, which would be slow
 * with many designs: each part of the filter scans one table or index and marks what it finds, and
 * then the index that is in the wanted order is scanned for the ids that have every mark.
 */
#include "store/listing.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "store/filter.h"
#include "store/sql/connection.h"
#include "store/sql/design_rows.h"

struct listing {
    catalogue *from;
    revision_id *rows;
    int count;
};

/* More saves than any catalogue has seen. */
#define MOST_REVISION_ID ((revision_id)1 << 28)

typedef struct {
    int *passed; /* by revision id: how many scans in a row have found it */
    revision_id size;
    int scans;
    int survivors; /* found by every scan */
} sieve;

static const char *const key_names[] = {"name", "date", "N", "K"};

static const char *const order_queries[] = {
    [LISTING_BY_NAME] = "SELECT latest FROM designs ORDER BY name COLLATE NOCASE, latest",
    [LISTING_BY_DATE] = "SELECT latest FROM designs ORDER BY saved, latest",
    [LISTING_BY_LENGTH] = "SELECT latest FROM designs ORDER BY length, dimension, latest",
    [LISTING_BY_DIMENSION] = "SELECT latest FROM designs ORDER BY dimension, length, latest",
};

bool listing_order_parse(const char *text, listing_order *order, floe_error *error)
{
    *order = (listing_order){.descending = text[0] == '-'};
    const char *key = text + order->descending;
    for (; order->key < LISTING_BY_FIGURE; order->key++)
        if (strcasecmp(key, key_names[order->key]) == 0)
            return true;
    return floe_figure_parse(key, &order->figure, NULL) ||
           FLOE_FAIL(error, FLOE_ERROR_USAGE,
                     "designs cannot be sorted by '%.40s'; give name, date, N, K or a figure such "
                     "as d_apx or tsb",
                     key);
}

static bool has_survived(const sieve *marks, revision_id id)
{
    return id > 0 && id < marks->size && marks->passed[id] == marks->scans;
}

static bool meets_terms(const filter_terms *filter, const sql_rows *design)
{
    for (int t = 0; t < filter->count; t++) {
        const filter_term *term = &filter->terms[t];
        if (term->kind == TERM_WORD && !strstr(sql_text(design, 3), term->text))
            return false;
        if (term->kind == TERM_LENGTH || term->kind == TERM_DIMENSION) {
            const double number = (double)sql_integer(design, term->kind == TERM_LENGTH ? 1 : 2);
            if (number < term->least || number > term->most)
                return false;
        }
    }
    return true;
}

/* `filter` is NULL where the query has done the choosing. */
static void sift(sieve *marks, sql_rows rows, const filter_terms *filter)
{
    marks->survivors = 0;
    while (sql_next(&rows)) {
        const revision_id id = sql_integer(&rows, 0);
        if (has_survived(marks, id) && (!filter || meets_terms(filter, &rows))) {
            marks->passed[id]++;
            marks->survivors++;
        }
    }
    marks->scans++;
}

static sql_rows by_rank(catalogue *from, floe_figure_id figure, double least, double most)
{
    return sql_query(from,
                     "SELECT revision FROM figures WHERE key = ? AND rank BETWEEN ? AND ?"
                     " ORDER BY rank",
                     WITH(TEXT(floe_figure_about(figure)->key), REAL(least), REAL(most)));
}

static sql_rows by_tag(catalogue *from, const char *tag)
{
    return sql_query(from, "SELECT latest FROM tags JOIN designs ON id = design WHERE tag = ?",
                     WITH(TEXT(tag)));
}

static sieve apply_filter(catalogue *from, const filter_terms *filter)
{
    revision_id last = sql_lookup(from, "SELECT max(id) FROM revisions", NULL);
    if (last < 0 || last > MOST_REVISION_ID) {
        sql_damaged(from, "a revision's number is out of range");
        last = 0;
    }
    sieve marks = {.passed = FLOE_NEW(int, last + 1), .size = last + 1};
    const char *designs = filter->count ? "SELECT latest, length, dimension, words FROM designs"
                                        : "SELECT latest FROM designs";
    sift(&marks, sql_query(from, designs, NULL), filter);
    for (int t = 0; t < filter->count && marks.survivors; t++) {
        const filter_term *term = &filter->terms[t];
        if (term->kind == TERM_TAG)
            sift(&marks, by_tag(from, term->text), NULL);
        if (term->kind == TERM_FIGURE)
            sift(&marks, by_rank(from, term->figure, term->least, term->most), NULL);
    }
    return marks;
}

/* Appends the survivors in the order of `rows`, each once. */
static void gather(listing *self, sieve *marks, sql_rows rows)
{
    while (self->count < marks->survivors && sql_next(&rows)) {
        const revision_id id = sql_integer(&rows, 0);
        if (has_survived(marks, id)) {
            marks->passed[id] = 0;
            self->rows[self->count++] = id;
        }
    }
}

static void reverse(listing *self)
{
    for (int low = 0, high = self->count - 1; low < high; low++, high--) {
        const revision_id id = self->rows[low];
        self->rows[low] = self->rows[high];
        self->rows[high] = id;
    }
}

static void arrange(listing *self, sieve *marks, listing_order order)
{
    const bool by_figure = order.key == LISTING_BY_FIGURE;
    self->rows = FLOE_NEW(revision_id, marks->survivors);
    gather(self, marks,
           by_figure ? by_rank(self->from, order.figure, -HUGE_VAL, HUGE_VAL)
                     : sql_query(self->from, order_queries[order.key], NULL));
    if (order.descending)
        reverse(self);
    if (by_figure)
        gather(self, marks, sql_query(self->from, order_queries[LISTING_BY_NAME], NULL));
}

listing *listing_open(catalogue *from, const char *filter, listing_order order, floe_error *error)
{
    listing *self = FLOE_NEW(listing, 1);
    self->from = from;
    filter_terms terms = filter_parse(filter);
    sql_begin_read(from);
    sieve marks = apply_filter(from, &terms);
    arrange(self, &marks, order);
    free(marks.passed);
    filter_free(&terms);
    if (sql_end(from, error))
        return self;
    listing_close(self);
    return NULL;
}

void listing_close(listing *self)
{
    if (self)
        free(self->rows);
    free(self);
}

int listing_count(const listing *self)
{
    return self->count;
}

bool listing_page(listing *self, int first, int count, design_entries *page, floe_error *error)
{
    *page = (design_entries){0};
    sql_begin_read(self->from);
    for (int row = FLOE_MAX(first, 0); row < self->count && row - first < count; row++)
        design_rows_read(self->from, self->rows[row], page);
    if (sql_end(self->from, error))
        return true;
    design_entries_free(page);
    return false;
}

int listing_find(listing *self, const char *name)
{
    sql_begin_read(self->from);
    const revision_id id =
        sql_lookup(self->from, "SELECT latest FROM designs WHERE name = ?", WITH(TEXT(name)));
    sql_end(self->from, NULL);
    for (int row = 0; row < self->count; row++)
        if (self->rows[row] == id)
            return row;
    return -1;
}
