/*
 * A listing is an array of revision ids. Making it takes no join and no sort, which would be slow
 * with many designs: each part of the filter scans one table or index and marks what it finds, and
 * then the index that is in the wanted order is scanned for the ids that have every mark.
 */
#include "store/listing.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "bounds/figures.h"
#include "store/sql/columns.h"
#include "store/sql/design_rows.h"

/* ---- The terms of a filter, whose syntax is in listing.h ---- */

typedef enum {
    TERM_WORD,
    TERM_TAG,
    TERM_LENGTH,
    TERM_DIMENSION,
    TERM_EBN0, /* those from here on each take a scan of their own */
    TERM_LIST,
    TERM_FER,
    TERM_FIGURE,
} term_kind;

typedef struct {
    term_kind kind;
    const char *text;      /* a word in lower case, or a tag */
    floe_figure_id figure; /* with TERM_FIGURE */
    double least, most;    /* both included: the number, or the figure_rank of a figure */
} filter_term;

typedef struct {
    filter_term *terms;
    int count;
    char *texts; /* what the terms point into */
} filter_terms;

/* Cuts the next term out of `*rest`, in place and without its quotes. NULL at the end. */
static char *next_term(char **rest, bool *starts_quoted)
{
    char *at = *rest + strspn(*rest, " \t");
    if (!*at)
        return NULL;
    *starts_quoted = *at == '"';
    char *term = at;
    char *end = at;
    for (bool quoted = false; *at && (quoted || !strchr(" \t", *at)); at++) {
        if (*at == '"')
            quoted = !quoted;
        else
            *end++ = *at;
    }
    *rest = *at ? at + 1 : at;
    *end = '\0';
    return term;
}

static bool read_key(const char *text, size_t size, filter_term *term)
{
    char key[32] = "";
    if (size >= sizeof key)
        return false;
    memcpy(key, text, size);
    static const char *const keys[] = {
        [TERM_TAG] = "tag",   [TERM_LENGTH] = "N", [TERM_DIMENSION] = "K",
        [TERM_EBN0] = "ebn0", [TERM_LIST] = "L",   [TERM_FER] = "fer"};
    for (term->kind = TERM_TAG; term->kind < TERM_FIGURE; term->kind++)
        if (strcasecmp(key, keys[term->kind]) == 0)
            return true;
    return floe_figure_parse(key, &term->figure, NULL);
}

static bool read_range(const char *sign, const char *value, filter_term *term)
{
    char *end = NULL;
    const long double number = strtold(value, &end);
    if (*end || isnan(number))
        return false;
    const double limit = term->kind == TERM_FIGURE ? figure_rank(number) : (double)number;
    const bool included = value[-1] == '=';
    term->least = *sign == '<' ? -HUGE_VAL : included ? limit : nextafter(limit, HUGE_VAL);
    term->most = *sign == '>' ? HUGE_VAL : included ? limit : nextafter(limit, -HUGE_VAL);
    return true;
}

/* A comparison that is still being typed becomes the empty word, which everything has. */
static bool read_comparison(const char *text, filter_term *term)
{
    const char *sign = text + strcspn(text, "<=>");
    if (!*sign || !read_key(text, (size_t)(sign - text), term))
        return false;
    term->text = sign + (sign[0] != '=' && sign[1] == '=' ? 2 : 1);
    if (!*term->text) {
        term->kind = TERM_WORD;
        return true;
    }
    return term->kind == TERM_TAG ? *sign == '=' : read_range(sign, term->text, term);
}

/* As SQL's lower() does, whatever the locale. */
static char *lowered(char *text)
{
    for (char *at = text; *at; at++)
        if (*at >= 'A' && *at <= 'Z')
            *at += 'a' - 'A';
    return text;
}

static filter_terms filter_parse(const char *filter)
{
    filter_terms parsed = {.texts = floe_strdup(filter)};
    char *rest = parsed.texts;
    bool is_word = false;
    for (char *text; (text = next_term(&rest, &is_word));) {
        filter_term term = {0};
        if (is_word || !read_comparison(text, &term))
            term = (filter_term){.kind = TERM_WORD, .text = lowered(text)};
        parsed.terms = FLOE_RESIZE(filter_term, parsed.terms, parsed.count + 1);
        parsed.terms[parsed.count++] = term;
    }
    return parsed;
}

static void filter_free(filter_terms *filter)
{
    free(filter->terms);
    free(filter->texts);
}

/* ---- The listing ---- */

struct listing {
    catalogue *from;
    revision_id *rows;
    int count;
};

/* More saves than any catalogue has seen. */
#define MOST_ID ((int64_t)1 << 28)

typedef struct {
    int *passed; /* by id: how many scans in a row have found it */
    int64_t size;
    int scans;
    int survivors; /* found by every scan */
} sieve;

static const char *const key_names[] = {"name", "date", "N", "K", "ebn0", "L", "precoder", "fer"};

static const char *const order_queries[] = {
    [LISTING_BY_NAME] = "SELECT latest FROM designs ORDER BY name COLLATE NOCASE, latest",
    [LISTING_BY_DATE] = "SELECT latest FROM designs ORDER BY saved, latest",
    [LISTING_BY_LENGTH] = "SELECT latest FROM designs ORDER BY length, dimension, latest",
    [LISTING_BY_DIMENSION] = "SELECT latest FROM designs ORDER BY dimension, length, latest",
    [LISTING_BY_PRECODER] = "SELECT id FROM revisions ORDER BY precoder, id",
};

bool listing_order_parse(const char *text, listing_order *order, floe_error *error)
{
    *order = (listing_order){.descending = text[0] == '-'};
    const char *key = text + order->descending;
    for (; order->key < LISTING_BY_FIGURE; order->key++)
        if (strcasecmp(key, key_names[order->key]) == 0)
            return true;
    return floe_figure_parse(key, &order->figure, NULL) ||
           FLOE_FAIL(
               error, FLOE_ERROR_USAGE,
               "designs cannot be sorted by '%.40s'; give name, date, N, K, ebn0, L, precoder, fer "
               "or a figure such as d_apx or tsb",
               key);
}

static bool has_survived(const sieve *marks, int64_t id)
{
    return id > 0 && id < marks->size && marks->passed[id] == marks->scans;
}

/* For ids up to the one that `last_query` gives. */
static sieve sieve_create(catalogue *from, const char *last_query)
{
    int64_t last = sql_lookup(from, last_query, NULL);
    if (last < 0 || last > MOST_ID) {
        sql_damaged(from, "a row's number is out of range");
        last = 0;
    }
    return (sieve){.passed = FLOE_NEW(int, last + 1), .size = last + 1};
}

static void mark(sieve *marks, int64_t id)
{
    if (has_survived(marks, id)) {
        marks->passed[id]++;
        marks->survivors++;
    }
}

static void sift(sieve *marks, sql_rows ids)
{
    marks->survivors = 0;
    while (sql_next(&ids))
        mark(marks, sql_integer(&ids, 0));
    marks->scans++;
}

static sql_rows by_rank(catalogue *from, floe_figure_id figure, double least, double most)
{
    return sql_query(from,
                     "SELECT revision FROM figures WHERE key = ? AND rank BETWEEN ? AND ?"
                     " ORDER BY rank",
                     WITH(TEXT(floe_figure_about(figure)->key), REAL(least), REAL(most)));
}

/* `key` is LISTING_BY_EBN0 or LISTING_BY_LIST. */
static sql_rows by_setting(catalogue *from, listing_key key, double least, double most)
{
    static const char by_ebn0[] = "SELECT id FROM revisions WHERE " REVISION_EBN0
                                  " BETWEEN ? AND ? ORDER BY " REVISION_EBN0 ", id";
    static const char by_list[] = "SELECT id FROM revisions WHERE " REVISION_LIST
                                  " BETWEEN ? AND ? ORDER BY " REVISION_LIST ", id";
    return sql_query(from, key == LISTING_BY_EBN0 ? by_ebn0 : by_list,
                     WITH(REAL(least), REAL(most)));
}

typedef struct {
    revision_choice choice;
    const sieve *marks;
} survivor_choice;

static bool wants_survivor(const revision_choice *self, revision_id revision)
{
    return has_survived(((const survivor_choice *)self)->marks, revision);
}

static rated_revisions rated_survivors(catalogue *from, const sieve *marks)
{
    const survivor_choice survivors = {{wants_survivor}, marks};
    return design_rates_ranked(from, &survivors.choice);
}

static void sift_by_fer(catalogue *from, sieve *marks, double least, double most)
{
    const rated_revisions rated = rated_survivors(from, marks);
    marks->survivors = 0;
    for (int r = 0; r < rated.count; r++)
        if (rated.revisions[r].fer >= least && rated.revisions[r].fer <= most)
            mark(marks, rated.revisions[r].revision);
    marks->scans++;
    free(rated.revisions);
}

/* Without the words, an index that is far smaller than the table serves. */
static sql_rows all_designs(catalogue *from, const filter_terms *filter)
{
    for (int t = 0; t < filter->count; t++)
        if (filter->terms[t].kind == TERM_WORD)
            return sql_query(from, "SELECT latest, id, length, dimension, words FROM designs",
                             NULL);
    return sql_query(from, "SELECT latest, id, length, dimension FROM designs", NULL);
}

/* `design` is a row of all_designs. */
static bool meets_term(const filter_term *term, const sql_rows *design, const sieve *tagged)
{
    if (term->kind == TERM_WORD)
        return strstr(sql_text(design, 4), term->text);
    if (term->kind == TERM_TAG)
        return has_survived(tagged, sql_integer(design, 1));
    if (term->kind >= TERM_EBN0)
        return true;
    const double number = (double)sql_integer(design, term->kind == TERM_LENGTH ? 2 : 3);
    return number >= term->least && number <= term->most;
}

/* The first scan, for the terms on words, tags and sizes. */
static void sift_designs(catalogue *from, const filter_terms *filter, sieve *marks)
{
    sieve tagged = sieve_create(from, "SELECT max(id) FROM designs");
    for (int t = 0; t < filter->count; t++)
        if (filter->terms[t].kind == TERM_TAG)
            sift(&tagged, sql_query(from, "SELECT design FROM tags WHERE tag = ?",
                                    WITH(TEXT(filter->terms[t].text))));
    for (sql_rows designs = all_designs(from, filter); sql_next(&designs);) {
        int met = 0;
        while (met < filter->count && meets_term(&filter->terms[met], &designs, &tagged))
            met++;
        if (met == filter->count)
            mark(marks, sql_integer(&designs, 0));
    }
    marks->scans++;
    free(tagged.passed);
}

static sieve apply_filter(catalogue *from, const filter_terms *filter)
{
    sieve marks = sieve_create(from, "SELECT max(id) FROM revisions");
    sift_designs(from, filter, &marks);
    for (int t = 0; t < filter->count && marks.survivors; t++) {
        const filter_term *term = &filter->terms[t];
        if (term->kind == TERM_FIGURE)
            sift(&marks, by_rank(from, term->figure, term->least, term->most));
        else if (term->kind == TERM_FER)
            sift_by_fer(from, &marks, term->least, term->most);
        else if (term->kind == TERM_EBN0 || term->kind == TERM_LIST)
            sift(&marks,
                 by_setting(from, term->kind == TERM_EBN0 ? LISTING_BY_EBN0 : LISTING_BY_LIST,
                            term->least, term->most));
    }
    return marks;
}

static void append(listing *self, sieve *marks, revision_id id)
{
    if (has_survived(marks, id)) {
        marks->passed[id] = 0;
        self->rows[self->count++] = id;
    }
}

/* Appends the survivors in the order of `rows`, each once. */
static void gather(listing *self, sieve *marks, sql_rows rows)
{
    while (self->count < marks->survivors && sql_next(&rows))
        append(self, marks, sql_integer(&rows, 0));
}

static void gather_by_fer(listing *self, sieve *marks)
{
    const rated_revisions rated = rated_survivors(self->from, marks);
    for (int r = 0; r < rated.count; r++)
        append(self, marks, rated.revisions[r].revision);
    free(rated.revisions);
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
    self->rows = FLOE_NEW(revision_id, marks->survivors);
    if (order.key == LISTING_BY_FER)
        gather_by_fer(self, marks);
    else if (order.key == LISTING_BY_FIGURE)
        gather(self, marks, by_rank(self->from, order.figure, -HUGE_VAL, HUGE_VAL));
    else if (order.key == LISTING_BY_EBN0 || order.key == LISTING_BY_LIST)
        gather(self, marks, by_setting(self->from, order.key, -HUGE_VAL, HUGE_VAL));
    else
        gather(self, marks, sql_query(self->from, order_queries[order.key], NULL));
    if (order.descending)
        reverse(self);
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
    design_rates_fill(self->from, page);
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
