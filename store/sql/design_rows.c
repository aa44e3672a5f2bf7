#include "store/sql/design_rows.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "store/sql/columns.h"
#include "store/sql/connection.h"
#include "store/sql/result_rows.h"

/* ---- Figures ---- */

enum {
    /* Above the size of any binary exponent, with the 128-bit long double too. */
    EXPONENT_BIAS = 16500
};

/* A pending figure has no row. */
static const char *const status_names[] = {
    [FLOE_VALUE_PENDING] = "pending", [FLOE_VALUE_UNAVAILABLE] = "unavailable",
    [FLOE_VALUE_KNOWN] = "known",     [FLOE_VALUE_AT_LEAST] = "at-least",
    [FLOE_VALUE_AT_MOST] = "at-most", [FLOE_VALUE_OUT_OF_RANGE] = "out-of-range",
};

/* The exponent plus the mantissa: like a logarithm, but the same on every machine. */
double figure_rank(long double number)
{
    if (number == 0 || isinf(number))
        return (double)number;
    int exponent = 0;
    const long double mantissa = frexpl(fabsl(number), &exponent);
    return (double)copysignl(EXPONENT_BIAS + exponent + (2 * mantissa - 1), number);
}

static void put_value(catalogue *self, revision_id revision, const char *key, floe_value value)
{
    if (floe_value_has_number(value) && isnan(value.number))
        value.status = FLOE_VALUE_UNAVAILABLE;
    const bool has_number = floe_value_has_number(value);
    char number[64];
    snprintf(number, sizeof number, "%.*Lg", LDBL_DECIMAL_DIG, value.number);
    sql_run(self,
            "INSERT INTO figures (revision, key, status, number, rank) VALUES (?1, ?2, ?3, ?4, ?5)"
            " ON CONFLICT (revision, key) DO UPDATE SET status = ?3, number = ?4, rank = ?5"
            " WHERE ?4 IS NOT NULL AND (number IS NULL OR CASE ?3"
            "  WHEN 'at-least' THEN status = ?3 AND rank < ?5"
            "  WHEN 'at-most' THEN status = ?3 AND rank > ?5 ELSE 1 END)"
            " AND (status <> ?3 OR number IS NOT ?4)",
            WITH(INTEGER(revision), TEXT(key), TEXT(status_names[value.status]),
                 TEXT(has_number ? number : NULL),
                 has_number ? REAL(figure_rank(value.number)) : TEXT(NULL)));
}

void figure_rows_put(catalogue *self, revision_id revision, const floe_figures *figures)
{
    for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++)
        if (figures->value[id].status != FLOE_VALUE_PENDING)
            put_value(self, revision, floe_figure_about(id)->key, figures->value[id]);
}

static floe_value read_value(const char *status, const char *number)
{
    for (int s = 0; s < FLOE_COUNT(status_names); s++)
        if (strcmp(status, status_names[s]) == 0)
            return (floe_value){(floe_value_status)s, strtold(number, NULL)};
    return (floe_value){FLOE_VALUE_PENDING, 0};
}

/* Keys and statuses that this version does not know are passed over. */
static void figure_rows_get(catalogue *self, revision_id revision, floe_figures *figures)
{
    sql_rows rows = sql_query(self, "SELECT key, status, number FROM figures WHERE revision = ?",
                              WITH(INTEGER(revision)));
    while (sql_next(&rows)) {
        floe_figure_id id = 0;
        if (floe_figure_parse(sql_text(&rows, 0), &id, NULL))
            figures->value[id] = read_value(sql_text(&rows, 1), sql_text(&rows, 2));
    }
}

/* ---- Designs and revisions ---- */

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

/* ---- Error rates ---- */

/* A fingerprint is slow, so it is taken only where the set has results in another code. */
static int64_t code_of(catalogue *self, revision_id revision)
{
    sql_rows codes =
        sql_query(self,
                  "SELECT c.id, c.precoder = r.precoder AND c.expressions IS r.expressions"
                  " AND c.extras IS r.extras FROM revisions r"
                  " CROSS JOIN codes c ON (c.info, c.length) = (r.info, r.length) WHERE r.id = ?",
                  WITH(INTEGER(revision)));
    bool set_is_known = false;
    for (; sql_next(&codes); set_is_known = true)
        if (sql_integer(&codes, 1))
            return sql_integer(&codes, 0);
    if (!set_is_known)
        return 0;
    sql_rows row = sql_query(self, "SELECT " CODE_COLUMNS " FROM revisions WHERE id = ?",
                             WITH(INTEGER(revision)));
    floe_design *design = sql_next(&row) ? column_design(&row, 0) : NULL;
    const int64_t code = design ? run_rows_find_code(self, code_fingerprint_of(design).text) : 0;
    floe_design_destroy(design);
    return code;
}

/* With a list of 1, SC makes the same decisions as the list decoder, unless there is a CRC. */
static bool is_at(const result_point *point, double ebn0, int list, bool has_crc)
{
    const floe_decoder_spec decoder = point->decoder;
    const bool usual = decoder.kind == (has_crc ? FLOE_DECODER_CA_SCL : FLOE_DECODER_SCL);
    return point->channel.kind == FLOE_CHANNEL_AWGN && point->channel.ebn0 == rounded_ebn0(ebn0) &&
           (usual ? decoder.list == list
                  : decoder.kind == FLOE_DECODER_SC && list == 1 && !has_crc);
}

static result_point rate_of(catalogue *self, revision_id revision)
{
    result_point found = {0};
    const int64_t code = code_of(self, revision);
    if (!code)
        return found;
    sql_rows row = sql_query(self,
                             "SELECT " REVISION_EBN0 ", " REVISION_LIST ", precoder GLOB 'crc*'"
                             " FROM revisions WHERE id = ? AND settings IS NOT NULL",
                             WITH(INTEGER(revision)));
    if (!sql_next(&row))
        return found;
    result_points all = run_rows_points(self, code);
    estimate_rows_add_points(self, code, &all);
    for (int p = 0; p < all.count; p++)
        if (is_at(&all.points[p], sql_real(&row, 0), (int)sql_integer(&row, 1),
                  sql_integer(&row, 2)) &&
            result_point_is_surer(&all.points[p], &found))
            found = all.points[p];
    free(all.points);
    return found;
}

void design_rates_fill(catalogue *self, design_entries *list)
{
    for (int e = 0; e < list->count; e++)
        list->entries[e].rate = rate_of(self, list->entries[e].revision);
}

static int by_fer(const void *a, const void *b)
{
    const rated_revision *first = a, *second = b;
    if (first->fer != second->fer)
        return first->fer < second->fer ? -1 : 1;
    return (first->revision > second->revision) - (first->revision < second->revision);
}

rated_revisions design_rates_ranked(catalogue *self, const revision_choice *choice)
{
    rated_revisions found = {0};
    sql_rows rows =
        sql_query(self, "SELECT id FROM revisions WHERE info IN (SELECT info FROM codes)", NULL);
    while (sql_next(&rows)) {
        const revision_id revision = sql_integer(&rows, 0);
        if (!choice->wants(choice, revision))
            continue;
        const result_point rate = rate_of(self, revision);
        if (!result_point_has_rate(&rate))
            continue;
        if ((found.count & (found.count - 1)) == 0)
            found.revisions = FLOE_RESIZE(rated_revision, found.revisions, 2 * found.count + 1);
        found.revisions[found.count++] = (rated_revision){revision, result_point_rank(&rate)};
    }
    if (found.count > 1)
        qsort(found.revisions, (size_t)found.count, sizeof *found.revisions, by_fer);
    return found;
}
