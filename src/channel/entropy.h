/* The entropies H_{k,i} of the bit-channels at every level, by the J recursion (Brannstrom). */
#ifndef FLOE_CHANNEL_ENTROPY_H
#define FLOE_CHANNEL_ENTROPY_H

/* Fills `table`, which has room for 2 N values, from the true BI-AWGN capacity at sigma^2. */
void floe_entropy_table(int length, double variance, double *table);

/* Writes the N entropies of level n alone, for positions with these looks (code/matching.h). */
void floe_matched_entropies(int length, const int *looks, double variance, double *entropies);

/* The 2^k entropies H_{k,i} of level k, in bits. Level n holds those of the code's channels. */
static inline const double *floe_entropy_level(const double *table, int level)
{
    return table + (1 << level);
}

#endif
