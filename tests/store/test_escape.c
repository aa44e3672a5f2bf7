#include "base/memory.h"
#include "store/escape.h"
#include "tests/support/check.h"

TEST(each_target_gets_harmless_text)
{
    static const struct {
        escape_target target;
        const char *text, *escaped;
    } cases[] = {
        {ESCAPE_TERMINAL, "Ar\xC4\xB1kan \xF0\x9F\xA7\x8A \\", "Ar\xC4\xB1kan \xF0\x9F\xA7\x8A \\"},
        {ESCAPE_TERMINAL, "\x1b[2J\a\r\n\t\x7f", "\\x1b[2J\\x07\\r\\n\\t\\x7f"},
        {ESCAPE_TERMINAL, "\xC2\x9B \xE2\x80\xAE\xE2\x80\xAC", "\\u009b \\u202e\\u202c"},
        {ESCAPE_TERMINAL, "\xFF \xC0\x80 \xED\xA0\x80 \xE2\x80",
         "\\xff \\xc0\\x80 \\xed\\xa0\\x80 \\xe2\\x80"},
        {ESCAPE_CSV, "plain", "plain"},
        {ESCAPE_CSV, "", ""},
        {ESCAPE_CSV, "a,\"b\"\n", "\"a,\"\"b\"\"\\n\""},
        {ESCAPE_CSV, "=1+1", "\"'=1+1\""},
        {ESCAPE_CSV, " @x", "\"' @x\""},
        {ESCAPE_CSV, "-1", "\"'-1\""},
        {ESCAPE_XML, "<a b=\"'\">&\1", "&lt;a b=&quot;&#39;&quot;&gt;&amp;\\x01"},
        {ESCAPE_TEX, "\\input{x} 5% a_b", "\\textbackslash{}input\\{x\\} 5\\% a\\_b"},
        {ESCAPE_TEX, "^ $#& \xC3\xA9\xE2\x82\xAC", "\\textasciicircum{} \\$\\#\\& \xC3\xA9?"},
        {ESCAPE_C_COMMENT, "*/ /* ?\?/ \\", "* / / * ? ?/ \\ "},
        {ESCAPE_C_STRING, "\"\\?\n", "\\\"\\\\\\?\\\\n"},
        {ESCAPE_MATLAB, "'); exit\n%", "''); exit\\n%"},
    };
    for (int c = 0; c < FLOE_COUNT(cases); c++) {
        char *escaped = escape_text(cases[c].text, cases[c].target);
        assert_string_equal(escaped, cases[c].escaped);
        free(escaped);
    }
}

TEST(mending_keeps_what_is_utf8)
{
    char *mended = utf8_mended("\xC3\xA9\n\xE9");
    assert_string_equal(mended, "\xC3\xA9\n\xEF\xBF\xBD");
    free(mended);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_target_gets_harmless_text),
        cmocka_unit_test(mending_keeps_what_is_utf8),
    };
    return cmocka_run_group_tests_name("escape", tests, NULL, NULL);
}
