/*
 * Internal: a population of frames, each kept as the standard normal numbers behind its noise, that
 * can be driven to ever higher strain (Au and Beck's subset simulation). One thread's own.
 */
#ifndef FLOE_FER_POPULATION_H
#define FLOE_FER_POPULATION_H

#include "fer/strain.h"
#include "sim/channel_type.h"

typedef struct floe_population floe_population;

/* Of `blocks` times FLOE_LANES frames. The channel must have a map. It keeps no pointer. */
floe_population *floe_population_create(const floe_design *design, floe_channel_spec channel,
                                        floe_kernel kernel, floe_strain_constants constants,
                                        int blocks);
void floe_population_destroy(floe_population *self);

/* In bytes. */
size_t floe_population_memory(int length, int normals, int blocks);

/* All that follows depends on nothing but these two numbers and the calls that are made. */
void floe_population_seed(floe_population *self, uint64_t seed, uint64_t stream);

/* Replaces the frames by independent ones. */
void floe_population_draw(floe_population *self);

/* A score for each frame: its strain, with ties broken by one more normal number. */
const double *floe_population_scores(const floe_population *self);

/*
 * Replaces the frames by copies of those that score above `level`, of which there must be some.
 * Each then tries `moves` times the move z' = sqrt(1 - step^2) z + step xi, which keeps the normal
 * distribution, and takes it if it stays above the level. Returns the share that were taken.
 */
double floe_population_regrow(floe_population *self, double level, double step, int moves);

/* Puts a frame into a lane of the batch: a block that is gathered for the decoder. */
void floe_population_pick(floe_population *self, int frame, int lane);

/* Fills the batch with independent frames instead. */
void floe_population_draw_batch(floe_population *self);

/* The batch itself: for each sent bit, the channel's `normals` rows of FLOE_LANES numbers. */
float *floe_population_batch(floe_population *self);

/* Its N rows of LLRs, in the direction of the sent symbols. They last until the next call of any
 * function. */
const float *floe_population_batch_llr(floe_population *self);

/* Writes its N rows of lambda_i, from LLRs that are multiplied by `scale`. */
void floe_population_batch_lambda(floe_population *self, float scale, floe_row *lambda);

#endif
