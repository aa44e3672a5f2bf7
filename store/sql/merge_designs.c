/*
 * Each of their designs is set against its counterpart here: the design that holds one of its
 * revisions, by uid, which outlasts a rename; or else the one of its name, if that ever held the
 * same content. With no counterpart it comes in whole.
 *
 * Their revisions after the last shared one are new work. It goes on top if ours has not moved
 * since; if both sides have moved, it comes in under a name of its own.
 */
#include "base/memory.h"
#include "store/sql/columns.h"
#include "store/sql/design_rows.h"
#include "store/sql/merging.h"
#include "store/utf8.h"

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

void merge_designs(merging *self)
{
    sql_rows rows = sql_query(self->theirs, "SELECT id, name, note FROM designs ORDER BY id", NULL);
    while (sql_next(&rows) && merging_goes_on(self))
        merge_design(self, sql_integer(&rows, 0), sql_text(&rows, 1), sql_text(&rows, 2));
}
