/* Sets written out: info:8:3,5-7, frozen:8:0-2,4, mask:00010111 and hex:17. */
#ifndef FLOE_CODE_LITERAL_H
#define FLOE_CODE_LITERAL_H

#include "code/design.h"

/* Whether `text` starts as one of the four forms. */
bool floe_is_literal(const char *text);

/* The design, with no precoder, or NULL. */
floe_design *floe_literal_parse(const char *text, floe_error *error);

/* Sets the flags of a list such as "3,5-7". An index that is already set is refused. */
bool floe_indices_parse(const char *text, int length, bool *flags, floe_error *error);

/* The true flags as such a list. The caller frees it. */
char *floe_indices_text(const bool *flags, int length);

#endif
