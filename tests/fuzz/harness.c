#include "tests/fuzz/harness.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "store/formats/export.h"

enum {
    LONGEST_WRITTEN = 256 /* longer codes would only slow the search */
};

void fuzz_promise(bool kept, const char *what)
{
    if (kept)
        return;
    fprintf(stderr, "broken promise: %s\n", what);
    abort();
}

char *fuzz_text(const uint8_t *data, size_t size)
{
    char *text = FLOE_NEW(char, size + 1);
    return size ? memcpy(text, data, size) : text;
}

static void check_round_trip(const record *source, const file_format *format)
{
    char *bytes = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&bytes, &size);
    const bool written = write_record(out, format, source, NULL);
    fclose(out);
    if (written && format->is_readable) {
        const floe_design *design = source->design;
        const bool as_set = format->holds == HOLDS_SET;
        const read_options options = {.dimension =
                                          as_set ? design->size : floe_design_dimension(design)};
        read_result back;
        PROMISE(read_bytes(bytes, size, "", &options, &back, NULL));
        PROMISE(back.records[0]->design->length == design->length);
        PROMISE(format->holds == HOLDS_CODE ||
                !floe_design_distance(back.records[0]->design, design));
        read_result_release(&back);
    }
    free(bytes);
}

static void check_candidate(const char *bytes, size_t size, const read_candidate *candidate)
{
    PROMISE(floe_design_check(candidate->design, NULL));
    read_result chosen;
    bool is_among = !read_bytes(bytes, size, "", &candidate->options, &chosen, NULL);
    /* Where each row is read by itself, the doubt may be about any of them. */
    for (int r = 0; r < chosen.record_count; r++) {
        const floe_design *design = chosen.records[r]->design;
        is_among |= design->length == candidate->design->length &&
                    !floe_design_distance(design, candidate->design);
    }
    PROMISE(is_among);
    read_result_release(&chosen);
}

void fuzz_read(const char *start, const uint8_t *data, size_t size)
{
    static const read_options variety[] = {
        {0},
        {.dimension = 4},
        {0},
        {.length = 16},
        {.row = 2},
        {0},
        {.order = READ_ORDER_REVERSED, .dimension = 2},
        {.as = READ_AS_FROZEN, .base = READ_BASE_1},
        {.as = READ_AS_SCORES, .dimension = 1},
        {.as = READ_AS_MASK, .field = "a"},
        {.has_precoder = true, .precoder = {.kind = FLOE_PRECODER_CRC, .polynomial = 3}}};
    const size_t total = strlen(start) + size;
    char *bytes = FLOE_NEW(char, total);
    char *rest = mempcpy(bytes, start, strlen(start));
    if (size)
        memcpy(rest, data, size);
    read_result result;
    floe_error error = {0};
    const bool ok =
        read_bytes(bytes, total, "", &variety[size % FLOE_COUNT(variety)], &result, &error);
    PROMISE(ok ? result.record_count && result.how : error.kind && strlen(error.message) > 2);
    PROMISE((error.kind == FLOE_ERROR_AMBIGUOUS) == (result.candidate_count >= 2));
    for (int r = 0; r < result.record_count; r++)
        PROMISE(floe_design_check(result.records[r]->design, NULL));
    if (ok && result.records[0]->design->length <= LONGEST_WRITTEN)
        check_round_trip(result.records[0],
                         file_format_at((int)(size % (size_t)file_format_count())));
    if (result.candidate_count)
        check_candidate(bytes, total, &result.candidates[size % (size_t)result.candidate_count]);
    read_result_release(&result);
    free(bytes);
}
