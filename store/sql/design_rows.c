#include "store/sql/design_rows.h"

#include "base/memory.h"
#include "store/sql/columns.h"
#include "store/sql/figure_rows.h"

design_id design_rows_find(catalogue *self, const char *name)
{
    return sql_lookup(self, DESIGN_BY_NAME, WITH(TEXT(name)));
}

design_id design_rows_create(catalogue *self, const char *name)
{
    return sql_insert(self, "INSERT INTO designs (name) VALUES (?)", WITH(TEXT(name)));
}

int64_t design_rows_next_position(catalogue *self, design_id design)
{
    return sql_lookup(self, "SELECT max(position) + 1 FROM revisions WHERE design = ?",
                      WITH(INTEGER(design)));
}

bool design_rows_add_tag(catalogue *self, design_id design, const char *tag)
{
    return sql_run(self, "INSERT OR IGNORE INTO tags (design, tag) VALUES (?, ?)",
                   WITH(INTEGER(design), TEXT(tag)));
}

bool design_rows_add_note(catalogue *self, design_id design, const char *note)
{
    return *note && sql_run(self,
                            "UPDATE designs SET note = CASE WHEN note = '' OR instr(?2, note)"
                            " THEN ?2 ELSE note || char(10) || ?2 END"
                            " WHERE id = ?1 AND NOT instr(note, ?2)",
                            WITH(INTEGER(design), TEXT(note)));
}

void design_rows_refresh(catalogue *self, design_id design)
{
    sql_run(
        self,
        "UPDATE designs SET (latest, saved, length, dimension, words) ="
        " (SELECT r.id, r.saved, r.length, r.dimension,"
        "  lower(name || char(10) || note || char(10) || origin || char(10) || precoder ||"
        "   coalesce((SELECT group_concat(char(10) || tag, '') FROM tags WHERE design = ?1), ''))"
        "  FROM revisions r WHERE r.design = ?1 ORDER BY position DESC LIMIT 1)"
        " WHERE id = ?1",
        WITH(INTEGER(design)));
}

static void read_tags(catalogue *self, design_id design, record *into)
{
    sql_rows tags = sql_query(self, "SELECT tag FROM tags WHERE design = ?", WITH(INTEGER(design)));
    while (sql_next(&tags))
        record_add_tag(into, sql_text(&tags, 0));
}

void design_rows_read(catalogue *self, revision_id revision, design_entries *list)
{
    sql_rows row = sql_query(self,
                             "SELECT design, saved, (SELECT name FROM designs WHERE id = design),"
                             " (SELECT note FROM designs WHERE id = design),"
                             " (SELECT count(*) FROM revisions WHERE design = r.design),"
                             " " RECORD_COLUMNS " FROM revisions r WHERE id = ?",
                             WITH(INTEGER(revision)));
    record *read = sql_next(&row) ? column_record(&row, 5) : NULL;
    if (!read)
        return;
    record_set_text(&read->name, sql_text(&row, 2));
    record_set_text(&read->note, sql_text(&row, 3));
    read_tags(self, sql_integer(&row, 0), read);
    figure_rows_get(self, revision, &read->figures);
    list->entries = FLOE_RESIZE(design_entry, list->entries, list->count + 1);
    list->entries[list->count++] =
        (design_entry){read, revision, sql_integer(&row, 1), (int)sql_integer(&row, 4)};
}

char *first_free_name(catalogue *self, const char *taken, const char *name)
{
    char *candidate = floe_strdup(name);
    for (int number = 2; sql_lookup(self, taken, WITH(TEXT(candidate))); number++) {
        free(candidate);
        candidate = name_numbered(name, number);
    }
    return candidate;
}
