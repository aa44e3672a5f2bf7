/* The K x N generator matrix: row k is the codeword of message bit k. */
#include "base/bits.h"
#include "base/memory.h"
#include "code/encoder.h"
#include "store/formats/writers.h"

static void write_generator(FILE *out, const record *source)
{
    floe_constraints *form = floe_constraints_create(source->design);
    uint64_t *message = FLOE_NEW(uint64_t, floe_words(form->dimension));
    uint64_t *codeword = FLOE_NEW(uint64_t, floe_words(form->length));
    char *line = FLOE_NEW(char, 2 * form->length + 1);
    for (int k = 0; k < form->dimension; k++) {
        floe_bit_flip(message, k);
        floe_encode(source->design, form, message, codeword);
        floe_bit_flip(message, k);
        for (int i = 0; i < form->length; i++) {
            line[2 * i] = floe_bit(codeword, i) ? '1' : '0';
            line[2 * i + 1] = i + 1 < form->length ? ' ' : '\n';
        }
        fputs(line, out);
    }
    free(line);
    free(codeword);
    free(message);
    floe_constraints_destroy(form);
}

const file_format generator_format = {
    .name = "generator",
    .extension = "gen",
    .help = "the K x N generator matrix",
    .holds = HOLDS_CODE,
    .check = check_matrix_size,
    .write = write_generator,
};
