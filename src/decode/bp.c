/*
 * Belief propagation on the encoding graph, for plain and CRC codes. An iteration sweeps from the
 * channel to u and back. It stops once the estimate of u encodes to the estimate of the codeword,
 * and passes the CRC if there is one.
 */
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "code/encoder.h"
#include "decode/bp/graph.h"
#include "decode/type.h"

/* A short code is padded with frozen bits whose channel outputs are certain, which adds nothing. */
typedef struct {
    floe_frame_decoder decoder;
    const floe_bp_kernel *kernel;
    const floe_constraints *constraints;
    int iterations;
    floe_bp_graph graph;
    int16_t *first_outward; /* what the frozen bits say before anything is received */
    float padded[FLOE_BP_LEAST_LENGTH];
    uint64_t *in_set, *codeword, *message, *completed;
} bp;

static bool takes(const floe_design *design, floe_error *error)
{
    const floe_precoder precoder = design->precoder;
    return precoder.kind == FLOE_PRECODER_NONE || precoder.kind == FLOE_PRECODER_CRC ||
           FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                     "bp decodes only plain and CRC codes, and this design's precoder is %s; use "
                     "scl or sq, or the precoder none",
                     floe_precoder_describe(precoder).text);
}

static size_t memory(floe_decoder_spec spec, const floe_design *design)
{
    (void)spec;
    const int length = design->length;
    return (size_t)(3 * floe_log2(length) + 4) * (size_t)length * sizeof(int16_t);
}

static int work(floe_decoder_spec spec)
{
    return 16 + spec.iterations / 16;
}

/* True also where there is none. */
static bool passes_crc(bp *self, const uint64_t *u)
{
    if (!self->message)
        return true;
    const floe_constraints *constraints = self->constraints;
    for (int k = 0; k < constraints->dimension; k++)
        floe_bit_put(self->message, k, floe_bit(u, constraints->channel[k]));
    floe_expand(constraints, self->message, self->completed);
    return memcmp(self->completed, u, (size_t)self->graph.length / 8) == 0;
}

/* Returns whether the estimates of u and of the codeword agree. */
static bool iterate(bp *self, uint64_t *u)
{
    self->kernel->sweep_in(&self->graph, u);
    self->kernel->sweep_out(&self->graph, self->codeword);
    floe_transform(self->codeword, self->graph.length);
    bool agree = true;
    for (int w = 0; w < self->graph.length / 64; w++) {
        u[w] &= self->in_set[w];
        agree &= u[w] == self->codeword[w];
    }
    return agree;
}

static size_t outward_size(const floe_bp_graph *graph)
{
    return (size_t)graph->levels * (size_t)graph->length;
}

static floe_frame_decoding decode(floe_frame_decoder *decoder, const float *llr,
                                  const uint64_t *sent, uint64_t *u)
{
    (void)sent;
    bp *self = (bp *)decoder;
    if (self->constraints->length < self->graph.length)
        llr = memcpy(self->padded, llr, (size_t)self->constraints->length * sizeof *llr);
    self->kernel->receive(&self->graph, llr);
    memcpy(self->graph.outward, self->first_outward, outward_size(&self->graph) * sizeof(int16_t));
    for (int done = 1; done <= self->iterations; done++)
        if (iterate(self, u) && passes_crc(self, u))
            return (floe_frame_decoding){.effort = (uint64_t)done, .lost_at = -1};
    return (floe_frame_decoding){
        .effort = (uint64_t)self->iterations, .rejected = !passes_crc(self, u), .lost_at = -1};
}

static void destroy(floe_frame_decoder *decoder)
{
    bp *self = (bp *)decoder;
    free(self->graph.prior);
    free(self->graph.inward);
    free(self->graph.outward);
    free(self->graph.spare);
    free(self->first_outward);
    free(self->in_set);
    free(self->codeword);
    free(self->message);
    free(self->completed);
    free(self);
}

static floe_bp_graph graph_of(const floe_design *design)
{
    const int length = FLOE_MAX(design->length, FLOE_BP_LEAST_LENGTH), levels = floe_log2(length);
    const floe_bp_graph graph = {
        .length = length,
        .levels = levels,
        .prior = FLOE_NEW_ALIGNED(int16_t, length),
        .inward = FLOE_NEW_ALIGNED(int16_t, (levels + 1) * length),
        .outward = FLOE_NEW_ALIGNED(int16_t, levels * length),
        .spare = FLOE_NEW_ALIGNED(int16_t, 2 * length),
    };
    for (int i = 0; i < length; i++)
        graph.prior[i] = i < design->length && design->set[i] ? 0 : FLOE_BP_CERTAIN;
    return graph;
}

static floe_decoder *create(const floe_decoder_setup *setup)
{
    const floe_design *design = setup->design;
    const int words = floe_words(design->length);
    bp *self = FLOE_NEW(bp, 1);
    *self = (bp){
        .decoder = {decode, destroy},
        .kernel = FLOE_KERNEL_CHOICE(setup->spec.kernel, floe_bp),
        .constraints = setup->constraints,
        .iterations = setup->spec.iterations,
        .graph = graph_of(design),
        .in_set = FLOE_NEW(uint64_t, words),
        .codeword = FLOE_NEW(uint64_t, words),
    };
    if (design->precoder.kind == FLOE_PRECODER_CRC) {
        self->message = FLOE_NEW(uint64_t, words);
        self->completed = FLOE_NEW(uint64_t, words);
    }
    for (int i = 0; i < design->length; i++)
        floe_bit_put(self->in_set, i, design->set[i]);
    for (int i = 0; i < FLOE_BP_LEAST_LENGTH; i++)
        self->padded[i] = FLOE_BP_CERTAIN;
    self->kernel->sweep_out(&self->graph, self->codeword);
    self->first_outward = FLOE_COPY(int16_t, self->graph.outward, outward_size(&self->graph));
    return floe_decoder_frame_by_frame(&self->decoder, design->length);
}

const floe_decoder_type floe_bp_type = {
    .name = "bp",
    .help = "belief propagation, for codes with no precoder or with a CRC",
    .parameter = FLOE_PARAMETER_ITERATIONS,
    .effort = FLOE_EFFORT_ITERATIONS,
    .checks_crc = true,
    .needs_true_scale = true,
    .takes = takes,
    .memory = memory,
    .work = work,
    .create = create,
};
