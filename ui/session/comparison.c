#include "ui/session/comparison.h"

#include <string.h>

#include "base/memory.h"

static const record *find(const comparison *self, const char *label)
{
    for (int i = 0; i < self->count; i++)
        if (strcmp(record_label(self->records[i]), label) == 0)
            return self->records[i];
    return NULL;
}

/* Gives the design a label of its own. False if it is there already. */
static bool label_apart(const comparison *self, record *design)
{
    char *plain = floe_strdup(record_label(design));
    const record *namesake = find(self, plain);
    for (int number = 2; namesake && !floe_design_equal(namesake->design, design->design);
         number++) {
        char *numbered = floe_sprintf("%s #%d", plain, number);
        record_set_text(&design->name, "");
        record_set_text(&design->origin, numbered);
        namesake = find(self, numbered);
        free(numbered);
    }
    free(plain);
    return !namesake;
}

bool comparison_add(comparison *self, record *design)
{
    if (!label_apart(self, design)) {
        record_destroy(design);
        return false;
    }
    record_adopt_settings(design, self->count ? &self->records[0]->settings : &design->settings);
    self->records = FLOE_RESIZE(record *, self->records, self->count + 1);
    self->records[self->count++] = design;
    self->version++;
    return true;
}

void comparison_set_settings(comparison *self, const floe_settings *settings)
{
    for (int i = 0; i < self->count; i++)
        record_adopt_settings(self->records[i], settings);
    self->version++;
}

comparison comparison_copy(const comparison *original)
{
    comparison copy = {FLOE_NEW(record *, original->count), original->count, original->version};
    for (int i = 0; i < copy.count; i++)
        copy.records[i] = record_copy(original->records[i]);
    return copy;
}

void comparison_remove(comparison *self, int index)
{
    record_destroy(self->records[index]);
    self->count--;
    for (int i = index; i < self->count; i++)
        self->records[i] = self->records[i + 1];
    self->version++;
}

void comparison_clear(comparison *self)
{
    while (self->count > 0)
        comparison_remove(self, self->count - 1);
    free(self->records);
    self->records = NULL;
}

bool comparison_is_best(record *const *records, int count, int i, floe_figure_id id)
{
    bool beats_one = false;
    for (int other = 0; other < count; other++) {
        const floe_verdict verdict =
            floe_figure_compare(id, &records[i]->figures, &records[other]->figures);
        if (verdict == FLOE_WORSE)
            return false;
        beats_one |= verdict == FLOE_BETTER;
    }
    return beats_one;
}

static bool is_ranked(const record *design, floe_figure_id id)
{
    return floe_figure_compare(id, &design->figures, &design->figures) == FLOE_SAME;
}

bool comparison_precedes(const record *a, const record *b, floe_figure_id id)
{
    return is_ranked(a, id) &&
           (!is_ranked(b, id) || floe_figure_compare(id, &a->figures, &b->figures) == FLOE_BETTER);
}
