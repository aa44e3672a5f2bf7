#include "decode/fast/trace.h"

#include "base/memory.h"

static int lane_of(const floe_row *array, int stride, int path)
{
    return (uint16_t)array[path / FLOE_LANES * stride].lane[path % FLOE_LANES];
}

void floe_trace_start(floe_fast *self, floe_lanes frames)
{
    floe_trace *trace = &self->trace;
    trace->groups = 0;
    for (int group = 0; frames & trace->frames; group++, frames &= frames - 1) {
        const int frame = __builtin_ctz(frames);
        if (!(trace->frames >> frame & 1))
            continue;
        int path = group * self->group;
        while (lane_of(self->metric, 1, path) == FLOE_DEAD)
            path++;
        trace->groups |= (floe_lanes)1 << group;
        trace->frame[group] = frame;
        trace->path[group] = path;
        trace->lost_at[frame] = -1;
    }
}

static void lose(floe_trace *trace, int group, int leaf)
{
    trace->lost_at[trace->frame[group]] = leaf;
    trace->groups &= ~((floe_lanes)1 << group);
}

/* The paths among which the children of `parent` lie. */
typedef struct {
    int first, end;
} path_range;

/* A wide list is in the order of its parents, so a path's two children are found by bisection. */
static path_range children_range(const floe_fast *self, int group, int parent,
                                 const floe_row *origin)
{
    if (!origin)
        return (path_range){parent, parent + 1};
    if (self->shape != FLOE_SHAPE_WIDE)
        return (path_range){group * self->group, (group + 1) * self->group};
    int first = 0;
    for (int end = self->list; first < end;) {
        const int middle = (first + end) / 2;
        if (lane_of(origin, 1, middle) < parent)
            first = middle + 1;
        else
            end = middle;
    }
    return (path_range){first, FLOE_MIN(first + 2, self->list)};
}

void floe_trace_repeat(floe_fast *self, int leaf, int size, const floe_row *bits,
                       const floe_row *origin)
{
    floe_trace *trace = &self->trace;
    for (floe_lanes rest = trace->groups; rest; rest &= rest - 1) {
        const int group = __builtin_ctz(rest), parent = trace->path[group];
        const int sent = (int)(trace->sent[leaf] >> trace->frame[group] & 1);
        const path_range range = children_range(self, group, parent, origin);
        int path = range.first;
        /* The last bit of a codeword is the last bit of its u. */
        while (path < range.end &&
               ((origin && lane_of(origin, 1, path) != parent) ||
                (lane_of(bits, self->bits_stride, path) >> (size - 1) & 1) != sent))
            path++;
        trace->path[group] = path;
        if (path == range.end)
            lose(trace, group, leaf);
    }
}

/* Chunk c of a path's u, which is the transform of its codeword of `chunks` chunks. */
static unsigned chunk_of_u(const floe_fast *self, const floe_row *bits, int path, int c, int chunks)
{
    unsigned u = 0;
    for (int above = c; above < chunks; above = (above + 1) | c)
        u ^= (unsigned)lane_of(bits + above, self->bits_stride, path);
    u ^= u >> 1 & 0x5555;
    u ^= u >> 2 & 0x3333;
    u ^= u >> 4 & 0x0F0F;
    return u ^ u >> 8;
}

void floe_trace_free(floe_fast *self, int leaf, int size, const floe_row *bits)
{
    floe_trace *trace = &self->trace;
    const int chunk = FLOE_MIN(size, FLOE_CHUNK), chunks = size / chunk;
    for (floe_lanes rest = trace->groups; rest; rest &= rest - 1) {
        const int group = __builtin_ctz(rest), frame = trace->frame[group];
        for (int c = 0; c < chunks; c++) {
            const int first = leaf + c * FLOE_CHUNK;
            unsigned wrong = chunk_of_u(self, bits, trace->path[group], c, chunks);
            for (int j = 0; j < chunk; j++)
                wrong ^= (trace->sent[first + j] >> frame & 1) << j;
            if (wrong) {
                lose(trace, group, first + __builtin_ctz(wrong));
                break;
            }
        }
    }
}

void floe_trace_single(const floe_fast *self, floe_lanes frames, const floe_lanes *u)
{
    for (int i = 0; frames && i < self->schedule.length; i++) {
        const floe_lanes wrong = frames & (u[i] ^ self->trace.sent[i]);
        for (floe_lanes rest = wrong; rest; rest &= rest - 1)
            self->trace.lost_at[__builtin_ctz(rest)] = i;
        frames ^= wrong;
    }
}
