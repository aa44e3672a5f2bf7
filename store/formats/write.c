#include "store/formats/write.h"

#include <errno.h>
#include <string.h>

#include "base/memory.h"
#include "base/parse.h"
#include "base/text.h"
#include "code/matching.h"
#include "store/formats/arrays/labels.h"
#include "store/formats/writers.h"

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

char *write_warning(const file_format *format, const record *source)
{
    const floe_design *design = source->design;
    char *warning = precoder_warning(format, source);
    if (design->systematic && format->holds != HOLDS_PRECODER && format->is_readable)
        floe_append(&warning, "; ",
                    "the format %s cannot hold the systematic encoder, so read the file with "
                    "--systematic; json keeps it",
                    format->name);
    if (design->matching.kind == FLOE_MATCH_NONE || format->holds == HOLDS_PRECODER)
        return warning;
    warn_of_chain(format, design, &warning);
    if (!format->holds_unsent)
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
