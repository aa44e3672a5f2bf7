#include "sim/link.h"

#include <string.h>

#include "base/memory.h"
#include "decode/lanes.h"
#include "decode/type.h"
#include "sim/channel_type.h"
#include "sim/coder.h"
#include "sim/link_errors.h"

struct floe_link {
    floe_design *design;
    floe_constraints *constraints;
    floe_checks *checks;
    floe_decoder *decoder;
    floe_noise noise;
    const floe_channel_kernel *channel;
    const floe_noise_kernel *kernel;
    int words;              /* in each array of floe_lanes: N, or more where the kernels need it */
    floe_lanes *is_message; /* all ones at a message channel */
    floe_lanes *error, *flips;
    floe_systematic *systematic; /* made when bit errors are first counted */

    /* These are NULL where the codeword is sent as it is. */
    floe_matcher *matcher;
    floe_lanes *sent;
    float *received;

    /* The block last sent. Frame f is lane f % FLOE_LANES of block f / FLOE_LANES. */
    bool has_block;
    uint64_t seed, block;
    floe_lanes *u, *codeword;
    float *llr;
};

void floe_tally_add(floe_tally *total, const floe_tally *part)
{
    total->frames += part->frames;
    total->frame_errors += part->frame_errors;
    total->bit_errors += part->bit_errors;
    total->ml_errors += part->ml_errors;
    total->effort += part->effort;
}

/* From the codeword to the decoder's LLRs: rate matching, the channel and rate recovery. */
static void transmit(const floe_link *link, uint64_t seed, uint64_t block)
{
    const floe_matcher *matcher = link->matcher;
    if (!matcher) {
        link->channel->send(&link->noise, seed, block, link->codeword, link->words, link->llr);
        return;
    }
    floe_matcher_select(matcher, link->codeword, link->sent);
    link->channel->send(&link->noise, seed, block, link->sent, matcher->sent_rows, link->received);
    floe_matcher_recover(matcher, link->received, link->noise.rms, link->llr);
}

typedef struct {
    floe_training_source training;
    const floe_link *link;
} link_training;

/* The link has sent nothing yet, so its codeword is all zeros, and its LLRs are free to use. */
static void send_training(floe_training_source *training, uint64_t number, float *llr)
{
    const uint64_t seed = 0x70696C6F74; /* "training": apart from the seeds that people choose */
    const floe_link *link = ((const link_training *)training)->link;
    transmit(link, seed, number);
    memcpy(llr, link->llr, (size_t)link->design->length * FLOE_LANES * sizeof *llr);
}

static floe_decoder *create_decoder(const floe_link *link, floe_decoder_spec spec)
{
    link_training training = {{send_training}, link};
    const floe_decoder_setup setup = {spec, link->design, link->constraints, link->checks,
                                      &training.training};
    return floe_decoder_type_of(spec.kind)->create(&setup);
}

floe_link *floe_link_create(const floe_design *design, floe_decoder_spec decoder,
                            floe_channel_spec channel)
{
    const int words = FLOE_MAX(design->length, FLOE_STREAMS);
    const floe_channel_type *type = floe_channel_type_of(channel.kind);
    floe_link *link = FLOE_NEW(floe_link, 1);
    *link = (floe_link){
        .design = floe_design_copy(design),
        .constraints = floe_constraints_create(design),
        .noise = floe_noise_of(channel, floe_design_rate(design)),
        .channel = type->kernel(decoder.kernel),
        .kernel = FLOE_KERNEL_CHOICE(decoder.kernel, floe_noise),
        .words = words,
        .is_message = FLOE_NEW_ALIGNED(floe_lanes, words),
        .error = FLOE_NEW_ALIGNED(floe_lanes, words),
        .flips = FLOE_NEW_ALIGNED(floe_lanes, words),
        .u = FLOE_NEW_ALIGNED(floe_lanes, words),
        .codeword = FLOE_NEW_ALIGNED(floe_lanes, words),
        .llr = FLOE_NEW_ALIGNED(float, FLOE_LANES *words),
    };
    for (int k = 0; k < link->constraints->dimension; k++)
        link->is_message[link->constraints->channel[k]] = ~(floe_lanes)0;
    if (design->matching.kind != FLOE_MATCH_NONE) {
        link->matcher = floe_matcher_create(design, link->constraints, decoder.kernel);
        link->sent = FLOE_NEW_ALIGNED(floe_lanes, link->matcher->sent_rows);
        link->received = FLOE_NEW_ALIGNED(float, FLOE_LANES * link->matcher->sent_rows);
    }
    link->checks = floe_checks_create(link->constraints);
    link->decoder = create_decoder(link, decoder);
    return link;
}

void floe_link_destroy(floe_link *link)
{
    if (!link)
        return;
    link->decoder->destroy(link->decoder);
    floe_systematic_destroy(link->systematic);
    floe_checks_destroy(link->checks);
    floe_constraints_destroy(link->constraints);
    floe_design_destroy(link->design);
    floe_matcher_destroy(link->matcher);
    free(link->sent);
    free(link->received);
    free(link->is_message);
    free(link->error);
    free(link->flips);
    free(link->u);
    free(link->codeword);
    free(link->llr);
    free(link);
}

int floe_link_batch(const floe_link *link)
{
    return link->decoder->batch;
}

const floe_constraints *floe_link_constraints(const floe_link *link)
{
    return link->constraints;
}

/* Uniform bits on the message channels of u are a uniform message under every precoder. */
static void encode_block(floe_link *link, uint64_t seed, uint64_t block)
{
    link->kernel->draw(floe_streams_start(seed, block, FLOE_DRAW_MESSAGE), link->is_message,
                       link->words, link->u);
    floe_lanes_complete(link->checks, link->u);
    memcpy(link->codeword, link->u, (size_t)link->words * sizeof *link->u);
    floe_lanes_transform(link->codeword, link->design->length);
}

void floe_link_send(floe_link *link, uint64_t seed, uint64_t block)
{
    if (link->has_block && link->seed == seed && link->block == block)
        return;
    encode_block(link, seed, block);
    transmit(link, seed, block);
    link->has_block = true;
    link->seed = seed;
    link->block = block;
}

void floe_link_send_with(floe_link *link, uint64_t seed, uint64_t block, const float *llr)
{
    encode_block(link, seed, block);
    link->kernel->modulate(llr, link->codeword, link->design->length, link->llr);
    link->has_block = false;
}

/* Leaves the errors in the message channels in link->error, and returns the frames that have any.
 */
static floe_lanes decode_block(floe_link *link, floe_lanes wanted, const floe_lanes *sent,
                               floe_decoding *decoding)
{
    const floe_block block = {link->llr, link->noise.rms, wanted, sent};
    link->decoder->decode(link->decoder, &block, link->error, decoding);
    return wanted & link->kernel->differ(link->error, link->u, link->is_message, link->words);
}

/* The frames whose output is more likely than the sent word, and those in which the two tie. */
typedef struct {
    floe_lanes likelier, tied;
} comparison;

/*
 * The code is linear, so the error in the message channels is encoded like any message. A decoder's
 * output is thus judged as a codeword even where it failed a check.
 */
static comparison compare_outputs(floe_link *link)
{
    memcpy(link->flips, link->error, (size_t)link->design->length * sizeof *link->flips);
    floe_lanes_complete(link->checks, link->flips);
    floe_lanes_transform(link->flips, link->design->length);
    float cost[FLOE_LANES];
    link->kernel->weigh(link->llr, link->codeword, link->flips, link->words, cost);
    comparison outputs = {0};
    for (int lane = 0; lane < FLOE_LANES; lane++) {
        outputs.likelier |= (floe_lanes)(cost[lane] < 0) << lane;
        outputs.tied |= (floe_lanes)(cost[lane] == 0) << lane;
    }
    return outputs;
}

/* After compare_outputs, turns link->error into the errors in the user's message. */
static void find_message_errors(floe_link *link)
{
    const floe_design *design = link->design;
    const floe_constraints *form = link->constraints;
    if (design->systematic) {
        if (!link->systematic)
            link->systematic = floe_systematic_create(design, form, link->checks);
        const int *position = floe_systematic_positions(link->systematic);
        for (int k = 0; k < form->dimension; k++)
            link->error[form->channel[k]] = link->flips[position[k]];
    } else if (design->precoder.kind == FLOE_PRECODER_PAC) {
        floe_lanes_deconvolve(form, design->precoder.polynomial, link->error);
    }
}

/* The frames that have failed in any of their code blocks so far. */
typedef struct {
    floe_lanes wrong, ml;
} failures;

/* `is_padded`: the first message channel holds no bit of the user's. */
static void receive_block(floe_link *link, floe_lanes wanted, bool is_padded, failures *failed,
                          floe_tally *tally)
{
    floe_decoding decoding;
    const floe_lanes wrong = decode_block(link, wanted, NULL, &decoding);
    tally->effort += decoding.effort;
    if (!wrong)
        return;
    failed->wrong |= wrong;
    failed->ml |= wrong & compare_outputs(link).likelier;
    find_message_errors(link);
    if (is_padded)
        link->error[link->constraints->payload_channel[0]] = 0;
    tally->bit_errors += link->kernel->count(link->error, wrong, link->words);
}

/* A segmented frame takes the same lane of consecutive blocks, and fails if any of them does. */
static void run_frames(floe_link *link, uint64_t seed, uint64_t block, floe_lanes wanted,
                       floe_tally *tally)
{
    const int segments = floe_design_blocks(link->design);
    const bool is_padded = link->design->chain.payload % segments;
    failures failed = {0};
    for (int s = 0; s < segments; s++) {
        floe_link_send(link, seed, block * (uint64_t)segments + (uint64_t)s);
        receive_block(link, wanted, is_padded && s == 0, &failed, tally);
    }
    tally->frame_errors += (uint64_t)__builtin_popcount(failed.wrong);
    tally->ml_errors += (uint64_t)__builtin_popcount(failed.ml);
}

floe_link_errors floe_link_find_errors(floe_link *link, floe_lanes wanted, bool trace)
{
    floe_decoding decoding;
    floe_link_errors errors = {decode_block(link, wanted, NULL, &decoding), .flips = link->flips};
    if (!errors.wrong)
        return errors;
    const comparison outputs = compare_outputs(link);
    errors.ml = errors.wrong & (outputs.likelier | outputs.tied);
    errors.rejected = errors.wrong & decoding.rejected;
    if (trace && errors.wrong != errors.ml)
        decode_block(link, errors.wrong ^ errors.ml, link->u, &decoding);
    for (int lane = 0; lane < FLOE_LANES; lane++)
        errors.lost_at[lane] = (errors.wrong ^ errors.ml) >> lane & 1 ? decoding.lost_at[lane] : -1;
    return errors;
}

const floe_lanes *floe_link_decode(floe_link *link, const float *received, float rms,
                                   floe_lanes wanted, floe_decoding *decoding)
{
    if (link->matcher)
        floe_matcher_recover(link->matcher, received, rms, link->llr);
    link->has_block = false;
    const floe_block block = {link->matcher ? link->llr : received, rms, wanted};
    link->decoder->decode(link->decoder, &block, link->error, decoding);
    return link->error;
}

int floe_link_distance(const floe_link *link, int lane)
{
    if (link->matcher)
        return floe_matcher_weight(link->matcher, link->flips, lane);
    return (int)link->kernel->count(link->flips, (floe_lanes)1 << lane, link->words);
}

void floe_link_run(floe_link *link, uint64_t seed, uint64_t first, uint64_t count,
                   floe_tally *tally)
{
    tally->frames += count;
    while (count) {
        const uint64_t lane = first % FLOE_LANES, taken = FLOE_MIN(count, FLOE_LANES - lane);
        run_frames(link, seed, first / FLOE_LANES, floe_lanes_range((int)lane, (int)taken), tally);
        first += taken;
        count -= taken;
    }
}

void floe_link_frame(floe_link *link, uint64_t seed, uint64_t frame, uint64_t *u, float *llr)
{
    const int lane = (int)(frame % FLOE_LANES);
    floe_link_send(link, seed, frame / FLOE_LANES);
    floe_lanes_extract(link->u, link->design->length, lane, u);
    floe_lanes_extract_llr(link->llr, link->design->length, lane, llr);
}
