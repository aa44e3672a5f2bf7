#include "fer/population.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "sim/coder.h"

enum {
    TILE_BITS = FLOE_STREAMS, /* taken from z to lambda at a time, within the nearest cache */
    TABLE_STRIDE = 2,         /* numbers in the table for each row */
};

/*
 * A block is `rows` rows of FLOE_LANES numbers: the channel's for each sent bit, then the
 * tie-breaker.
 *
 * Fresh Gaussians would cost more than all the rest of a move. So a block's lanes read overlapping
 * windows of one short table, in a shuffled order and with mixed signs. Each lane still gets
 * independent Gaussians, which is all that the estimate needs to be unbiased.
 */
struct floe_population {
    const floe_strain_kernel *kernel;
    const floe_noise_kernel *generator;
    const floe_channel_kernel *channel;
    floe_noise noise, steering;
    floe_strain_plan plan;
    int words, normals, rows, blocks;

    floe_streams streams;
    floe_random random;
    float *z, *spare_z;
    double *scores, *spare_scores;
    int *survivors;

    int table_size; /* the table holds that many numbers, and then their negatives */
    float *table;
    int *offset;
    float *moved, *batch, *llr;
    floe_row *lambda;

    /* These are NULL where the codeword is sent as it is. */
    floe_matcher *matcher;
    float *recovered;
};

static int whole_draws(int count)
{
    return (count + FLOE_NORMALS_AT_ONCE - 1) / FLOE_NORMALS_AT_ONCE * FLOE_NORMALS_AT_ONCE;
}

static size_t block_size(const floe_population *self)
{
    return (size_t)whole_draws(self->rows * FLOE_LANES);
}

static void lay_out_table(floe_population *self)
{
    self->table_size = whole_draws(TABLE_STRIDE * self->rows + FLOE_LANES);
    self->table = FLOE_NEW_ALIGNED(float, 2 * self->table_size);
    self->offset = FLOE_NEW(int, self->rows);
    const int stride = (self->table_size - FLOE_LANES) / self->rows;
    floe_random random = floe_random_start(0, 0);
    for (int i = 0; i < self->rows; i++) {
        const int other = floe_random_below(&random, i + 1);
        self->offset[i] = self->offset[other];
        self->offset[other] = i * stride + floe_random_below(&random, 2) * self->table_size;
    }
}

static floe_matcher *matcher_for(const floe_design *design, floe_kernel kernel)
{
    if (design->matching.kind == FLOE_MATCH_NONE)
        return NULL;
    floe_constraints *form = floe_constraints_create(design);
    floe_matcher *matcher = floe_matcher_create(design, form, kernel);
    floe_constraints_destroy(form);
    return matcher;
}

floe_population *floe_population_create(const floe_design *design, floe_channel_spec channel,
                                        floe_kernel kernel, floe_strain_constants constants,
                                        int blocks)
{
    const floe_channel_type *type = floe_channel_type_of(channel.kind);
    floe_matcher *matcher = matcher_for(design, kernel);
    const int positions = FLOE_MAX(design->length, FLOE_STREAMS);
    const int words = matcher ? matcher->sent_rows : positions, frames = blocks * FLOE_LANES;
    floe_population *self = FLOE_NEW(floe_population, 1);
    *self = (floe_population){
        .kernel = FLOE_KERNEL_CHOICE(kernel, floe_strain),
        .generator = FLOE_KERNEL_CHOICE(kernel, floe_noise),
        .channel = type->kernel(kernel),
        .noise = floe_noise_of(channel, floe_design_rate(design)),
        .plan = floe_strain_plan_of(design, constants),
        .words = words,
        .normals = type->normals,
        .rows = words * type->normals + 1,
        .blocks = blocks,
        .scores = FLOE_NEW(double, frames),
        .spare_scores = FLOE_NEW(double, frames),
        .survivors = FLOE_NEW(int, frames),
        .moved = FLOE_NEW_ALIGNED(float, TILE_BITS * type->normals * FLOE_LANES),
        .llr = FLOE_NEW_ALIGNED(float, words *FLOE_LANES),
        .lambda = FLOE_NEW_ALIGNED(floe_row, positions),
        .matcher = matcher,
        .recovered = matcher ? FLOE_NEW_ALIGNED(float, positions *FLOE_LANES) : NULL,
    };
    self->z = FLOE_NEW_ALIGNED(float, block_size(self) * (size_t)blocks);
    self->spare_z = FLOE_NEW_ALIGNED(float, block_size(self) * (size_t)blocks);
    self->batch = FLOE_NEW_ALIGNED(float, block_size(self));
    self->steering = self->noise;
    self->steering.levels = (floe_levels){0};
    if (type->soften)
        type->soften(&self->steering);
    lay_out_table(self);
    return self;
}

void floe_population_destroy(floe_population *self)
{
    if (!self)
        return;
    floe_strain_plan_release(&self->plan);
    free(self->z);
    free(self->spare_z);
    free(self->scores);
    free(self->spare_scores);
    free(self->survivors);
    free(self->table);
    free(self->offset);
    free(self->moved);
    free(self->batch);
    free(self->llr);
    free(self->lambda);
    floe_matcher_destroy(self->matcher);
    free(self->recovered);
    free(self);
}

size_t floe_population_memory(int length, int normals, int blocks)
{
    return (size_t)length * FLOE_LANES * sizeof(float) * (size_t)(normals * (2 * blocks + 1) + 2);
}

void floe_population_seed(floe_population *self, uint64_t seed, uint64_t stream)
{
    self->streams = floe_streams_start(seed, stream, FLOE_DRAW_NORMALS);
    self->random = floe_random_start(~seed, stream);
    /* How a decoder breaks a tie can depend on the other lanes. */
    memset(self->batch, 0, block_size(self) * sizeof *self->batch);
}

const double *floe_population_scores(const floe_population *self)
{
    return self->scores;
}

/* The N rows of LLRs that those of the sent bits, in self->llr, give the decoder. */
static const float *recover(floe_population *self, const floe_noise *noise)
{
    if (!self->matcher)
        return self->llr;
    floe_matcher_recover(self->matcher, self->llr, noise->rms, self->recovered);
    return self->recovered;
}

/* The scores that a block has or, unless `move` is NULL, would have after the move. */
static void score_block(floe_population *self, const float *z, const floe_move *move,
                        double *scores)
{
    const int tile_rows = TILE_BITS * self->normals;
    floe_move rest = move ? *move : (floe_move){0};
    for (int bit = 0; bit < self->words; bit += TILE_BITS, z += tile_rows * FLOE_LANES) {
        if (move) {
            self->kernel->propose(z, rest, tile_rows, self->moved);
            rest.offset += tile_rows;
        }
        float *llr = self->llr + (self->matcher ? bit * FLOE_LANES : 0);
        self->channel->map(&self->steering, move ? self->moved : z, TILE_BITS, llr);
        if (!self->matcher)
            self->kernel->quantise(llr, self->plan.scale, TILE_BITS, self->lambda + bit);
    }
    if (self->matcher)
        self->kernel->quantise(recover(self, &self->steering), self->plan.scale, self->plan.length,
                               self->lambda);
    if (move)
        self->kernel->propose(z, rest, 1, self->moved);
    const float *tie_breaker = move ? self->moved : z;
    float strain[FLOE_LANES];
    self->kernel->butterfly(self->lambda, self->plan.length);
    self->kernel->strain(self->lambda, &self->plan, strain);
    /* The second factor is too near 1 to change the order of two different floats. */
    for (int lane = 0; lane < FLOE_LANES; lane++)
        scores[lane] = FLOE_MIN((double)strain[lane], 1e39) * (1 + 1e-9 * tie_breaker[lane]);
}

static float *block_at(const floe_population *self, float *z, int block)
{
    return z + block_size(self) * (size_t)block;
}

void floe_population_draw(floe_population *self)
{
    for (int block = 0; block < self->blocks; block++) {
        float *z = block_at(self, self->z, block);
        self->generator->draw_normals(&self->streams, 1, self->rows * FLOE_LANES, z);
        score_block(self, z, NULL, self->scores + block * FLOE_LANES);
    }
}

/* Returns how many of the block's frames moved. */
static int move_block(floe_population *self, int block, double level, double step)
{
    const int size = self->table_size;
    const floe_move move = {(float)sqrt(1 - step * step), self->table, self->offset};
    self->generator->draw_normals(&self->streams, (float)step, size, self->table);
    for (int i = 0; i < size; i += FLOE_LANES) {
        float negatives[FLOE_LANES];
        for (int lane = 0; lane < FLOE_LANES; lane++)
            negatives[lane] = -self->table[i + lane];
        memcpy(self->table + size + i, negatives, sizeof negatives);
    }
    float *z = block_at(self, self->z, block);
    double tried[FLOE_LANES], *scores = self->scores + block * FLOE_LANES;
    score_block(self, z, &move, tried);
    floe_lanes taken = 0;
    for (int lane = 0; lane < FLOE_LANES; lane++) {
        taken |= (floe_lanes)(tried[lane] > level) << lane;
        scores[lane] = tried[lane] > level ? tried[lane] : scores[lane];
    }
    self->kernel->accept(z, move, self->rows, taken);
    return __builtin_popcount(taken);
}

/* Fills a block with copies of these frames of the population before. */
static void copy_block(floe_population *self, int block, const int *parents)
{
    size_t from[FLOE_LANES];
    for (int lane = 0; lane < FLOE_LANES; lane++) {
        from[lane] = block_size(self) * (size_t)(parents[lane] / FLOE_LANES) +
                     (size_t)(parents[lane] % FLOE_LANES);
        self->scores[block * FLOE_LANES + lane] = self->spare_scores[parents[lane]];
    }
    for (int first = 0; first < FLOE_LANES; first += 8) {
        float *to = block_at(self, self->z, block) + first;
        const float *old = self->spare_z;
        size_t at[8];
        memcpy(at, from + first, sizeof at);
        for (int i = 0; i < self->rows; i++, to += FLOE_LANES, old += FLOE_LANES) {
#pragma GCC unroll 8
            for (int lane = 0; lane < 8; lane++)
                to[lane] = old[at[lane]];
        }
    }
}

double floe_population_regrow(floe_population *self, double level, double step, int moves)
{
    const int frames = self->blocks * FLOE_LANES;
    int count = 0;
    for (int frame = 0; frame < frames; frame++)
        if (self->scores[frame] > level)
            self->survivors[count++] = frame;
    float *z = self->z;
    self->z = self->spare_z;
    self->spare_z = z;
    memcpy(self->spare_scores, self->scores, (size_t)frames * sizeof *self->scores);

    /* Systematic resampling: each survivor has frames / count copies on average. */
    const int start = floe_random_below(&self->random, count);
    int taken = 0;
    for (int block = 0; block < self->blocks; block++) {
        int parents[FLOE_LANES];
        for (int lane = 0; lane < FLOE_LANES; lane++)
            parents[lane] = self->survivors[((block * FLOE_LANES + lane) * count + start) / frames];
        copy_block(self, block, parents);
        for (int move = 0; move < moves; move++)
            taken += move_block(self, block, level, step);
    }
    return (double)taken / (frames * moves);
}

void floe_population_pick(floe_population *self, int frame, int lane)
{
    const float *from = block_at(self, self->z, frame / FLOE_LANES) + frame % FLOE_LANES;
    for (int i = 0; i < self->rows; i++)
        self->batch[i * FLOE_LANES + lane] = from[i * FLOE_LANES];
}

void floe_population_draw_batch(floe_population *self)
{
    self->generator->draw_normals(&self->streams, 1, self->rows * FLOE_LANES, self->batch);
}

float *floe_population_batch(floe_population *self)
{
    return self->batch;
}

const float *floe_population_batch_llr(floe_population *self)
{
    self->channel->map(&self->noise, self->batch, self->words, self->llr);
    return recover(self, &self->noise);
}

void floe_population_batch_lambda(floe_population *self, float scale, floe_row *lambda)
{
    self->channel->map(&self->steering, self->batch, self->words, self->llr);
    self->kernel->quantise(recover(self, &self->steering), scale, self->plan.length, lambda);
    self->kernel->butterfly(lambda, self->plan.length);
}
