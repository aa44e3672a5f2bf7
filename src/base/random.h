/* Reproducible random streams: Philox4x32-10, so any (seed, stream) starts at once. */
#ifndef FLOE_BASE_RANDOM_H
#define FLOE_BASE_RANDOM_H

#include <stdint.h>

typedef struct {
    uint64_t seed, stream, position;
} floe_random;

floe_random floe_random_start(uint64_t seed, uint64_t stream);

/* 64 random bits. */
uint64_t floe_random_bits(floe_random *random);

/* Uniform on 0 .. count - 1. */
int floe_random_below(floe_random *random, int count);

/* Uniform on (0, 1). */
double floe_random_uniform(floe_random *random);

double floe_random_normal(floe_random *random);

/* A standard normal number, given that it is at least `least`. */
double floe_random_normal_tail(floe_random *random, double least);

#endif
