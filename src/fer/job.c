#include "fer/job.h"

#include <math.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "code/encoder.h"
#include "decode/lanes.h"
#include "decode/type.h"
#include "sim/pairwise.h"
#include "weights/cosets.h"

/* Nanoseconds of decoding between two looks at the watch. */
static const double SLICE_COST = 2e7;

/* Messages of strata and light jobs come from blocks that counting never reaches. */
static const uint64_t FIRST_OWN_BLOCK = (uint64_t)1 << 60;
enum {
    LEAST_BLOCKS = 4,
    MOST_POPULATION = 24 << 20, /* bytes, unless that few blocks need more */
    BATCH_BITS = 20,            /* a job has fewer batches than 2 to this */
};

struct floe_worker {
    const floe_simulation *setup;
    floe_link *link;
    int slice; /* frames that are decoded at a time */
    floe_population *population;
    int blocks;

    /* The job in hand. */
    const floe_round *round;
    floe_watch *watch;
    floe_job_result result;
    floe_random random;
    uint64_t block;
    floe_failure queue[FLOE_LANES]; /* what each frame of the batch is, should it fail */
};

int floe_lightest_row(const floe_design *design)
{
    int *looks = floe_design_looks(design);
    const int weight = floe_least_coset_weight(design->length, looks, design->set);
    free(looks);
    return FLOE_MAX(weight, 1);
}

int floe_population_blocks(const floe_simulation *setup, int wanted)
{
    const int normals = floe_channel_type_of(setup->channel.kind)->normals;
    while (wanted > LEAST_BLOCKS && floe_population_memory(floe_design_sent_length(setup->design),
                                                           normals, wanted) > MOST_POPULATION)
        wanted--;
    return FLOE_MAX(wanted, LEAST_BLOCKS);
}

int floe_list_of(floe_decoder_spec decoder)
{
    return floe_decoder_has_list(decoder.kind) ? decoder.list : 1;
}

/* Of the LLRs that steer. Softened ones are made to suit the usual constants. */
static double steering_rms(const floe_simulation *setup)
{
    const floe_channel_type *channel = floe_channel_type_of(setup->channel.kind);
    return channel->soften ? 0
                           : channel->prepare(setup->channel, floe_design_rate(setup->design)).rms;
}

double floe_strain_s_within_reach(const floe_simulation *setup, double s)
{
    return fmin(s, 60 / (steering_rms(setup) * floe_lightest_row(setup->design)));
}

/*
 * A small s makes the strain like the number of wrong paths, which is what fills a list, and the
 * larger the LLRs the smaller it must be. These values gave the quickest estimates in trials.
 */
static floe_strain_constants steering_constants(const floe_simulation *setup)
{
    const bool keeps_sc_errors = floe_decoder_type_of(setup->decoder.kind)->trusts_crc;
    const int list = keeps_sc_errors ? 1 : floe_list_of(setup->decoder);
    const double shrinking = FLOE_CLAMP(pow(5 / steering_rms(setup), 0.7), 0.6, 1);
    const double s = list == 1 ? 0.3 : fmin(0.15 + 0.03 * log2(list), 0.3) * shrinking;
    return (floe_strain_constants){floe_strain_s_within_reach(setup, s), 0.64};
}

double floe_decoding_cost(const floe_simulation *setup)
{
    const floe_decoder_type *type = floe_decoder_type_of(setup->decoder.kind);
    const bool is_plain = type->has_plain && setup->decoder.kernel == FLOE_KERNEL_PLAIN;
    const double slowness = is_plain ? 30 : type->effort == FLOE_EFFORT_NONE ? 1.6 : 8;
    return setup->design->length * (2 + slowness * type->work(setup->decoder));
}

int floe_noise_count(const floe_simulation *setup)
{
    return floe_design_sent_length(setup->design) *
           floe_channel_type_of(setup->channel.kind)->normals;
}

void floe_job_result_release(floe_job_result *result)
{
    free(result->failures);
    free(result->noise);
    *result = (floe_job_result){0};
}

floe_worker *floe_worker_create(const floe_simulation *setup)
{
    floe_worker *self = FLOE_NEW(floe_worker, 1);
    self->setup = setup;
    self->link = floe_link_create(setup->design, setup->decoder, setup->channel);
    const double affordable = SLICE_COST / floe_decoding_cost(setup);
    self->slice =
        1 << floe_log2((int)FLOE_CLAMP(affordable, floe_link_batch(self->link), FLOE_LANES));
    return self;
}

void floe_worker_destroy(floe_worker *self)
{
    if (!self)
        return;
    floe_link_destroy(self->link);
    floe_population_destroy(self->population);
    free(self);
}

floe_population *floe_worker_population(floe_worker *self, int blocks)
{
    const floe_simulation *setup = self->setup;
    if (self->blocks != blocks) {
        floe_population_destroy(self->population);
        self->population =
            floe_population_create(setup->design, setup->channel, setup->decoder.kernel,
                                   steering_constants(setup), blocks);
        self->blocks = blocks;
    }
    return self->population;
}

const floe_constraints *floe_worker_constraints(const floe_worker *self)
{
    return floe_link_constraints(self->link);
}

floe_link_errors floe_worker_try_batch(floe_worker *self, uint64_t block, int count, int *distance)
{
    floe_link_send_with(self->link, self->setup->seed, 2 * FIRST_OWN_BLOCK + block,
                        floe_population_batch_llr(self->population));
    const floe_link_errors errors =
        floe_link_find_errors(self->link, floe_lanes_range(0, count), false);
    for (int lane = 0; lane < count; lane++)
        distance[lane] = errors.ml >> lane & 1 ? floe_link_distance(self->link, lane) : 0;
    return errors;
}

/* ---- Decoding ---- */

static void keep_failure(floe_worker *self, floe_failure failure, int lane)
{
    floe_job_result *result = &self->result;
    const size_t count = (size_t)result->failure_count++,
                 length = (size_t)floe_noise_count(self->setup);
    result->failures = FLOE_RESIZE(floe_failure, result->failures, count + 1);
    result->failures[count] = failure;
    if (!self->round->keep_noise)
        return;
    result->noise = FLOE_RESIZE(float, result->noise, (count + 1) * length);
    const float *z = floe_population_batch(self->population) + lane;
    for (size_t i = 0; i < length; i++)
        result->noise[count * length + i] = z[i * FLOE_LANES];
}

/* The lanes in which the output differs from the sent word in just the bits of `support`. */
static floe_lanes outputs_at(const floe_link_errors *errors, const floe_lanes *support, int length)
{
    floe_lanes others = 0;
    for (int i = 0; i < length; i++)
        others |= errors->flips[i] ^ support[i];
    return ~others;
}

/* With `support`, only an ML error to that word is a failure; without, only one that is not light.
 */
static void decode_sent(floe_worker *self, int first, int count, const floe_lanes *support)
{
    for (const int end = first + count; first < end && self->result.done; first += self->slice) {
        const floe_lanes wanted = floe_lanes_range(first, FLOE_MIN(self->slice, end - first));
        const floe_link_errors errors =
            floe_link_find_errors(self->link, wanted, self->round->trace && !support);
        floe_lanes failed = errors.wrong;
        if (support && failed)
            failed = errors.ml & outputs_at(&errors, support, self->setup->design->length);
        for (; failed; failed &= failed - 1) {
            const int lane = __builtin_ctz(failed);
            floe_failure failure = self->queue[lane];
            failure.lost_at = errors.lost_at[lane];
            failure.distance = errors.ml >> lane & 1 ? floe_link_distance(self->link, lane) : 0;
            failure.rejected = errors.rejected >> lane & 1;
            if (support || !failure.distance || failure.distance > self->round->light_up_to)
                keep_failure(self, failure, lane);
        }
        self->result.done = self->watch->go_on(self->watch);
    }
}

static void decode_batch(floe_worker *self, int count, const floe_lanes *support)
{
    floe_link_send_with(self->link, self->setup->seed, self->block++,
                        floe_population_batch_llr(self->population));
    decode_sent(self, 0, count, support);
}

static void weigh_frames_alike(floe_worker *self)
{
    for (int lane = 0; lane < FLOE_LANES; lane++)
        self->queue[lane] = (floe_failure){.weight = 1};
    self->result.decoded[0] = self->round->size;
}

static void count_frames(floe_worker *self, int job)
{
    const uint64_t size = (uint64_t)self->round->size;
    weigh_frames_alike(self);
    uint64_t frame = self->round->first + (uint64_t)job * size;
    for (const uint64_t end = frame + size; frame < end && self->result.done;) {
        const uint64_t lane = frame % FLOE_LANES, count = FLOE_MIN(end - frame, FLOE_LANES - lane);
        floe_link_send(self->link, self->setup->seed, frame / FLOE_LANES);
        decode_sent(self, (int)lane, (int)count, NULL);
        frame += count;
    }
}

static void count_mapped_frames(floe_worker *self)
{
    weigh_frames_alike(self);
    for (int left = self->round->size; left > 0 && self->result.done; left -= FLOE_LANES) {
        floe_population_draw_batch(self->population);
        decode_batch(self, FLOE_MIN(left, FLOE_LANES), NULL);
    }
}

/* ---- Strata ---- */

typedef struct {
    floe_climber climber;
    floe_worker *worker;
} decoding_climber;

static bool decode_picked(floe_climber *climber, const floe_picked *picked)
{
    floe_worker *self = ((decoding_climber *)climber)->worker;
    for (int lane = 0; lane < picked->count; lane++) {
        self->queue[lane] = (floe_failure){picked->weight[lane], picked->stratum[lane]};
        self->result.decoded[picked->stratum[lane]]++;
    }
    decode_batch(self, picked->count, NULL);
    return self->result.done;
}

static void climb_ladder(floe_worker *self)
{
    decoding_climber climbing = {{decode_picked, self->population, self->watch}, self};
    self->result.done = floe_ladder_climb(&self->round->ladder, self->round->share,
                                          self->round->size, &self->random, &climbing.climber);
    memcpy(self->result.mass, climbing.climber.mass, sizeof self->result.mass);
}

/* ---- Light words ---- */

typedef struct {
    const floe_word_list *words;
    floe_pairwise *pairwise;
    double *cumulative; /* of the words' counts times their pairwise probabilities */
    uint64_t *word;
    float *z;
    floe_lanes *support;
} light_draw;

static int pick_word(const light_draw *draw, double uniform)
{
    const double mass = uniform * draw->cumulative[draw->words->size - 1];
    int low = 0;
    for (int high = draw->words->size - 1; low < high;) {
        const int middle = (low + high) / 2;
        if (draw->cumulative[middle] < mass)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Makes a random word at least as likely as the sent one, in one lane of a block. */
static void impose_word(floe_worker *self, light_draw *draw, int lane, float *block)
{
    const floe_design *design = self->setup->design;
    const int length = design->length, sent_length = floe_design_sent_length(design);
    const int picked = pick_word(draw, floe_random_uniform(&self->random));
    floe_expand(floe_worker_constraints(self),
                draw->words->messages + picked * draw->words->message_words, draw->word);
    floe_transform(draw->word, length);
    floe_pairwise_draw(draw->pairwise, draw->words->words[picked].weight, &self->random, draw->z);
    const float *next = draw->z;
    const int normals = floe_channel_type_of(self->setup->channel.kind)->normals;
    for (int w = 0; w < floe_words(length); w++)
        for (uint64_t rest = draw->word[w]; rest; rest &= rest - 1)
            draw->support[64 * w + __builtin_ctzll(rest)] |= (floe_lanes)1 << lane;
    for (int k = 0; k < sent_length; k++)
        if (floe_bit(draw->word, floe_design_sent_position(design, k)))
            for (int row = k * normals; row < (k + 1) * normals; row++)
                block[row * FLOE_LANES + lane] = *next++;
}

static void draw_light_frames(floe_worker *self, const floe_word_list *words)
{
    const floe_design *design = self->setup->design;
    light_draw draw = {words,
                       floe_pairwise_create(self->setup->channel, floe_design_rate(design)),
                       .cumulative = FLOE_NEW(double, words->size),
                       .word = FLOE_NEW(uint64_t, floe_words(design->length)),
                       .z = FLOE_NEW(float, floe_noise_count(self->setup)),
                       .support = FLOE_NEW(floe_lanes, design->length)};
    for (int w = 0; w < words->size; w++)
        draw.cumulative[w] = (w ? draw.cumulative[w - 1] : 0) + words->words[w].value;
    weigh_frames_alike(self);
    for (int left = self->round->size; left > 0 && self->result.done; left -= FLOE_LANES) {
        floe_population_draw_batch(self->population);
        float *block = floe_population_batch(self->population);
        memset(draw.support, 0, (size_t)design->length * sizeof *draw.support);
        for (int lane = 0; lane < FLOE_MIN(left, FLOE_LANES); lane++)
            impose_word(self, &draw, lane, block);
        decode_batch(self, FLOE_MIN(left, FLOE_LANES), draw.support);
    }
    floe_pairwise_destroy(draw.pairwise);
    free(draw.cumulative);
    free(draw.word);
    free(draw.z);
    free(draw.support);
}

floe_job_result floe_worker_run(floe_worker *self, const floe_round *round,
                                const floe_word_list *words, int job, floe_watch *watch)
{
    self->round = round;
    self->watch = watch;
    self->result = (floe_job_result){.done = true};
    if (round->kind == FLOE_JOB_COUNT && !round->keep_noise) {
        count_frames(self, job);
        return self->result;
    }
    const uint64_t number = round->first + (uint64_t)job;
    floe_population_seed(floe_worker_population(self, FLOE_MAX(round->ladder.blocks, 1)),
                         self->setup->seed, number);
    self->random = floe_random_start(self->setup->seed, number);
    self->block = FIRST_OWN_BLOCK + (number << BATCH_BITS);
    if (round->kind == FLOE_JOB_STRATA)
        climb_ladder(self);
    else if (round->kind == FLOE_JOB_LIGHT)
        draw_light_frames(self, words);
    else
        count_mapped_frames(self);
    return self->result;
}
