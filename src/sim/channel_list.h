/* Internal: every channel, in the order of floe_channel_kind. */
#ifndef FLOE_SIM_CHANNEL_LIST_H
#define FLOE_SIM_CHANNEL_LIST_H

/*
 * A row gives the name x, whose descriptor is floe_channel_x, and a title for the help. A channel
 * that is set by a probability also names it, and gets an option and a column of that name.
 */
#define FLOE_CHANNELS(BY_SNR, BY_PROBABILITY)                                                      \
    BY_SNR(awgn, "AWGN")                                                                           \
    BY_SNR(rayleigh, "Rayleigh fading")                                                            \
    BY_PROBABILITY(bec, "the BEC", erasure)                                                        \
    BY_PROBABILITY(bsc, "the BSC", crossover)

#endif
