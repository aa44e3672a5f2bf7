/* What the words of a key, a heading or a comment say about the numbers beside them. */
#ifndef FLOE_STORE_FORMATS_ARRAYS_LABELS_H
#define FLOE_STORE_FORMATS_ARRAYS_LABELS_H

#include <stdbool.h>

typedef enum {
    ROLE_UNKNOWN,
    ROLE_DESIGN, /* some form of a design */
    ROLE_INFO,
    ROLE_FROZEN,
    ROLE_RANKING, /* a sequence or scores */
} label_role;

/* Whether the `length` characters at `word` are one of the space-separated `words`, in any case. */
bool word_is_among(const char *word, int length, const char *words);

/* Whether a label has one of `words`. Its own are parted by any non-letter, or as in camelCase. */
bool label_has(const char *label, const char *words);

label_role label_role_of(const char *label);

#endif
