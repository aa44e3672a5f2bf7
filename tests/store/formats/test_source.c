/* Arrays in programs and in hardware descriptions, and the code around them. */
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"
#include "tests/support/files.h"
#include "tests/support/recipes.h"

/* Not its own dual, so that a wrong polarity or direction shows. */
#define SET16 "info:16:7,11,13-15"
#define INFO16 "7, 11, 13, 14, 15"
#define FROZEN16 "0, 1, 2, 3, 4, 5, 6, 8, 9, 10, 12"
#define SEQUENCE16 "0, 1, 2, 4, 8, 3, 5, 6, 9, 10, 12, 7, 11, 13, 14, 15"

TEST(code_around_an_array_does_not_spoil_it)
{
    static const char *const texts[] = {
        "int info[] = {" INFO16 "};\nint f(int c) { for (int t = 0; t != 5; t++) {\n c++; } }",
        "int g(int i) { if (i % 2) { return !i; } return a[i % 4]; }\nint info[5] = {" INFO16 "};",
        "#define PAD(x) ((x) % 8)\nconst char *s = \"} [\";\nint x[] = {" INFO16 "}; // :)",
        "int info[] = {" INFO16 "};\nint mask[16] = {0};\nvoid f(void) { mask[info[0]] = 1; }",
        "import sys\ninfo = [" INFO16 "]\nplt.ylim(0, 40)\nplt.xticks([1, 2, 3, 4])\n",
        "'''It's [ a\n1 2 3'''\ndata = [" INFO16 "]\nprint(len(data) // 2, '%d' % 3)\nr = range(9)",
        "info = [" INFO16 "]\nmask = [0] * 16\nfor i in info:\n    mask[i] = 1\n",
        "frozen = [" FROZEN16 "]\ninfo = [i for i in range(16) if i not in frozen]\n",
        "info = [8 12 14 15 16];\nfigure(1); axis([0 4 1e-5 1]);\nx = zeros(1, 16); x(info) = 1;",
        "info = [" INFO16 "]\ninfo = np.array(info)\nrun(info=info)\nn = info.index(7)",
        "def table():\n    return [" INFO16 "]\n",
        "code = Polar(N=16, frozen=[" FROZEN16 "], L=8)",
        "info: list[int] = [" INFO16 "]",
        "const INFO: [u16; 5] = [" INFO16 "];",
        "int[] info = new int[]{" INFO16 "};",
        "snr = [1 2 3];\nfrozen{1} = [" FROZEN16 "];",
        "snr = [1 2 3];\nfrozen(1, :) = [" FROZEN16 "];",
        "sets = {(16, 5): [" INFO16 "]}",
        "info = ['" INFO16 "']",
        "cfg = {'N': 16, 'info': [" INFO16 "], 'snr': [1, 2]}",
    };
    for (int t = 0; t < FLOE_COUNT(texts); t++)
        assert_reads_as(texts[t], "", SET16);
}

TEST(a_sequence_that_takes_its_size_from_the_program_says_so)
{
    static const char unused[] = "q = [" SEQUENCE16 "]\nK = 5";
    const file_outcome outcome = outcome_of(unused, strlen(unused), "");
    assert_contains(outcome.result.how, "with K from line 2");
    assert_designs(outcome, DESIGNS(SET16));

    static const char apart[] = "K = 5\nq = [" SEQUENCE16 "]\ncentres = kmeans(x, K)";
    assert_warned(apart, "", SET16, "K = 5 was taken from line 1");
    assert_reads_as(apart, "-K 3", "info:16:13-15");
    assert_reads_as("K = 5\nq = [" SEQUENCE16 "]\nrate = K / 16\nbest = q[-K:]", "", SET16);
}

TEST(a_size_counts_only_within_its_reach)
{
    assert_reads_as("def f():\n    N = 8\n    return N\n\nq = [" SEQUENCE16 "]", "-K 5", SET16);
    assert_reads_as("int f(void) { int N = 64, K = 9; }\nint frozen[] = {" FROZEN16 "};", "",
                    SET16);
    assert_reads_as("frozen = [" FROZEN16 "]\nfft(x, N=32)", "", SET16);
    assert_reads_as("N = 64\nfft(x)\nN = 16\nfrozen = [0, 1, 2, 4]", "", "frozen:16:0-2,4");
    assert_reads_as("frozen = [0, 1, 2, 4]\nPolar(frozen, N=16)", "", "frozen:16:0-2,4");
    assert_reads_as("N = 8; K = 3;\nQ = [" SEQUENCE16 "];", "", "info:8:5-7");
    assert_warned("N = 1000\ninfo = [" INFO16 "]", "", SET16, "N = 1000 in the file does not fit");
    assert_warned("N = 1024\ninfo = [" INFO16 "]", "", SET16, "N = 1024 in the file does not fit");
    assert_asks("N = 1024\nfrozen = [" FROZEN16 "]", "", 2);
    assert_asks("q = [" SEQUENCE16 "]\nN = 8\nx = fft(y, N)", "-K 3", 2);
    assert_reads_as("q = [" SEQUENCE16 "]\nN = 8\nx = q[q < N]", "-K 3", "info:8:5-7");
    assert_reads_as("N = 64\nK = 60\nfrozen = [0, 1, 2, 4]", "", "frozen:64:0-2,4");
}

TEST(a_changed_array_is_refused_with_the_line)
{
    static const char *const changes[] = {
        "info = [info 4];",    "info += more",       "info.append(12)",   "info.remove(7)",
        "info[0] = 12",        "info(1) = [];",      "del info[0]",       "info = info[1:]",
        "info = load(f)",      "if x: info[2] -= 1", "info = info + [3]", "for (;;) { info[i]++; }",
        "random.shuffle(info)"};
    for (int c = 0; c < FLOE_COUNT(changes); c++) {
        char *text = floe_sprintf("info = [" INFO16 "]\nsnr = [1, 2, 3]\n%s\n", changes[c]);
        assert_refused(text, "", "line 3 changes 'info'");
        free(text);
    }
    assert_refused("mask = [0, 0, 0, 0, 0, 1, 1, 1]\n\nmask.reverse()", "", "line 3 changes");
    assert_refused("mask = [0 0 0 1]; mask = ~mask;", "", "line 1 changes");
    assert_refused("x = [3 5 6 7];\nsnr = [1 2 3];\nx(1) = 4;", "", "line 3 changes 'x'");
    assert_refused("Q = [" SEQUENCE16 "];\nQ = sort(Q);", "-K 5", "line 2 changes 'Q'");
    assert_refused("base = [5, 6, 7]\ninfo = base + [3]", "", "line 2");
    assert_warned("info = [" INFO16 "]\ninfo.sort()", "", SET16, "line 2");
    assert_warned("Q = [" SEQUENCE16 "];\nQ = Q + 1;", "-K 5", SET16, "line 2");
}

TEST(verilog_and_vhdl)
{
    static const char *const texts[] = {
        "localparam [15:0] FROZEN = 16'b0001_0111_0111_1111;",
        "localparam [0:15] FROZEN = 16'hFEE8;",
        "parameter N = 16;\nparameter [N-1:0] INFO_MASK = 16'he880; // 1 = data",
        "wire [0:15] m;\nassign m = {8'h01, 8'h17};\nalways @(posedge c) x <= 16'h0000;",
        ("module m #(parameter N = 16) (input c);\nlocalparam int A [5] = '{" INFO16
         "};\nendmodule"),
        "localparam logic [3:0] IDX [0:4] = '{4'd7, 4'hB, 4'b1101, 4'd14, 4'o17};",
        "localparam bit FROZEN [15:0] = '{0, 0, 0, 1, 0, 1, 1, 1, 0, 1, 1, 1, 1, 1, 1, 1};",
        "localparam bit INFO [16] = '{7: 1, 11: 1, 13: 1, 14: 1, 15: 1, default: 0};",
        ("always @* case (a)\n 4'd7, 4'd11: info = 1'b1;\n 13, 14, 15: begin info = 1'b1; end\n"
         " default: info = 1'b0;\nendcase"),
        "wire [7:0] frozen [0:1];\nassign frozen = '{8'h7F, 8'h17};",
        "constant FROZEN : std_logic_vector(15 downto 0) := \"0001011101111111\"; -- it's 1 2",
        "constant FROZEN : std_logic_vector(0 to N-1) := x\"FE\" &\n x\"E8\";",
        "subtype m_t is bit_vector(15 downto 0);\nconstant INFO : m_t := X\"E880\";",
        ("type t is array (0 to 4) of integer;\nconstant IDX : t := (" INFO16 ");"),
        "constant IDX : t := (x\"7\", x\"B\", \"1101\", 16#E#, 15);",
        "constant F : bit_vector(0 to 15) := (7 | 11 | 13 to 15 => '0', others => '1');",
        "with a select\n info <= '1' when 7 | 11 | 13 to 15,\n '0' when others;",
    };
    for (int t = 0; t < FLOE_COUNT(texts); t++)
        assert_reads_as(texts[t], "", SET16);
    /* The name says that channel 0 is on the left, and the range that it is on the right. */
    assert_asks("localparam [15:0] FROZEN = 16'hFEE8;", "", 3);
    assert_reads_as("localparam [15:0] FROZEN = 16'hFEE8;", "--packing msb", SET16);
}

/* A line for each address but `left_out`, from the last, with the address first or the word. */
static char *rom(const char *start, const char *before, const char *between, const char *after,
                 int left_out)
{
    static const int words[] = {0, 1, 2, 4, 8, 3, 5, 6, 9, 10, 12, 7, 11, 13, 14, 15};
    char *text = FLOE_NEW(char, 2000);
    char *end = stpcpy(text, start);
    for (int a = 15; a >= 0; a--)
        if (a != left_out)
            end += sprintf(end, "%s%d%s%d%s\n", before, a, between, words[a], after);
    return text;
}

TEST(rom_tables)
{
    static const char *const forms[][4] = {
        {"wire [3:0] q [0:15];\n", "assign q[", "] = ", ";"},
        {"reg [3:0] q [0:15];\ninitial begin\n", "q[", "] <= 4'd", ";"},
        {"reg [3:0] q;\nalways @(a) case (a)\n", "4'd", ": q <= 4'd", ";"},
        {"case a is\n", "when ", " => q <= ", ";"},
        {"int q[16];\n", "q[", "] = ", ";"}};
    for (int f = 0; f < FLOE_COUNT(forms); f++) {
        char *whole = rom(forms[f][0], forms[f][1], forms[f][2], forms[f][3], -1);
        char *holed = rom(forms[f][0], forms[f][1], forms[f][2], forms[f][3], 9);
        assert_reads_as(whole, "-K 5", SET16);
        assert_refused(holed, "-K 5", "no value for address 9");
        free(whole);
        free(holed);
    }
}

typedef enum {
    WORDS_HEX,
    WORDS_PADDED,
    WORDS_DECIMAL,
} word_style;

static char *packed(const floe_design *design, int width, bool low_first, bool ones_frozen,
                    word_style style)
{
    char *text = FLOE_NEW(char, 100 + design->length);
    char *end = text + sprintf(text, "const uint%d_t bits[] = {", width);
    for (int first = 0; first < design->length; first += width) {
        unsigned long long word = 0;
        for (int b = 0; b < width; b++)
            word |= (unsigned long long)(design->set[first + b] != ones_frozen)
                    << (low_first ? b : width - 1 - b);
        end += style == WORDS_DECIMAL
                   ? sprintf(end, "%lluu, ", word)
                   : sprintf(end, "0x%0*llx, ", style == WORDS_PADDED ? width / 4 : 1, word);
    }
    memcpy(end, "};", 3);
    return text;
}

TEST(masks_packed_into_words)
{
    static const char *const recipes[] = {"pw:256,140", "pw:512,100", "bhattacharyya:256,200"};
    for (int r = 0; r < FLOE_COUNT(recipes); r++) {
        floe_design *design = design_by_recipe(recipes[r], "none");
        for (int form = 0; form < 48; form++) {
            char *text =
                packed(design, 8 << (form & 3), form & 4, form & 8, (word_style)(form / 16));
            file_outcome outcome = outcome_of(text, strlen(text), "");
            if (!outcome.ok || !floe_design_equal(outcome.result.records[0]->design, design))
                fail_msg("%s: %s", text, outcome.ok ? outcome.result.how : outcome.error.message);
            read_result_release(&outcome.result);
            assert_refused(text, "-K 2", "but -K asks for 2");
            free(text);
        }
        floe_design_destroy(design);
    }
    assert_reads_as("0001011101111111", "--packing lsb", SET16);
    assert_reads_as("254 255", "", "info:256:254,255");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(code_around_an_array_does_not_spoil_it),
        cmocka_unit_test(a_sequence_that_takes_its_size_from_the_program_says_so),
        cmocka_unit_test(a_size_counts_only_within_its_reach),
        cmocka_unit_test(a_changed_array_is_refused_with_the_line),
        cmocka_unit_test(verilog_and_vhdl),
        cmocka_unit_test(rom_tables),
        cmocka_unit_test(masks_packed_into_words),
    };
    return cmocka_run_group_tests_name("formats: source code", tests, NULL, NULL);
}
