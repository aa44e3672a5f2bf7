#include "fer/strained.h"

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
    int room; /* blocks */
} piece_climber;

void floe_strained_release(floe_strained *sample)
{
    free(sample->lambda);
    free(sample->weight);
    free(sample->failed);
    *sample = (floe_strained){0};
}

/* Gives `into` room for so many blocks, keeping those that it has. */
static void make_room(floe_strained *into, int blocks)
{
    floe_row *lambda = FLOE_NEW_ALIGNED(floe_row, (size_t)blocks * (size_t)into->length);
    if (into->blocks)
        memcpy(lambda, into->lambda, (size_t)into->blocks * (size_t)into->length * sizeof *lambda);
    free(into->lambda);
    into->lambda = lambda;
    into->weight = FLOE_RESIZE(float, into->weight, blocks *FLOE_LANES);
    into->failed = FLOE_RESIZE(floe_lanes, into->failed, blocks);
}

static bool keep_batch(floe_climber *climber, const floe_picked *picked)
{
    piece_climber *self = (piece_climber *)climber;
    const drawing *shared = self->shared;
    floe_strained *part = self->part;
    if (part->blocks == self->room) {
        self->room += shared->request->frames / (PIECES * FLOE_LANES) + 4;
        make_room(part, self->room);
    }
    const int block = part->blocks++;
    const float scale = floe_strain_scale(shared->request->s);
    floe_population_batch_lambda(climber->population, scale,
                                 part->lambda + (size_t)block * (size_t)part->length);
    for (int lane = 0; lane < FLOE_LANES; lane++)
        part->weight[block * FLOE_LANES + lane] =
            lane < picked->count
                ? (float)(picked->weight[lane] / shared->share[picked->stratum[lane]] /
                          (shared->runs * PIECES) / part->unit)
                : 0;
    part->failed[block] = 0;
    if (shared->request->decode) {
        int distance[FLOE_LANES];
        const floe_link_errors errors =
            floe_worker_try_batch(self->worker, (uint64_t)block, picked->count, distance);
        part->failed[block] =
            errors.wrong & (floe_list_of(shared->request->setup->decoder) == 1 ? ~0u : ~errors.ml);
    }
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
    int blocks = 0;
    for (int piece = 0; whole && piece < PIECES; piece++)
        blocks += self.parts[piece].blocks;
    make_room(&all, blocks);
    for (int piece = 0; piece < PIECES; piece++) {
        floe_strained *part = &self.parts[piece];
        const size_t count = whole ? (size_t)part->blocks : 0, at = (size_t)all.blocks,
                     rows = (size_t)all.length;
        if (count) {
            memcpy(all.lambda + at * rows, part->lambda, count * rows * sizeof *all.lambda);
            memcpy(all.weight + at * FLOE_LANES, part->weight,
                   count * FLOE_LANES * sizeof *all.weight);
            memcpy(all.failed + at, part->failed, count * sizeof *all.failed);
        }
        all.blocks += (int)count;
        floe_strained_release(part);
        floe_worker_destroy(self.workers[piece]);
    }
    return all;
}
