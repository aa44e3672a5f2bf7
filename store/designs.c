#include "store/designs.h"

#include <inttypes.h>

#include "base/memory.h"
#include "store/sql/columns.h"
#include "store/sql/design_rows.h"

static design_id require(catalogue *self, const char *name)
{
    const design_id design = design_rows_find(self, name);
    if (!design)
        SQL_FAIL(self, FLOE_ERROR_NOT_FOUND,
                 "there is no design called '%.200s' in the catalogue; floe list shows the names",
                 name);
    return design;
}

static bool check_annotations(const record *from, floe_error *error)
{
    for (int t = 0; t < from->tag_count; t++)
        if (!name_check(from->tags[t], "tag", error))
            return false;
    return note_check(from->note, error);
}

static void add_annotations(catalogue *self, design_id design, const record *from)
{
    design_rows_add_note(self, design, from->note);
    for (int t = 0; t < from->tag_count; t++)
        design_rows_add_tag(self, design, from->tags[t]);
}

static revision_id latest_if_same(catalogue *self, design_id design, const record_columns *columns)
{
    return sql_lookup(
        self,
        "SELECT id FROM revisions WHERE id = (SELECT latest FROM designs WHERE id = ?)"
        " AND (" RECORD_COLUMNS ") IS (?, ?, ?, ?, ?, ?, ?)",
        WITH(INTEGER(design), RECORD_VALUES(*columns)));
}

static revision_id add_revision(catalogue *self, design_id design, int dimension,
                                const record_columns *columns)
{
    const int64_t position = design_rows_next_position(self, design);
    const revision_id revision =
        sql_insert(self,
                   "INSERT INTO revisions (uid, design, position, saved, dimension, " RECORD_COLUMNS
                   ") VALUES (" SQL_NEW_UID ", ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                   WITH(INTEGER(design), INTEGER(position), INTEGER(sql_now()), INTEGER(dimension),
                        RECORD_VALUES(*columns)));
    design_rows_refresh(self, design);
    return revision;
}

bool designs_save(catalogue *self, const char *name, const record *saved, save_receipt *receipt,
                  floe_error *error)
{
    if (!name_check(name, "name", error) || !check_annotations(saved, error) ||
        !floe_design_check(saved->design, error))
        return false;
    record_columns columns = record_columns_of(saved);
    sql_begin_write(self);
    design_id design = design_rows_find(self, name);
    save_receipt done = {SAVED_UNCHANGED, design ? latest_if_same(self, design, &columns) : 0};
    if (!done.revision) {
        done.outcome = design ? SAVED_REVISION : SAVED_NEW;
        if (!design) {
            design = design_rows_create(self, name);
            add_annotations(self, design, saved);
        }
        done.revision = add_revision(self, design, floe_design_dimension(saved->design), &columns);
    }
    figure_rows_put(self, done.revision, &saved->figures);
    record_columns_free(&columns);
    if (receipt)
        *receipt = done;
    return sql_end(self, error);
}

bool designs_add_figures(catalogue *self, const char *name, const record *from, floe_error *error)
{
    record_columns columns = record_columns_of(from);
    sql_begin_write(self);
    sql_rows same = sql_query(self,
                              "SELECT id FROM revisions WHERE design = ?"
                              " AND (settings, " CODE_COLUMNS ") IS (?, ?, ?, ?, ?, ?)",
                              WITH(INTEGER(design_rows_find(self, name)), TEXT(columns.settings),
                                   CODE_VALUES(columns.code)));
    while (sql_next(&same))
        figure_rows_put(self, sql_integer(&same, 0), &from->figures);
    record_columns_free(&columns);
    return sql_end(self, error);
}

void design_entries_free(design_entries *list)
{
    for (int e = 0; e < list->count; e++)
        record_destroy(list->entries[e].record);
    free(list->entries);
    *list = (design_entries){0};
}

/* Up to `most` revisions, from NAME~`back` into the past. A negative `most` is no limit. */
static bool read_revisions(catalogue *self, const char *name, int back, int most,
                           design_entries *list, floe_error *error)
{
    *list = (design_entries){0};
    sql_begin_read(self);
    const design_id design = require(self, name);
    sql_rows rows = sql_query(
        self, "SELECT id FROM revisions WHERE design = ? ORDER BY position DESC LIMIT ? OFFSET ?",
        WITH(INTEGER(design), INTEGER(most), INTEGER(back)));
    while (back >= 0 && sql_next(&rows))
        design_rows_read(self, sql_integer(&rows, 0), list);
    if (!list->count) {
        const int64_t count = sql_lookup(self, "SELECT count(*) FROM revisions WHERE design = ?",
                                         WITH(INTEGER(design)));
        SQL_FAIL(self, FLOE_ERROR_NOT_FOUND,
                 "'%.200s' has %" PRId64 " revision%s, so none is ~%d; floe history shows them",
                 name, count, count == 1 ? "" : "s", back);
    }
    if (sql_end(self, error))
        return true;
    design_entries_free(list);
    return false;
}

record *designs_load(catalogue *self, const char *name, int back, floe_error *error)
{
    design_entries one;
    read_revisions(self, name, back, 1, &one, error);
    record *found = one.count ? one.entries[0].record : NULL;
    free(one.entries);
    return found;
}

bool designs_history(catalogue *self, const char *name, design_entries *history, floe_error *error)
{
    if (!read_revisions(self, name, 0, -1, history, error))
        return false;
    sql_begin_read(self);
    design_rates_fill(self, history);
    if (sql_end(self, error))
        return true;
    design_entries_free(history);
    *history = (design_entries){0};
    return false;
}

bool designs_exists(catalogue *self, const char *name)
{
    sql_begin_read(self);
    const design_id design = design_rows_find(self, name);
    return sql_end(self, NULL) && design;
}

char *designs_free_name(catalogue *self, const char *name)
{
    sql_begin_read(self);
    char *found = first_free_name(self, DESIGN_BY_NAME, name);
    sql_end(self, NULL);
    return found;
}

static design_id begin_change(catalogue *self, const char *name)
{
    sql_begin_write(self);
    return require(self, name);
}

static bool end_change(catalogue *self, design_id design, floe_error *error)
{
    design_rows_refresh(self, design);
    return sql_end(self, error);
}

bool designs_rename(catalogue *self, const char *from, const char *to, floe_error *error)
{
    if (!name_check(to, "name", error))
        return false;
    const design_id design = begin_change(self, from);
    const design_id holder = design_rows_find(self, to);
    if (holder && holder != design)
        SQL_FAIL(self, FLOE_ERROR_EXISTS,
                 "there is already a design called '%s'; take another name, or remove it first",
                 to);
    sql_run(self, "UPDATE designs SET name = ? WHERE id = ?", WITH(TEXT(to), INTEGER(design)));
    return end_change(self, design, error);
}

bool designs_delete(catalogue *self, const char *name, floe_error *error)
{
    const design_id design = begin_change(self, name);
    sql_run(self, "DELETE FROM designs WHERE id = ?", WITH(INTEGER(design)));
    return sql_end(self, error);
}

bool designs_set_note(catalogue *self, const char *name, const char *note, floe_error *error)
{
    if (!note_check(note, error))
        return false;
    const design_id design = begin_change(self, name);
    sql_run(self, "UPDATE designs SET note = ? WHERE id = ?", WITH(TEXT(note), INTEGER(design)));
    return end_change(self, design, error);
}

bool designs_set_tag(catalogue *self, const char *name, const char *tag, bool on, floe_error *error)
{
    if (!name_check(tag, "tag", error))
        return false;
    const design_id design = begin_change(self, name);
    if (on)
        design_rows_add_tag(self, design, tag);
    else
        sql_run(self, "DELETE FROM tags WHERE design = ? AND tag = ?",
                WITH(INTEGER(design), TEXT(tag)));
    return end_change(self, design, error);
}

bool designs_annotate(catalogue *self, const char *name, const record *from, floe_error *error)
{
    if (!check_annotations(from, error))
        return false;
    const design_id design = begin_change(self, name);
    add_annotations(self, design, from);
    return end_change(self, design, error);
}

bool designs_names(catalogue *self, const char *prefix, int most, name_list *list,
                   floe_error *error)
{
    *list = (name_list){0};
    /* No UTF-8 text holds this byte, so all that start with the prefix sort before it. */
    char *beyond = floe_sprintf("%s\xFF", prefix);
    sql_begin_read(self);
    sql_rows rows =
        sql_query(self, "SELECT name FROM designs WHERE name >= ? AND name < ? ORDER BY 1 LIMIT ?",
                  WITH(TEXT(prefix), TEXT(beyond), INTEGER(most)));
    while (sql_next(&rows)) {
        list->names = FLOE_RESIZE(char *, list->names, list->count + 1);
        list->names[list->count++] = floe_strdup(sql_text(&rows, 0));
    }
    free(beyond);
    if (sql_end(self, error))
        return true;
    name_list_free(list);
    return false;
}
