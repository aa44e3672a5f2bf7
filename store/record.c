#include "store/record.h"

#include <Random123/philox.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "code/constraints.h"
#include "code/extras.h"

record *record_create(floe_design *design, const char *origin)
{
    record *self = FLOE_NEW(record, 1);
    self->design = design;
    self->name = floe_strdup("");
    self->origin = floe_strdup(origin);
    self->note = floe_strdup("");
    self->aliases = floe_strdup("");
    return self;
}

record *record_copy(const record *original)
{
    record *copy = FLOE_COPY(record, original, 1);
    copy->design = floe_design_copy(original->design);
    copy->name = floe_strdup(original->name);
    copy->origin = floe_strdup(original->origin);
    copy->note = floe_strdup(original->note);
    copy->aliases = floe_strdup(original->aliases);
    copy->tags = FLOE_NEW(char *, original->tag_count);
    for (int t = 0; t < original->tag_count; t++)
        copy->tags[t] = floe_strdup(original->tags[t]);
    return copy;
}

void record_destroy(record *self)
{
    if (!self)
        return;
    floe_design_destroy(self->design);
    free(self->name);
    free(self->origin);
    free(self->note);
    free(self->aliases);
    for (int t = 0; t < self->tag_count; t++)
        free(self->tags[t]);
    free(self->tags);
    free(self);
}

void record_adopt_settings(record *self, const floe_settings *settings)
{
    self->settings = *settings;
    self->settings.lambda = FLOE_MIN(self->settings.lambda, self->design->length);
    self->has_settings = true;
    self->figures = (floe_figures){0};
}

const char *record_label(const record *design)
{
    return design->name[0] ? design->name : design->origin;
}

void record_set_text(char **field, const char *text)
{
    char *copy = floe_strdup(text);
    free(*field);
    *field = copy;
}

/* Whether the tag is there; `at` gets its place, or the place where it belongs. */
static bool find_tag(const record *self, const char *tag, int *at)
{
    for (*at = 0; *at < self->tag_count; ++*at) {
        const int order = strcmp(self->tags[*at], tag);
        if (order >= 0)
            return order == 0;
    }
    return false;
}

bool record_add_tag(record *self, const char *tag)
{
    int at = 0;
    if (find_tag(self, tag, &at))
        return false;
    self->tags = FLOE_RESIZE(char *, self->tags, self->tag_count + 1);
    memmove(self->tags + at + 1, self->tags + at, (size_t)(self->tag_count - at) * sizeof(char *));
    self->tags[at] = floe_strdup(tag);
    self->tag_count++;
    return true;
}

bool record_remove_tag(record *self, const char *tag)
{
    int at = 0;
    if (!find_tag(self, tag, &at))
        return false;
    free(self->tags[at]);
    self->tag_count--;
    memmove(self->tags + at, self->tags + at + 1, (size_t)(self->tag_count - at) * sizeof(char *));
    return true;
}

/* ---- Fingerprints. Stored results are found by them, so they can never change ---- */

/* The Davies-Meyer construction, with Philox as the block cipher and the word as its key. */
static void absorb(philox4x32_ctr_t *state, uint64_t word)
{
    const philox4x32_key_t key = {{(uint32_t)word, (uint32_t)(word >> 32)}};
    const philox4x32_ctr_t mixed = philox4x32(*state, key);
    for (int part = 0; part < 4; part++)
        state->v[part] ^= mixed.v[part];
}

/* An extra that a design does not use leaves no trace, so a new one changes no fingerprint. */
static void absorb_extra(philox4x32_ctr_t *state, const floe_design *design,
                         const floe_extra *extra)
{
    const floe_index_list numbers = floe_extra_get(design, extra);
    if (numbers.count && !extra->is_descriptive) {
        for (const char *letter = extra->key; *letter; letter++)
            absorb(state, (uint64_t)*letter << 32);
        for (int k = 0; k < numbers.count; k++)
            absorb(state, (uint64_t)numbers.at[k]);
    }
    free(numbers.at);
}

code_fingerprint code_fingerprint_of(const floe_design *design)
{
    floe_constraints *form = floe_constraints_create(design);
    philox4x32_ctr_t state = {{0}};
    absorb(&state, (uint64_t)design->length);
    for (int i = 0; i < design->length; i++) {
        /* A CRC's bits differ from frozen bits with the same rows, since CA-SCL treats them so. */
        absorb(&state, (uint64_t)(design->set[i] | form->is_message[i] << 1 | !!form->row[i] << 2));
        for (int w = 0; form->row[i] && w < floe_words(form->rank[i]); w++)
            absorb(&state, form->row[i][w]);
    }
    floe_constraints_destroy(form);
    for (int e = 0; e < floe_extra_count; e++)
        absorb_extra(&state, design, &floe_extras[e]);
    code_fingerprint print;
    snprintf(print.text, sizeof print.text, "%08" PRIx32 "%08" PRIx32 "%08" PRIx32 "%08" PRIx32,
             state.v[0], state.v[1], state.v[2], state.v[3]);
    return print;
}
