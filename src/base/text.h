/* Building a text piece by piece, and taking one apart. */
#ifndef FLOE_BASE_TEXT_H
#define FLOE_BASE_TEXT_H

#include "base/error.h"

/*
 * Adds to `*text`, which is allocated and may move; NULL counts as empty. `joint` goes first unless
 * the text is empty. The caller frees the result.
 */
void floe_append(char **text, const char *joint, const char *format, ...) FLOE_PRINTF(3, 4);

/* Cuts the next field up to a comma off `*rest`, without its blanks; NULL after the last. */
char *floe_next_field(char **rest);

#endif
