/* The channels that are simulated. Bit 0 is sent as +1, and a positive LLR favours 0. */
#ifndef FLOE_SIM_CHANNEL_H
#define FLOE_SIM_CHANNEL_H

#include "base/error.h"

typedef enum {
    FLOE_CHANNEL_AWGN,     /* y = x + noise, with sigma^2 = 1 / (2 R Eb/N0) */
    FLOE_CHANNEL_RAYLEIGH, /* y = a x + noise, with E a^2 = 1 and a known at the receiver */
    FLOE_CHANNEL_BEC,
} floe_channel_kind;

/* "awgn", "rayleigh", "bec", and NULL for floe_parse_choice. */
extern const char *const floe_channel_names[];

/* The size of the LLR of a bit that the BEC did not erase. It is finite so that sums stay sound. */
#define FLOE_BEC_LLR 32.0f

/*
 * The BEC stands at the Eb/N0 at which AWGN has its Bhattacharyya parameter: erasure =
 * exp(-R Eb/N0). The two functions below fill in both fields.
 */
typedef struct {
    floe_channel_kind kind;
    double ebn0;    /* dB; AWGN and Rayleigh go by this */
    double erasure; /* the BEC goes by this; 0 for the others */
} floe_channel_spec;

floe_channel_spec floe_channel_at_ebn0(floe_channel_kind kind, double ebn0, double rate);

/* A BEC. Its Eb/N0 is held to +-100 dB, so that it is finite at an erasure of 0 or 1. */
floe_channel_spec floe_channel_at_erasure(double erasure, double rate);

/* Refuses an Eb/N0 beyond +-100 dB, and an erasure probability outside 0 to 1. */
bool floe_channel_check(floe_channel_spec channel, floe_error *error);

#endif
