/* The keys of `set` that belong to the screen. */
#ifndef FLOE_UI_TUI_PREFERENCES_H
#define FLOE_UI_TUI_PREFERENCES_H

#include "ui/commands/common/words.h"
#include "ui/plot/chart.h"
#include "ui/session/goal.h"

typedef enum {
    COLOUR_BY_CHANGE, /* by state, with what differs from the saved design lit */
    COLOUR_BY_LOSS,   /* by how often the decoder loses the sent path there */
    COLOUR_BY_RELIABILITY,
    COLOUR_BY_WEIGHT,
    COLOUR_BY_STATE,
    COLOURING_COUNT
} colouring;

/* Their names, ending in NULL. */
extern const char *const colouring_names[];

typedef struct {
    chart_order order;
    colouring colour;
    advice_goal aim; /* the figure that advice is about */
    bool decodes;    /* the editor keeps the FER current */
    bool ascii;
    bool mouse;
} preferences;

preferences preferences_default(void);

/* FLOE_ERROR_NOT_FOUND if the key is not the screen's. */
bool preferences_set(preferences *self, const char *key, const char *value, floe_error *error);

/* Adds `word` if it starts with `partial`. */
void words_offer(word_list *candidates, const char *word, const char *partial);

/* Adds the keys, or where `key` is not NULL its values, that start with `partial`. */
void preferences_complete(const char *key, const char *partial, word_list *candidates);

#endif
