#include "store/formats/export.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/parse.h"
#include "base/text.h"
#include "code/matching.h"
#include "store/formats/arrays/arrays.h"
#include "store/formats/code_constants.h"
#include "store/formats/format.h"
#include "store/formats/import.h"

/* ---- The table of formats ---- */

/* clang-format off */
#define EACH_FORMAT(X) \
    X(floe_json) X(info) X(frozen) X(mask) X(frozen_mask) X(hex) X(sequence) X(pc) X(npy) \
    X(matlab) X(c_header) X(verilog) X(vhdl) X(trifonov) X(generator) X(alist)
/* clang-format on */
#define ADDRESS_OF(format) &format##_format,
#define NAME_OF(format) format##_format.name,

static const file_format *const formats[] = {EACH_FORMAT(ADDRESS_OF)};
const char *const file_format_names[] = {EACH_FORMAT(NAME_OF) NULL};

int file_format_count(void)
{
    return FLOE_COUNT(formats);
}

const file_format *file_format_at(int position)
{
    return formats[position];
}

const file_format *file_format_named(const char *name, floe_error *error)
{
    int choice = 0;
    return floe_parse_choice(name, "the format", file_format_names, &choice, error)
               ? formats[choice]
               : NULL;
}

const file_format *file_format_of_path(const char *path, floe_error *error)
{
    const char *dot = strrchr(path, '.');
    for (int f = 0; dot && f < FLOE_COUNT(formats); f++)
        if (strcasecmp(dot + 1, formats[f]->extension) == 0 ||
            (formats[f]->other_extensions &&
             word_is_among(dot + 1, (int)strlen(dot + 1), formats[f]->other_extensions)))
            return formats[f];
    floe_error_set(error, FLOE_ERROR_USAGE, "the name %.100s tells no format; give --format", path);
    for (int f = 0; error && f < FLOE_COUNT(formats); f++)
        floe_error_set(error, FLOE_ERROR_USAGE, "%s%s %s", error->message,
                       !f                            ? ""
                       : f + 1 < FLOE_COUNT(formats) ? ","
                                                     : " or",
                       formats[f]->name);
    return NULL;
}

static char *precoder_warning(const file_format *format, const record *source)
{
    const floe_precoder precoder = source->design->precoder;
    const floe_precoder_name name = floe_precoder_label(precoder);
    if (format->holds == HOLDS_SET && precoder.kind != FLOE_PRECODER_NONE)
        return floe_sprintf(
            "the format %s cannot hold the precoder %s, so the file has only the set "
            "of %d channels; json and trifonov keep it",
            format->name, name.text, source->design->size);
    if (format->holds == HOLDS_CODE && format->is_readable && precoder.kind == FLOE_PRECODER_CRC)
        return floe_sprintf("the format %s holds the precoder %s as dynamic frozen bits: the same "
                            "code, but a decoder will not know that they are a CRC; json keeps it",
                            format->name, name.text);
    return NULL;
}

static bool sends_in_order(const floe_design *design)
{
    for (int k = 1; k < floe_design_sent_length(design); k++)
        if (floe_design_sent_position(design, k) <= floe_design_sent_position(design, k - 1))
            return false;
    return true;
}

static void warn_of_chain(const file_format *format, const floe_design *design, char **warning)
{
    if (design->chain.link == FLOE_NR_NONE)
        return;
    floe_append(
        warning, "; ", "the format %s cannot hold a 5G chain%s", format->name,
        floe_design_blocks(design) > 1         ? ", so the file has one of its two blocks"
        : design->chain.link == FLOE_NR_UPLINK ? ""
        : design->chain.link == FLOE_NR_BROADCAST
            ? ", so the payload's order is lost"
            : ", so the payload's order and the word that the RNTI and leading ones add are lost");
}

static char *constants_warning(const floe_design *design)
{
    code_constants rest = code_constants_of(design);
    char *warning = NULL;
    if (rest.missing) {
        warning = floe_sprintf("the file lacks %s", rest.missing);
    } else if (rest.count) {
        warning = floe_strdup("the file defines the code, but Floe imports");
        if (design->matching.kind != FLOE_MATCH_NONE)
            floe_append(&warning, " ", "just the mother code of length %d", design->length);
        else
            floe_append(&warning, " ", "it");
        if (design->precoder.kind != FLOE_PRECODER_NONE)
            floe_append(&warning, " ", "without the precoder %s",
                        floe_precoder_describe(design->precoder).text);
        if (design->systematic)
            floe_append(&warning, design->precoder.kind ? " or " : " without ", "--systematic");
    }
    if (warning)
        floe_append(&warning, "; ", "json keeps all");
    code_constants_release(&rest);
    return warning;
}

char *write_warning(const file_format *format, const record *source)
{
    const floe_design *design = source->design;
    if (format->has_constants)
        return constants_warning(design);
    char *warning = precoder_warning(format, source);
    if (design->systematic && format->holds != HOLDS_PRECODER && format->is_readable)
        floe_append(&warning, "; ",
                    "the format %s cannot hold the systematic encoder, so read the file with "
                    "--systematic; json keeps it",
                    format->name);
    if (design->matching.kind == FLOE_MATCH_NONE || format->holds == HOLDS_PRECODER)
        return warning;
    warn_of_chain(format, design, &warning);
    if (!format->holds_unsent && !floe_design_sends_each_once(design))
        floe_append(
            &warning, "; ",
            "the format %s cannot hold the rate-matching pattern, so the file has the mother "
            "code of length %d, not the %d bits that are sent; json keeps it",
            format->name, design->length, floe_design_sent_length(design));
    else if (!sends_in_order(design))
        floe_append(&warning, "; ",
                    "the format %s cannot hold the whole rate-matching pattern: in the file each "
                    "position is sent at most once, in rising order; json keeps it",
                    format->name);
    return warning;
}

bool write_record(FILE *out, const file_format *format, const record *source, floe_error *error)
{
    if (!floe_design_check(source->design, error) ||
        (format->check && !format->check(source, error)))
        return false;
    format->write(out, source);
    return (fflush(out) == 0 && !ferror(out)) ||
           FLOE_FAIL(error, FLOE_ERROR_SYSTEM, "cannot write the design: %s", strerror(errno));
}

/* ---- What their writers share ---- */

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
