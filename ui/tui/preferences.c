#include "ui/tui/preferences.h"

#include <string.h>

#include "base/parse.h"

typedef enum {
    SET_ORDER,
    SET_COLOUR,
    SET_FIGURE,
    SET_ASCII,
    SET_MOUSE,
} preference;

const char *const colouring_names[] = {"change", "reliability", "weight", "state", NULL};

static const char *const keys[] = {"order", "colour", "figure", "ascii", "mouse", NULL};
static const char *const switches[] = {"off", "on", NULL};

/* The figures have a table of their own. */
static const char *const *const values[] = {
    [SET_ORDER] = chart_order_names,
    [SET_COLOUR] = colouring_names,
    [SET_ASCII] = switches,
    [SET_MOUSE] = switches,
};

preferences preferences_default(void)
{
    return (preferences){.order = CHART_BY_BHATTACHARYYA, .figure = FLOE_TSB, .mouse = true};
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
        return floe_figure_parse(value, &self->figure, error);
    if (!floe_parse_choice(value, key, values[which], &choice, error))
        return false;
    if (which == SET_ORDER)
        self->order = (chart_order)choice;
    else if (which == SET_COLOUR)
        self->colour = (colouring)choice;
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
    for (int id = 0; which == SET_FIGURE && id < FLOE_FIGURE_COUNT; id++)
        words_offer(candidates, floe_figure_about((floe_figure_id)id)->key, partial);
    const char *const *words = !key ? keys : which < 0 ? NULL : values[which];
    for (; words && *words; words++)
        words_offer(candidates, *words, partial);
}
