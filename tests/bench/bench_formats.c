/* Reading takes a time in proportion to the size, for real files and for awkward ones. */
#include <malloc.h>
#include <math.h>
#include <string.h>
#include <time.h>

#include "base/memory.h"
#include "tests/support/designs.h"
#include "tests/support/files.h"
#include "tests/support/timing.h"

enum {
    GROWTH = 16,
    REPEATS = 3,
    SMALL_PIECES = 8192,
    SMALL_LENGTH = FLOE_MAX_LENGTH / GROWTH,
};

/* Takes over `bytes`. */
static double seconds_per_byte(char *bytes, size_t size, const read_options *options)
{
    double best = INFINITY;
    for (int r = 0; r < REPEATS; r++) {
        read_result result;
        const clock_t start = clock();
        read_bytes(bytes, size, "", options, &result, NULL);
        best = fmin(best, (double)(clock() - start) / CLOCKS_PER_SEC);
        read_result_release(&result);
    }
    free(bytes);
    return best / (double)size;
}

static double cost_of_format(const char *format, int length)
{
    floe_random random = floe_random_start(1, 0);
    record *source = record_create(design_at_random(&random, length, length / 2, "none"), "");
    size_t size = 0;
    char *bytes = written_as(source, format, &size);
    record_destroy(source);
    return seconds_per_byte(bytes, size, &(read_options){.dimension = length / 2});
}

typedef struct {
    const char *what, *start, *piece, *end;
} pattern;

static double cost_of_pattern(const pattern *shape, int pieces)
{
    char *text = FLOE_NEW(char, strlen(shape->piece) * (size_t)pieces + 64);
    char *end = stpcpy(text, shape->start);
    while (pieces--)
        end = stpcpy(end, shape->piece);
    end = stpcpy(end, shape->end);
    return seconds_per_byte(text, (size_t)(end - text), NULL);
}

int main(void)
{
    static const char *const formats[] = {"json", "info", "mask",   "hex",     "sequence",
                                          "pc",   "npy",  "matlab", "trifonov"};
    static const pattern patterns[] = {
        {"comments", "", "# N: none\n", "3 5 6 7"},
        {"titles", "", "a title\n", "3 5 6 7"},
        {"assignments on one line", "", "a = 1; ", "\n3 5 6 7"},
        {"one long word", "", "word", "\n3 5 6 7"},
        {"brackets", "", "[()]", ""},
        {"quotes", "", "x = '1 ", ""},
        {"decimal commas", "", "0,5;", ""},
        {"a text column", "", "1,ok\n", ""},
        {"a JSON table", "{\"t\": [", "{\"i\": 1, \"z\": 0.5},", "]}"},
    };
    /* Else only the larger size would pay for fresh pages, while the smaller reused the heap. */
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, 1 << 30);
    /* Linear is 1; quadratic would be 16. The partial order adds a factor of log N. */
    bench_heading("Reading: the time per byte at 16 times the size, over that at the size");
    for (int f = 0; f < FLOE_COUNT(formats); f++)
        bench_at_most(formats[f],
                      cost_of_format(formats[f], GROWTH * SMALL_LENGTH) /
                          cost_of_format(formats[f], SMALL_LENGTH),
                      2, "x");
    for (int p = 0; p < FLOE_COUNT(patterns); p++)
        bench_at_most(patterns[p].what,
                      cost_of_pattern(&patterns[p], GROWTH * SMALL_PIECES) /
                          cost_of_pattern(&patterns[p], SMALL_PIECES),
                      2, "x");
    bench_at_most("a sequence of 65536 channels", 1e9 * cost_of_format("sequence", FLOE_MAX_LENGTH),
                  500, "ns/byte");
    return 0;
}
