#include "store/utf8.h"

#include <string.h>

#include "base/memory.h"

/* By hand, because mbrtowc follows the locale and users' text is UTF-8 under any. */
int utf8_decode(const char *text, unsigned *code)
{
    static const unsigned least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned lead = (unsigned char)text[0];
    *code = lead;
    if (lead < 0x80)
        return 1;
    const int size = lead < 0xC0 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : lead < 0xF8 ? 4 : 0;
    unsigned value = lead & 0x7Fu >> size;
    for (int i = 1; i < size; i++) {
        if ((text[i] & 0xC0) != 0x80)
            return 0;
        value = value << 6 | (text[i] & 0x3F);
    }
    if (!size || value < least[size] || value > 0x10FFFF || (value >= 0xD800 && value < 0xE000))
        return 0;
    *code = value;
    return size;
}

char *utf8_mended(const char *text)
{
    static const char replacement[] = "\xEF\xBF\xBD";
    char *mended = FLOE_NEW(char, strlen(text) * strlen(replacement) + 1);
    for (char *end = mended; *text;) {
        unsigned code = 0;
        const int size = utf8_decode(text, &code);
        end = size ? mempcpy(end, text, (size_t)size) : stpcpy(end, replacement);
        text += FLOE_MAX(size, 1);
    }
    return mended;
}
