/* Filling and releasing a read_result. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "code/matching.h"
#include "store/formats/parsers.h"

void result_warn(read_result *result, const char *format, ...)
{
    char warning[FLOE_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(warning, sizeof warning, format, arguments);
    va_end(arguments);
    for (int w = 0; w < result->warning_count; w++)
        if (strcmp(result->warnings[w], warning) == 0)
            return;
    if (result->warning_count == READ_MAX_WARNINGS) /* the last say most about the design */
        free(result->warnings[--result->warning_count]);
    result->warnings[result->warning_count++] = floe_strdup(warning);
}

bool result_add(read_result *result, record *found, floe_error *error)
{
    result->records = FLOE_RESIZE(record *, result->records, result->record_count + 1);
    result->records[result->record_count++] = found;
    int channels = 0;
    for (int r = 0; r < result->record_count; r++)
        channels += result->records[r]->design->length;
    if (result->record_count > READ_MAX_DESIGNS || channels > READ_MAX_NUMBERS)
        return FLOE_FAIL(error, FLOE_ERROR_DATA,
                         "it holds over %d designs, or over %d channels in all; split it",
                         READ_MAX_DESIGNS, READ_MAX_NUMBERS);
    return floe_design_check(found->design, error);
}

code_name code_name_of(const floe_design *design)
{
    code_name name;
    const bool plain = design->precoder.kind == FLOE_PRECODER_NONE;
    snprintf(name.text, sizeof name.text, "%s%s%s", floe_design_full_label(design).text,
             plain ? "" : " with precoder ",
             plain ? "" : floe_precoder_label(design->precoder).text);
    return name;
}

bool result_add_exact(const read_input *input, record *found, const char *format, floe_error *error)
{
    const read_options *options = input->options;
    floe_design *design = found->design;
    if (options->has_precoder && !floe_precoder_equal(options->precoder, design->precoder)) {
        floe_design_set_precoder(design, options->precoder);
        found->figures = (floe_figures){0};
    }
    if (!result_add(input->result, found, error))
        return false;
    if ((options->length && options->length != design->length) ||
        (options->dimension && options->dimension != floe_design_dimension(design)))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "its code is %s; leave out -N and -K",
                         code_name_of(design).text);
    if (options->as || options->base || options->best || options->order == READ_ORDER_REVERSED)
        result_warn(input->result,
                    "--as, --base, --best and --bit-reversed do not apply to %s, and were ignored",
                    format);
    if (!input->result->how)
        input->result->how = floe_sprintf("read as %s: %s", format, code_name_of(design).text);
    return true;
}

bool check_row(const read_options *options, int count, floe_error *error)
{
    return options->row <= count ||
           FLOE_FAIL(error, FLOE_ERROR_USAGE, "it holds %d design%s; --row cannot be %d", count,
                     count == 1 ? "" : "s", options->row);
}

void read_result_release(read_result *result)
{
    for (int r = 0; r < result->record_count; r++)
        record_destroy(result->records[r]);
    free(result->records);
    free(result->how);
    for (int w = 0; w < result->warning_count; w++)
        free(result->warnings[w]);
    for (int c = 0; c < result->candidate_count; c++) {
        floe_design_destroy(result->candidates[c].design);
        free(result->candidates[c].description);
        free(result->candidates[c].option_text);
    }
    free(result->candidates);
    *result = (read_result){0};
}
