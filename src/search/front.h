/*
 * The Pareto front of (D_apx, TSB): for each limit on D_apx, the set with the least bound on the
 * ML error rate that a search finds, and a floor under what any search could find.
 */
#ifndef FLOE_SEARCH_FRONT_H
#define FLOE_SEARCH_FRONT_H

#include <stdint.h>

#include "base/parse.h"
#include "base/progress.h"
#include "bounds/settings.h"

typedef enum {
    FLOE_FRONT_TRELLIS,
    FLOE_FRONT_GENALG_T,  /* Miloslavskaya, Algorithm 2 */
    FLOE_FRONT_GENALG_TS, /* Algorithm 3 */
    FLOE_FRONT_GENALG_TB, /* Algorithm 4 */
} floe_front_method;

/* What a search ranks sets by. Its points are reported by their TSB either way. */
typedef enum {
    FLOE_OBJECTIVE_TSB,
    FLOE_OBJECTIVE_UNION,
} floe_front_objective;

/* The names in options, JSON and the catalogue, in the order of the enums, then NULL. */
extern const char *const floe_front_method_names[];
extern const char *const floe_front_objective_names[];

typedef enum {
    FLOE_PIN_FREE,
    FLOE_PIN_FROZEN,
    FLOE_PIN_INFO,
} floe_pin;

enum {
    FLOE_GENALG_RAISE_S = -1, /* as `s`: raise S in steps while the bound falls */
    FLOE_GENALG_MOST_POPULATION = 100,
    FLOE_GENALG_MOST_RUNS = 1000,
};

/* The parameters of Miloslavskaya's section III-E. The trellis reads none of them. */
typedef struct {
    int population; /* T_POP */
    int patience;   /* theta: iterations with no gain that end a run */
    int runs;       /* rho: a point is the best of so many runs */
    int s;          /* S, of GenAlgTS */
    int b[2], x[2]; /* B and X of GenAlgTB, for the least row weight and the next */
} floe_genalg_parameters;

/* Everything that decides a front's points, given their limits. */
typedef struct {
    int length;             /* N */
    int dimension;          /* K */
    floe_settings settings; /* `list` and `alpha` play no part */
    floe_front_method method;
    floe_front_objective objective;
    floe_genalg_parameters genalg;
    uint64_t seed;
    int min_weight; /* rows lighter than this are frozen, unless pinned; 1 allows all */
    floe_pin *pins; /* N, or NULL for none */
} floe_front_settings;

/* The defaults for a method: the paper's parameters where it has that size, else derived ones. */
floe_front_settings floe_front_settings_default(int length, int dimension,
                                                floe_front_method method);

/* Limits are typed in decimal and stepped in binary: this close, two are the same. */
#define FLOE_FRONT_SAME_LIMIT 1e-9

typedef struct {
    double max_d;    /* the limit T_D, in bits */
    double d_apx;    /* of the set; at most `max_d` */
    double tsb;      /* of the set, at its own best radius */
    double sc_upper; /* of the set */
    /* At `radius`, no set that keeps the pins and has D_apx <= max_d has a bound below this. */
    double floor;
    double radius; /* of the cone; infinite where the union bound stands in for the TSB */
    double gap;    /* tsb / floor - 1 */
    bool *set;     /* N flags, true for an information channel */
} floe_front_point;

/* It owns its pins and its points' sets. */
typedef struct {
    floe_front_settings settings;
    floe_front_point *points; /* by rising `max_d` */
    int count;
} floe_front;

/* With no points. Copies the pins. */
floe_front *floe_front_create(const floe_front_settings *settings);
void floe_front_destroy(floe_front *front);

/* Adds a copy of the point in its place. It replaces one with the same limit. */
void floe_front_add(floe_front *front, const floe_front_point *point);

/* The point with the largest limit that is not above `max_d`, or NULL. */
const floe_front_point *floe_front_point_at(const floe_front *front, double max_d);

/*
 * Hears each finished point, by rising limit, on the thread that called the search. It is embedded
 * as a first member. The point lasts for the call. Returning false, with the error set, ends the
 * search.
 */
typedef struct floe_front_listener {
    bool (*found)(struct floe_front_listener *self, const floe_front_point *point,
                  floe_error *error);
} floe_front_listener;

typedef struct {
    floe_range limits; /* in any order; with none, a range that spans the front is chosen */
    const bool *start; /* NULL, or a set of K channels: no point whose limit it meets is worse */
    int threads;       /* 0 for all cores; the points do not depend on it */
    floe_front_listener *listener; /* may be NULL */
} floe_front_request;

/*
 * The front, or NULL. A limit that the method cannot meet is refused before any point is searched,
 * as FLOE_ERROR_UNAVAILABLE, with the least limit that it can.
 */
floe_front *floe_front_search(const floe_front_settings *settings,
                              const floe_front_request *request, floe_progress *progress,
                              floe_error *error);

#endif
