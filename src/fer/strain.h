/*
 * Internal: a frame's strain, which says how near it comes to defeating a list decoder.
 *
 * lambda_i is the min-sum LLR that SC meets at bit channel i when every earlier bit is right. With
 * e_i = exp(-s lambda_i), a sum R over the wrong paths starts at 0. A channel of the set makes it
 * R (1 + e_i) + e_i, and a frozen one R (h + (1 - h) e_i). The strain is the largest R after a
 * channel of the set, each R weighed by its place. It only steers the effort, so it is worked out
 * coarsely. Each kernel gives the same values, bit for bit.
 */
#ifndef FLOE_FER_STRAIN_H
#define FLOE_FER_STRAIN_H

#include "decode/fast/state.h"

typedef struct {
    double s, h;
    double tilt; /* R counts 2^tilt times as much at the first channel as at the last */
    /* R counts for less until the set has had so many channels, as a list is not yet crowded. */
    double slack;
} floe_strain_constants;

/* What the kernels need to know of a set. */
typedef struct {
    int length;
    float scale;
    float h;
    int run_count;
    int *borders; /* run r of the set is the channels from borders[2 r] to borders[2 r + 1] - 1 */
    float *emphasis; /* for each run, the factor on R that the tilt gives */
} floe_strain_plan;

/* From an LLR to 128ths of an octave of e_i. */
float floe_strain_scale(double s);

floe_strain_plan floe_strain_plan_of(const floe_design *design, floe_strain_constants constants);
void floe_strain_plan_release(floe_strain_plan *plan);

/*
 * The move z' = keep z + noise, on rows of FLOE_LANES normal numbers. Row i takes its noise from
 * `table + offset[i]`.
 */
typedef struct {
    float keep;
    const float *table;
    const int *offset;
} floe_move;

/* Arrays of floats are on 64-byte boundaries, but for a move's table. */
typedef struct {
    void (*propose)(const float *z, floe_move move, int rows, float *moved);
    /* Makes the move in these lanes. */
    void (*accept)(float *z, floe_move move, int rows, floe_lanes lanes);
    void (*quantise)(const float *llr, float scale, int rows, floe_row *lambda);
    /* From the channel's LLRs to the lambda_i, in place. */
    void (*butterfly)(floe_row *lambda, int length);
    /* Writes FLOE_LANES values. */
    void (*strain)(const floe_row *lambda, const floe_strain_plan *plan, float *strain);
} floe_strain_kernel;

extern const floe_strain_kernel floe_strain_avx512, floe_strain_avx2, floe_strain_portable;

#endif
