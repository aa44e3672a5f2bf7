#include "store/merge.h"

#include "ui/commands/common/present.h"
#include "ui/output/json.h"

static void present_report(const call *self, const merge_report *report)
{
    table *rows = table_create();
    static const char *const keys[] = {"designs", "revisions", "annotated", "fronts", "points",
                                       "runs",    "frames",    "estimates", NULL};
    const long long counts[] = {
        report->designs, report->revisions, report->annotated,         report->fronts,
        report->points,  report->runs,      (long long)report->frames, report->estimates};
    json_t *json = json_pack("{s[]}", "renamed");
    for (int k = 0; keys[k]; k++)
        table_column(rows, keys[k], keys[k]);
    for (int k = 0; keys[k]; k++) {
        table_integer(rows, counts[k]);
        json_object_set_new(json, keys[k], json_integer(counts[k]));
    }
    table_heading(rows, "New from %s", call_operand(self, 0));
    for (int r = 0; r < report->renaming_count; r++) {
        const merge_renaming *moved = &report->renamings[r];
        const char *kind = moved->is_front ? "front" : "design";
        call_remark(self, "the %s %s is another here, so theirs is called %s", kind, moved->from,
                    moved->to);
        json_array_append_new(json_object_get(json, "renamed"),
                              json_pack("{ss so so}", "kind", kind, "from",
                                        json_of_text(moved->from), "to", json_of_text(moved->to)));
    }
    present_table(self, rows, json);
}

static bool run_merge(call *self, floe_error *error)
{
    catalogue *store = session_catalogue(self->session, error);
    merge_report report;
    if (!store || !catalogue_merge(store, call_operand(self, 0), &report, self->progress, error))
        return false;
    present_report(self, &report);
    merge_report_free(&report);
    return true;
}

const command merge_command = {
    .name = "merge",
    .operands = "OTHER.db",
    .summary = "bring in another catalogue's designs, fronts and results",
    .details = "The other file is only read, and nothing here is lost: what differs under the same "
               "name comes in as NAME-2. Merging twice changes nothing, and no simulated frame is "
               "counted twice. Estimated error rates come in too, beside the counts.",
    .example = "merge cluster.db",
    .topic = TOPIC_CATALOGUE,
    .least = 1,
    .most = 1,
    .completes = WORD_FILE,
    .takes = TAKES_TABLE,
    .run = run_merge,
};
