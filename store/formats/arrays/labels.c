#include "store/formats/arrays/labels.h"

#include <ctype.h>
#include <string.h>

bool word_is_among(const char *word, int length, const char *words)
{
    while (*words) {
        const char *end = strchrnul(words, ' ');
        if (end - words == length && strncasecmp(word, words, (size_t)length) == 0)
            return true;
        words = end + (*end == ' ');
    }
    return false;
}

bool label_has(const char *label, const char *words)
{
    for (const char *end = label; *label; label = end) {
        end++;
        if (!isalpha((unsigned char)*label))
            continue;
        while (isalpha((unsigned char)*end) &&
               !(isupper((unsigned char)*end) && islower((unsigned char)end[-1])))
            end++;
        if (word_is_among(label, (int)(end - label), words))
            return true;
    }
    return false;
}

label_role label_role_of(const char *label)
{
    if (label_has(label, "dynamic punctured punct shortened pin pinned crc snr ber fer bler"))
        return ROLE_UNKNOWN;
    if (label_has(label, "sequence seq order ordering reliability reliabilities rank ranks ranking "
                         "score scores bhattacharyya"))
        return ROLE_RANKING;
    const bool negated = label_has(label, "non not un");
    const bool says_frozen = label_has(label, "frozen frozenbits frozenset froz frz");
    const bool says_info = label_has(label, "info information infobits infoset unfrozen nonfrozen");
    if (says_frozen != says_info)
        return says_info != negated ? ROLE_INFO : ROLE_FROZEN;
    const bool is_symbol = word_is_among(label, (int)strlen(label), "A Q");
    return says_info || is_symbol || label_has(label, "mask masks profile") ? ROLE_DESIGN
                                                                            : ROLE_UNKNOWN;
}
