#include "fer/strained_sample.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "fer/share_out.h"
#include "sim/ranks.h"

enum {
    PIECES = 8
};

static const uint64_t FIRST_STREAM = (uint64_t)1 << 42;

typedef struct {
    floe_pieces pieces;
    const floe_strained_request *request;
    floe_ladder ladder;
    double share[FLOE_MAX_STRATA];
    int runs; /* in each piece */
    floe_worker *workers[PIECES];
    floe_strained parts[PIECES];
} drawing;

typedef struct {
    floe_climber climber;
    const drawing *shared;
    floe_worker *worker;
    floe_strained *part;
} piece_climber;

void floe_strained_release(floe_strained *sample)
{
    for (int b = 0; b < sample->blocks; b++) {
        free(sample->block[b].lambda);
        free(sample->block[b].llr);
    }
    free(sample->block);
    *sample = (floe_strained){0};
}

static uint16_t *halved(const float *llr, int length)
{
    uint16_t *kept = FLOE_NEW(uint16_t, length * FLOE_LANES);
    for (int i = 0; i < length; i++) {
        for (int lane = 0; lane < FLOE_LANES; lane++) {
            uint32_t bits;
            memcpy(&bits, &llr[i * FLOE_LANES + lane], sizeof bits);
            kept[lane * length + i] = (uint16_t)((bits + 0x8000) >> 16);
        }
    }
    return kept;
}

void floe_strained_gather(const floe_strained *sample, const int *frames, int count, float *llr)
{
    for (int lane = 0; lane < count; lane++) {
        const uint16_t *kept = sample->block[frames[lane] / FLOE_LANES].llr +
                               frames[lane] % FLOE_LANES * sample->length;
        for (int i = 0; i < sample->length; i++) {
            const uint32_t bits = (uint32_t)kept[i] << 16;
            memcpy(&llr[i * FLOE_LANES + lane], &bits, sizeof bits);
        }
    }
}

static bool keep_batch(floe_climber *climber, const floe_picked *picked)
{
    piece_climber *self = (piece_climber *)climber;
    const drawing *shared = self->shared;
    floe_strained *part = self->part;
    floe_strained_block block = {FLOE_NEW_ALIGNED(floe_row, part->length)};
    floe_population_batch_lambda(climber->population, floe_strain_scale(shared->request->s),
                                 block.lambda);
    for (int lane = 0; lane < picked->count; lane++)
        block.weight[lane] = (float)(picked->weight[lane] / shared->share[picked->stratum[lane]] /
                                     (shared->runs * PIECES) / part->unit);
    if (shared->request->decode) {
        block.llr = halved(floe_population_batch_llr(climber->population), part->length);
        int distance[FLOE_LANES];
        const floe_link_errors errors =
            floe_worker_try_batch(self->worker, (uint64_t)part->blocks, picked->count, distance);
        block.failed =
            errors.wrong & (floe_list_of(shared->request->setup->decoder) == 1 ? ~0u : ~errors.ml);
    }
    part->block = FLOE_RESIZE(floe_strained_block, part->block, part->blocks + 1);
    part->block[part->blocks++] = block;
    return climber->watch->go_on(climber->watch);
}

static void draw_piece(floe_pieces *pieces, int piece, int thread, floe_watch *watch)
{
    drawing *self = (drawing *)pieces;
    const floe_simulation *setup = self->request->setup;
    if (!self->workers[thread])
        self->workers[thread] = floe_worker_create(setup);
    piece_climber climbing = {
        {keep_batch, floe_worker_population(self->workers[thread], self->ladder.blocks), watch},
        self,
        self->workers[thread],
        &self->parts[piece]};
    const uint64_t stream = FIRST_STREAM + self->request->stream * PIECES + (uint64_t)piece;
    floe_random random = floe_random_start(setup->seed, stream);
    floe_population_seed(climbing.climber.population, setup->seed, stream);
    floe_ladder_climb(&self->ladder, self->share, self->runs, &random, &climbing.climber);
}

/* Chooses the shares, and a population and number of runs that give about the frames asked for. */
static void plan_runs(drawing *self)
{
    const floe_strained_request *request = self->request;
    floe_pilot_run *pilot = FLOE_COPY(floe_pilot_run, request->pilot, 1);
    floe_pilot_trim(pilot, request->least);
    self->ladder = pilot->ladder;
    self->ladder.last_stage = FLOE_MAX(self->ladder.strata - 2, 0);
    double taken = 0; /* for each frame of the population */
    for (int k = 0; k < self->ladder.strata; k++) {
        self->share[k] = FLOE_CLAMP(request->most / pilot->above[k], 1.0 / 32, 1);
        taken += self->share[k] * floe_pilot_mass(pilot, k) /
                 pilot->above[FLOE_MIN(k, self->ladder.last_stage)];
    }
    const double blocks = request->frames / taken / (PIECES * FLOE_LANES);
    self->runs = (int)ceil(blocks / 12);
    self->ladder.blocks = (int)fmax(round(blocks / self->runs), 2);
    free(pilot);
}

floe_strained floe_strained_draw(const floe_strained_request *request, floe_watch *watch)
{
    const floe_simulation *setup = request->setup;
    drawing self = {{draw_piece}, request};
    plan_runs(&self);
    floe_strained all = {setup->design->length,
                         .kernel = FLOE_KERNEL_CHOICE(setup->decoder.kernel, floe_strain),
                         .unit = fmin(request->most, 1)};
    for (int piece = 0; piece < PIECES; piece++)
        self.parts[piece] = all;
    const int threads = FLOE_MIN(floe_threads_of_rank(setup->workers, 0), PIECES);
    const bool whole = floe_share_out(&self.pieces, 0, PIECES, threads, watch);
    for (int piece = 0; piece < PIECES; piece++) {
        const floe_strained *part = &self.parts[piece];
        all.block = FLOE_RESIZE(floe_strained_block, all.block, all.blocks + part->blocks);
        for (int b = 0; b < part->blocks; b++)
            all.block[all.blocks++] = part->block[b];
        free(part->block);
        floe_worker_destroy(self.workers[piece]);
    }
    if (!whole)
        floe_strained_release(&all);
    return all;
}
