/* The catalogue view with 100,000 designs: opening, filtering and sorting, up to a drawn page. */
#include <stdio.h>

#include "base/memory.h"
#include "base/progress.h"
#include "store/listing.h"
#include "tests/support/catalogues.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/timing.h"

enum {
    DESIGNS = 100000,
    RATED_EVERY = 100, /* one design in so many has a stored rate */
    PAGE_ROWS = 50,
    REPEATS = 5,
    TARGET_MS = 100,
};

static floe_error error;

static void count_errors(catalogue *into, const record *saved, int errors)
{
    const run_request request = {saved->design,
                                 "",
                                 {FLOE_DECODER_SCL, saved->settings.list},
                                 {FLOE_CHANNEL_AWGN, saved->settings.ebn0}};
    run_start start;
    result_run *run = results_open_run(into, &request, &start, &error);
    assert_ok(run, error);
    const floe_tally tally = {.frames = 100000, .frame_errors = (uint64_t)errors};
    assert_ok(results_update_run(run, &tally, 1, &error), error);
    results_close_run(run);
}

static void save_one(catalogue *into, floe_random *random, int number)
{
    const int length = 64 << floe_random_below(random, 4);
    const int dimension = length / 4 * (1 + floe_random_below(random, 3));
    char text[80];
    snprintf(text, sizeof text, "ga:%d,%d,ebn0=%.2f", length, dimension, number % 400 / 100.0);
    record *saved = record_create(design_at_random(random, length, dimension, "none"), text);
    saved->has_settings = true;
    saved->settings = (floe_settings){.ebn0 = number % 7 / 2.0, .list = 1 << number % 6};
    for (int f = 0; f < FLOE_FIGURE_COUNT; f++)
        saved->figures.value[f] = (floe_value){FLOE_VALUE_KNOWN, floe_random_uniform(random)};
    snprintf(text, sizeof text, "Candidate %d of the sweep for the journal version", number);
    record_set_text(&saved->note, text);
    record_add_tag(saved, "sweep");
    record_add_tag(saved, number % 10 ? "draft" : "paper");
    snprintf(text, sizeof text, "code-%08x", (unsigned)number * 2654435761U);
    assert_ok(designs_save(into, text, saved, NULL, &error), error);
    if (number % RATED_EVERY == 0)
        count_errors(into, saved, floe_random_below(random, 1000));
    record_destroy(saved);
}

static void fill(void)
{
    catalogue *db = scratch_catalogue("large.db");
    floe_random random = floe_random_start(1, 0);
    assert_ok(catalogue_begin(db, &error), error);
    for (int number = 0; number < DESIGNS; number++)
        save_one(db, &random, number);
    assert_ok(catalogue_end(db, true, &error), error);
    catalogue_close(db);
}

/* From opening the file to holding the page in the middle. Returns how many designs matched. */
static int show_view(const char *filter, const char *sort)
{
    listing_order order;
    assert_ok(listing_order_parse(sort, &order, &error), error);
    catalogue *db = scratch_catalogue("large.db");
    listing *found = listing_open(db, filter, order, &error);
    assert_ok(found, error);
    const int count = listing_count(found);
    design_entries page;
    assert_ok(listing_page(found, count / 2, PAGE_ROWS, &page, &error), error);
    design_entries_free(&page);
    listing_close(found);
    catalogue_close(db);
    return count;
}

static void time_view(const char *filter, const char *sort)
{
    double samples[REPEATS];
    int count = 0;
    for (int r = 0; r < REPEATS; r++) {
        const double start = floe_now();
        count = show_view(filter, sort);
        samples[r] = 1e3 * (floe_now() - start);
    }
    char what[128];
    snprintf(what, sizeof what, "'%s' by %s: %d designs", filter, sort, count);
    bench_at_most(what, bench_quantile(samples, REPEATS, 0.5), TARGET_MS, "ms");
}

int main(void)
{
    static const char *const views[][2] = {
        {"", "name"},
        {"", "-date"},
        {"", "tsb"},
        {"c", "name"},
        {"code-1a", "name"},
        {"nowhere", "name"},
        {"journal ga", "K"},
        {"N=512 K=256", "tsb"},
        {"tag=paper", "-date"},
        {"tag=sweep", "tsb"},
        {"sweep d_apx<0.9", "-tsb"},
        {"", "ebn0"},
        {"", "precoder"},
        {"", "fer"},
        {"L=4 ebn0>=2", "fer"},
    };
    bench_heading("Catalogue of 100,000 designs: open, filter, sort and read a page (median)");
    fill();
    for (int v = 0; v < FLOE_COUNT(views); v++)
        time_view(views[v][0], views[v][1]);
    return 0;
}
