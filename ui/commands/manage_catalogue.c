/* The commands that keep the catalogue in order: rename, rm, note, tag and merge. */
#include <string.h>

#include "base/memory.h"
#include "store/fronts.h"
#include "store/merge.h"
#include "ui/commands/common/present.h"
#include "ui/commands/common/saved_designs.h"
#include "ui/output/json.h"

static const option front_option[] = {
    {.name = "front", .help = "the names refer to fronts instead of designs"},
    {0},
};

/* For people the remarks say it all. */
static void present_names(const call *self, const char *const *names, int count)
{
    if (present_form(self) == FORM_TEXT)
        return;
    table *rows = table_create();
    table_column(rows, "name", NULL);
    for (int i = 0; i < count; i++)
        table_text(rows, names[i]);
    present_table(self, rows, NULL);
}

static bool run_rename(call *self, floe_error *error)
{
    const bool is_front = call_flag(self, "front");
    const char *to = call_operand(self, 1);
    catalogue *store = NULL;
    char *from = saved_name(self, 0, &store, error);
    const bool ok = from && (is_front ? fronts_rename : designs_rename)(store, from, to, error);
    if (ok) {
        call_remark(self, "%s is now called %s", from, to);
        present_names(self, &to, 1);
    }
    if (ok && !is_front) {
        saved_check_reachable(self, to);
        document *edited = saved_document(self, from);
        if (edited) {
            record_set_text(&edited->now->name, to);
            record_set_text(&edited->saved->name, to);
            edited->version++;
        }
    }
    free(from);
    return ok;
}

const command rename_command = {
    .name = "rename",
    .operands = "NAME NEW",
    .summary = "rename a saved design or front",
    .details =
        "Its revisions, note and tags move with it. A name that is already taken is refused.",
    .example = "rename mine final",
    .topic = TOPIC_CATALOGUE,
    .least = 2,
    .most = 2,
    .completes = WORD_NAME,
    .options = front_option,
    .takes = TAKES_TABLE,
    .traits = COMMAND_INSTANT,
    .run = run_rename,
};

static bool run_rm(call *self, floe_error *error)
{
    const bool is_front = call_flag(self, "front");
    catalogue *store = session_existing_catalogue(self->session, error);
    if (!store || !catalogue_begin(store, error))
        return false;
    bool ok = true;
    for (int i = 0; ok && i < self->operand_count; i++)
        ok = (is_front ? fronts_delete : designs_delete)(store, self->operands[i], error);
    if (!catalogue_end(store, ok, error))
        return false;
    for (int i = 0; i < self->operand_count; i++) {
        call_remark(self, "removed %s", self->operands[i]);
        document *edited = is_front ? NULL : saved_document(self, self->operands[i]);
        if (edited)
            saved_mark_stale(edited);
    }
    present_names(self, self->operands, self->operand_count);
    return true;
}

const command rm_command = {
    .name = "rm",
    .operands = "NAME...",
    .summary = "remove saved designs or fronts",
    .details =
        "A design is removed permanently, with all its revisions. Simulation results belong to the "
        "code, not to the name, so they stay. If any name is unknown, nothing is removed.",
    .example = "rm mine",
    .topic = TOPIC_CATALOGUE,
    .least = 1,
    .most = ANY_NUMBER,
    .completes = WORD_NAME,
    .options = front_option,
    .takes = TAKES_TABLE,
    .traits = COMMAND_INSTANT,
    .run = run_rm,
};

typedef struct {
    bool (*change)(const call *self, catalogue *store, const char *name, floe_error *error);
    void (*show)(const call *self, const record *stored);
} annotation;

static void print_annotations(const call *self, const record *stored)
{
    table *rows = table_create();
    table_column(rows, "name", NULL);
    table_column(rows, "note", NULL);
    table_column(rows, "tags", NULL);
    table_text(rows, stored->name);
    table_text(rows, stored->note);
    json_t *tags = saved_add_tags(rows, stored);
    present_table(
        self, rows,
        json_pack("{ss ss so}", "name", stored->name, "note", stored->note, "tags", tags));
}

/* With words after the name it changes the annotation, and with none it shows it. */
static bool annotate(const call *self, annotation kind, floe_error *error)
{
    const bool changes = self->operand_count > 1;
    catalogue *store = NULL;
    char *name = saved_name(self, 0, &store, error);
    record *stored = name && (!changes || kind.change(self, store, name, error))
                         ? designs_load(store, name, 0, error)
                         : NULL;
    free(name);
    if (!stored)
        return false;
    saved_share_annotations(self, stored);
    if (present_form(self) != FORM_TEXT)
        print_annotations(self, stored);
    else if (!changes)
        kind.show(self, stored);
    record_destroy(stored);
    return true;
}

static bool change_note(const call *self, catalogue *store, const char *name, floe_error *error)
{
    char *note = call_operands_text(self, 1);
    const bool ok = designs_set_note(store, name, note, error);
    free(note);
    return ok;
}

static void show_note(const call *self, const record *stored)
{
    char *note = floe_strdup(stored->note);
    for (char *rest = *note ? note : NULL; rest;)
        call_print(self, "%s", strsep(&rest, "\n"));
    free(note);
}

static bool run_note(call *self, floe_error *error)
{
    return annotate(self, (annotation){change_note, show_note}, error);
}

const command note_command = {
    .name = "note",
    .operands = "NAME [TEXT...]",
    .summary = "show or set the note of a saved design",
    .details = "TEXT replaces the note, and \"\" removes it. At the prompt, . stands for the name "
               "of the design being edited.",
    .example = "note mine \"best so far for L = 8\"",
    .topic = TOPIC_CATALOGUE,
    .most = ANY_NUMBER,
    .completes = WORD_NAME,
    .takes = TAKES_TABLE,
    .traits = COMMAND_INSTANT,
    .run = run_note,
};

static bool change_tags(const call *self, catalogue *store, const char *name, floe_error *error)
{
    if (!catalogue_begin(store, error))
        return false;
    bool ok = true;
    for (int i = 1; ok && i < self->operand_count; i++)
        ok = designs_set_tag(store, name, self->operands[i], !call_flag(self, "remove"), error);
    return catalogue_end(store, ok, error);
}

static void show_tags(const call *self, const record *stored)
{
    for (int t = 0; t < stored->tag_count; t++)
        call_print(self, "%s", stored->tags[t]);
}

static bool run_tag(call *self, floe_error *error)
{
    if (call_flag(self, "remove") && self->operand_count < 2)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "--remove needs the tags; give: tag NAME TAG --remove");
    return annotate(self, (annotation){change_tags, show_tags}, error);
}

const command tag_command = {
    .name = "tag",
    .operands = "NAME [TAG...]",
    .summary = "show, add or remove the tags of a saved design",
    .details = "'list tag=TAG' finds the designs with a tag. At the prompt, . stands for the name "
               "of the design being edited.",
    .example = "tag mine paper list-8",
    .topic = TOPIC_CATALOGUE,
    .most = ANY_NUMBER,
    .completes = WORD_NAME,
    .options =
        (const option[]){{.name = "remove", .help = "remove these tags instead of adding them"},
                         {0}},
    .takes = TAKES_TABLE,
    .traits = COMMAND_INSTANT,
    .run = run_tag,
};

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
        call_remark(self, "a different %s is called %s here, so the merged one is called %s", kind,
                    moved->from, moved->to);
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
    .summary = "add the designs and results of another catalogue",
    .details = "It copies designs, fronts, simulated counts and estimates, but not drafts, "
               "checkpoints or results that were set aside. The other file is only read, and "
               "nothing here is lost: a different design or front with the same name comes in as "
               "NAME-2. Merging twice changes nothing, and no frame is counted twice.",
    .example = "merge cluster.db",
    .topic = TOPIC_CATALOGUE,
    .least = 1,
    .most = 1,
    .completes = WORD_FILE,
    .takes = TAKES_TABLE,
    .run = run_merge,
};
