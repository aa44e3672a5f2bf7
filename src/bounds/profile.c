#include "bounds/profile.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "channel/entropy.h"
#include "channel/snr.h"
#include "code/matching.h"

/* ---- The cap of a frozen bit: Miloslavskaya's set Q, by Algorithm 1 or by eq. 7 ---- */

/*
 * Counts the information indices below m that have a 1 at every position of Q. With `set` alone it
 * scans the words each time. A pass over rising m also keeps the counts of the words behind it.
 */
typedef struct {
    const uint64_t *set;
    uint16_t *counts; /* for each Q, over the first `counted` words; or NULL */
    int counted;
} supersets;

/* The places in a word whose number has a 1 wherever q has. */
#define WITH_BIT(q, bit, places) ((q) >> (bit)&1 ? (places) : UINT64_MAX)
#define ABOVE(q)                                                                                   \
    (WITH_BIT(q, 0, 0xAAAAAAAAAAAAAAAAU) & WITH_BIT(q, 1, 0xCCCCCCCCCCCCCCCCU) &                   \
     WITH_BIT(q, 2, 0xF0F0F0F0F0F0F0F0U) & WITH_BIT(q, 3, 0xFF00FF00FF00FF00U) &                   \
     WITH_BIT(q, 4, 0xFFFF0000FFFF0000U) & WITH_BIT(q, 5, 0xFFFFFFFF00000000U))
#define ABOVE_4(q) ABOVE(q), ABOVE((q) + 1), ABOVE((q) + 2), ABOVE((q) + 3)
#define ABOVE_16(q) ABOVE_4(q), ABOVE_4((q) + 4), ABOVE_4((q) + 8), ABOVE_4((q) + 12)
static const uint64_t above[64] = {ABOVE_16(0), ABOVE_16(16), ABOVE_16(32), ABOVE_16(48)};

static supersets supersets_start(const uint64_t *set, int length)
{
    return (supersets){set, length > 64 ? FLOE_NEW(uint16_t, length) : NULL, 0};
}

static void supersets_end(supersets *earlier)
{
    free(earlier->counts);
}

/* The last word is never added, so no count reaches 2^16. */
static inline void add_word(uint16_t *counts, int w, uint64_t word)
{
    uint16_t low[64];
    for (int q = 0; q < 64; q++)
        low[q] = (uint16_t)__builtin_popcountll(word & above[q]);
    for (int high = w;; high = (high - 1) & w) {
        uint16_t *row = counts + 64 * high;
        for (int q = 0; q < 64; q++)
            row[q] = (uint16_t)(row[q] + low[q]);
        if (!high)
            return;
    }
}

/* q must lie within m. */
static inline int count_supersets(const supersets *earlier, int m, int q)
{
    const uint64_t places = above[q & 63];
    const int last = m >> 6;
    const uint64_t below_m = ((uint64_t)1 << (m & 63)) - 1;
    int count = __builtin_popcountll(earlier->set[last] & below_m & places);
    if (earlier->counts)
        return count + earlier->counts[q];
    const int high = q >> 6;
    for (int w = high; w < last; w = (w + 1) | high)
        count += __builtin_popcountll(earlier->set[w] & places);
    return count;
}

/* `index` without the position of `bit`. */
static inline int without(int index, int bit)
{
    return (index >> 1 & -bit) | (index & (bit - 1));
}

/* Algorithm 1. The node 2^n + m of the entropy table loses a level with each position deleted. */
static inline double greedy_cap(const floe_profiler *profiler, const supersets *earlier, int m)
{
    int q = 0;
    for (int left = count_supersets(earlier, m, 0); left > 0;) {
        int chosen = 0;
        left = INT_MAX;
        for (int open = m & ~q; open && left; open &= open - 1) {
            const int bit = open & -open;
            const int count = count_supersets(earlier, m, q | bit);
            chosen = count < left ? bit : chosen;
            left = FLOE_MIN(left, count);
        }
        q |= chosen;
    }
    int node = profiler->length + m;
    for (; q; q = (q & (q - 1)) >> 1)
        node = without(node, q & -q);
    return profiler->table[node];
}

/*
 * Eq. 7: the least cap, below `best`, of the valid sets that add positions of `open` to q. Adding a
 * position never lowers the cap (Lemma 4), which prunes the search.
 */
static double exact_cap(const floe_profiler *profiler, const supersets *earlier, int m, int q,
                        int open, int node, double best)
{
    if (profiler->table[node] >= best || count_supersets(earlier, m, q | open))
        return best;
    if (!count_supersets(earlier, m, q))
        return profiler->table[node];
    for (int rest = open; rest; rest &= rest - 1) {
        const int bit = rest & -rest;
        best = exact_cap(profiler, earlier, m, q | bit, open & (bit - 1), without(node, bit), best);
    }
    return best;
}

static double find_cap(const floe_profiler *profiler, supersets *earlier, int m)
{
    for (; earlier->counts && earlier->counted < m >> 6; earlier->counted++)
        if (earlier->set[earlier->counted])
            add_word(earlier->counts, earlier->counted, earlier->set[earlier->counted]);
    double cap = greedy_cap(profiler, earlier, m);
    if (profiler->exact_q)
        cap = exact_cap(profiler, earlier, m, 0, m, profiler->length + m, cap);
    return FLOE_MAX(cap, profiler->entropy[m]); /* rounding can leave it just below */
}

#ifdef __x86_64__
/* The baseline of x86-64 lacks the one instruction that this all turns on. */
__attribute__((target("popcnt"), flatten)) static double
find_cap_with_popcnt(const floe_profiler *profiler, supersets *earlier, int m)
{
    return find_cap(profiler, earlier, m);
}
#endif

/* From H_{n,m} to 1. From one call to the next on a pass, m must not fall. */
static double cap_of(const floe_profiler *profiler, supersets *earlier, int m)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("popcnt"))
        return find_cap_with_popcnt(profiler, earlier, m);
#endif
    return find_cap(profiler, earlier, m);
}

/* ---- The profiles ---- */

static floe_profiler *create(int length, const int *looks, double rate,
                             const floe_settings *settings)
{
    floe_profiler *profiler = FLOE_NEW(floe_profiler, 1);
    profiler->length = length;
    profiler->levels = floe_log2(length);
    profiler->lambda = settings->lambda;
    profiler->exact_q = settings->exact_q;
    profiler->table = FLOE_NEW(double, 2 * length);
    profiler->has_caps = !looks;
    const double variance = floe_noise_variance(settings->entropy_ebn0, rate);
    if (looks)
        floe_matched_entropies(length, looks, variance, profiler->table + length);
    else
        floe_entropy_table(length, variance, profiler->table);
    profiler->entropy = floe_entropy_level(profiler->table, profiler->levels);
    return profiler;
}

floe_profiler *floe_profiler_create(int length, int dimension, const floe_settings *settings)
{
    return create(length, NULL, floe_rate_of_size(length, dimension), settings);
}

floe_profiler *floe_profiler_for(const floe_design *design, const floe_settings *settings)
{
    int *looks = floe_design_looks(design);
    floe_profiler *profiler = create(design->length, looks, floe_design_rate(design), settings);
    free(looks);
    return profiler;
}

void floe_profiler_destroy(floe_profiler *profiler)
{
    if (profiler)
        free(profiler->table);
    free(profiler);
}

double floe_profile_cap(const floe_profiler *profiler, const uint64_t *set, int m)
{
    supersets earlier = {.set = set};
    return cap_of(profiler, &earlier, m);
}

static double fall(const floe_profiler *profiler, supersets *earlier, floe_figure_id which, int m)
{
    if (which == FLOE_D_UP || (which == FLOE_D_APX && m < profiler->lambda))
        return 0;
    return (which == FLOE_D_LOW ? 1 : cap_of(profiler, earlier, m)) - profiler->entropy[m];
}

static double lowered(double d, double by)
{
    return d > by ? d - by : 0;
}

void floe_profile_falls(const floe_profiler *profiler, const uint64_t *set, floe_figure_id which,
                        double *falls)
{
    supersets earlier = supersets_start(set, profiler->length);
    for (int m = 0; m < profiler->length; m++)
        falls[m] = fall(profiler, &earlier, which, m);
    supersets_end(&earlier);
}

double floe_profile_peak(const floe_profiler *profiler, const uint64_t *set, floe_figure_id which)
{
    supersets earlier = supersets_start(set, profiler->length);
    double d = 0;
    double peak = 0;
    for (int m = 0; m < profiler->length; m++) {
        if (floe_bit(set, m)) {
            d += profiler->entropy[m];
            peak = FLOE_MAX(peak, d);
        } else if (d > 0) {
            d = lowered(d, fall(profiler, &earlier, which, m));
        }
    }
    supersets_end(&earlier);
    return peak;
}

void floe_profiles(const floe_profiler *profiler, const uint64_t *set, double *peaks,
                   double *profiles)
{
    supersets earlier = supersets_start(set, profiler->length);
    double d[FLOE_PROFILE_COUNT] = {0};
    if (!profiler->has_caps)
        d[FLOE_D_TIGHT] = d[FLOE_D_APX] = NAN;
    memcpy(peaks, d, sizeof d);
    for (int m = 0; m < profiler->length; m++) {
        if (floe_bit(set, m)) {
            for (int p = 0; p < FLOE_PROFILE_COUNT; p++) {
                d[p] += profiler->entropy[m];
                peaks[p] = FLOE_MAX(peaks[p], d[p]);
            }
        } else if (!profiler->has_caps) {
            d[FLOE_D_LOW] = lowered(d[FLOE_D_LOW], fall(profiler, &earlier, FLOE_D_LOW, m));
        } else if (d[FLOE_D_APX] > 0) { /* otherwise the two below it are 0 as well */
            const double tight = fall(profiler, &earlier, FLOE_D_TIGHT, m);
            d[FLOE_D_LOW] = lowered(d[FLOE_D_LOW], fall(profiler, &earlier, FLOE_D_LOW, m));
            d[FLOE_D_TIGHT] = lowered(d[FLOE_D_TIGHT], tight);
            d[FLOE_D_APX] = lowered(d[FLOE_D_APX], m < profiler->lambda ? 0 : tight);
        }
        for (int p = 0; p < FLOE_PROFILE_COUNT; p++)
            profiles[p * profiler->length + m] = d[p];
    }
    supersets_end(&earlier);
}
