/* Frame error rates on AWGN that other simulators have published or given. */
#ifndef FLOE_TESTS_PUBLISHED_FER_H
#define FLOE_TESTS_PUBLISHED_FER_H

typedef struct {
    const char *recipe, *precoder, *decoder;
    double ebn0, fer;
} published_fer;

enum {
    PUBLISHED_FERS = 13
};
extern const published_fer published_fers[PUBLISHED_FERS];

/* Floe's own figure, from seed 1: at 1000 errors, or 200 where the published one is below 1e-4. */
double simulated_fer(const published_fer *point);

#endif
