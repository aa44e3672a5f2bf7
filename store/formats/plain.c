/* Plain text: index lists, masks, the hex profile and the sequence. free_text.c reads them. */
#include "base/memory.h"
#include "store/formats/format.h"

static void start_file(FILE *out, const floe_design *design, bool directed, const char *reading)
{
    if (!directed)
        return;
    fputs("# ", out);
    write_directive(out, design, reading);
    fputc('\n', out);
}

static void write_info_text(FILE *out, const floe_design *design, bool directed)
{
    start_file(out, design, directed, "as=info base=0");
    write_indices(out, design, true, 0, " ", " ");
    fputc('\n', out);
}

static void write_frozen_text(FILE *out, const floe_design *design, bool directed)
{
    start_file(out, design, directed, "as=frozen base=0");
    write_indices(out, design, false, 0, " ", " ");
    fputc('\n', out);
}

static void write_bits(FILE *out, const floe_design *design, bool one)
{
    for (int i = 0; i < design->length; i++)
        fputc(design->set[i] == one ? '1' : '0', out);
    fputc('\n', out);
}

static void write_mask_text(FILE *out, const floe_design *design, bool directed)
{
    start_file(out, design, directed, "as=mask");
    write_bits(out, design, true);
}

static void write_frozen_mask_text(FILE *out, const floe_design *design, bool directed)
{
    start_file(out, design, directed, "as=frozen-mask");
    write_bits(out, design, false);
}

static void write_hex_text(FILE *out, const floe_design *design, bool directed)
{
    start_file(out, design, directed, "as=mask");
    fputs(directed ? "0x" : "", out);
    for (const bool *bit = design->set; bit < design->set + design->length; bit += 4)
        fprintf(out, "%X", (unsigned)(bit[0] << 3 | bit[1] << 2 | bit[2] << 1 | bit[3]));
    fputc('\n', out);
}

static void write_info(FILE *out, const record *source)
{
    write_bare_if_clear(out, source->design, write_info_text);
}

static void write_frozen(FILE *out, const record *source)
{
    write_bare_if_clear(out, source->design, write_frozen_text);
}

static void write_mask(FILE *out, const record *source)
{
    write_bare_if_clear(out, source->design, write_mask_text);
}

static void write_frozen_mask(FILE *out, const record *source)
{
    write_bare_if_clear(out, source->design, write_frozen_mask_text);
}

static void write_hex(FILE *out, const record *source)
{
    write_bare_if_clear(out, source->design, write_hex_text);
}

static void write_sequence(FILE *out, const record *source)
{
    const floe_design *design = source->design;
    char *reading = floe_sprintf("K=%d as=sequence base=0 best=last", design->size);
    start_file(out, design, true, reading);
    int *sequence = sequence_of(design);
    for (int i = 0; i < design->length; i++)
        fprintf(out, "%d\n", sequence[i]);
    free(sequence);
    free(reading);
}

static bool check_frozen(const record *source, floe_error *error)
{
    return source->design->size < source->design->length ||
           FLOE_FAIL(
               error, FLOE_ERROR_UNAVAILABLE,
               "no channel is frozen, so the list would be empty; take the format info or mask");
}

static bool check_hex(const record *source, floe_error *error)
{
    return source->design->length >= 4 ||
           FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                     "a hex digit takes 4 channels, and N is 2; take the format mask");
}

const file_format info_format = {
    .name = "info",
    .extension = "txt",
    .help = "the information indices, counted from 0",
    .is_readable = true,
    .write = write_info,
};
const file_format frozen_format = {
    .name = "frozen",
    .extension = "txt",
    .help = "the frozen indices, counted from 0",
    .is_readable = true,
    .check = check_frozen,
    .write = write_frozen,
};
const file_format mask_format = {
    .name = "mask",
    .extension = "mask",
    .help = "one digit for each bit channel, with 1 for information",
    .is_readable = true,
    .write = write_mask,
};
const file_format frozen_mask_format = {
    .name = "frozen-mask",
    .extension = "txt",
    .help = "one digit for each bit channel, with 1 for frozen",
    .is_readable = true,
    .write = write_frozen_mask,
};
const file_format hex_format = {
    .name = "hex",
    .extension = "hex",
    .help = "the information mask in hexadecimal, with bit channel 0 in the top bit",
    .is_readable = true,
    .check = check_hex,
    .write = write_hex,
};
const file_format sequence_format = {
    .name = "sequence",
    .extension = "seq",
    .help = "a sequence of all bit channels, with the information set last",
    .is_readable = true,
    .write = write_sequence,
};
