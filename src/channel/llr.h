/* Expectations over the LLR of a Gaussian channel, L ~ N(mean, 2 mean), and tables of them. */
#ifndef FLOE_CHANNEL_LLR_H
#define FLOE_CHANNEL_LLR_H

/*
 * e^(mean / 4) E f(L), which does not underflow. The caller gives f folded onto l >= 0, as
 * e^(l/2) f(l) + e^(-l/2) f(-l). That must die away like e^(-l/2), unless the mean is below 4.
 */
double floe_llr_expectation(double (*folded)(double l), double mean);

/* Folded: the entropy log2(1 + e^-l) of the input given its LLR. */
double floe_llr_folded_entropy(double l);

/* A table holds a function of x = ln(mean), for |x| <= FLOE_LLR_REACH. */
enum {
    FLOE_LLR_REACH = 12,
    FLOE_LLR_STEPS_PER_UNIT = 16,
    FLOE_LLR_TABLE_SIZE = 2 * FLOE_LLR_REACH * FLOE_LLR_STEPS_PER_UNIT + 1,
};

/* The x of one entry. */
static inline double floe_llr_table_x(int entry)
{
    return (double)entry / FLOE_LLR_STEPS_PER_UNIT - FLOE_LLR_REACH;
}

/* The fractional entry of one x. */
static inline double floe_llr_table_position(double x)
{
    return (x + FLOE_LLR_REACH) * FLOE_LLR_STEPS_PER_UNIT;
}

#endif
