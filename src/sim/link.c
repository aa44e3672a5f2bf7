#include "sim/link.h"

#include <string.h>

#include "base/memory.h"
#include "decode/lanes.h"
#include "decode/type.h"
#include "sim/noise.h"

struct floe_link {
    floe_design *design;
    floe_constraints *constraints;
    floe_checks *checks;
    floe_decoder *decoder;
    floe_noise noise;
    const floe_noise_kernel *kernel;
    int words;              /* in each array of floe_lanes: N, or more where the kernels need it */
    floe_lanes *is_message; /* all ones at a message channel */
    floe_lanes *error, *flips;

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

typedef struct {
    floe_pilot pilot;
    const floe_link *link;
} link_pilot;

/* The link has sent nothing yet, so its codeword is all zeros, and its LLRs are free to use. */
static void send_pilot(floe_pilot *pilot, uint64_t number, float *llr)
{
    const uint64_t seed = 0x70696C6F74; /* "pilot": apart from the seeds that people choose */
    const floe_link *link = ((const link_pilot *)pilot)->link;
    link->kernel->transmit(&link->noise, seed, number, link->codeword, link->words, link->llr);
    memcpy(llr, link->llr, (size_t)link->design->length * FLOE_LANES * sizeof *llr);
}

static floe_decoder *create_decoder(const floe_link *link, floe_decoder_spec spec)
{
    link_pilot pilot = {{send_pilot}, link};
    const floe_decoder_setup setup = {spec, link->design, link->constraints, link->checks,
                                      &pilot.pilot};
    return floe_decoder_type_of(spec.kind)->create(&setup);
}

floe_link *floe_link_create(const floe_design *design, floe_decoder_spec decoder,
                            floe_channel_spec channel)
{
    const int words = FLOE_MAX(design->length, FLOE_STREAMS);
    floe_link *link = FLOE_NEW(floe_link, 1);
    *link = (floe_link){
        .design = floe_design_copy(design),
        .constraints = floe_constraints_create(design),
        .noise = floe_noise_of(channel, floe_design_rate(design)),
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
    link->checks = floe_checks_create(link->constraints);
    link->decoder = create_decoder(link, decoder);
    return link;
}

void floe_link_destroy(floe_link *link)
{
    if (!link)
        return;
    link->decoder->destroy(link->decoder);
    floe_checks_destroy(link->checks);
    floe_constraints_destroy(link->constraints);
    floe_design_destroy(link->design);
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

/* Uniform bits on the message channels of u are a uniform message under every precoder. */
static void send_block(floe_link *link, uint64_t seed, uint64_t block)
{
    if (link->has_block && link->seed == seed && link->block == block)
        return;
    link->kernel->draw(floe_streams_start(seed, block, FLOE_DRAW_MESSAGE), link->is_message,
                       link->words, link->u);
    floe_lanes_complete(link->checks, link->u);
    memcpy(link->codeword, link->u, (size_t)link->words * sizeof *link->u);
    floe_lanes_transform(link->codeword, link->design->length);
    link->kernel->transmit(&link->noise, seed, block, link->codeword, link->words, link->llr);
    link->has_block = true;
    link->seed = seed;
    link->block = block;
}

/*
 * The code is linear, so the error in the message channels is encoded and unprecoded like any
 * message. A decoder's output is thus judged as a codeword even where it failed a check.
 */
static void count_errors(floe_link *link, floe_lanes wrong, floe_tally *tally)
{
    const floe_design *design = link->design;
    memcpy(link->flips, link->error, (size_t)design->length * sizeof *link->flips);
    floe_lanes_complete(link->checks, link->flips);
    floe_lanes_transform(link->flips, design->length);
    const floe_lanes likelier =
        link->kernel->prefer(link->llr, link->codeword, link->flips, link->words);
    if (design->precoder.kind == FLOE_PRECODER_PAC)
        floe_lanes_deconvolve(link->constraints, design->precoder.polynomial, link->error);
    tally->frame_errors += (uint64_t)__builtin_popcount(wrong);
    tally->ml_errors += (uint64_t)__builtin_popcount(wrong & likelier);
    tally->bit_errors += link->kernel->count(link->error, wrong, link->words);
}

static void receive_block(floe_link *link, floe_lanes wanted, floe_tally *tally)
{
    const floe_block block = {.llr = link->llr, .rms = link->noise.rms, .wanted = wanted};
    floe_decoding decoding;
    link->decoder->decode(link->decoder, &block, link->error, &decoding);
    tally->effort += decoding.effort;
    const floe_lanes wrong =
        wanted & link->kernel->differ(link->error, link->u, link->is_message, link->words);
    if (wrong)
        count_errors(link, wrong, tally);
}

void floe_link_run(floe_link *link, uint64_t seed, uint64_t first, uint64_t count,
                   floe_tally *tally)
{
    tally->frames += count;
    while (count) {
        const uint64_t lane = first % FLOE_LANES, taken = FLOE_MIN(count, FLOE_LANES - lane);
        send_block(link, seed, first / FLOE_LANES);
        receive_block(link, floe_lanes_range((int)lane, (int)taken), tally);
        first += taken;
        count -= taken;
    }
}

void floe_link_frame(floe_link *link, uint64_t seed, uint64_t frame, uint64_t *u, float *llr)
{
    const int lane = (int)(frame % FLOE_LANES);
    send_block(link, seed, frame / FLOE_LANES);
    floe_lanes_extract(link->u, link->design->length, lane, u);
    floe_lanes_extract_llr(link->llr, link->design->length, lane, llr);
}
