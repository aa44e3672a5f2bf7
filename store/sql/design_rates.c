#include "store/sql/design_rates.h"

#include "base/memory.h"
#include "store/sql/columns.h"
#include "store/sql/estimate_rows.h"
#include "store/sql/run_rows.h"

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
