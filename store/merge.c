#include "store/merge.h"

#include "base/memory.h"
#include "store/escape.h"
#include "store/list_fronts.h"
#include "store/sql/columns.h"
#include "store/sql/connection.h"
#include "store/sql/design_rows.h"
#include "store/sql/front_rows.h"
#include "store/sql/result_rows.h"
#include "store/sql/schema.h"

/* ---- What the parts share. Each runs inside a transaction on both catalogues ---- */

typedef struct {
    catalogue *ours, *theirs;
    merge_report *report;
    floe_progress *progress;
    int64_t steps, done; /* designs, fronts and codes */
} merging;

/* Counts a step. False after a failure on either side, or when the user cancels. */
static bool merging_goes_on(merging *self)
{
    if (!floe_report(self->progress, (double)self->done++ / (double)self->steps, "merging"))
        SQL_FAIL(self->ours, FLOE_ERROR_CANCELLED, "cancelled; nothing was merged");
    return sql_ok(self->ours) && sql_ok(self->theirs);
}

/* `name` if it is free here; else one that is free on both sides, which is reported. */
static char *merging_choose_name(merging *self, const char *name, bool is_front)
{
    const char *taken = is_front ? FRONT_BY_NAME : DESIGN_BY_NAME;
    if (!sql_lookup(self->ours, taken, WITH(TEXT(name))))
        return floe_strdup(name);
    char *chosen = NULL;
    int number = 2;
    do {
        free(chosen);
        chosen = name_numbered(name, number++);
    } while (sql_lookup(self->ours, taken, WITH(TEXT(chosen))) ||
             sql_lookup(self->theirs, taken, WITH(TEXT(chosen))));
    merge_report *report = self->report;
    report->renamings = FLOE_RESIZE(merge_renaming, report->renamings, report->renaming_count + 1);
    report->renamings[report->renaming_count++] =
        (merge_renaming){is_front, floe_strdup(name), floe_strdup(chosen)};
    return chosen;
}

/* ---- Designs ---- */

/*
 * Each of their designs is set against its counterpart here: the design that holds one of its
 * revisions, by uid, which outlasts a rename; or else the one of its name, if that ever held the
 * same content. With no counterpart it comes in whole.
 *
 * Their revisions after the last shared one are new work. It goes on top if ours has not moved
 * since; if both sides have moved, it comes in under a name of its own.
 */

typedef struct {
    revision_id id;   /* on their side */
    revision_id copy; /* ours that has its uid, or 0 */
    record_columns columns;
} their_revision;

typedef struct {
    const char *name;
    their_revision *revisions; /* the oldest first */
    int count;
} their_design;

static their_design read_design(merging *self, design_id id, const char *name)
{
    their_design design = {.name = name};
    sql_rows rows = sql_query(self->theirs,
                              "SELECT id, uid, " RECORD_COLUMNS
                              " FROM revisions WHERE design = ? ORDER BY position",
                              WITH(INTEGER(id)));
    while (sql_next(&rows)) {
        record *checked = column_record(&rows, 2);
        if (!checked)
            break;
        design.revisions = FLOE_RESIZE(their_revision, design.revisions, design.count + 1);
        design.revisions[design.count++] =
            (their_revision){sql_integer(&rows, 0),
                             sql_lookup(self->ours, "SELECT id FROM revisions WHERE uid = ?",
                                        WITH(TEXT(sql_text(&rows, 1)))),
                             record_columns_of(checked)};
        record_destroy(checked);
    }
    if (!design.count || !name_check(name, "name", NULL))
        sql_damaged(self->theirs, "a design has no revision or no sound name");
    return design;
}

/* The latest revision of `design` with this content, or 0. */
static revision_id find_content(merging *self, design_id design, const their_revision *revision)
{
    return sql_lookup(self->ours,
                      "SELECT id FROM revisions WHERE design = ?"
                      " AND (" RECORD_COLUMNS ") IS (?, ?, ?, ?, ?, ?, ?) ORDER BY position DESC",
                      WITH(INTEGER(design), RECORD_VALUES(revision->columns)));
}

/* Sets `shared` to the last of their revisions that the counterpart has, or to -1. */
static design_id find_counterpart(merging *self, const their_design *design, int *shared)
{
    for (*shared = design->count - 1; *shared >= 0; --*shared)
        if (design->revisions[*shared].copy)
            return sql_lookup(self->ours, "SELECT design FROM revisions WHERE id = ?",
                              WITH(INTEGER(design->revisions[*shared].copy)));
    const design_id namesake = design_rows_find(self->ours, design->name);
    for (*shared = design->count - 1; *shared >= 0; --*shared)
        if (namesake && find_content(self, namesake, &design->revisions[*shared]))
            return namesake;
    return 0;
}

static void copy_revision(merging *self, const their_revision *revision, design_id design,
                          int64_t position)
{
    sql_rows row =
        sql_query(self->theirs,
                  "SELECT uid, saved, dimension, " RECORD_COLUMNS " FROM revisions WHERE id = ?",
                  WITH(INTEGER(revision->id)));
    if (!sql_next(&row))
        return;
    const revision_id copy = sql_insert_row(
        self->ours,
        "INSERT INTO revisions (design, position, uid, saved, dimension, " RECORD_COLUMNS ")"
        " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        WITH(INTEGER(design), INTEGER(position)), &row, 0);
    sql_rows figures =
        sql_query(self->theirs, "SELECT key, status, number, rank FROM figures WHERE revision = ?",
                  WITH(INTEGER(revision->id)));
    while (sql_next(&figures))
        sql_insert_row(self->ours,
                       "INSERT INTO figures (revision, key, status, number, rank)"
                       " VALUES (?, ?, ?, ?, ?)",
                       WITH(INTEGER(copy)), &figures, 0);
    self->report->revisions++;
}

/* Puts what is missing of their first `count` revisions behind all of ours. */
static void add_past(merging *self, const their_design *design, int count, design_id into)
{
    for (int r = count - 1; r >= 0; r--) {
        const their_revision *revision = &design->revisions[r];
        if (!revision->copy && !find_content(self, into, revision))
            copy_revision(self, revision, into,
                          sql_lookup(self->ours,
                                     "SELECT min(position) - 1 FROM revisions WHERE design = ?",
                                     WITH(INTEGER(into))));
    }
}

static design_id add_design(merging *self, const char *name)
{
    char *chosen = merging_choose_name(self, name, false);
    const design_id design = design_rows_create(self->ours, chosen);
    free(chosen);
    self->report->designs++;
    return design;
}

/*
 * Where their new work starts, if it can go on top of `ours`; else -1. That is after the revision
 * which is our latest, or which has its content; and at the end if we have held their latest.
 */
static int find_new_work(merging *self, const their_design *design, int shared, design_id ours)
{
    const revision_id latest =
        sql_lookup(self->ours, "SELECT latest FROM designs WHERE id = ?", WITH(INTEGER(ours)));
    if (design->revisions[shared].copy == latest)
        return shared + 1;
    if (find_content(self, ours, &design->revisions[design->count - 1]))
        return design->count;
    for (int r = design->count - 1; r >= shared; r--)
        if (find_content(self, ours, &design->revisions[r]) == latest)
            return r + 1;
    return -1;
}

/* Returns the design of ours that now stands for theirs. */
static design_id merge_revisions(merging *self, const their_design *design)
{
    int shared = 0;
    design_id into = find_counterpart(self, design, &shared);
    int new_work = into ? find_new_work(self, design, shared, into) : -1;
    if (new_work < 0) {
        into = add_design(self, design->name);
        new_work = shared + 1;
    }
    for (int r = new_work; r < design->count; r++)
        copy_revision(self, &design->revisions[r], into,
                      design_rows_next_position(self->ours, into));
    add_past(self, design, new_work, into);
    return into;
}

static bool merge_annotations(merging *self, design_id theirs, const char *note, design_id ours)
{
    char *text = utf8_mended(note);
    bool changed = design_rows_add_note(self->ours, ours, text);
    free(text);
    sql_rows tags =
        sql_query(self->theirs, "SELECT tag FROM tags WHERE design = ?", WITH(INTEGER(theirs)));
    while (sql_next(&tags)) {
        if (!name_check(sql_text(&tags, 0), "tag", NULL))
            sql_damaged(self->theirs, "a tag is not sound");
        changed |= design_rows_add_tag(self->ours, ours, sql_text(&tags, 0));
    }
    return changed;
}

static void merge_design(merging *self, design_id id, const char *name, const char *note)
{
    const merge_report before = *self->report;
    their_design design = read_design(self, id, name);
    if (design.count) {
        const design_id into = merge_revisions(self, &design);
        const bool annotated = merge_annotations(self, id, note, into);
        self->report->annotated += annotated && self->report->designs == before.designs;
        if (annotated || self->report->revisions > before.revisions)
            design_rows_refresh(self->ours, into);
    }
    for (int r = 0; r < design.count; r++)
        record_columns_free(&design.revisions[r].columns);
    free(design.revisions);
}

static void merge_designs(merging *self)
{
    sql_rows rows = sql_query(self->theirs, "SELECT id, name, note FROM designs ORDER BY id", NULL);
    while (sql_next(&rows) && merging_goes_on(self))
        merge_design(self, sql_integer(&rows, 0), sql_text(&rows, 1), sql_text(&rows, 2));
}

/* ---- Fronts, results and the whole ---- */

#define FRONT_CONTENT "length, dimension, settings, search, pins"
#define POINT_COLUMNS "max_d, d_apx, tsb, sc_upper, floor, radius, gap, info"
#define RUN_COUNTS "frames, frame_errors, bit_errors, ml_errors, effort, seconds"
#define RUN_COLUMNS "uid, decoder, channel, level, ebn0, seed, first_frame, started, " RUN_COUNTS
#define ESTIMATE_COLUMNS                                                                           \
    "uid, decoder, channel, level, ebn0, seed, precision, started, " ESTIMATE_FIGURES              \
    ", undetected_precision"

/* Whether `whole` has every point of `part`, with the same set. */
static bool has_points_of(catalogue *whole, front_id whole_id, catalogue *part, front_id part_id)
{
    sql_rows points = sql_query(part, "SELECT max_d, info FROM front_points WHERE front = ?",
                                WITH(INTEGER(part_id)));
    while (sql_next(&points))
        if (!sql_lookup(
                whole, "SELECT 1 FROM front_points WHERE (front, max_d, info) = (?, ?, ?)",
                WITH(INTEGER(whole_id), REAL(sql_real(&points, 0)), TEXT(sql_text(&points, 1)))))
            return false;
    points = sql_query(part, "SELECT " LIST_POINT_COLUMNS " FROM list_points WHERE front = ?",
                       WITH(INTEGER(part_id)));
    while (sql_next(&points))
        if (!sql_lookup(whole,
                        "SELECT 1 FROM list_points WHERE (front, list, rates, info, expressions)"
                        " IS (?, ?, ?, ?, ?)",
                        WITH(INTEGER(whole_id), INTEGER(sql_integer(&points, 0)),
                             TEXT(sql_text(&points, 1)), TEXT(sql_text(&points, 5)),
                             TEXT(sql_is_null(&points, 7) ? NULL : sql_text(&points, 7)))))
            return false;
    return true;
}

/* The same search: by its uid, or run on both sides under one name, as the starter fronts are. */
static front_id find_front(merging *self, const sql_rows *front)
{
    const front_id copy = sql_lookup(self->ours, "SELECT id FROM fronts WHERE uid = ?",
                                     WITH(TEXT(sql_text(front, 2))));
    if (copy)
        return copy;
    const front_id theirs = sql_integer(front, 0);
    const front_id twin = sql_lookup(
        self->ours, "SELECT id FROM fronts WHERE (name, " FRONT_CONTENT ") IS (?, ?, ?, ?, ?, ?)",
        WITH(TEXT(sql_text(front, 1)), INTEGER(sql_integer(front, 5)),
             INTEGER(sql_integer(front, 6)), TEXT(sql_text(front, 7)), TEXT(sql_text(front, 8)),
             TEXT(sql_is_null(front, 9) ? NULL : sql_text(front, 9))));
    return twin && (has_points_of(self->ours, twin, self->theirs, theirs) ||
                    has_points_of(self->theirs, theirs, self->ours, twin))
               ? twin
               : 0;
}

static front_id add_front(merging *self, const sql_rows *front)
{
    char *name = merging_choose_name(self, sql_text(front, 1), true);
    const front_id id =
        sql_insert_row(self->ours,
                       "INSERT INTO fronts (name, uid, saved, finished, " FRONT_CONTENT
                       ") VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                       WITH(TEXT(name)), front, 2);
    free(name);
    self->report->fronts++;
    return id;
}

static void merge_front(merging *self, const sql_rows *front)
{
    front_entry entry = {0};
    floe_front_destroy(fronts_load(self->theirs, sql_text(front, 1), &entry, &self->ours->failure));
    list_front checked = {0};
    if (entry.over_lists)
        list_fronts_load(self->theirs, entry.name, &checked, &self->ours->failure);
    list_front_release(&checked);
    if (!name_check(sql_text(front, 1), "name", NULL))
        sql_damaged(self->theirs, "a front has no sound name");
    front_id into = find_front(self, front);
    if (!into)
        into = add_front(self, front);
    sql_run(self->ours, "UPDATE fronts SET finished = 1 WHERE id = ? AND ? AND NOT finished",
            WITH(INTEGER(into), INTEGER(sql_integer(front, 4))));
    sql_rows points =
        sql_query(self->theirs, "SELECT " POINT_COLUMNS " FROM front_points WHERE front = ?",
                  WITH(INTEGER(sql_integer(front, 0))));
    while (sql_next(&points))
        self->report->points +=
            sql_run_row(self->ours,
                        "INSERT OR IGNORE INTO front_points (front, " POINT_COLUMNS
                        ") VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                        WITH(INTEGER(into)), &points, 0);
    points =
        sql_query(self->theirs, "SELECT " LIST_POINT_COLUMNS " FROM list_points WHERE front = ?",
                  WITH(INTEGER(sql_integer(front, 0))));
    while (sql_next(&points))
        self->report->points +=
            sql_run_row(self->ours,
                        "INSERT OR IGNORE INTO list_points (front, " LIST_POINT_COLUMNS
                        ") VALUES " LIST_POINT_PLACES,
                        WITH(INTEGER(into)), &points, 0);
}

static void merge_fronts(merging *self)
{
    sql_rows fronts = sql_query(
        self->theirs, "SELECT id, name, uid, saved, finished, " FRONT_CONTENT " FROM fronts", NULL);
    while (sql_next(&fronts) && merging_goes_on(self))
        merge_front(self, &fronts);
}

static uint64_t count_frames(catalogue *self, int64_t code)
{
    const result_points list = run_rows_points(self, code);
    uint64_t frames = 0;
    for (int p = 0; p < list.count; p++)
        frames += list.points[p].tally.frames;
    free(list.points);
    return frames;
}

/* A run that is here already can only have grown. One that was set aside here stays so. */
static int merge_runs(merging *self, int64_t their_code, int64_t our_code)
{
    int changed = 0;
    sql_rows runs = sql_query(self->theirs,
                              "SELECT " RUN_COLUMNS
                              " FROM runs WHERE code = ? AND frames > 0 AND set_aside IS NULL",
                              WITH(INTEGER(their_code)));
    while (sql_next(&runs))
        changed +=
            sql_run_row(self->ours,
                        "INSERT INTO runs (code, " RUN_COLUMNS ")"
                        " SELECT ?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13, ?14, ?15"
                        " WHERE NOT EXISTS (SELECT 1 FROM runs WHERE uid = ?2 AND frames >= ?10)"
                        " ON CONFLICT (uid) DO UPDATE SET (" RUN_COUNTS ") ="
                        " (?10, ?11, ?12, ?13, ?14, ?15)",
                        WITH(INTEGER(our_code)), &runs, 0);
    return changed;
}

/* Likewise. The last write of an estimate may add time but no decodings. */
static int merge_estimates(merging *self, int64_t their_code, int64_t our_code)
{
    int changed = 0;
    sql_rows rows = sql_query(self->theirs,
                              "SELECT " ESTIMATE_COLUMNS
                              " FROM estimates WHERE code = ? AND " ESTIMATE_IN_FORCE,
                              WITH(INTEGER(their_code)));
    while (sql_next(&rows))
        changed +=
            sql_run_row(self->ours,
                        "INSERT INTO estimates (code, " ESTIMATE_COLUMNS ")"
                        " SELECT ?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13, ?14, ?15,"
                        " ?16, ?17, ?18, ?19, ?20, ?21, ?22, ?23, ?24, ?25 WHERE NOT EXISTS"
                        " (SELECT 1 FROM estimates WHERE uid = ?2"
                        "  AND (decodings, seconds) >= (?10, ?11))"
                        " ON CONFLICT (uid) DO UPDATE SET (" ESTIMATE_FIGURES ") = (?10, ?11, ?12,"
                        " ?13, ?14, ?15, ?16, ?17, ?18, ?19, ?20, ?21, ?22, ?23, ?24)",
                        WITH(INTEGER(our_code)), &rows, 0);
    return changed;
}

/* It reads each in full, so that damage is met before it is copied. */
static bool has_estimates(catalogue *self, int64_t code, int length)
{
    bool any = false;
    sql_rows rows = sql_query(
        self, "SELECT " ESTIMATE_FIGURES " FROM estimates WHERE code = ? AND " ESTIMATE_IN_FORCE,
        WITH(INTEGER(code)));
    while (sql_next(&rows)) {
        floe_fer_result estimate;
        column_estimate(&rows, 0, length, &estimate);
        floe_fer_result_release(&estimate);
        any = true;
    }
    return any;
}

static void merge_code(merging *self, const sql_rows *code)
{
    const int64_t theirs = sql_integer(code, 0);
    floe_design_destroy(column_design(code, 4));
    const bool estimated = has_estimates(self->theirs, theirs, column_length(code, 4));
    if (!count_frames(self->theirs, theirs) && !estimated)
        return;
    int64_t ours = run_rows_find_code(self->ours, sql_text(code, 1));
    if (!ours)
        ours = sql_insert_row(self->ours,
                              "INSERT INTO codes (fingerprint, label, updated, " CODE_COLUMNS
                              ") VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                              NULL, code, 1);
    const uint64_t before = count_frames(self->ours, ours);
    const int runs = merge_runs(self, theirs, ours);
    const int estimates = merge_estimates(self, theirs, ours);
    if (!runs && !estimates)
        return;
    self->report->estimates += estimates;
    self->report->runs += runs;
    self->report->frames += count_frames(self->ours, ours) - before;
    sql_run(self->ours, "UPDATE codes SET updated = max(updated, ?) WHERE id = ?",
            WITH(INTEGER(sql_integer(code, 3)), INTEGER(ours)));
}

static void merge_results(merging *self)
{
    sql_rows codes = sql_query(
        self->theirs, "SELECT id, fingerprint, label, updated, " CODE_COLUMNS " FROM codes", NULL);
    while (sql_next(&codes) && merging_goes_on(self))
        merge_code(self, &codes);
}

bool catalogue_merge(catalogue *self, const char *other_path, merge_report *report,
                     floe_progress *progress, floe_error *error)
{
    *report = (merge_report){0};
    /* From a copy, so that two catalogues which merge each other at once cannot deadlock. */
    merging merge = {self, catalogue_open_copy(other_path, error), report, progress, 0, 0};
    if (!merge.theirs)
        return false;
    sql_begin_write(self);
    sql_begin_read(merge.theirs);
    merge.steps = sql_lookup(merge.theirs,
                             "SELECT (SELECT count(*) FROM designs) + (SELECT count(*) FROM fronts)"
                             " + (SELECT count(*) FROM codes)",
                             NULL);
    merge_designs(&merge);
    merge_fronts(&merge);
    merge_results(&merge);
    sql_end(merge.theirs, &self->failure);
    catalogue_close(merge.theirs);
    if (sql_end(self, error))
        return true;
    merge_report_free(report);
    return false;
}

void merge_report_free(merge_report *report)
{
    for (int r = 0; r < report->renaming_count; r++) {
        free(report->renamings[r].from);
        free(report->renamings[r].to);
    }
    free(report->renamings);
    *report = (merge_report){0};
}
