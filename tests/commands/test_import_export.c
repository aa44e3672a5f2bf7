#include "base/memory.h"
#include "tests/support/check.h"
#include "tests/support/program.h"
#include "tests/support/scratch.h"

static const char *name_at(const json_t *array, size_t i)
{
    return json_string_value(json_object_get(json_array_get(array, i), "name"));
}

TEST(import_names_designs_and_keeps_revisions)
{
    scratch_text("two.sets.txt", "00010111\n00001111\n");
    json_t *added = program_json("floe import two.sets.txt --json");
    assert_int_equal(json_array_size(added), 2);
    assert_string_equal(name_at(added, 1), "two.sets-2");
    assert_near(json_number_at(json_array_get(added, 0), "N"), 8, 0);
    assert_near(json_number_at(json_array_get(added, 0), "K"), 4, 0);
    assert_string_equal(name_at(program_json("floe import two.sets.txt --row 2 --json"), 0),
                        "two.sets-2");

    program_output("floe import two.sets.txt --row 1 --name mine");
    const program_result again = program_run("floe import two.sets.txt --row 2 --name mine");
    assert_contains(again.out, "revised");
    assert_contains(again.err, "read as a mask with 1 = information");
    assert_string_equal(program_output("floe export mine --format mask"), "00001111\n");
    assert_string_equal(program_output("floe export mine~1 --format mask"), "00010111\n");
}

TEST(a_doubtful_file_stores_nothing)
{
    scratch_text("doubt.txt", "1 2 3\n");
    const program_result asked = program_run("floe import doubt.txt");
    assert_int_equal(asked.status, 1);
    assert_contains(asked.err, "--as info --base 0");
    assert_contains(asked.err, "--as frozen --base 1");
    assert_lacks(program_output("floe list"), "doubt");
    assert_contains(program_output("floe import doubt.txt --as frozen --base 1"), "doubt");
}

TEST(json_carries_a_design_to_another_catalogue)
{
    program_output(
        "floe save kept pw:32,12 --precoder crc:crc6 --ebn0 1.5 && floe note kept 'a \"note\"' && "
        "floe tag kept paper && floe export kept -o kept.json");
    assert_contains(program_output("cat kept.json"), "\"a_dmin\": {\"status\": \"known\"");
    program_output(
        "floe import kept.json --db other.db && floe export kept --db other.db | cmp - kept.json");
}

TEST(figures_in_json_are_a_design_too)
{
    program_output("floe eval mask:11101000 --precoder pac --ebn0 1 --json >a.json");
    const char *again = program_output("floe export a.json");
    assert_contains(again, "\"info\": [0, 1, 2, 4]");
    assert_contains(again, "\"precoder\": \"pac:1011011\"");
    assert_contains(again, "\"ebn0\": 1.0,");
    program_output("floe compare hex:17 hex:0F --json >both.json");
    assert_int_equal(json_array_size(program_json("floe import both.json --json")), 2);
}

TEST(export_guards_files_and_precoders)
{
    const program_result first = program_run("floe export hex:17 --precoder pac -o set.hex");
    assert_int_equal(first.status, 0);
    assert_contains(first.err, "cannot hold the precoder pac:1011011");
    assert_int_equal(program_run("floe export hex:0F -o set.hex").status, 1);
    assert_int_equal(program_run("floe export mask:01 -o set.hex --force").status, 1);
    assert_contains(program_output("cat set.hex"), "17\n");
    assert_string_equal(
        program_output("floe export hex:0F -o set.hex --format info --force && cat set.hex"),
        "4 5 6 7\n");
    assert_int_equal(program_run("floe export hex:17 -o set.doc").status, 2);
    assert_int_equal(program_run("floe export hex:17 --format doc").status, 2);
    assert_int_not_equal(program_run("ls set.doc").status, 0);
}

TEST(a_c_header_compiles_whatever_its_texts)
{
    scratch_text("odd.json",
                 "{\"format\": \"floe-design\", \"version\": 1, \"N\": 8, \"info\": [3, 5, 6, 7], "
                 "\"precoder\": \"none\", \"name\": \"x\\\"?\?/\\\\\", \"note\": \"*/ /*\\n#error "
                 "\\u001b[2J *\\\\\"}");
    scratch_text(
        "use.c",
        "#include \"odd.h\"\nint main(void) { return POLAR_X_K != 4 || polar_x_info[1] != 5 || "
        "polar_x_is_frozen[4] != 1 || sizeof polar_x_name != 7; }\n");
    program_output("floe import odd.json && floe export 'x\"?\?/\\' -o odd.h && "
                   "cc -std=c99 -Wall -Wextra -pedantic -Werror use.c -o use && ./use");
    assert_lacks(program_output("cat odd.h"), "\x1b");
}

/* An encoder that knows only what the header's comments say. */
static const char encoder_source[] =
    "#include <stdio.h>\n"
    "#include \"code.h\"\n"
    "int m[POLAR_N], v[POLAR_N], u[POLAR_N];\n"
    "int main(void) {\n"
    "  for (int k = 0; k < POLAR_MESSAGE_BITS; k++)\n"
    "    u[polar_message_channels[k]] = v[polar_message_channels[k]] = m[k] = getchar() - '0';\n"
    "#ifdef POLAR_CRC_BITS\n"
    "  uint64_t crc = 0;\n"
    "  int covered = POLAR_MESSAGE_BITS;\n"
    "#ifdef POLAR_CRC_PADDING\n"
    "  covered += POLAR_CRC_PADDING;\n"
    "#endif\n"
    "  for (int k = 0; k < covered + POLAR_CRC_BITS; k++)\n"
    "    if ((crc = crc << 1 | m[k]) >> POLAR_CRC_BITS) crc ^= POLAR_CRC_POLYNOMIAL;\n"
    "#ifdef POLAR_CRC_XOR\n"
    "  crc ^= POLAR_CRC_XOR;\n"
    "#endif\n"
    "  for (int t = 0; t < POLAR_CRC_BITS; t++)\n"
    "    u[polar_crc_channels[t]] = crc >> (POLAR_CRC_BITS - 1 - t) & 1;\n"
    "#endif\n"
    "#ifdef POLAR_DYNAMIC_COUNT\n"
    "  for (int d = 0; d < POLAR_DYNAMIC_COUNT; d++)\n"
    "    for (int k = 0; k < POLAR_MESSAGE_BITS; k++)\n"
    "      u[polar_dynamic_channels[d]] ^= m[k] & polar_dynamic_rows[d][k / 64] >> k % 64;\n"
    "#endif\n"
    "#ifdef POLAR_PAC_DELAY_COUNT\n"
    "  for (int i = 0; i < POLAR_N; i++) {\n"
    "    u[i] = 0;\n"
    "    for (int t = 0; t < POLAR_PAC_DELAY_COUNT; t++)\n"
    "      u[i] ^= i >= polar_pac_delays[t] && v[i - polar_pac_delays[t]];\n"
    "  }\n"
    "  for (int b = 0; b < POLAR_BARRED_COUNT; b++) u[polar_barred_channels[b]] = 0;\n"
    "#endif\n"
    "  for (int half = 1; half < POLAR_N; half *= 2)\n"
    "    for (int i = 0; i < POLAR_N; i++) u[i] ^= i & half ? 0 : u[i + half];\n"
    "#if POLAR_SHORTENED_COUNT\n"
    "  for (int s = 0; s < POLAR_SHORTENED_COUNT; s++)\n"
    "    if (u[polar_shortened_positions[s]]) return 1;\n"
    "#endif\n"
    "  for (int k = 0; k < POLAR_E; k++) putchar('0' + u[polar_sent_positions[k]]);\n"
    "  return puts(\"\") < 0;\n"
    "}\n";

TEST(a_c_header_is_enough_to_encode_with)
{
    static const struct {
        const char *design;
        int message_bits;
    } cases[] = {{"ga:200,120 --precoder crc:crc11", 120},
                 {"ga:200,120 --precoder pi", 120},
                 {"nr:100,60 --precoder pac", 60},
                 {"nr-ul:216,16", 16},
                 {"nr-dl:108,9,rnti=0x4601", 9}};
    scratch_text("encoder.c", encoder_source);
    for (int c = 0; c < FLOE_COUNT(cases); c++)
        program_output("floe export %s -o code.h --force && "
                       "cc -std=c99 -Wall -pedantic -Werror encoder.c -o encoder && "
                       "awk 'BEGIN { srand(1); while (n++ < %d) printf \"%%d\", rand() < 0.5; "
                       "print \"\" }' >m && ./encoder <m >sent && floe encode %s m | cmp - sent",
                       cases[c].design, cases[c].message_bits, cases[c].design);
}

TEST(source_code_says_what_it_lacks_and_what_is_not_read_back)
{
    static const char *const endings[] = {"h", "m", "vh", "vhd"};
    for (int e = 0; e < FLOE_COUNT(endings); e++) {
        const program_result back = program_run(
            "floe export ga:200,120 --precoder pi -o whole.%s 2>said && floe export whole.%s",
            endings[e], endings[e]);
        assert_contains(back.out, "\"K\": 120");
        assert_contains(back.err, "its precoder was left out");
        assert_contains(back.err, "its rate matching was left out");
    }
    assert_contains(program_output("cat said"), "the file defines the code");
    const char *const too_much[] = {"nr-ul:1088,360", "pw:8192,4096 --precoder pi"};
    for (int t = 0; t < FLOE_COUNT(too_much); t++) {
        const program_result written = program_run("floe export %s --format vhdl", too_much[t]);
        assert_contains(written.out, "INCOMPLETE");
        assert_contains(written.err, "the file lacks");
    }
}

TEST(a_precoder_that_changes_a_saved_message_length_is_remarked_on)
{
    program_output("floe save guarded ga:64,20 --precoder crc:crc6");
    assert_contains(program_run("floe export guarded --precoder crc:crc11").err,
                    "from a (64,20) code into a (64,15) code");
    assert_string_equal(program_run("floe export guarded --precoder crc:0x43").err, "");
    assert_contains(program_run("floe export guarded --precoder crc11").err, "write crc:crc11");
}

TEST(a_typed_crc_without_its_leading_term_is_kept_and_warned_of)
{
    const program_result typed = program_run("floe export ga:64,20 --precoder crc:0x621");
    assert_contains(typed.out, "crc:0x621");
    assert_contains(typed.err, "give crc:0xE21");
    assert_lacks(program_run("floe export ga:64,20 --precoder crc:0xE21").err, "warning");
}

TEST(export_takes_json_as_other_commands_do)
{
    assert_near(json_number_at(program_json("floe export hex:17 --json"), "N"), 8, 0);
    assert_int_equal(program_run("floe export hex:17 --json --format hex").status, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(import_names_designs_and_keeps_revisions),
        cmocka_unit_test(a_doubtful_file_stores_nothing),
        cmocka_unit_test(json_carries_a_design_to_another_catalogue),
        cmocka_unit_test(figures_in_json_are_a_design_too),
        cmocka_unit_test(export_guards_files_and_precoders),
        cmocka_unit_test(a_c_header_compiles_whatever_its_texts),
        cmocka_unit_test(a_c_header_is_enough_to_encode_with),
        cmocka_unit_test(source_code_says_what_it_lacks_and_what_is_not_read_back),
        cmocka_unit_test(a_precoder_that_changes_a_saved_message_length_is_remarked_on),
        cmocka_unit_test(export_takes_json_as_other_commands_do),
        cmocka_unit_test(a_typed_crc_without_its_leading_term_is_kept_and_warned_of),
    };
    return cmocka_run_group_tests_name("import and export", tests, NULL, NULL);
}
