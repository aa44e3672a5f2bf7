/* Error rates and their changes, in the few columns that the editor has for them. */
#ifndef FLOE_UI_TUI_RATE_WORDS_H
#define FLOE_UI_TUI_RATE_WORDS_H

#include "ui/output/number.h"
#include "ui/tui/rate_cache.h"

/* With two digits: "3.1e-3". */
number_text rate_words(double rate);

/* A forecast has "~" before it. */
number_text rate_words_of_forecast(double rate);

/* Whether decoding has got far enough to be shown, in place of any forecast. */
bool rate_is_decoded(const rate_entry *entry);

/* The best that is known: "3.1e-3", "~3.1e-3", "< 1.0e-9", "pending" or "n/a". It may be NULL. */
number_text rate_words_of_entry(const rate_entry *entry);

/* How many times larger the greater of two rates is: "2.1×", "1.08×", "34×". */
number_text rate_words_of_factor(double ratio);

#endif
