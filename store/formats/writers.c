#include "store/formats/writers.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "sim/frames.h"
#include "store/formats/read.h"

enum {
    INDICES_PER_LINE = 16,
    LONGEST_MATRIX = 8192,
};

typedef struct {
    double weight;
    int index;
} weighed_channel;

static int compare_weights(const void *a, const void *b)
{
    const double x = ((const weighed_channel *)a)->weight;
    const double y = ((const weighed_channel *)b)->weight;
    return x != y ? (x < y ? -1 : 1)
                  : ((const weighed_channel *)a)->index - ((const weighed_channel *)b)->index;
}

/* The weight is He et al.'s beta-expansion, with beta = 2^(1/4). */
int *sequence_of(const floe_design *design)
{
    const double above_all = design->levels * exp2(design->levels / 4.0);
    weighed_channel *channels = FLOE_NEW(weighed_channel, design->length);
    for (int i = 0; i < design->length; i++) {
        channels[i] = (weighed_channel){design->set[i] ? above_all : 0, i};
        for (int bit = 0; bit < design->levels; bit++)
            channels[i].weight += i >> bit & 1 ? exp2(bit / 4.0) : 0;
    }
    qsort(channels, (size_t)design->length, sizeof *channels, compare_weights);
    int *sequence = FLOE_NEW(int, design->length);
    for (int i = 0; i < design->length; i++)
        sequence[i] = channels[i].index;
    free(channels);
    return sequence;
}

void write_indices(FILE *out, const floe_design *design, bool wanted, int base,
                   const char *separator, const char *line_break)
{
    for (int i = 0, written = 0; i < design->length; i++) {
        if (design->set[i] != wanted)
            continue;
        const char *before = written % INDICES_PER_LINE ? separator : line_break;
        fprintf(out, "%s%d", written++ ? before : "", i + base);
    }
}

void write_directive(FILE *out, const floe_design *design, const char *reading)
{
    fprintf(out, "floe: N=%d %s natural-order", design->length, reading);
}

static bool reads_back(const char *bytes, size_t size, const floe_design *design)
{
    read_result result;
    const bool same = read_bytes(bytes, size, "", NULL, &result, NULL) && !result.warning_count &&
                      result.record_count == 1 &&
                      result.records[0]->design->length == design->length &&
                      floe_design_distance(result.records[0]->design, design) == 0;
    read_result_release(&result);
    return same;
}

void write_bare_if_clear(FILE *out, const floe_design *design,
                         void (*write)(FILE *out, const floe_design *design, bool directed))
{
    char *bytes = NULL;
    size_t size = 0;
    FILE *trial = open_memstream(&bytes, &size);
    if (trial)
        write(trial, design, false);
    write(out, design, !(trial && fclose(trial) == 0 && reads_back(bytes, size, design)));
    free(bytes);
}

bool check_matrix_size(const record *source, floe_error *error)
{
    return source->design->length <= LONGEST_MATRIX ||
           FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                     "a matrix is written for N up to %d, not %d; take the format json or trifonov",
                     LONGEST_MATRIX, source->design->length);
}

identifier_prefix identifier_prefix_of(const char *name)
{
    identifier_prefix made = {"polar", ""};
    size_t used = strlen(made.lower);
    for (bool parted = true; *name && used + 2 < sizeof made.lower; name++) {
        const bool is_kept = isascii(*name) && isalnum((unsigned char)*name);
        if (is_kept && parted)
            made.lower[used++] = '_';
        if (is_kept)
            made.lower[used++] = (char)tolower((unsigned char)*name);
        parted = !is_kept;
    }
    for (size_t i = 0; i < used; i++)
        made.upper[i] = (char)toupper((unsigned char)made.lower[i]);
    return made;
}

void write_message_positions(FILE *out, const floe_design *design, int base, const char *separator,
                             const char *line_break)
{
    bool *flags = floe_message_position_flags(design);
    floe_design *marks = floe_design_create(design->length, flags);
    write_indices(out, marks, true, base, separator, line_break);
    floe_design_destroy(marks);
    free(flags);
}
