#include "decode/list.h"

#include "base/bits.h"
#include "base/memory.h"
#include "decode/fast/trace.h"
#include "decode/lanes.h"

/*
 * An LLR is counted in 128ths of a nat, so 16 bits reach 256 nats: whatever the SNR and N, what
 * saturates is certain. Only a very weak channel needs finer steps, or rounding would add noise.
 */
static const float steps_per_nat = 128, least_steps_per_rms = 24;

static void destroy(floe_decoder *decoder)
{
    floe_fast *self = (floe_fast *)decoder;
    floe_schedule_release(&self->schedule);
    free(self->channel);
    free(self);
}

static int power_of_two_from(int x)
{
    return 1 << floe_log2(2 * x - 1);
}

static int rows_of_paths(int list)
{
    return (list + FLOE_LANES - 1) / FLOE_LANES;
}

/* The sorting network runs up in even groups and down in odd ones, and sorts spare lanes first. */
static floe_lanes spare_lanes(const floe_fast *self)
{
    const int count = self->width * self->group - self->list;
    if (!count)
        return 0;
    if (self->shape == FLOE_SHAPE_WIDE)
        return floe_lanes_range(FLOE_LANES - count, count);
    floe_lanes spare = 0;
    for (int first = 0; first < FLOE_LANES; first += self->group)
        spare |= floe_lanes_range(first & self->group ? first + self->list : first, count);
    return spare;
}

static void shape_list(floe_fast *self, int list)
{
    self->list = list;
    self->nodes = list > 1 ? self->schedule.list_nodes : self->schedule.single_nodes;
    self->shape = self->list == 1            ? FLOE_SHAPE_SINGLE
                  : self->list <= FLOE_LANES ? FLOE_SHAPE_NARROW
                                             : FLOE_SHAPE_WIDE;
    self->width = rows_of_paths(self->list);
    self->group = FLOE_MIN(power_of_two_from(self->list), FLOE_LANES);
    self->group_start = 0;
    for (int first = 0; first < FLOE_LANES; first += self->group)
        self->group_start |= (floe_lanes)1 << first;
    self->spare = spare_lanes(self);
}

/* The lowest `count` of these frames, or all of them. */
static floe_lanes first_frames(floe_lanes frames, int count)
{
    floe_lanes rest = frames;
    for (; rest && count > 0; count--)
        rest &= rest - 1;
    return frames ^ rest;
}

/*
 * Packs the `pending` frames into rows, and decodes the rows that hold a `needed` one. Returns the
 * frames that failed the deferred checks.
 */
static floe_lanes decode_rows(floe_fast *self, floe_lanes pending, floe_lanes needed)
{
    floe_lanes failed = 0;
    while (pending & needed) {
        const floe_lanes frames = first_frames(pending, FLOE_LANES / self->group);
        if (frames & needed)
            failed |= self->kernel->decode_row(self, frames);
        pending ^= frames;
    }
    return failed;
}

/*
 * How a tie falls depends on the frames that share a row. So they are chosen without regard to
 * which are wanted: a failed frame that is not wanted stays in the packing while it can matter.
 */
static void decode(floe_decoder *decoder, const floe_block *block, floe_lanes *u,
                   floe_decoding *result)
{
    floe_fast *self = (floe_fast *)decoder;
    floe_decoding_clear(result);
    self->trace.sent = block->sent;
    self->trace.frames = block->sent ? block->wanted : 0;
    self->trace.lost_at = result->lost_at;
    self->kernel->receive(self, block->llr,
                          FLOE_MAX(steps_per_nat, least_steps_per_rms / block->rms));
    floe_lanes pending = ~(floe_lanes)0, by_sc = 0;
    for (int list = self->first_list; pending & block->wanted;) {
        const int next = FLOE_MIN(2 * list, self->last_list);
        const bool is_last = list == next, next_shares_rows = !is_last && next <= FLOE_LANES / 2;
        shape_list(self, list);
        by_sc = list == 1 ? pending : by_sc & ~pending;
        pending = decode_rows(self, pending, next_shares_rows ? pending : block->wanted);
        if (is_last)
            break;
        list = next;
    }
    self->kernel->deliver(self, u);
    floe_trace_single(self, by_sc & self->trace.frames, u);
    result->rejected = pending & block->wanted;
}

static floe_row *take_rows(floe_row **next, int count)
{
    *next += count;
    return *next - count;
}

static int chunks_of(int bits)
{
    return (bits + FLOE_CHUNK - 1) / FLOE_CHUNK;
}

/* Enough for what lay_out takes. */
static size_t rows_needed(int length, int syndrome_words, int width)
{
    const int chunks = chunks_of(length), singles = FLOE_CHUNK_LEVEL + FLOE_MAX_LEVELS + 4;
    const int line = length + 2 * (chunks + syndrome_words) + singles;
    return (size_t)(length + chunks) + (size_t)width * (size_t)line;
}

static void lay_out(floe_fast *self)
{
    const floe_schedule *schedule = &self->schedule;
    const int width = self->width, words = schedule->syndrome_words;
    floe_row *next = FLOE_NEW_ALIGNED(floe_row, rows_needed(schedule->length, words, width));
    self->chunks = chunks_of(schedule->length);
    self->bits_stride = self->chunks + FLOE_CHUNK_LEVEL;
    self->channel = take_rows(&next, schedule->length);
    self->decided = take_rows(&next, self->chunks);
    for (int level = schedule->levels - 1; level >= 0; level--)
        self->llr[level] = take_rows(&next, width << level);
    for (int level = 0; level <= schedule->levels; level++)
        self->origin[level] = take_rows(&next, width);
    self->metric = take_rows(&next, width);
    self->rival = take_rows(&next, width);
    self->flipped = take_rows(&next, width);
    self->syndrome = take_rows(&next, width * words);
    self->bits = take_rows(&next, width * self->bits_stride);
    self->scratch = take_rows(&next, width * FLOE_MAX(self->chunks, words));
}

floe_decoder *floe_fast_create(const floe_constraints *constraints, const floe_checks *checks,
                               floe_list_plan plan, floe_kernel kernel)
{
    floe_fast *self = FLOE_NEW(floe_fast, 1);
    self->decoder = (floe_decoder){.decode = decode, .destroy = destroy};
    self->kernel = FLOE_KERNEL_CHOICE(kernel, floe_fast);
    self->schedule = floe_schedule_create(constraints, checks, plan.defers_crc);
    /* More paths than codewords would stay empty. */
    self->last_list = FLOE_MIN(plan.list, 1 << FLOE_MIN(self->schedule.free_count, 30));
    self->first_list = plan.grows ? 1 : self->last_list;
    self->decoder.batch =
        FLOE_MAX(FLOE_LANES / power_of_two_from(rows_of_paths(self->first_list)), 1);
    shape_list(self, self->last_list);
    lay_out(self);
    return &self->decoder;
}

size_t floe_fast_memory(int length, int open_checks, int list)
{
    const int words = chunks_of(open_checks);
    return rows_needed(length, words, rows_of_paths(list)) * sizeof(floe_row) +
           (size_t)length * (size_t)words * sizeof(uint16_t);
}
