#include "ui/commands/common/spelling.h"

#include <ctype.h>
#include <string.h>

#include "base/memory.h"

enum {
    LONGEST = 32
};

/* Levenshtein's, ignoring case. */
static int edit_distance(const char *a, const char *b)
{
    const int length = (int)strnlen(b, LONGEST);
    int row[LONGEST + 1];
    for (int j = 0; j <= LONGEST; j++)
        row[j] = j;
    for (; *a; a++) {
        int diagonal = row[0]++;
        for (int j = 1; j <= length; j++) {
            const int replaced =
                diagonal + (tolower((unsigned char)*a) != tolower((unsigned char)b[j - 1]));
            const int gapped = FLOE_MIN(row[j], row[j - 1]) + 1;
            diagonal = row[j];
            row[j] = FLOE_MIN(replaced, gapped);
        }
    }
    return row[length];
}

void spelling_consider(spelling *guess, const char *word)
{
    const size_t typed = strlen(guess->typed);
    const bool starts_it = typed >= 3 && strncmp(guess->typed, word, typed) == 0;
    const int distance = starts_it ? 1 : edit_distance(guess->typed, word);
    if (distance > (typed < 4 ? 1 : 2) || (guess->nearest && distance >= guess->distance))
        return;
    guess->nearest = word;
    guess->distance = distance;
}
