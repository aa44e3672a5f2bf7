/* The triangular interleaver of the uplink (TS 38.212, 5.4.1.3). */
#ifndef FLOE_NR_CHANNEL_INTERLEAVER_H
#define FLOE_NR_CHANNEL_INTERLEAVER_H

/* Reorders one block's `count` entries, in place, as the interleaver reorders its bits. */
void floe_nr_channel_interleave(int *entries, int count);

#endif
