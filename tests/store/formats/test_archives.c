/* Workbooks and NumPy's archives, put together here. */
#include <stdio.h>
#include <string.h>
#include <zip.h>

#include "base/memory.h"
#include "tests/support/check.h"
#include "tests/support/files.h"
#include "tests/support/scratch.h"

typedef struct {
    const char *name, *bytes;
    size_t size; /* 0 for a text */
} member;

/* The members end in one with no name. */
static char *zipped(const member *members, size_t *size)
{
    const scratch_path path = scratch("sample.zip");
    zip_t *archive = zip_open(path.text, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    for (const member *at = members; at->name; at++) {
        zip_source_t *source =
            zip_source_buffer(archive, at->bytes, at->size ? at->size : strlen(at->bytes), 0);
        assert_true(zip_file_add(archive, at->name, source, 0) >= 0);
    }
    assert_int_equal(zip_close(archive), 0);
    return scratch_read(path.text, size);
}

static file_outcome archive(const member *members, const char *options)
{
    size_t size = 0;
    char *bytes = zipped(members, &size);
    const file_outcome outcome = outcome_of(bytes, size, options);
    free(bytes);
    return outcome;
}

#define SHEET(rows) "<x:worksheet xmlns:x='u'><x:sheetData>" rows "</x:sheetData></x:worksheet>"
#define NUMBER(value) "<c><v>" #value "</v></c>"
#define SHARED(number) "<c t='s'><v>" #number "</v></c>"
#define ROW(cells) "<row>" cells "</row>"
#define TICK(row) "<c r='C" #row "' t='inlineStr'><is><t>x</t></is></c>"

static file_outcome workbook(const char *first, const char *second, const char *options)
{
    return archive(
        (member[]){{"xl/workbook.xml", "<workbook><sheet name='One' r:id='a'/>"
                                       "<sheet name='Two' r:id='b'/></workbook>"},
                   {"xl/_rels/workbook.xml.rels", "<R><Relationship Id='b' Target='/xl/b.xml'/>"
                                                  "<Relationship Id='a' Target='a.xml'/></R>"},
                   {"xl/sharedStrings.xml",
                    "<sst><si><t>channel</t></si><si><r><t>in</t></r><r><t>fo</t></r>"
                    "<rPh><t>frozen</t></rPh></si><si><t>a\nb &amp; c</t></si>"
                    "<si><t>3,5-7</t></si></sst>"},
                   {"xl/a.xml", first},
                   {"xl/b.xml", second},
                   {NULL}},
        options);
}

TEST(workbooks)
{
    static const char notes[] = SHEET(ROW(SHARED(2)));
    static const char list[] = SHEET(ROW(NUMBER(5) NUMBER(6) "<c><f>6+1</f><v>7</v></c>"));
    /* clang-format off */
    static const char ticks[] = SHEET(
        ROW(SHARED(0) SHARED(2) SHARED(1)) ROW(NUMBER(0) SHARED(2)) ROW(NUMBER(1))
        ROW(NUMBER(2) TICK(4)) ROW(NUMBER(3) TICK(5)));
    /* clang-format on */
    assert_designs(workbook(notes, list, ""), DESIGNS("info:8:5-7"));
    assert_designs(workbook(ticks, notes, ""), DESIGNS("mask:0011"));
    assert_designs(workbook(SHEET(ROW(SHARED(0) SHARED(1)) ROW(SHARED(2) SHARED(3))), notes, ""),
                   DESIGNS("hex:17"));
    assert_failure(workbook(ticks, list, ""), "give --sheet 'One' or --sheet 'Two'");
    assert_designs(workbook(ticks, list, "--sheet two"), DESIGNS("info:8:5-7"));
    assert_failure(workbook(ticks, list, "--sheet 3"), "no sheet named '3'");
    assert_failure(
        workbook(SHEET(ROW(NUMBER(5)) "<row r='4'><c><f>A1+1</f></c></row>" ROW(NUMBER(7))), notes,
                 ""),
        "sheet 'One': line 4: '#N/A'");
    assert_failure(workbook("<a><b></a>", list, ""), "xl/a.xml is damaged");
    assert_failure(workbook("<!DOCTYPE a [<!ENTITY e 'e'>]><a>&e;</a>", list, ""), "damaged");
}

static member npy(const char *name, const char *type, const char *shape, const char *data,
                  size_t size, char bytes[static 160])
{
    memcpy(bytes, "\x93NUMPY\1\0\x76", 10);
    snprintf(bytes + 10, 119, "{'descr': '%s', 'fortran_order': False, 'shape': %s, }", type,
             shape);
    memcpy(bytes + 128, data, size);
    return (member){name, bytes, 128 + size};
}

TEST(numpy_archives)
{
    char room[4][160] = {""};
    const member members[] = {npy("N.npy", "|u1", "()", "\20", 1, room[0]),
                              npy("log.npy", "|O", "(1,)", "?", 1, room[1]),
                              npy("frozen.npy", "|u1", "(4,)", "\0\1\2\4", 4, room[2]),
                              npy("precoder.npy", "<U2", "()", "p\0\0\0i\0\0\0", 8, room[3]),
                              {NULL}};
    assert_designs(archive(members, "--precoder none"), DESIGNS("frozen:16:0-2,4"));
    file_outcome outcome = archive(members, "");
    assert_int_equal(outcome.result.records[0]->design->precoder.kind, FLOE_PRECODER_PI);
    read_result_release(&outcome.result);
    assert_failure(archive(members, "--field log"), "not a plain number");
    assert_failure(archive((member[]){{"a.txt", "3 5 6 7"}, {NULL}}, ""), "no .xlsx or .npz");
}

TEST(the_size_that_an_archive_states_is_checked_and_kept_to)
{
    char room[160] = "";
    size_t size = 0;
    char *bytes =
        zipped((member[]){npy("a.npy", "|u1", "(4,)", "\3\5\6\7", 4, room), {NULL}}, &size);
    assert_failure(outcome_of(bytes, size - 30, ""), "cut-short");
    char *stated = (char *)memmem(bytes, size, "PK\1\2", 4) + 24;
    stated[0] = 100;
    assert_failure(outcome_of(bytes, size, ""), "damaged");
    stated[3] = READ_MAX_UNPACKED >> 24;
    assert_failure(outcome_of(bytes, size, ""), "unpacks to over 128 MiB");
    free(bytes);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(workbooks),
        cmocka_unit_test(numpy_archives),
        cmocka_unit_test(the_size_that_an_archive_states_is_checked_and_kept_to),
    };
    return cmocka_run_group_tests_name("formats: archives", tests, NULL, NULL);
}
