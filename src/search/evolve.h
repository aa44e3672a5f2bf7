/*
 * Elkelesh's genetic algorithm (Algorithms 1 to 6): the search for an information set whose fitness
 * is its simulated error rate under one decoder and channel.
 *
 * A generation's draws and frames follow from the seed and its number alone. So the course is the
 * same with any threads or ranks, and the same after the state has been saved and put back.
 */
#ifndef FLOE_SEARCH_EVOLVE_H
#define FLOE_SEARCH_EVOLVE_H

#include "sim/simulation.h"

typedef enum {
    FLOE_FITNESS_FER,
    FLOE_FITNESS_BER,
} floe_fitness;

typedef enum {
    FLOE_MUTATION_UNIFORM, /* Algorithm 5: any information channel for any frozen one */
    FLOE_MUTATION_BORDER,  /* mostly channels near the border of the set, by Bhattacharyya value */
} floe_mutation;

/* In the order of the enums, and NULL-terminated for floe_parse_choice. */
extern const char *const floe_fitness_names[];
extern const char *const floe_mutation_names[];

enum {
    FLOE_EVOLVE_MOST_PARENTS = 64,
    FLOE_EVOLVE_MOST_GENERATIONS = 100000,
};

#define FLOE_EVOLVE_MOST_FRAMES ((uint64_t)1 << 36)

typedef struct {
    /*
     * The decoder, channel, seed and workers. A generation has as many frames as its first parent
     * takes to reach limits.errors or limits.frames, which are both needed. The rest is ignored.
     */
    floe_simulation simulation;
    floe_fitness fitness;
    floe_mutation mutation;
    int parents; /* T; a generation has (T^2 + 3 T) / 2 members */
    /*
     * 0 seeks the least error rate. Any other rate seeks the least effort that meets it, where the
     * effort is the list size, or BP's iterations, and is at most the decoder's own.
     */
    double target;
} floe_evolve_settings;

typedef struct {
    int effort;       /* that it was run with */
    floe_tally tally; /* of its fittest member, which luck has helped to that place */
    int least_effort; /* that has met the target so far, or 0 */
} floe_generation;

/* It owns all that it points to. The fields from `generations` on are the state to save. */
typedef struct {
    floe_evolve_settings settings;
    floe_design *pattern; /* gives every set its precoder */

    int generations; /* that are done; the first is that of the starting sets */
    floe_generation *history;
    bool **sets; /* N flags each: the starting sets, and later the parents, the fittest first */
    int set_count;
    bool *best_start; /* NULL before the first generation */
    bool *champion;   /* the set that met the target with the least effort, or NULL */
} floe_evolution;

/* The starts must agree in N, K and precoder. NULL if they or the settings are refused. */
floe_evolution *floe_evolution_create(const floe_evolve_settings *settings,
                                      const floe_design *const *starts, int start_count,
                                      floe_error *error);
void floe_evolution_destroy(floe_evolution *evolution);

/* Runs one generation. When it is cancelled, the state is as before. */
bool floe_evolution_step(floe_evolution *evolution, floe_progress *progress, floe_error *error);

/* Whether nothing is left to gain: the target has been met with an effort of 1. */
bool floe_evolution_is_over(const floe_evolution *evolution);

/* The error rate that counts. A BER is given the relative interval of its FER, which is rough. */
floe_estimate floe_evolution_rate(const floe_evolution *evolution, const floe_tally *tally);

/* The tallies are of frames that played no part in the search, so they flatter neither design. */
typedef struct {
    floe_design *winner, *best_start; /* the caller destroys them */
    floe_decoder_spec decoder;        /* with the least effort, if the target was met */
    floe_tally winner_tally, start_tally;
} floe_evolve_result;

/*
 * After at least one generation: picks the winner, which is the champion or else the best of the
 * parents in a longer run, and measures it beside the best start.
 */
bool floe_evolution_conclude(const floe_evolution *evolution, floe_progress *progress,
                             floe_evolve_result *result, floe_error *error);

#endif
