#include "tests/support/files.h"

#include <string.h>

#include "base/memory.h"
#include "store/formats/export.h"
#include "tests/support/check.h"
#include "tests/support/designs.h"

read_options options_from(const char *words)
{
    read_options options = {0};
    floe_error error;
    char *copy = floe_strdup(words);
    for (char *rest = *copy ? copy : NULL; rest;) {
        const char *name = strsep(&rest, " ");
        name += strspn(name, "-");
        const char *value = strchr(name, '-') || !rest ? "" : strsep(&rest, " ");
        const bool is_precoder = strcmp(name, "precoder") == 0;
        options.has_precoder |= is_precoder;
        assert_ok(is_precoder ? floe_precoder_parse(value, &options.precoder, &error)
                              : read_options_set(&options, name, value, &error),
                  error);
    }
    free(copy);
    return options;
}

file_outcome outcome_of(const char *bytes, size_t size, const char *options)
{
    const read_options given = options_from(options);
    file_outcome outcome = {0};
    outcome.ok = read_bytes(bytes, size, "sample", &given, &outcome.result, &outcome.error);
    char *end = outcome.warnings;
    for (int w = 0; w < outcome.result.warning_count; w++)
        end = stpcpy(end, outcome.result.warnings[w]);
    return outcome;
}

void assert_reads_as(const char *text, const char *options, const char *literal)
{
    file_outcome outcome = outcome_of(text, strlen(text), options);
    floe_design *expected = design_from(literal, "none");
    if (!outcome.ok || *outcome.warnings)
        fail_msg("'%.300s' gave: %s%s", text, outcome.error.message, outcome.warnings);
    else if (outcome.result.record_count != 1 ||
             !floe_design_equal(outcome.result.records[0]->design, expected))
        fail_msg("'%.300s' was %s, and is not %.100s", text, outcome.result.how, literal);
    floe_design_destroy(expected);
    read_result_release(&outcome.result);
}

void assert_warned(const char *text, const char *options, const char *literal, const char *part)
{
    file_outcome outcome = outcome_of(text, strlen(text), options);
    assert_ok(outcome.ok, outcome.error);
    floe_design *expected = design_from(literal, "none");
    if (!floe_design_equal(outcome.result.records[0]->design, expected))
        fail_msg("'%.300s' was %s, and is not %.100s", text, outcome.result.how, literal);
    floe_design_destroy(expected);
    assert_contains(outcome.warnings, part);
    read_result_release(&outcome.result);
}

void assert_asks(const char *text, const char *options, int count)
{
    file_outcome asked = outcome_of(text, strlen(text), options);
    assert_false(asked.ok);
    assert_int_equal(asked.error.kind, FLOE_ERROR_AMBIGUOUS);
    assert_int_equal(asked.result.candidate_count, count);
    for (int c = 0; c < count; c++) {
        const read_candidate *candidate = &asked.result.candidates[c];
        assert_contains(asked.error.message, candidate->option_text);
        char *words = floe_sprintf("%s%s%s", options, *options ? " " : "", candidate->option_text);
        file_outcome typed = outcome_of(text, strlen(text), words);
        assert_ok(typed.ok, typed.error);
        assert_true(floe_design_equal(typed.result.records[0]->design, candidate->design));
        read_result_release(&typed.result);
        assert_ok(
            read_bytes(text, strlen(text), "", &candidate->options, &typed.result, &typed.error),
            typed.error);
        assert_true(floe_design_equal(typed.result.records[0]->design, candidate->design));
        read_result_release(&typed.result);
        free(words);
    }
    read_result_release(&asked.result);
}

floe_error_kind assert_refused(const char *text, const char *options, const char *part)
{
    file_outcome outcome = outcome_of(text, strlen(text), options);
    if (outcome.ok)
        fail_msg("'%.300s' was %s", text, outcome.result.how);
    if (!strstr(outcome.error.message, part))
        fail_msg("'%.300s' gave '%s', which lacks '%s'", text, outcome.error.message, part);
    read_result_release(&outcome.result);
    return outcome.error.kind;
}

char *written_as(const record *source, const char *format, size_t *size)
{
    char *bytes = NULL;
    size_t ignored = 0;
    FILE *out = open_memstream(&bytes, size ? size : &ignored);
    floe_error error;
    const file_format *found = file_format_named(format, &error);
    assert_ok(found, error);
    const bool ok = write_record(out, found, source, &error);
    fclose(out);
    if (ok)
        return bytes;
    free(bytes);
    return NULL;
}

void assert_designs(file_outcome outcome, const char *const *literals)
{
    assert_ok(outcome.ok, outcome.error);
    int count = 0;
    for (; literals[count]; count++) {
        floe_design *expected = design_from(literals[count], "none");
        assert_true(count < outcome.result.record_count);
        assert_true(floe_design_equal(outcome.result.records[count]->design, expected));
        floe_design_destroy(expected);
    }
    assert_int_equal(outcome.result.record_count, count);
    read_result_release(&outcome.result);
}

void assert_failure(file_outcome outcome, const char *part)
{
    assert_false(outcome.ok);
    assert_contains(outcome.error.message, part);
    read_result_release(&outcome.result);
}
