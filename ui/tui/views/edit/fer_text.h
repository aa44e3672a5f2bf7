/* Error rates and their changes, in the few columns that the editor has for them. */
#ifndef FLOE_UI_TUI_FER_TEXT_H
#define FLOE_UI_TUI_FER_TEXT_H

#include "ui/output/number.h"
#include "ui/tui/background/fer_cache.h"

/* With two digits: "3.1e-3". */
number_text fer_text(double rate);

/* A forecast has "~" before it. */
number_text fer_text_of_forecast(double rate);

/* Whether decoding has got far enough to be shown, in place of any forecast. */
bool fer_is_decoded(const fer_entry *entry);

/* The best that is known: "3.1e-3", "~3.1e-3", "< 1.0e-9", "pending" or "n/a". It may be NULL. */
number_text fer_text_of_entry(const fer_entry *entry);

/* How many times larger the greater of two rates is: "2.1×", "1.08×", "34×". */
number_text fer_text_of_factor(double ratio);

#endif
