/*
 * BP's kernel, compiled once for each instruction set. The file that includes this defines KERNEL,
 * WIDTH, the vector `pack` of WIDTH 16-bit numbers, and these on it:
 *
 *   add_clipped                       the signed sum, saturating
 *   magnitude                         unsigned, so that -32768 has one
 *   lesser, greater, excess           unsigned; excess(a, b) is a - b, but not below 0
 *   high_product                      the upper 16 bits, for numbers that are not negative
 *   zip_low, zip_high, evens, odds    interleave two vectors, and undo that
 *   signs                             a bit for each negative number
 */

/* ln(1 + e^-x) is taken as (REACH - x)^2 / 16 below REACH, and is then off by 0.05 at most. */
#define REACH (FLOE_BP_NAT * 13 / 4)

/* The exact rule in its Jacobian form: min-sum less ln(1 + e^-difference) - ln(1 + e^-sum). */
FLOE_INLINE pack box_plus(pack a, pack b)
{
    const pack least = lesser(magnitude(a), magnitude(b));
    const pack difference = excess(greater(magnitude(a), magnitude(b)), least);
    const pack p = excess((pack){0} + REACH, difference), q = excess(excess(p, least), least);
    const pack size = excess(least, high_product(p - q, (p + q) << 4));
    const pack negative = (a ^ b) >> 15;
    return (size ^ negative) - negative;
}

FLOE_INLINE pack *row(int16_t *rows, const floe_bp_graph *graph, int number)
{
    return (pack *)(void *)(rows + number * graph->length);
}

static void receive(const floe_bp_graph *graph, const float *llr)
{
    int16_t *channel = graph->inward;
    for (int i = 0; i < graph->length; i += WIDTH, llr += WIDTH, channel += WIDTH)
        for (int k = 0; k < WIDTH; k++) {
            const float scaled = llr[k] * FLOE_BP_NAT;
            const float below = scaled < FLOE_BP_CERTAIN ? scaled : FLOE_BP_CERTAIN;
            channel[k] = (int16_t)(below > -FLOE_BP_CERTAIN ? below : -FLOE_BP_CERTAIN);
        }
}

FLOE_INLINE void decide(const pack *a, const pack *b, int length, uint64_t *bits)
{
    for (int word = 0; word < length / 64; word++) {
        uint64_t found = 0;
        for (int part = 0; part < 64; part += WIDTH)
            found |= (uint64_t)signs(b ? add_clipped(*a++, *b++) : *a++) << part;
        bits[word] = found;
    }
}

static void sweep_in(const floe_bp_graph *graph, uint64_t *u)
{
    const int half = graph->length / WIDTH / 2;
    for (int stage = 0; stage < graph->levels; stage++) {
        const pack *in = row(graph->inward, graph, stage), *out = row(graph->outward, graph, stage);
        pack *next = row(graph->inward, graph, stage + 1);
        for (int j = 0; j < half; j++) {
            const pack sum = in[j], copy = in[half + j];
            const pack even = box_plus(sum, add_clipped(copy, out[half + j]));
            const pack odd = add_clipped(box_plus(sum, out[j]), copy);
            next[2 * j] = zip_low(even, odd);
            next[2 * j + 1] = zip_high(even, odd);
        }
    }
    decide(row(graph->inward, graph, graph->levels), NULL, graph->length, u);
}

static void sweep_out(const floe_bp_graph *graph, uint64_t *codeword)
{
    const int half = graph->length / WIDTH / 2;
    const pack *last = row(graph->prior, graph, 0);
    for (int stage = graph->levels - 1; stage >= 0; stage--) {
        const pack *in = row(graph->inward, graph, stage);
        pack *out = row(graph->outward, graph, stage), *next = row(graph->spare, graph, stage % 2);
        for (int j = 0; j < half; j++) {
            const pack even = evens(last[2 * j], last[2 * j + 1]);
            const pack odd = odds(last[2 * j], last[2 * j + 1]);
            out[j] = even;
            out[half + j] = odd;
            next[j] = box_plus(even, add_clipped(in[half + j], odd));
            next[half + j] = add_clipped(box_plus(even, in[j]), odd);
        }
        last = next;
    }
    decide(last, row(graph->inward, graph, 0), graph->length, codeword);
}

const floe_bp_kernel KERNEL = {receive, sweep_in, sweep_out};
