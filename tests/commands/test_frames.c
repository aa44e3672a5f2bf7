/* encode and decode, run as a user runs them. */
#include <string.h>

#include "tests/support/check.h"
#include "tests/support/program.h"

#define CODE "nr:64,16 --precoder crc:crc11"
#define TO_LLRS " | sed 's/0/+4 /g; s/1/-4 /g'"

/* 70 messages of 16 bits, in m.txt, and their LLRs without noise, in llr.txt. */
static void write_frames(void)
{
    program_output(
        "awk 'BEGIN { for (f = 1; f <= 70; f++) { x = f * 40503; for (k = 0; k < 16; k++) "
        "{ printf \"%%d\", x %% 2; x = int(x / 2) } print \"\" } }' >m.txt && "
        "floe encode " CODE " m.txt" TO_LLRS " >llr.txt");
}

TEST(a_message_bit_gives_its_row_of_the_transform)
{
    assert_string_equal(
        program_output("printf '1000\\n0100\\n0010\\n0001\\n' | floe encode info:8:3,5,6,7"),
        "11110000\n11001100\n10101010\n11111111\n");
    assert_string_equal(program_output("echo 1,1,0,0 | floe encode info:8:3,5,6,7 - --json"),
                        "[{\"bits\": \"00111100\"}]\n");
}

TEST(messages_come_back_through_every_decoder_and_form)
{
    write_frames();
    program_output("for d in sc scl ca-scl sq bp adaptive; do floe decode " CODE
                   " llr.txt --decoder $d | cmp - m.txt || exit 1; done");
    program_output("tr +- -+ <llr.txt | floe decode " CODE " --llr-sign 1 | cmp - m.txt");
    program_output("floe decode " CODE " llr.txt -o m.npy && cat m.npy | floe encode " CODE TO_LLRS
                   " | cmp - llr.txt");
    assert_contains(program_output("head -c 128 m.npy | tail -c 118"), "'shape': (70, 16)");
    assert_string_equal(program_output("floe decode " CODE " llr.txt --csv | head -2"),
                        "bits,crc_ok\n1110110001111001,true\n");
}

TEST(json_tells_which_frames_fail_the_crc)
{
    write_frames();
    const json_t *frames =
        program_json("sed '2y/+-/-+/' llr.txt | floe decode " CODE " --list 2 --json");
    assert_int_equal(json_array_size(frames), 70);
    for (size_t f = 0; f < 70; f++)
        assert_ptr_equal(json_object_get(json_array_get(frames, f), "crc_ok"),
                         json_boolean(f != 1));
    frames = program_json("floe decode " CODE " llr.txt --decoder scl --json");
    assert_true(json_is_null(json_object_get(json_array_get(frames, 0), "crc_ok")));
    assert_null(json_object_get(
        json_array_get(program_json("floe decode nr:64,27 llr.txt --json"), 0), "crc_ok"));
    assert_int_equal(json_array_size(program_json("floe decode " CODE " /dev/null --json")), 0);
}

TEST(the_wrong_sign_and_other_slips_are_pointed_out)
{
    write_frames();
    assert_string_equal(program_run("floe decode " CODE " llr.txt").err, "");
    assert_contains(program_run("tr +- -+ <llr.txt | floe decode " CODE).err, "give --llr-sign 1");
    assert_contains(program_run("floe decode " CODE " llr.txt --llr-sign 1").err,
                    "leave out --llr-sign 1");
    assert_contains(program_run("sed 's/+4/0/g; s/-4/1/g' llr.txt | floe decode " CODE).err,
                    "like bits");
    assert_contains(program_run("floe decode " CODE " llr.txt --llr-bits 4").err, "with a step of");
    assert_contains(program_run("floe decode " CODE " llr.txt --llr-bits 4 --llr-step 9").err,
                    "round to 0");
}

/* A repetition code decides by the sum: -2 exactly, and 1 + 1 + 1 - 1 in levels. */
TEST(coarse_llrs_change_the_decision)
{
    assert_string_equal(program_output("echo 1 1 1 -5 | floe decode info:4:3"), "1\n");
    assert_string_equal(
        program_output("echo 1 1 1 -5 | floe decode info:4:3 --llr-bits 2 --llr-step 1"), "0\n");
}

TEST(a_bad_line_ends_the_run_and_leaves_no_file)
{
    write_frames();
    const program_result result =
        program_run("sed '41s/4/nan/' llr.txt >bad.txt; floe decode " CODE " bad.txt");
    assert_int_equal(result.status, 1);
    assert_contains(result.err, "bad.txt: line 41: value 1");
    assert_int_equal(strlen(result.out), 40 * 17);
    program_output("! floe decode " CODE " bad.txt -o out.txt && test ! -e out.txt");
    assert_contains(program_run("floe encode " CODE " nowhere.txt").err, "nowhere.txt");
    assert_contains(program_run("floe encode " CODE " m.txt >/dev/full").err, "No space");
}

/* Neither could end if the program kept its input or its output to the last. */
TEST(frames_stream)
{
    assert_string_equal(
        program_output("yes 1 2 | timeout 60 floe decode info:2:1 --json | head -c 15"),
        "[{\"bits\": \"0\"},");
    assert_string_equal(
        program_output("mkfifo ask answer && { timeout 60 floe encode info:2:1 <ask >answer & } && "
                       "exec 3>ask 4<answer && echo 1 >&3 && read -r a <&4 && echo 0 >&3 && read "
                       "-r b <&4 && echo $a $b"),
        "11 00\n");
}

/* Rows 3, 5, 6 and 7 of the transform, combined so that those positions hold the message. */
TEST(a_systematic_design_is_saved_shown_and_exported)
{
    const char *const matrix = "11110000\n11001100\n10101010\n01101001\n";
    program_output("floe save sys info:8:3,5,6,7 --systematic && floe export sys -o sys.json && "
                   "floe eval sys --json >eval.json");
    const char *const names[] = {"sys", "sys.json", "eval.json"};
    for (int n = 0; n < 3; n++)
        assert_string_equal(
            program_output("printf '1000\\n0100\\n0010\\n0001\\n' | floe encode %s", names[n]),
            matrix);
    assert_string_equal(program_output("floe export sys --format generator | tr -d ' '"), matrix);
    assert_contains(program_output("floe eval sys"), "positions of the codeword: 3,5-7");
    assert_contains(program_output("cat sys.json"), "\"message_positions\": [3, 5, 6, 7]");
    assert_contains(program_output("floe export sys -o sys.m && cat sys.m"),
                    "message_positions = [4 6 7 8]");
    assert_contains(program_run("floe export sys -o sys.h").err, "--systematic");
    assert_string_equal(
        program_output("for f in sys.h sys.m; do echo 0001 | floe encode $f --systematic; done"),
        "01101001\n01101001\n");
    assert_string_equal(program_output("echo 0001 >one.txt; printf 'open sys\\nset systematic "
                                       "off\\nencode . one.txt\\nundo\\nencode . one.txt\\n' | "
                                       "floe run - | grep '^[01]*$'"),
                        "11111111\n01101001\n");
}

/* AFF3CT's reference curve, whose points have about 100 errors. */
TEST(a_systematic_code_has_the_same_fer_and_the_published_ber)
{
    const char *const line =
        "floe simulate ga:128,96 --decoder sc --redesign --ebn0 3,4 --errors 1500 --json";
    const double ber[] = {8.4e-3, 1.19e-3};
    json_t *plain = json_incref(json_object_get(program_json("%s", line), "points"));
    const json_t *points = json_object_get(program_json("%s --systematic", line), "points");
    for (size_t p = 0; p < 2; p++) {
        const json_t *point = json_array_get(points, p);
        assert_true(json_is_true(json_object_get(point, "systematic")));
        assert_near(json_number_at(point, "fer"), json_number_at(json_array_get(plain, p), "fer"),
                    0);
        assert_relative(json_number_at(point, "ber"), ber[p], 0.15);
    }
    json_decref(plain);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_message_bit_gives_its_row_of_the_transform),
        cmocka_unit_test(messages_come_back_through_every_decoder_and_form),
        cmocka_unit_test(json_tells_which_frames_fail_the_crc),
        cmocka_unit_test(the_wrong_sign_and_other_slips_are_pointed_out),
        cmocka_unit_test(coarse_llrs_change_the_decision),
        cmocka_unit_test(a_bad_line_ends_the_run_and_leaves_no_file),
        cmocka_unit_test(frames_stream),
        cmocka_unit_test(a_systematic_design_is_saved_shown_and_exported),
        cmocka_unit_test(a_systematic_code_has_the_same_fer_and_the_published_ber),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
