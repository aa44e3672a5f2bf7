#include "tests/support/catalogues.h"

#include <sqlite3.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "code/literal.h"
#include "store/listing.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/scratch.h"

static const floe_decoder_spec run_decoder = {.kind = FLOE_DECODER_SC};
static const floe_channel_spec run_channel = {.kind = FLOE_CHANNEL_AWGN, .ebn0 = 2};

static char answer[16384];

static void append(const char *joint, const char *text)
{
    const size_t used = strlen(answer);
    snprintf(answer + used, sizeof answer - used, "%s%s", used ? joint : "", text);
}

catalogue *scratch_catalogue(const char *file)
{
    floe_error error;
    catalogue *opened = catalogue_open(scratch(file).text, CATALOGUE_CREATE, &error);
    assert_ok(opened, error);
    return opened;
}

record *record_from(const char *literal)
{
    record *made = record_create(design_from(literal, "none"), "test");
    made->has_settings = true;
    made->settings = (floe_settings){.ebn0 = 2, .entropy_ebn0 = 1, .list = FLOE_DEFAULT_LIST};
    return made;
}

void save_literal(catalogue *into, const char *name, const char *literal)
{
    floe_error error;
    record *saved = record_from(literal);
    assert_ok(designs_save(into, name, saved, NULL, &error), error);
    record_destroy(saved);
}

const char *history_text(catalogue *from, const char *name)
{
    floe_error error;
    design_entries history;
    assert_ok(designs_history(from, name, &history, &error), error);
    answer[0] = '\0';
    for (int e = 0; e < history.count; e++) {
        const floe_design *design = history.entries[e].record->design;
        char *set = floe_indices_text(design->set, design->length);
        append(" | ", set);
        free(set);
    }
    design_entries_free(&history);
    return answer;
}

const char *listed_names(catalogue *from, const char *filter, const char *order)
{
    floe_error error;
    listing_order parsed;
    assert_ok(listing_order_parse(order, &parsed, &error), error);
    listing *found = listing_open(from, filter, parsed, &error);
    assert_ok(found, error);
    design_entries page;
    assert_ok(listing_page(found, 0, listing_count(found), &page, &error), error);
    answer[0] = '\0';
    for (int e = 0; e < page.count; e++)
        append(" ", page.entries[e].record->name);
    design_entries_free(&page);
    listing_close(found);
    return answer;
}

floe_front *front_with(int points, uint64_t seed)
{
    const floe_front_settings settings = {
        .length = 8, .dimension = 4, .settings = {.ebn0 = 2, .list = 32}, .seed = seed};
    floe_front *front = floe_front_create(&settings);
    bool set[8] = {[3] = true, [5] = true, [6] = true, [7] = true};
    for (int limit = 1; limit <= points; limit++)
        floe_front_add(front, &(floe_front_point){.max_d = limit, .tsb = 1.0 / limit, .set = set});
    return front;
}

result_run *run_of(catalogue *into, const char *literal, uint64_t seed, run_mode mode,
                   run_start *start)
{
    floe_error error;
    floe_design *design = design_from(literal, "none");
    const run_request request = {design, "simulated", run_decoder, run_channel, seed, mode};
    result_run *run = results_open_run(into, &request, start, &error);
    assert_ok(run, error);
    floe_design_destroy(design);
    return run;
}

void run_up_to(result_run *run, uint64_t frames)
{
    floe_error error;
    const floe_tally tally = {frames, frames / 10, frames / 5, frames / 20, 3 * frames};
    assert_ok(results_update_run(run, &tally, (double)frames / 100, &error), error);
}

void store_run(catalogue *into, const char *literal, uint64_t seed, run_mode mode, uint64_t frames)
{
    run_start start;
    result_run *run = run_of(into, literal, seed, mode, &start);
    run_up_to(run, frames);
    results_close_run(run);
}

uint64_t stored_frames(catalogue *from, const char *literal)
{
    floe_error error;
    floe_design *design = design_from(literal, "none");
    const code_fingerprint code = code_fingerprint_of(design);
    floe_design_destroy(design);
    result_points list;
    assert_ok(results_points(from, &code, POINTS_COUNTED, &list, &error), error);
    uint64_t frames = 0;
    for (int p = 0; p < list.count; p++)
        frames += list.points[p].tally.frames;
    free(list.points);
    return frames;
}

static int keep_first(void *unused, int count, char **values, char **names)
{
    (void)unused, (void)count, (void)names;
    snprintf(answer, sizeof answer, "%s", values[0] ? values[0] : "");
    return 0;
}

const char *raw_sql(const char *file, const char *sql)
{
    sqlite3 *db = NULL;
    answer[0] = '\0';
    if (sqlite3_open(scratch(file).text, &db) != SQLITE_OK ||
        sqlite3_exec(db, sql, keep_first, NULL, NULL) != SQLITE_OK)
        fail_msg("%s", sqlite3_errmsg(db));
    sqlite3_close(db);
    return answer;
}

file_snapshot snapshot_of(const char *file)
{
    file_snapshot now = {.file = file};
    now.bytes = scratch_read(scratch(file).text, &now.size);
    return now;
}

void assert_untouched(file_snapshot before)
{
    const file_snapshot now = snapshot_of(before.file);
    if (now.size != before.size || memcmp(now.bytes, before.bytes, now.size) != 0)
        fail_msg("%s was changed", before.file);
    free(now.bytes);
    free(before.bytes);
}
