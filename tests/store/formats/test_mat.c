/* MATLAB's .mat files: some that matio writes, and some that are put together here. */
#include <string.h>
#include <zlib.h>
#if FLOE_HAVE_MATIO
#include <matio.h>
#endif

#include "base/memory.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/files.h"
#include "tests/support/scratch.h"

static void assert_pac(file_outcome outcome)
{
    assert_ok(outcome.ok, outcome.error);
    floe_design *expected = design_from("hex:17", "pac");
    assert_true(floe_design_equal(outcome.result.records[0]->design, expected));
    floe_design_destroy(expected);
    read_result_release(&outcome.result);
}

#if FLOE_HAVE_MATIO
static matvar_t *variable(const char *name, size_t rows, size_t columns, double *values)
{
    return Mat_VarCreate(name, MAT_C_DOUBLE, MAT_T_DOUBLE, 2, (size_t[]){rows, columns}, values, 0);
}

/* It takes over the variables, which end in NULL. */
static char *mat_bytes(matvar_t *const *variables, enum mat_ft version,
                       enum matio_compression compression, size_t *size)
{
    const scratch_path path = scratch("sample.mat");
    mat_t *mat = Mat_CreateVer(path.text, NULL, version);
    for (; *variables; variables++) {
        assert_int_equal(Mat_VarWrite(mat, *variables, compression), 0);
        Mat_VarFree(*variables);
    }
    Mat_Close(mat);
    return scratch_read(path.text, size);
}

TEST(files_that_matio_writes)
{
    size_t size = 0;
    double masks[] = {0, 0, 0, 0, 0, 0, 1, 0, 0, 1, 1, 1, 1, 1, 1, 1};
    char *bytes = mat_bytes((matvar_t *[]){variable("N", 1, 1, (double[]){8}),
                                           variable("snr", 1, 3, (double[]){1, 2, 3}),
                                           variable("A", 2, 8, masks), NULL},
                            MAT_FT_MAT5, MAT_COMPRESSION_ZLIB, &size);
    assert_designs(outcome_of(bytes, size, ""), DESIGNS("hex:17", "hex:0F"));
    assert_designs(outcome_of(bytes, size, "--row 2"), DESIGNS("hex:0F"));
    assert_failure(outcome_of(bytes, size - 9, ""), "cut-short");
    bytes[size - 12] ^= 0x55;
    assert_failure(outcome_of(bytes, size, ""), "damaged");
    free(bytes);

    matvar_t *code =
        Mat_VarCreateStruct("code", 2, (size_t[]){1, 1}, (const char *[]){"N", "frozen"}, 2);
    Mat_VarSetStructFieldByName(code, "N", 0, variable(NULL, 1, 1, (double[]){16}));
    Mat_VarSetStructFieldByName(code, "frozen", 0, variable(NULL, 4, 1, (double[]){1, 2, 3, 5}));
    bytes = mat_bytes((matvar_t *[]){code, NULL}, MAT_FT_MAT5, MAT_COMPRESSION_NONE, &size);
    assert_designs(outcome_of(bytes, size, ""), DESIGNS("frozen:16:0-2,4"));
    assert_failure(outcome_of(bytes, size - 8, ""), "cut-short");
    free(bytes);

    char precoder[] = "pac";
    bytes = mat_bytes((matvar_t *[]){variable("info", 1, 4, (double[]){4, 6, 7, 8}),
                                     Mat_VarCreate("precoder", MAT_C_CHAR, MAT_T_UINT8, 2,
                                                   (size_t[]){1, 3}, precoder, 0),
                                     NULL},
                      MAT_FT_MAT73, MAT_COMPRESSION_ZLIB, &size);
    assert_memory_equal(bytes + 512, "\x89HDF", 4);
    assert_pac(outcome_of(bytes, size, ""));
    assert_failure(outcome_of(bytes, size / 2, ""), "cut-short");
    free(bytes);
}
#else
TEST(files_that_matio_writes)
{
    char header[128] = "MATLAB 5.0 MAT-file";
    memcpy(header + 125, (char[]){2, 'I', 'M'}, 3);
    assert_failure(outcome_of(header, sizeof header, ""), "built without matio");
}
#endif

typedef struct {
    char bytes[1024];
    size_t size;
} buffer;

static void put_word(buffer *out, size_t word)
{
    for (int i = 0; i < 4; i++)
        out->bytes[out->size++] = (char)(word >> 8 * i);
}

static void put_element(buffer *out, size_t type, const char *data, size_t size)
{
    put_word(out, type);
    put_word(out, size);
    memcpy(out->bytes + out->size, data, size);
    out->size += type == 15 ? size : (size + 7) / 8 * 8;
}

/* A row of `count` bytes; in the class 17, of objects, a name and no extents. */
static buffer row_of(char class, const char *name, const char *data, char count)
{
    buffer inner = {0};
    put_element(&inner, 6, (char[8]){class}, 8);
    if (class != 17)
        put_element(&inner, 5, (char[8]){1, 0, 0, 0, count}, 8);
    put_element(&inner, 1, name, strlen(name));
    put_element(&inner, 2, data, (size_t)count);
    buffer whole = {0};
    put_element(&whole, 14, inner.bytes, inner.size);
    return whole;
}

static void put_compressed(buffer *out, buffer variable)
{
    unsigned char packed[sizeof variable.bytes];
    uLongf size = sizeof packed;
    assert_int_equal(compress(packed, &size, (unsigned char *)variable.bytes, variable.size), Z_OK);
    put_element(out, 15, (char *)packed, size);
}

static buffer header(void)
{
    buffer file = {"MATLAB 5.0 MAT-file", 128};
    memcpy(file.bytes + 125, (char[]){1, 'I', 'M'}, 3);
    return file;
}

TEST(objects_are_passed_over_and_a_precoder_is_kept)
{
    buffer file = header();
    put_compressed(&file, row_of(17, "when", "MCOS", 4));
    put_compressed(&file, row_of(6, "x", "\4\6\7\10", 4));
    put_compressed(&file, row_of(4, "precoder", "pac", 3));
    const size_t subsystem = file.size;
    put_compressed(&file, row_of(9, "", "\0\1IM\0\0\0\0", 8));
    file.bytes[116] = (char)subsystem;
    file.bytes[117] = (char)(subsystem >> 8);
    assert_pac(outcome_of(file.bytes, file.size, ""));

    file = header();
    put_compressed(&file, row_of(17, "precoder", "MCOS", 4));
    put_compressed(&file, row_of(4, "mask", "00010111", 8));
    const file_outcome outcome = outcome_of(file.bytes, file.size, "");
    assert_contains(outcome.warnings, "'precoder' seems to be a precoder");
    assert_contains(outcome.warnings, "give --precoder, or save it as char(precoder)");
    assert_designs(outcome, DESIGNS("hex:17"));
}

TEST(a_file_that_would_unpack_past_the_limit_is_refused)
{
    buffer file = header();
    buffer variable = {0};
    put_word(&variable, 14);
    put_word(&variable, READ_MAX_UNPACKED / 2);
    put_compressed(&file, variable);
    put_compressed(&file, variable);
    assert_failure(outcome_of(file.bytes, file.size, ""), "unpacks to over 128 MiB");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(files_that_matio_writes),
        cmocka_unit_test(objects_are_passed_over_and_a_precoder_is_kept),
        cmocka_unit_test(a_file_that_would_unpack_past_the_limit_is_refused),
    };
    return cmocka_run_group_tests_name("formats: .mat", tests, NULL, NULL);
}
