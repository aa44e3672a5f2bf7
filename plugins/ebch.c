/*
 * Polar subcodes of extended BCH codes (Trifonov and Miloslavskaya). With positions named by the
 * elements x of GF(N), the code of distance d has sum c_x x^j = 0 for j = 0 .. d - 2. Those checks,
 * taken through the transform and brought to echelon form, each fix the last bit of u that they
 * hold.
 *
 * Checks are kept backwards, bit r standing for channel N - 1 - r. That is how floe_transform()
 * gives them, and the code does not mind which way its positions are named.
 */
#include "base/bits.h"
#include "base/memory.h"
#include "code/encoder.h"
#include "plugins/builtin.h"

enum {
    EBN0,
    DMIN
};

enum {
    /* Checks times N. An expression can have N / 2 terms, and a design holds each as an int. */
    MOST_CHECK_BITS = 1 << 25
};

static const floe_parameter parameters[] = {
    [EBN0] = FLOE_PARAMETER_EBN0,
    [DMIN] = {.name = "dmin",
              .help = "the designed distance of the extended BCH code",
              .type = FLOE_PARAMETER_INTEGER,
              .least = 1,
              .most = FLOE_MAX_LENGTH,
              .automatic = "1.5 times that of the GA set, if K allows"},
};

typedef struct {
    int length, words;
    uint64_t *rows;
    int *pivots; /* the first bit of each row, which no other row has */
    int count;
} echelon;

/* The size of j's cyclotomic coset if j is its least member, and else 0. */
static int new_checks_at(int j, int length)
{
    int size = 1;
    for (int k = 2 * j % (length - 1); k != j; k = 2 * k % (length - 1), size++)
        if (k < j)
            return 0;
    return size;
}

/* The greatest distance, up to `wanted`, that takes at most `allowed` checks. */
static int distance_within(int length, int wanted, int allowed)
{
    int distance = 1;
    for (int checks = 0; distance < FLOE_MIN(wanted, length); distance++) {
        checks += new_checks_at(distance - 1, length);
        if (checks > allowed)
            break;
    }
    return distance;
}

/* The N - 1 powers of a root of the least primitive polynomial. The caller frees them. */
static int *field_powers(int length)
{
    int *power = FLOE_NEW(int, length);
    for (int polynomial = length + 1;; polynomial += 2) {
        int order = 0;
        int x = 1;
        do {
            power[order++] = x;
            x = 2 * x ^ (2 * x & length ? polynomial : 0);
        } while (x != 1);
        if (order == length - 1)
            return power;
    }
}

static uint64_t *row_at(const echelon *self, int row)
{
    return self->rows + row * self->words;
}

/* The row after the last holds a check on the codeword. It joins unless it says nothing new. */
static void admit_check(echelon *self)
{
    uint64_t *check = row_at(self, self->count);
    floe_transform(check, self->length);
    for (int row = 0; row < self->count; row++)
        if (floe_bit(check, self->pivots[row]))
            floe_bits_xor(check, row_at(self, row), self->words);
    int w = 0;
    while (w < self->words && !check[w])
        w++;
    if (w == self->words)
        return;
    const int pivot = 64 * w + __builtin_ctzll(check[w]);
    for (int row = 0; row < self->count; row++)
        if (floe_bit(row_at(self, row), pivot))
            floe_bits_xor(row_at(self, row), check, self->words);
    self->pivots[self->count++] = pivot;
}

/* Each bit of x^j is a check. */
static void admit_power(echelon *self, const int *power, int j)
{
    const int order = self->length - 1;
    for (int bit = 0; 1 << bit < self->length; bit++) {
        uint64_t *check = row_at(self, self->count);
        floe_bit_put(check, 0, j == 0 && bit == 0);
        for (int k = 0, at = 0; k < order; k++, at += j - (at + j >= order ? order : 0))
            floe_bit_put(check, power[k], power[at] >> bit & 1);
        admit_check(self);
    }
}

static bool find_checks(floe_request *request, int distance, echelon *self)
{
    int *power = field_powers(self->length);
    bool going = true;
    for (int j = 0; going && j <= distance - 2; j++) {
        if (new_checks_at(j, self->length))
            admit_power(self, power, j);
        going = request->report(request, 0.5 * j / distance);
    }
    free(power);
    return going;
}

/* The most reliable channels that no check fixes. It overwrites `order`. */
static bool give_free_channels(floe_request *request, const echelon *checks, int *order)
{
    bool *fixed = FLOE_NEW(bool, checks->length);
    for (int row = 0; row < checks->count; row++)
        fixed[checks->length - 1 - checks->pivots[row]] = true;
    int kept = 0;
    for (int place = 0; kept < request->channels; place++)
        if (!fixed[order[place]])
            order[kept++] = order[place];
    free(fixed);
    return request->give_set(request, order, kept);
}

/*
 * The terms include the channels that were frozen only to reach K. So a user who unfreezes one of
 * those still has a subcode.
 */
static bool give_expressions(floe_request *request, const echelon *checks)
{
    const int last = checks->length - 1;
    int *terms = FLOE_NEW(int, checks->length);
    bool ok = true;
    for (int row = 0; ok && row < checks->count; row++) {
        int count = 0;
        for (int r = last; r > checks->pivots[row]; r--)
            if (floe_bit(row_at(checks, row), r))
                terms[count++] = last - r;
        ok = !count || request->give_expression(request, last - checks->pivots[row], terms, count);
        ok = ok && request->report(request, 0.5 + 0.5 * row / checks->count);
    }
    free(terms);
    return ok;
}

static bool check_distance(floe_request *request, int distance, int most_checks)
{
    const int length = request->length;
    const int greatest = distance_within(length, length, length - request->channels);
    if (distance > greatest)
        return request->refuse(request,
                               "no extended BCH code of length %d and designed distance %d has %d "
                               "channels free; lower K, or give a dmin up to %d",
                               length, distance, request->channels, greatest);
    const int held = distance_within(length, length, most_checks);
    return distance <= held ||
           request->refuse(request,
                           "at N = %d a distance of %d needs more dynamic frozen bits than the %d "
                           "that can be held; give a dmin up to %d",
                           length, distance, most_checks, held);
}

static bool construct(floe_request *request)
{
    const int length = request->length;
    if (request->sent_length < length)
        return request->refuse(request,
                               "an extended BCH code needs all of its %d bits sent; take "
                               "rm-polar, or match=repeat",
                               length);
    const int most_checks = FLOE_MIN(length - request->channels, MOST_CHECK_BITS / length);
    double *value = request->value;
    if (request->given[DMIN] && !check_distance(request, (int)value[DMIN], most_checks))
        return false;
    int *order = floe_request_ga_order(request, value[EBN0]);
    if (!request->given[DMIN]) {
        const int plain = floe_least_row_weight(order, request->channels);
        value[DMIN] = distance_within(length, (3 * plain + 2) / 4 * 2, most_checks);
    }
    echelon checks = {.length = length,
                      .words = floe_words(length),
                      .rows = FLOE_NEW(uint64_t, (most_checks + 1) * floe_words(length)),
                      .pivots = FLOE_NEW(int, most_checks)};
    const bool ok = find_checks(request, (int)value[DMIN], &checks) &&
                    give_free_channels(request, &checks, order) &&
                    give_expressions(request, &checks);
    free(checks.pivots);
    free(checks.rows);
    free(order);
    return ok;
}

const floe_method floe_method_ebch = {
    FLOE_METHOD_INIT,
    .name = "ebch",
    .help = "a subcode of an extended BCH code, with dynamic frozen bits",
    FLOE_METHOD_PARAMETERS(parameters),
    .construct = construct,
};
