#include "ui/tui/preferences.h"

#include <string.h>

#include "base/parse.h"

typedef enum {
    SET_ORDER,
    SET_COLOUR,
    SET_FIGURE,
    SET_DECODING,
    SET_ASCII,
    SET_MOUSE,
} preference;

const char *const colouring_names[] = {"change", "loss", "reliability", "weight", "state", NULL};

static const char *const keys[] = {"order", "colour", "figure", "decoding", "ascii", "mouse", NULL};
static const char *const switches[] = {"off", "on", NULL};

/* The figures have a table of their own. */
static const char *const *const values[] = {
    [SET_ORDER] = chart_order_names, [SET_COLOUR] = colouring_names, [SET_DECODING] = switches,
    [SET_ASCII] = switches,          [SET_MOUSE] = switches,
};

preferences preferences_default(void)
{
    return (preferences){.order = CHART_BY_BHATTACHARYYA, .decodes = true, .mouse = true};
}

static int find_key(const char *key)
{
    int found = -1;
    floe_parse_choice(strcmp(key, "color") == 0 ? "colour" : key, "key", keys, &found, NULL);
    return found;
}

bool preferences_set(preferences *self, const char *key, const char *value, floe_error *error)
{
    int which = find_key(key), choice = 0;
    if (which < 0)
        return FLOE_FAIL(error, FLOE_ERROR_NOT_FOUND, "the screen has no setting '%s'", key);
    if (which == SET_FIGURE)
        return goal_parse(value, &self->aim, error);
    if (!floe_parse_choice(value, key, values[which], &choice, error))
        return false;
    if (which == SET_ORDER)
        self->order = (chart_order)choice;
    else if (which == SET_COLOUR)
        self->colour = (colouring)choice;
    else if (which == SET_DECODING)
        self->decodes = choice;
    else if (which == SET_ASCII)
        self->ascii = choice;
    else
        self->mouse = choice;
    return true;
}

void words_offer(word_list *candidates, const char *word, const char *partial)
{
    if (strncmp(word, partial, strlen(partial)) == 0)
        words_add(candidates, word);
}

void preferences_complete(const char *key, const char *partial, word_list *candidates)
{
    int which = key ? find_key(key) : -1;
    for (int place = 0; which == SET_FIGURE && place < GOAL_COUNT; place++)
        words_offer(candidates, goal_about(goal_at(place))->key, partial);
    const char *const *words = !key ? keys : which < 0 ? NULL : values[which];
    for (; words && *words; words++)
        words_offer(candidates, *words, partial);
}
