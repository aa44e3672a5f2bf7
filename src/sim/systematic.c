/*
 * Without dynamic frozen bits, a codeword's bits on the set determine the others by a recursion of
 * N log N steps. A CRC adds a few parity checks on those bits. Any other code needs Gaussian
 * elimination on its generator matrix, whose time grows as K^3.
 */
#include "sim/coder.h"

#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "code/matching.h"

/* Row r gives one unknown as the sum of the bits that it flags. */
typedef struct {
    int count, words;
    uint64_t *bits;
} matrix;

struct floe_systematic {
    const floe_design *design;
    const floe_constraints *form;
    const floe_checks *checks;
    int *position;
    bool is_on_set;
    /* On the set: row r flags codeword positions, and gives the one at check_position[r]. */
    matrix parity;
    int *check_position;
    /* Otherwise: row k gives u at message channel k, from later such bits and from the message. */
    matrix later, taken;
    int *place; /* in the message, of the position that was taken n-th */
};

static matrix matrix_create(int count, int columns)
{
    const int words = floe_words(columns);
    return (matrix){count, words, FLOE_NEW(uint64_t, (size_t)count * (size_t)words)};
}

static uint64_t *row_of(matrix rows, int r)
{
    return rows.bits + (size_t)r * (size_t)rows.words;
}

/* The sum of values[index[b]] over the row's bits b; of values[b] where `index` is NULL. */
static floe_lanes sum_of(matrix rows, int r, const floe_lanes *values, const int *index)
{
    const uint64_t *row = row_of(rows, r);
    floe_lanes sum = 0;
    for (int w = 0; w < rows.words; w++)
        for (uint64_t rest = row[w]; rest; rest &= rest - 1) {
            const int b = 64 * w + __builtin_ctzll(rest);
            sum ^= values[index ? index[b] : b];
        }
    return sum;
}

/* Puts 32 bits at a multiple of 32. */
static void put_lanes(uint64_t *row, int first, floe_lanes bits)
{
    row[first / 64] |= (uint64_t)bits << first % 64;
}

static void add_upper_half(floe_lanes *bits, int half)
{
    for (int i = 0; i < half; i++)
        bits[i] ^= bits[half + i];
}

/* Completes a word from its bits on the set, so that u is 0 off the set. */
static void extend_from_set(const bool *set, int length, floe_lanes *word)
{
    /* The upper half of a block is done first; the lower half is then solved with that taken off.
     */
    for (int i = length - 1; i >= 0; i--) {
        word[i] = set[i] ? word[i] : 0;
        int half = 1;
        for (; half < length && !(i & half); half *= 2)
            add_upper_half(word + i, half);
        if (half < length)
            add_upper_half(word + i - half, half);
    }
}

static void encode_u(const floe_systematic *self, floe_lanes *u)
{
    floe_lanes_complete(self->checks, u);
    floe_lanes_transform(u, self->form->length);
}

/* A row for each of the CRC's bits, which flags the positions of the set that it ties together. */
static void find_parity(floe_systematic *self)
{
    const floe_design *design = self->design;
    const int length = design->length;
    self->parity = matrix_create(design->size - self->form->dimension, length);
    floe_lanes *u = FLOE_NEW(floe_lanes, length), *right = FLOE_NEW(floe_lanes, length);
    for (int first = 0; self->parity.count && first < length; first += FLOE_LANES) {
        for (int j = 0; j < length; j++)
            u[j] = j >= first && j < first + FLOE_LANES ? (floe_lanes)1 << (j - first) : 0;
        extend_from_set(design->set, length, u);
        floe_lanes_transform(u, length);
        for (int i = 0; i < length; i++)
            right[i] = self->form->is_message[i] ? u[i] : 0;
        floe_lanes_complete(self->checks, right);
        for (int i = 0, r = 0; i < length; i++)
            if (design->set[i] && !self->form->is_message[i])
                put_lanes(row_of(self->parity, r++), first, u[i] ^ right[i]);
    }
    free(u);
    free(right);
}

/* The first independent positions are those that the last dependent ones leave. */
static void choose_on_set(floe_systematic *self, bool *chosen)
{
    find_parity(self);
    const matrix parity = self->parity;
    memcpy(chosen, self->design->set, (size_t)self->form->length * sizeof *chosen);
    self->check_position = FLOE_NEW(int, parity.count);
    for (int r = 0; r < parity.count; r++) {
        int last = self->form->length - 1;
        while (!floe_bit(row_of(parity, r), last))
            last--;
        for (int other = 0; other < parity.count; other++)
            if (other != r && floe_bit(row_of(parity, other), last))
                floe_bits_xor(row_of(parity, other), row_of(parity, r), parity.words);
        self->check_position[r] = last;
        chosen[last] = false;
    }
}

/* Row j says which message channels of u the codeword's bit j takes in. */
static matrix generator_columns(const floe_systematic *self)
{
    const floe_constraints *form = self->form;
    const matrix columns = matrix_create(form->length, form->dimension);
    floe_lanes *word = FLOE_NEW(floe_lanes, form->length);
    for (int first = 0; first < form->dimension; first += FLOE_LANES) {
        memset(word, 0, (size_t)form->length * sizeof *word);
        for (int k = first; k < FLOE_MIN(first + FLOE_LANES, form->dimension); k++)
            word[form->channel[k]] = (floe_lanes)1 << (k - first);
        encode_u(self, word);
        for (int j = 0; j < form->length; j++)
            put_lanes(row_of(columns, j), first, word[j]);
    }
    free(word);
    return columns;
}

/* Makes `column` the n-th that is taken, unless it depends on the earlier ones. It is spoilt. */
static bool take_column(floe_systematic *self, uint64_t *column, int n, uint64_t *taken)
{
    const int words = self->later.words;
    memset(taken, 0, (size_t)words * sizeof *taken);
    floe_bit_flip(taken, n);
    for (int w = 0; w < words; w++)
        while (column[w]) {
            const int k = 64 * w + __builtin_ctzll(column[w]);
            uint64_t *known = row_of(self->later, k);
            if (!floe_bit(known, k)) {
                memcpy(known, column, (size_t)words * sizeof *column);
                memcpy(row_of(self->taken, k), taken, (size_t)words * sizeof *taken);
                return true;
            }
            floe_bits_xor(column + w, known + w, words - w);
            floe_bits_xor(taken, row_of(self->taken, k), n / 64 + 1);
        }
    return false;
}

typedef enum {
    SENT_IN_SET,
    SENT_OFF_SET,
    NOT_SENT,
} position_group;

static void choose_by_elimination(floe_systematic *self, const int *copies, bool *chosen)
{
    const int length = self->form->length, dimension = self->form->dimension;
    const matrix columns = generator_columns(self);
    self->later = matrix_create(dimension, dimension);
    self->taken = matrix_create(dimension, dimension);
    self->place = FLOE_NEW(int, dimension);
    uint64_t *scratch = FLOE_NEW(uint64_t, columns.words);
    int n = 0, *turn = FLOE_NEW(int, length);
    for (position_group group = SENT_IN_SET; group <= NOT_SENT; group++)
        for (int j = 0; j < length && n < dimension; j++) {
            const position_group own = !copies[j]             ? NOT_SENT
                                       : self->design->set[j] ? SENT_IN_SET
                                                              : SENT_OFF_SET;
            if (own == group && take_column(self, row_of(columns, j), n, scratch)) {
                chosen[j] = true;
                turn[j] = n++;
            }
        }
    for (int j = 0, k = 0; j < length; j++)
        if (chosen[j])
            self->place[turn[j]] = k++;
    free(turn);
    free(scratch);
    free(columns.bits);
}

floe_systematic *floe_systematic_create(const floe_design *design,
                                        const floe_constraints *constraints,
                                        const floe_checks *checks)
{
    floe_systematic *self = FLOE_NEW(floe_systematic, 1);
    *self =
        (floe_systematic){design, constraints, checks, FLOE_NEW(int, constraints->dimension), true};
    int *copies = floe_design_copies(design);
    for (int i = 0; i < design->length; i++)
        self->is_on_set &= design->set[i] ? copies[i] > 0 : !constraints->row[i];
    bool *chosen = FLOE_NEW(bool, design->length);
    if (self->is_on_set)
        choose_on_set(self, chosen);
    else
        choose_by_elimination(self, copies, chosen);
    for (int j = 0, k = 0; j < design->length; j++)
        if (chosen[j])
            self->position[k++] = j;
    free(chosen);
    free(copies);
    return self;
}

void floe_systematic_destroy(floe_systematic *self)
{
    if (!self)
        return;
    free(self->position);
    free(self->parity.bits);
    free(self->check_position);
    free(self->later.bits);
    free(self->taken.bits);
    free(self->place);
    free(self);
}

const int *floe_systematic_positions(const floe_systematic *self)
{
    return self->position;
}

/* A row also flags its own unknown, which is still 0 when the row is summed. */
void floe_systematic_encode(const floe_systematic *self, const floe_lanes *message,
                            floe_lanes *codeword)
{
    const floe_constraints *form = self->form;
    memset(codeword, 0, (size_t)form->length * sizeof *codeword);
    if (!self->is_on_set) {
        for (int k = form->dimension - 1; k >= 0; k--)
            codeword[form->channel[k]] = sum_of(self->taken, k, message, self->place) ^
                                         sum_of(self->later, k, codeword, form->channel);
        encode_u(self, codeword);
        return;
    }
    for (int k = 0; k < form->dimension; k++)
        codeword[self->position[k]] = message[k];
    for (int r = 0; r < self->parity.count; r++)
        codeword[self->check_position[r]] = sum_of(self->parity, r, codeword, NULL);
    extend_from_set(self->design->set, form->length, codeword);
}
