/* Catalogues for tests, in the scratch folder. Each function asserts that it succeeds. */
#ifndef FLOE_TESTS_CATALOGUES_H
#define FLOE_TESTS_CATALOGUES_H

#include "store/designs.h"
#include "store/fronts.h"
#include "store/results.h"

/* Made if it is missing. */
catalogue *scratch_catalogue(const char *file);

/* From a literal such as "info:8:3,5-7", with no precoder at 2 dB. */
record *record_from(const char *literal);
void save_literal(catalogue *into, const char *name, const char *literal);

/* The sets of a name's revisions, the latest first: "5-7 | 7". It lasts until the next call. */
const char *history_text(catalogue *from, const char *name);

/* The names in a listing, between spaces, likewise. */
const char *listed_names(catalogue *from, const char *filter, const char *order);

/* A (8,4) front with a point at each of the limits 1 .. `points`, whose TSB is 1 / limit. */
floe_front *front_with(int points, uint64_t seed);

/* Opens a run of SC on AWGN at 2 dB. */
result_run *run_of(catalogue *into, const char *literal, uint64_t seed, run_mode mode,
                   run_start *start);

/* Stores so many frames of the run. Every tenth is an error. */
void run_up_to(result_run *run, uint64_t frames);

/* Opens, fills and closes such a run. */
void store_run(catalogue *into, const char *literal, uint64_t seed, run_mode mode, uint64_t frames);

/* The total at that point. */
uint64_t stored_frames(catalogue *from, const char *literal);

/* Runs SQL on a file, as another program would. Returns the first value of the last row, or "". */
const char *raw_sql(const char *file, const char *sql);

typedef struct {
    const char *file;
    char *bytes;
    size_t size;
} file_snapshot;

file_snapshot snapshot_of(const char *file);

/* Asserts that the file has the same bytes still, and frees the snapshot. */
void assert_untouched(file_snapshot before);

#endif
