/* A code's generator and parity-check matrices. */
#include "base/bits.h"
#include "base/memory.h"
#include "code/encoder.h"
#include "sim/coder.h"
#include "store/formats/format.h"

/* ---- The K x N generator matrix: row k is the codeword of message bit k ---- */

static void write_generator(FILE *out, const record *source)
{
    floe_coder *coder = floe_coder_create(source->design);
    const int length = source->design->length, dimension = coder->constraints->dimension;
    char *line = FLOE_NEW(char, 2 * length + 1);
    for (int row = 0; row < dimension; row++) {
        const int lane = row % FLOE_LANES;
        if (!lane) {
            for (int k = 0; k < dimension; k++)
                coder->message[k] =
                    k >= row && k < row + FLOE_LANES ? (floe_lanes)1 << (k - row) : 0;
            floe_coder_encode(coder);
        }
        for (int i = 0; i < length; i++) {
            line[2 * i] = coder->codeword[i] >> lane & 1 ? '1' : '0';
            line[2 * i + 1] = i + 1 < length ? ' ' : '\n';
        }
        fputs(line, out);
    }
    free(line);
    floe_coder_destroy(coder);
}

const file_format generator_format = {
    .name = "generator",
    .extension = "gen",
    .help = "the K x N generator matrix",
    .holds = HOLDS_CODE,
    .check = check_matrix_size,
    .write = write_generator,
};

/* ---- The N - K parity checks in MacKay's alist form: indices from 1, lines padded with zeros ----
 */

typedef struct {
    int extent[2]; /* the bits of a codeword, and the checks */
    int stride;
    uint64_t *bits; /* a row for each check */
} check_matrix;

typedef enum {
    BY_BIT,
    BY_CHECK,
} axis;

/*
 * A constraint says that some u sum to 0. As u = c F, the same sum over c is F times it. That is
 * the transposed transform, which is the transform itself on indices counted from the end.
 */
static void fill_check(const floe_constraints *form, int i, uint64_t *row)
{
    const int last = form->length - 1;
    floe_bit_flip(row, last - i);
    for (int k = 0; form->row[i] && k < form->rank[i]; k++)
        if (floe_bit(form->row[i], k))
            floe_bit_flip(row, last - form->channel[k]);
    floe_transform(row, form->length);
}

static check_matrix checks_of(const floe_design *design)
{
    floe_constraints *form = floe_constraints_create(design);
    check_matrix checks = {
        {form->length, form->length - form->dimension}, floe_words(form->length), NULL};
    checks.bits = FLOE_NEW(uint64_t, checks.extent[BY_CHECK] * checks.stride);
    for (int i = 0; i < form->length; i++)
        if (!form->is_message[i])
            fill_check(form, i, checks.bits + (i - form->rank[i]) * checks.stride);
    floe_constraints_destroy(form);
    return checks;
}

static bool is_one(const check_matrix *checks, axis along, int line, int position)
{
    const int check = along == BY_CHECK ? line : position;
    const int bit = along == BY_CHECK ? position : line;
    return floe_bit(checks->bits + check * checks->stride, checks->extent[BY_BIT] - 1 - bit);
}

static int degree(const check_matrix *checks, axis along, int line)
{
    int ones = 0;
    for (int position = 0; position < checks->extent[!along]; position++)
        ones += is_one(checks, along, line, position);
    return ones;
}

static void write_line(FILE *out, const check_matrix *checks, axis along, int line, int width)
{
    int written = 0;
    for (int position = 0; position < checks->extent[!along]; position++)
        if (is_one(checks, along, line, position))
            fprintf(out, written++ ? " %d" : "%d", position + 1);
    while (written < width)
        fputs(written++ ? " 0" : "0", out);
    fputc('\n', out);
}

static void write_alist(FILE *out, const record *source)
{
    const check_matrix checks = checks_of(source->design);
    int widest[2] = {0, 0};
    for (axis along = BY_BIT; along <= BY_CHECK; along++) {
        for (int line = 0; line < checks.extent[along]; line++) {
            const int ones = degree(&checks, along, line);
            widest[along] = FLOE_MAX(widest[along], ones);
        }
    }
    fprintf(out, "%d %d\n%d %d\n", checks.extent[BY_BIT], checks.extent[BY_CHECK], widest[BY_BIT],
            widest[BY_CHECK]);
    for (axis along = BY_BIT; along <= BY_CHECK; along++)
        for (int line = 0; line < checks.extent[along]; line++)
            fprintf(out, "%d%c", degree(&checks, along, line),
                    line + 1 < checks.extent[along] ? ' ' : '\n');
    for (axis along = BY_BIT; along <= BY_CHECK; along++)
        for (int line = 0; line < checks.extent[along]; line++)
            write_line(out, &checks, along, line, widest[along]);
    free(checks.bits);
}

static bool check_alist(const record *source, floe_error *error)
{
    if (floe_design_dimension(source->design) == source->design->length)
        return FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                         "a code with K = N has no parity checks; take the format generator");
    return check_matrix_size(source, error);
}

const file_format alist_format = {
    .name = "alist",
    .extension = "alist",
    .help = "the parity-check matrix, in MacKay's alist format",
    .holds = HOLDS_CODE,
    .check = check_alist,
    .write = write_alist,
};
