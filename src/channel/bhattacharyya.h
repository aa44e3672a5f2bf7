/* Bhattacharyya values of the bit-channels: z splits into 2z - z^2 and z^2 (Arikan). */
#ifndef FLOE_CHANNEL_BHATTACHARYYA_H
#define FLOE_CHANNEL_BHATTACHARYYA_H

/* Both logarithms are kept, since hundreds of channels of a long code round to z = 0 or 1. */
typedef struct {
    double log_z;    /* ln z */
    double log_rest; /* ln (1 - z) */
} floe_bhattacharyya;

/* ln z of the BI-AWGN channel itself: -1 / (2 sigma^2), which is -R Eb/N0. */
double floe_bhattacharyya_awgn(double variance);

/* Writes the N values, from ln z < 0 of the channel itself (ln eps for an erasure channel). */
void floe_bhattacharyya_values(int length, double log_z, floe_bhattacharyya *values);

/* Writes N scores ln((1 - z) / z), so that higher is more reliable. */
void floe_bhattacharyya_scores(int length, double log_z, double *scores);

/* Both for positions with these looks (code/matching.h), which may be NULL. */
void floe_bhattacharyya_matched_values(int length, const int *looks, double log_z,
                                       floe_bhattacharyya *values);
void floe_bhattacharyya_matched_scores(int length, const int *looks, double log_z, double *scores);

#endif
