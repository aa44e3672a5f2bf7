/* The K x N generator matrix: row k is the codeword of message bit k. */
#include "base/memory.h"
#include "sim/coder.h"
#include "store/formats/writers.h"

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
