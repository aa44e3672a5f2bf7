#include "search/precoding/relaxed_words.h"

#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "weights/walk.h"

typedef struct {
    const floe_sums *sums;
    const floe_constraints *code;
    const floe_listing *request;
    floe_constraints *relaxed;
    uint64_t *checks[FLOE_MOST_RELAXED]; /* on its message, of the relaxed bits */
    uint64_t *scratch;                   /* a message, and a word of zeros */
    floe_walk walk;
    floe_relaxed_words *list;
} lister;

/* A channel's expression in the message channels of the relaxed code, or NULL if it is constant. */
static uint64_t *substituted(lister *self, int channel)
{
    const floe_constraints *form = self->relaxed;
    uint64_t *row = FLOE_NEW(uint64_t, floe_words(form->dimension));
    for (int w = 0; w < floe_words(channel); w++) {
        for (uint64_t rest = floe_sum_of(self->sums, channel)[w]; rest; rest &= rest - 1) {
            const int term = 64 * w + __builtin_ctzll(rest);
            if (form->is_message[term])
                floe_bit_flip(row, form->rank[term]);
            else if (form->row[term])
                floe_bits_xor(row, form->row[term], floe_words(form->rank[term]));
        }
    }
    for (int w = 0; w < floe_words(form->dimension); w++)
        if (row[w])
            return row;
    free(row);
    return NULL;
}

static void make_relaxed_code(lister *self)
{
    const floe_listing *request = self->request;
    floe_design *design = floe_design_create(self->code->length, self->code->is_message);
    for (int b = 0; b < request->count; b++)
        floe_design_put(design, request->channels[b], true);
    floe_constraints *form = self->relaxed = floe_constraints_create(design);
    floe_design_destroy(design);
    floe_constraints_send_like(form, self->code);
    for (int i = 0; i < form->length; i++) {
        form->row[i] = form->is_message[i] ? NULL : substituted(self, i);
        form->dynamic_count += form->row[i] != NULL;
    }
    for (int b = 0; b < request->count; b++) {
        uint64_t *check = substituted(self, request->channels[b]);
        self->checks[b] = check ? check : FLOE_NEW(uint64_t, floe_words(form->dimension));
        floe_bit_flip(self->checks[b], form->rank[request->channels[b]]);
    }
}

/* Writes the present word's message without the relaxed bits. */
static void copy_message(const lister *self, uint64_t *into)
{
    uint64_t *rest = self->scratch;
    const int words = floe_words(self->relaxed->dimension);
    memcpy(rest, self->walk.message, (size_t)words * sizeof *rest);
    for (int b = self->request->count - 1; b >= 0; b--) {
        const int at = self->relaxed->rank[self->request->channels[b]];
        uint64_t kept = ((uint64_t)1 << at % 64) - 1;
        for (int w = at / 64; w < words; w++, kept = 0)
            rest[w] = (rest[w] & kept) | (rest[w] >> 1 & ~kept) | rest[w + 1] << 63;
    }
    memcpy(into, rest, (size_t)self->list->stride * sizeof *into);
}

static void take_word(lister *self)
{
    floe_relaxed_words *list = self->list;
    if (list->size == list->capacity) {
        list->capacity = 2 * list->capacity + 256;
        list->words = FLOE_RESIZE(floe_relaxed_word, list->words, list->capacity);
        list->messages = FLOE_RESIZE(uint64_t, list->messages, list->capacity * list->stride);
    }
    copy_message(self, list->messages + (size_t)list->size * (size_t)list->stride);
    const int words = floe_words(self->relaxed->dimension);
    unsigned syndrome = 0;
    for (int b = 0; b < self->request->count; b++)
        syndrome |= (unsigned)floe_bits_dot(self->checks[b], self->walk.message, words) << b;
    list->words[list->size++] =
        (floe_relaxed_word){(uint16_t)self->walk.weight, (uint16_t)syndrome};
    self->walk.steps += 10 + self->request->count * (words + 2);
}

static void follow_path(lister *self, int next)
{
    floe_walk *walk = &self->walk;
    while (next >= 0 && next < self->code->length) {
        const int forks = walk->fork_count;
        next = floe_walk_advance(walk, next);
        if (walk->fork_count == forks)
            continue;
        if (walk->weight == 0 && !self->code->is_message[walk->forks[forks].index])
            walk->fork_count--;
        else
            self->list->forks++;
    }
    if (next >= 0 && walk->weight > 0)
        take_word(self);
}

bool floe_list_relaxed(const floe_sums *sums, const floe_listing *request, floe_budget *budget,
                       floe_relaxed_words *list)
{
    const floe_constraints *code = sums->shape;
    lister self = {sums, code, request, .list = list};
    make_relaxed_code(&self);
    self.scratch = FLOE_NEW(uint64_t, floe_words(self.relaxed->dimension) + 1);
    self.walk = floe_walk_create(self.relaxed);
    self.walk.limit = request->up_to;
    self.walk.steps = (int64_t)code->length * (code->dimension / 4 + 32);
    list->size = 0;
    list->stride = floe_words(code->dimension);
    list->forks = 0;
    int next = 0;
    for (; next >= 0; next = floe_walk_back_up(&self.walk)) {
        const int64_t before = self.walk.steps;
        follow_path(&self, next);
        if (!floe_budget_spend(budget, self.walk.steps - before + 1) ||
            self.walk.steps > request->most_steps || list->size > request->most_words)
            break;
    }
    list->steps = self.walk.steps;
    for (int b = 0; b < request->count; b++)
        free(self.checks[b]);
    free(self.scratch);
    floe_walk_release(&self.walk);
    floe_constraints_destroy(self.relaxed);
    return next < 0;
}

void floe_relaxed_words_release(floe_relaxed_words *list)
{
    free(list->words);
    free(list->messages);
    *list = (floe_relaxed_words){0};
}
