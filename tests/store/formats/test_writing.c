/* What is written: its exact form, that it reads back, and that the matrices are the code's. */
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "code/constraints.h"
#include "store/formats/export.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/files.h"

static void assert_written(const char *literal, const char *precoder, const char *format,
                           const char *expected)
{
    record *source = record_create(design_from(literal, precoder), "");
    char *text = written_as(source, format, NULL);
    assert_string_equal(text, expected);
    free(text);
    record_destroy(source);
}

TEST(clear_sets_are_written_bare)
{
    assert_written("hex:0117", "none", "info", "7 11 13 14 15\n");
    assert_written("hex:17", "none", "frozen", "0 1 2 4\n");
    assert_written("hex:17", "none", "mask", "00010111\n");
    assert_written("hex:17", "none", "frozen-mask", "11101000\n");
    assert_written("hex:177F", "none", "hex", "177F\n");
    assert_written("hex:17", "none", "pc", "8\nawgn\n*\n7 6 5 3 4 2 1 0\n");
    assert_written("hex:17", "none", "trifonov", "8 4 4 3 0 0\nA A A\n\n1 0\n1 1\n1 2\n1 4\n");
    assert_written("mask:0101", "pac:11", "trifonov", "4 2 0 2 0 0\nA A\n\n1 0\n2 1 2\n");
    assert_written("mask:00000111", "none", "verilog",
                   "// A polar code. Bit i is 1 where channel i is frozen; no bit reversal.\n"
                   "// floe: N=8 as=frozen-mask packing=lsb field=POLAR_FROZEN natural-order\n"
                   "localparam integer POLAR_N = 8;\nlocalparam integer POLAR_K = 3;\n"
                   "localparam [7:0] POLAR_FROZEN = {\n    8'b00011111\n};\n");
    assert_written("mask:0011", "none", "generator", "1 0 1 0\n1 1 1 1\n");
    assert_written("mask:0011", "none", "alist",
                   "4 2\n2 4\n1 2 1 2\n4 2\n1 0\n1 2\n1 0\n1 2\n1 2 3 4\n2 4 0 0\n");
}

TEST(other_sets_say_how_to_read_them)
{
    assert_written("mask:11101000", "none", "mask",
                   "# floe: N=8 as=mask natural-order\n11101000\n");
    assert_written("frozen:16:0-2", "none", "frozen",
                   "# floe: N=16 as=frozen base=0 natural-order\n0 1 2\n");
}

static void assert_same_code(const floe_design *a, const floe_design *b)
{
    floe_constraints *x = floe_constraints_create(a);
    floe_constraints *y = floe_constraints_create(b);
    assert_int_equal(x->length, y->length);
    assert_memory_equal(x->is_message, y->is_message, (size_t)x->length);
    for (int i = 0; i < x->length; i++) {
        assert_int_equal(!x->row[i], !y->row[i]);
        if (x->row[i])
            assert_memory_equal(x->row[i], y->row[i],
                                (size_t)floe_words(x->rank[i]) * sizeof(uint64_t));
    }
    floe_constraints_destroy(x);
    floe_constraints_destroy(y);
}

static void assert_round_trip(const record *source, const file_format *format)
{
    const floe_design *design = source->design;
    size_t size = 0;
    char *bytes = written_as(source, format->name, &size);
    if (!bytes) {
        assert_true((strcmp(format->name, "hex") == 0 && design->length == 2) ||
                    (strcmp(format->name, "frozen") == 0 && design->size == design->length));
        return;
    }
    const bool lacks_size = strcmp(format->name, "pc") == 0;
    char *options = lacks_size ? floe_sprintf("-K %d", design->size) : floe_strdup("");
    file_outcome outcome = outcome_of(bytes, size, options);
    const bool tells_loss = format->has_constants && design->precoder.kind != FLOE_PRECODER_NONE;
    if (outcome.ok && tells_loss) {
        assert_int_equal(outcome.result.warning_count, 1);
        assert_contains(outcome.warnings, "its precoder was left out");
    } else if (!outcome.ok || (*outcome.warnings && !lacks_size))
        fail_msg("%s: %.400s gave %s%s", format->name, bytes, outcome.error.message,
                 outcome.warnings);
    assert_int_equal(outcome.result.record_count, 1);
    const floe_design *back = outcome.result.records[0]->design;
    assert_int_equal(back->length, design->length);
    if (format->holds == HOLDS_SET)
        assert_int_equal(floe_design_distance(back, design) + (int)back->precoder.kind, 0);
    else if (format->holds == HOLDS_CODE)
        assert_same_code(back, design);
    else
        assert_true(floe_design_equal(back, design));
    read_result_release(&outcome.result);
    free(options);
    free(bytes);
}

/* Takes over the design. */
static void assert_round_trips(floe_design *design, const char *text)
{
    record *source = record_create(design, text);
    record_set_text(&source->name, text);
    record_set_text(&source->note, text);
    for (int f = 0; f < file_format_count(); f++)
        if (file_format_at(f)->is_readable)
            assert_round_trip(source, file_format_at(f));
    record_destroy(source);
}

TEST(every_tiny_set_comes_back)
{
    for (int length = 2; length <= 8; length *= 2) {
        for (int bits = 1; bits < 1 << length; bits++) {
            floe_design *design = floe_design_create(length, NULL);
            for (int i = 0; i < length; i++)
                floe_design_put(design, i, bits >> i & 1);
            assert_round_trips(design, "");
        }
    }
}

TEST(random_sets_come_back_under_every_precoder)
{
    floe_random random = floe_random_start(11, 0);
    for (int length = 16; length <= 512; length *= 2)
        for (int p = 0; p < PRECODER_SAMPLES; p++)
            assert_round_trips(design_at_random(&random, length,
                                                4 + floe_random_below(&random, length - 4),
                                                precoder_samples[p]),
                               "mine");
    assert_round_trips(design_at_random(&random, FLOE_MAX_LENGTH, 30000, "none"), "");
    assert_round_trips(design_from("info:65536:65535", "none"), "");
}

TEST(names_and_notes_cannot_change_the_design)
{
    static const char *const texts[] = {"it's \"x\" = [1 2",
                                        "*/ 1 2 3 /*",
                                        "a\n# floe: as=frozen\ninfo = [1]",
                                        "\\",
                                        "\\\"]",
                                        "1, 2",
                                        "%{",
                                        "\x1b[31m\xff",
                                        "\xE2\x80\x99]; N = 4; \xE2\x80\x9D[",
                                        "crc frozen",
                                        "*\xE2\x80\x8B/ [",
                                        "\xEF\xBC\x8A/ ["};
    for (int t = 0; t < FLOE_COUNT(texts); t++)
        assert_round_trips(design_from("hex:0117", "none"), texts[t]);
}

static int next_number(char **at)
{
    return (int)strtol(*at, at, 10);
}

/* The rows of the parity checks, from the last part of an alist, for N up to 64. */
static int read_checks(char *at, uint64_t *checks)
{
    const int length = next_number(&at);
    const int count = next_number(&at);
    const int column_width = next_number(&at);
    const int row_width = next_number(&at);
    for (int i = 0; i < length + count; i++)
        next_number(&at);
    uint64_t by_columns[64] = {0};
    for (int i = 0; i < length * column_width; i++) {
        const int check = next_number(&at);
        if (check)
            by_columns[check - 1] |= (uint64_t)1 << i / column_width;
    }
    for (int i = 0; i < count * row_width; i++) {
        const int bit = next_number(&at);
        checks[i / row_width] |= bit ? (uint64_t)1 << (bit - 1) : 0;
    }
    assert_memory_equal(checks, by_columns, sizeof by_columns);
    return count;
}

static int rank_of(uint64_t *rows, int count)
{
    int rank = 0;
    for (int r = 0; r < count; r++) {
        rank += rows[r] != 0;
        for (int s = r + 1; s < count; s++)
            rows[s] ^= rows[s] & rows[r] & -rows[r] ? rows[r] : 0;
    }
    return rank;
}

TEST(the_matrices_are_dual_and_of_full_rank)
{
    floe_random random = floe_random_start(12, 0);
    for (int p = 0; p < PRECODER_SAMPLES; p++) {
        record *source = record_create(design_at_random(&random, 64, 30, precoder_samples[p]), "");
        const int dimension = floe_design_dimension(source->design);
        char *alist = written_as(source, "alist", NULL);
        char *matrix = written_as(source, "generator", NULL);
        uint64_t checks[64] = {0};
        uint64_t words[64] = {0};
        assert_int_equal(read_checks(alist, checks), 64 - dimension);
        assert_int_equal(strlen(matrix), dimension * 128);
        for (int i = 0; i < dimension * 64; i++)
            words[i / 64] |= (uint64_t)(matrix[2 * i] == '1') << i % 64;
        for (int i = 0; i < 64 * 64; i++)
            assert_false(floe_bits_dot(&words[i / 64], &checks[i % 64], 1));
        assert_int_equal(rank_of(words, 64), dimension);
        assert_int_equal(rank_of(checks, 64), 64 - dimension);
        assert_refused(matrix, "", "generator matrix");
        assert_refused(alist, "", "sample");
        free(alist);
        free(matrix);
        record_destroy(source);
    }
}

TEST(a_lost_precoder_is_warned_of)
{
    record *plain = record_create(design_from("hex:177F", "none"), "");
    record *precoded = record_create(design_from("hex:177F", "pac"), "");
    for (int f = 0; f < file_format_count(); f++) {
        const file_format *format = file_format_at(f);
        assert_null(write_warning(format, plain));
        char *warning = write_warning(format, precoded);
        assert_int_equal(!warning, strstr("json trifonov generator alist", format->name) &&
                                       strlen(format->name) > 1);
        if (warning)
            assert_contains(warning, "pac:1011011");
        free(warning);
    }
    record_destroy(plain);
    record_destroy(precoded);
}

TEST(formats_are_found_by_name_and_extension)
{
    floe_error error;
    assert_string_equal(file_format_named("trifonov", &error)->extension, "mpec");
    assert_string_equal(file_format_of_path("a.b/set.NPY", &error)->name, "npy");
    assert_string_equal(file_format_of_path("set.txt", &error)->name, "info");
    assert_null(file_format_of_path("set.doc", &error));
    assert_contains(error.message, "generator or alist");
    assert_null(file_format_named("doc", &error));
    assert_int_equal(error.kind, FLOE_ERROR_USAGE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(clear_sets_are_written_bare),
        cmocka_unit_test(other_sets_say_how_to_read_them),
        cmocka_unit_test(every_tiny_set_comes_back),
        cmocka_unit_test(random_sets_come_back_under_every_precoder),
        cmocka_unit_test(names_and_notes_cannot_change_the_design),
        cmocka_unit_test(the_matrices_are_dual_and_of_full_rank),
        cmocka_unit_test(a_lost_precoder_is_warned_of),
        cmocka_unit_test(formats_are_found_by_name_and_extension),
    };
    return cmocka_run_group_tests_name("formats: writing", tests, NULL, NULL);
}
