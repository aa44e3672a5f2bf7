/* The table of decoders: what each is called, takes and needs, and how one is made. */
#ifndef FLOE_DECODE_TYPE_H
#define FLOE_DECODE_TYPE_H

#include "base/memory_limit.h"
#include "decode/checks.h"
#include "decode/decoder.h"
#include "decode/spec.h"

/* A source of the channel's output. Embed it as the first member. */
typedef struct floe_training_source {
    /*
     * Writes block `number` of frames in which the all-zero word was sent, laid out as floe_block's
     * llr. They must depend on nothing but the channel, N and `number`.
     */
    void (*send)(struct floe_training_source *self, uint64_t number, float *llr);
} floe_training_source;

/* What a decoder is made from. The constraints and checks are the design's, and must outlive it. */
typedef struct {
    floe_decoder_spec spec; /* has passed floe_decoder_check */
    const floe_design *design;
    const floe_constraints *constraints;
    const floe_checks *checks;
    floe_training_source
        *training; /* for a decoder that tunes itself to the channel; it is not kept */
} floe_decoder_setup;

/* The field of floe_decoder_spec that a decoder reads. */
typedef enum {
    FLOE_PARAMETER_NONE,
    FLOE_PARAMETER_LIST,
    FLOE_PARAMETER_ITERATIONS,
} floe_decoder_parameter;

/* What floe_decoding's effort counts. */
typedef enum {
    FLOE_EFFORT_NONE,
    FLOE_EFFORT_ITERATIONS,
    FLOE_EFFORT_VISITS,
} floe_effort_unit;

/* `name`, `help`, `memory`, `work` and `create` are required. */
typedef struct {
    char name[12]; /* it must not end in -DIGITS or -plain, which floe_decoder_describe adds */
    const char *help;
    floe_decoder_parameter parameter;
    floe_effort_unit effort;
    bool needs_crc;
    bool checks_crc;       /* it tells which outputs fail a CRC; the others force its bits */
    bool needs_true_scale; /* scaling all LLRs can change its output */
    bool has_plain; /* FLOE_KERNEL_PLAIN is another implementation, whose counts differ a little */
    /*
     * It almost never fails on a frame that SC decodes. Without this, errors are only counted and
     * no swaps are suggested for the FER. If it is set wrongly, estimates can be too low.
     */
    bool outdoes_sc;
    bool trusts_crc; /* it takes any output of SC that passes the CRC */
    bool traces;     /* it can say where it lost the sent path */
    /* Refuses a design that it cannot decode. NULL if there is none. */
    bool (*takes)(const floe_design *design, floe_error *error);
    /* The bytes that one decoder needs at most. */
    size_t (*memory)(floe_decoder_spec spec, const floe_design *design);
    /* Roughly how many times slower than SC. A seed's results depend on it, so never change it. */
    int (*work)(floe_decoder_spec spec);
    floe_decoder *(*create)(const floe_decoder_setup *setup);
} floe_decoder_type;

/* Every decoder: its kind, and the descriptor that its file defines. */
#define FLOE_DECODER_TYPES(ROW)                                                                    \
    ROW(FLOE_DECODER_SC, floe_sc_type)                                                             \
    ROW(FLOE_DECODER_SCL, floe_scl_type)                                                           \
    ROW(FLOE_DECODER_CA_SCL, floe_ca_scl_type)                                                     \
    ROW(FLOE_DECODER_SQ, floe_sq_type)                                                             \
    ROW(FLOE_DECODER_BP, floe_bp_type)                                                             \
    ROW(FLOE_DECODER_ADAPTIVE, floe_adaptive_type)

#define FLOE_DECLARE_DECODER(kind, type) extern const floe_decoder_type type;
FLOE_DECODER_TYPES(FLOE_DECLARE_DECODER)
#undef FLOE_DECLARE_DECODER

/* NULL for an unknown kind, which floe_decoder_check refuses. */
const floe_decoder_type *floe_decoder_type_of(floe_decoder_kind kind);

/* The field of `spec` that its decoder reads: the list size, the iterations, or NULL. */
int *floe_decoder_parameter_of(floe_decoder_spec *spec);

/* Each thread of `beside` gets a decoder as well. */
bool floe_decoder_check_beside(floe_decoder_spec spec, const floe_design *design,
                               floe_memory_use beside, floe_error *error);

#endif
