/* Saving, loading and listing designs. */
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "store/estimates.h"
#include "store/listing.h"
#include "tests/support/catalogues.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"

static floe_error error;

static record *load(catalogue *from, const char *name, int back)
{
    record *loaded = designs_load(from, name, back, &error);
    assert_ok(loaded, error);
    return loaded;
}

TEST(every_precoder_and_size_comes_back)
{
    catalogue *db = scratch_catalogue("precoders.db");
    floe_random random = floe_random_start(1, 0);
    for (int p = 0; p < PRECODER_SAMPLES; p++) {
        record *saved = record_create(design_at_random(&random, 64, 30, precoder_samples[p]), "x");
        saved->has_settings = p % 2;
        saved->settings = (floe_settings){0.1 + 0.2, -1.0 / 3, 17, 1024, 0.7, true};
        assert_ok(designs_save(db, precoder_samples[p], saved, NULL, &error), error);
        record *loaded = load(db, precoder_samples[p], 0);
        assert_true(floe_design_equal(saved->design, loaded->design));
        assert_int_equal(loaded->has_settings, saved->has_settings);
        assert_true(!loaded->has_settings ||
                    floe_settings_equal(&saved->settings, &loaded->settings));
        record_destroy(loaded);
        record_destroy(saved);
    }
    save_literal(db, "sizes", "info:2:1");
    save_literal(db, "sizes", "frozen:65536:7");
    assert_string_equal(history_text(db, "sizes"), "0-6,8-65535 | 1");
    catalogue_close(db);
}

TEST(a_taken_name_keeps_its_revisions_note_and_tags)
{
    catalogue *db = scratch_catalogue("revisions.db");
    static const struct {
        const char *set, *note;
        save_outcome outcome;
    } saves[] = {{"info:8:7", "first", SAVED_NEW},
                 {"info:8:5-7", "second", SAVED_REVISION},
                 {"info:8:5-7", "third", SAVED_UNCHANGED},
                 {"info:8:7", "fourth", SAVED_REVISION}};
    for (int s = 0; s < FLOE_COUNT(saves); s++) {
        record *saved = record_from(saves[s].set);
        record_set_text(&saved->note, saves[s].note);
        record_add_tag(saved, saves[s].note);
        save_receipt receipt;
        assert_ok(designs_save(db, "mine", saved, &receipt, &error), error);
        assert_int_equal(receipt.outcome, saves[s].outcome);
        record_destroy(saved);
    }
    assert_ok(designs_rename(db, "mine", "ours", &error), error);
    assert_string_equal(history_text(db, "ours"), "7 | 5-7 | 7");
    record *before = load(db, "ours", 1);
    assert_int_equal(before->design->size, 3);
    assert_string_equal(before->note, "first");
    assert_int_equal(before->tag_count, 1);
    record_destroy(before);
    assert_null(designs_load(db, "ours", 3, &error));
    assert_contains(error.message, "has 3 revisions");
    catalogue_close(db);
}

TEST(names_are_renamed_deleted_and_completed)
{
    catalogue *db = scratch_catalogue("names.db");
    save_literal(db, "a", "info:8:7");
    save_literal(db, "a-2", "info:8:6");
    save_literal(db, "b", "info:8:5");
    assert_false(designs_rename(db, "a", "b", &error));
    assert_int_equal(error.kind, FLOE_ERROR_EXISTS);
    char *spare = designs_free_name(db, "a");
    assert_string_equal(spare, "a-3");
    free(spare);
    name_list names;
    assert_ok(designs_names(db, "a", 10, &names, &error), error);
    assert_int_equal(names.count, 2);
    assert_string_equal(names.names[1], "a-2");
    name_list_free(&names);

    assert_ok(designs_set_tag(db, "b", "old", true, &error), error);
    assert_ok(designs_delete(db, "b", &error), error);
    assert_false(designs_delete(db, "b", &error));
    assert_int_equal(error.kind, FLOE_ERROR_NOT_FOUND);
    save_literal(db, "b", "info:8:3");
    assert_string_equal(history_text(db, "b"), "3");
    assert_string_equal(listed_names(db, "tag=old", "name"), "");
    catalogue_close(db);
}

TEST(figures_keep_their_status_and_range)
{
    catalogue *db = scratch_catalogue("figures.db");
    record *saved = record_from("info:8:7");
    floe_value *value = saved->figures.value;
    value[FLOE_A_DMIN] = (floe_value){FLOE_VALUE_AT_LEAST, 1.234e500L};
    value[FLOE_TSB] = (floe_value){FLOE_VALUE_KNOWN, 1e-4000L / 3};
    value[FLOE_D_MIN] = (floe_value){FLOE_VALUE_KNOWN, 18446744073709551615.0L};
    value[FLOE_UNION] = (floe_value){FLOE_VALUE_UNAVAILABLE, 0};
    value[FLOE_AUB] = (floe_value){FLOE_VALUE_OUT_OF_RANGE, HUGE_VALL};
    assert_ok(designs_save(db, "a", saved, NULL, &error), error);
    record *loaded = load(db, "a", 0);
    for (int f = 0; f < FLOE_FIGURE_COUNT; f++) {
        assert_int_equal(loaded->figures.value[f].status, value[f].status);
        assert_true(loaded->figures.value[f].number == value[f].number);
    }
    record_destroy(loaded);

    value[FLOE_A_DMIN] = (floe_value){FLOE_VALUE_KNOWN, 5};
    value[FLOE_TSB] = (floe_value){FLOE_VALUE_AT_MOST, 1};
    assert_ok(designs_add_figures(db, "a", saved, &error), error);
    saved->settings.ebn0++;
    value[FLOE_D_LOW] = (floe_value){FLOE_VALUE_KNOWN, 1};
    assert_ok(designs_add_figures(db, "a", saved, &error), error);
    loaded = load(db, "a", 0);
    assert_true(loaded->figures.value[FLOE_A_DMIN].number == 5);
    assert_int_equal(loaded->figures.value[FLOE_TSB].status, FLOE_VALUE_KNOWN);
    assert_int_equal(loaded->figures.value[FLOE_D_LOW].status, FLOE_VALUE_PENDING);
    record_destroy(loaded);
    record_destroy(saved);
    catalogue_close(db);
}

TEST(a_bound_replaces_only_a_weaker_bound)
{
    catalogue *db = scratch_catalogue("bounds.db");
    record *saved = record_from("info:8:7");
    static const int found[] = {50, 100, 70};
    for (int f = 0; f < FLOE_COUNT(found); f++) {
        saved->figures.value[FLOE_A_DMIN] = (floe_value){FLOE_VALUE_AT_LEAST, found[f]};
        saved->figures.value[FLOE_SCL_LOWER] =
            (floe_value){f ? FLOE_VALUE_AT_LEAST : FLOE_VALUE_OUT_OF_RANGE, 0.5};
        assert_ok(designs_save(db, "a", saved, NULL, &error), error);
    }
    record *loaded = load(db, "a", 0);
    assert_true(loaded->figures.value[FLOE_A_DMIN].number == 100);
    assert_int_equal(loaded->figures.value[FLOE_SCL_LOWER].status, FLOE_VALUE_OUT_OF_RANGE);
    record_destroy(loaded);
    record_destroy(saved);
    catalogue_close(db);
}

TEST(hostile_text_stays_text)
{
    static const char *const texts[] = {"'; DROP TABLE designs; --",
                                        "\"quoted\"",
                                        "=1+1",
                                        "<b>&",
                                        "100%_",
                                        "back\\slash",
                                        "*/",
                                        "\033]0;x\007\033[2J",
                                        "two\nlines",
                                        "%s%n",
                                        "007",
                                        "\u6975\U0001F9CA",
                                        " "};
    catalogue *db = scratch_catalogue("hostile.db");
    for (int t = 0; t < FLOE_COUNT(texts); t++) {
        save_literal(db, texts[t], "info:8:7");
        assert_ok(designs_set_note(db, texts[t], texts[t], &error), error);
        assert_ok(designs_set_tag(db, texts[t], texts[t], true, &error), error);
    }
    for (int t = 0; t < FLOE_COUNT(texts); t++) {
        record *loaded = load(db, texts[t], 0);
        assert_string_equal(loaded->name, texts[t]);
        assert_string_equal(loaded->note, texts[t]);
        assert_string_equal(loaded->tags[0], texts[t]);
        record_destroy(loaded);
    }
    assert_string_equal(listed_names(db, "%_", "name"), "100%_");
    assert_string_equal(listed_names(db, "';", "name"), texts[0]);
    catalogue_close(db);
}

TEST(a_name_is_utf8_within_a_length)
{
    static const char *const bad[] = {
        "", "\xFF", "a\xC3", "\xC0\x80", "\xED\xA0\x80", "\x80", "\xF4\x90\x80\x80"};
    for (int b = 0; b < FLOE_COUNT(bad); b++)
        assert_false(name_check(bad[b], "name", &error));
    char name[LONGEST_NAME + 2] = "a";
    for (int at = 1; at < LONGEST_NAME; at += 2)
        memcpy(name + at, "\u00E9", 3);
    assert_false(name_check(name, "name", &error));
    assert_ok(name_check(name + 1, "name", &error), error);
    char *numbered = name_numbered(name + 1, 10);
    assert_ok(name_check(numbered, "name", &error), error);
    free(numbered);
}

static void save_with_tsb(catalogue *db, const char *name, const char *literal, long double tsb)
{
    record *saved = record_from(literal);
    saved->figures.value[FLOE_TSB] = (floe_value){FLOE_VALUE_KNOWN, tsb};
    assert_ok(designs_save(db, name, saved, NULL, &error), error);
    record_destroy(saved);
}

static catalogue *four_designs(const char *file)
{
    catalogue *db = scratch_catalogue(file);
    save_with_tsb(db, "d", "info:8:7", 1e-600L);
    save_with_tsb(db, "B", "info:16:15", 1e-400L);
    save_with_tsb(db, "a", "info:8:5-7", 1e-500L);
    save_literal(db, "c", "info:4:2-3");
    save_with_tsb(db, "d", "info:32:20-31", 0.25L);
    assert_ok(designs_set_note(db, "a", "For the Paper", &error), error);
    assert_ok(designs_set_tag(db, "B", "paper", true, &error), error);
    assert_ok(designs_set_tag(db, "c", "wallpaper", true, &error), error);
    return db;
}

TEST(listings_filter_and_sort)
{
    static const char *const cases[][3] = {
        {"", "name", "a B c d"},
        {"", "-name", "d c B a"},
        {"", "date", "B a c d"},
        {"", "N", "c a B d"},
        {"", "-K", "d a c B"},
        {"", "tsb", "a B d c"},
        {"", "-tsb", "d B a c"},
        {"PAPER", "name", "a B c"},
        {"paper for", "name", "a"},
        {"\"the paper\"", "name", "a"},
        {"\"paper the\"", "name", ""},
        {"tag=paper", "name", "B"},
        {"N=8", "name", "a"},
        {"n>8 K<=1", "name", "B"},
        {"K>=3", "-tsb", "d a"},
        {"tsb<1e-400", "name", "a"},
        {"tsb<=1e-400", "N", "a B"},
        {"tsb=0.25", "name", "d"},
        {"tsb>0 paper", "name", "a B"},
        {"N= K>=", "name", "a B c d"},
        {"N=x", "name", ""},
        {"test none", "name", "a B c d"},
    };
    catalogue *db = four_designs("listing.db");
    for (int c = 0; c < FLOE_COUNT(cases); c++)
        assert_string_equal(listed_names(db, cases[c][0], cases[c][1]), cases[c][2]);
    listing_order order;
    assert_false(listing_order_parse("colour", &order, &error));
    catalogue_close(db);
}

TEST(a_listing_is_paged_and_outlives_a_deletion)
{
    catalogue *db = four_designs("pages.db");
    listing *all = listing_open(db, NULL, (listing_order){0}, &error);
    assert_int_equal(listing_find(all, "c"), 2);
    assert_int_equal(listing_find(all, "e"), -1);
    assert_ok(designs_delete(db, "c", &error), error);
    design_entries page;
    assert_ok(listing_page(all, 1, 10, &page, &error), error);
    assert_int_equal(page.count, 2);
    assert_string_equal(page.entries[1].record->name, "d");
    assert_int_equal(page.entries[1].revision_count, 2);
    design_entries_free(&page);
    listing_close(all);
    catalogue_close(db);
}

TEST(a_batch_is_all_or_nothing_and_views_hear_of_it)
{
    catalogue *db = scratch_catalogue("batch.db");
    catalogue *view = scratch_catalogue("batch.db");
    const int64_t drawn = catalogue_generation(view);
    for (int keep = 0; keep < 2; keep++) {
        assert_ok(catalogue_begin(db, &error), error);
        save_literal(db, "a", "info:8:7");
        assert_false(designs_delete(db, "missing", &error));
        assert_ok(catalogue_set_flag(db, "done", true, &error), error);
        assert_int_equal(catalogue_generation(view), drawn);
        assert_int_equal(catalogue_end(db, keep, &error), keep);
        assert_int_equal(designs_exists(view, "a"), keep);
        assert_int_equal(catalogue_flag(view, "done"), keep);
        assert_int_equal(catalogue_generation(view) != drawn, keep);
    }
    catalogue_close(view);
    catalogue_close(db);
}

static void save_at(catalogue *into, const char *name, const char *literal, const char *precoder,
                    double ebn0, int list)
{
    record *saved = record_from(literal);
    floe_precoder parsed;
    assert_ok(floe_precoder_parse(precoder, &parsed, &error), error);
    floe_design_set_precoder(saved->design, parsed);
    saved->settings.ebn0 = ebn0;
    saved->settings.entropy_ebn0 = -ebn0;
    saved->settings.list = list;
    saved->has_settings = list > 0;
    assert_ok(designs_save(into, name, saved, NULL, &error), error);
    record_destroy(saved);
}

TEST(listings_sort_and_filter_by_the_settings)
{
    catalogue *db = scratch_catalogue("settings.db");
    save_at(db, "a", "info:8:7", "none", -7, 1);
    save_at(db, "a", "info:8:7", "pi", 10, 8);
    save_at(db, "b", "info:8:7", "none", 2.5, 128);
    save_at(db, "bare", "info:8:7", "random:1", 0, 0);
    save_at(db, "c", "info:8:7", "pac", -1e-5, 32);
    assert_string_equal(listed_names(db, "", "ebn0"), "c b a bare");
    assert_string_equal(listed_names(db, "", "-ebn0"), "a b c bare");
    assert_string_equal(listed_names(db, "", "L"), "a c b bare");
    assert_string_equal(listed_names(db, "", "precoder"), "b c a bare");
    assert_string_equal(listed_names(db, "L>8 ebn0=2.5", "name"), "b");
    assert_string_equal(listed_names(db, "ebn0<0", "name"), "c");
    catalogue_close(db);
}

static void store_estimate(catalogue *into, const char *literal, floe_estimate fer)
{
    record *code = record_from(literal);
    const floe_fer_request request =
        floe_fer_request_default(code->design, (floe_decoder_spec){FLOE_DECODER_SCL, 1},
                                 (floe_channel_spec){FLOE_CHANNEL_AWGN, 2});
    estimate_entry entry;
    assert_ok(estimates_open(into, &request, "", RUN_CONTINUE, &entry, &error), error);
    const floe_fer_result result = {.fer = fer, .converged = true, .decodings = 1};
    assert_ok(estimates_update(&entry, &result, &error), error);
    record_destroy(code);
}

/* store_run counts a FER of 0.1 at 2 dB by SC. */
TEST(a_designs_fer_is_the_narrowest_rate_of_its_code_at_its_own_settings)
{
    catalogue *db = scratch_catalogue("rates.db");
    store_run(db, "info:8:3,5-7", 1, RUN_BESIDE, 100000);
    store_estimate(db, "info:8:3,5-7", (floe_estimate){0.01, 0.008, 0.012});
    store_run(db, "info:8:6,7", 1, RUN_BESIDE, 20);
    store_estimate(db, "info:8:6,7", (floe_estimate){0.05, 0.04, 0.06});
    store_estimate(db, "info:8:7", (floe_estimate){0.2, 0.19, 0.21});
    save_at(db, "counted", "info:8:3,5-7", "none", 2, 1);
    save_at(db, "estimated", "info:8:6,7", "none", 2, 1);
    save_at(db, "same-code", "info:8:7", "pac", 2, 1); /* no frozen bit follows its message */
    save_at(db, "other-code", "info:8:3,5-7", "pac:11", 2, 1);
    save_at(db, "other-length", "info:16:3,5-7", "none", 2, 1);
    save_at(db, "other-list", "info:8:3,5-7", "none", 2, 2);
    save_at(db, "other-snr", "info:8:3,5-7", "none", 2, 1);
    save_at(db, "other-snr", "info:8:3,5-7", "none", 3, 1);
    assert_string_equal(listed_names(db, "fer<1", "fer"), "estimated counted same-code");
    assert_string_equal(listed_names(db, "fer>0.07", "-fer"), "same-code counted");
    assert_string_equal(listed_names(db, "", "-fer"),
                        "same-code counted estimated other-code other-length other-list other-snr");
    design_entries history;
    assert_ok(designs_history(db, "other-snr", &history, &error), error);
    assert_false(result_point_has_rate(&history.entries[0].rate));
    assert_int_equal(history.entries[1].rate.tally.frame_errors, 10000);
    design_entries_free(&history);
    catalogue_close(db);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_precoder_and_size_comes_back),
        cmocka_unit_test(a_taken_name_keeps_its_revisions_note_and_tags),
        cmocka_unit_test(names_are_renamed_deleted_and_completed),
        cmocka_unit_test(figures_keep_their_status_and_range),
        cmocka_unit_test(a_bound_replaces_only_a_weaker_bound),
        cmocka_unit_test(hostile_text_stays_text),
        cmocka_unit_test(a_name_is_utf8_within_a_length),
        cmocka_unit_test(listings_filter_and_sort),
        cmocka_unit_test(listings_sort_and_filter_by_the_settings),
        cmocka_unit_test(a_designs_fer_is_the_narrowest_rate_of_its_code_at_its_own_settings),
        cmocka_unit_test(a_listing_is_paged_and_outlives_a_deletion),
        cmocka_unit_test(a_batch_is_all_or_nothing_and_views_hear_of_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
