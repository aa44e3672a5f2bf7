#include "store/formats/arrays/encoding.h"

#include <iconv.h>
#include <string.h>

#include "base/memory.h"
#include "store/escape.h"

typedef struct {
    const char *start;
    size_t size;
    const char *meaning;
} signature;

static const signature *find_signature(const signature *table, const char *bytes, size_t size)
{
    for (; table->start; table++)
        if (size >= table->size && memcmp(bytes, table->start, table->size) == 0)
            return table;
    return NULL;
}

static bool check_not_packed(const char *bytes, size_t size, floe_error *error)
{
    static const signature packed[] = {
        {"\x1F\x8B", 2, "compressed with gzip; unpack it first"},
        {"\xD0\xCF\x11\xE0", 4, "an old or encrypted Office document; save it as .xlsx or CSV"},
        {"%PDF-", 5, "a PDF document; paste the numbers into a text file"},
        {"{\\rtf", 5, "an RTF document; save it as plain text"},
        {"\x89HDF", 4, "an HDF5 file; save the array as .npy, .mat or text"},
        {"SQLite format", 13, "a database; if it is a catalogue, give it with --db"},
        {NULL, 0, NULL}};
    const signature *found = find_signature(packed, bytes, size);
    return !found || FLOE_FAIL(error, FLOE_ERROR_DATA, "it is %s", found->meaning);
}

/* With no mark, UTF-16 shows by the zero in every other byte of its digits. */
static const char *wide_encoding(const char *bytes, size_t size)
{
    static const signature marks[] = {{"\xFF\xFE\0\0", 4, "UTF-32LE"},
                                      {"\0\0\xFE\xFF", 4, "UTF-32BE"},
                                      {"\xFF\xFE", 2, "UTF-16LE"},
                                      {"\xFE\xFF", 2, "UTF-16BE"},
                                      {NULL, 0, NULL}};
    const signature *mark = find_signature(marks, bytes, size);
    if (mark)
        return mark->meaning;
    size_t narrow[2] = {0, 0};
    for (size_t i = 0; i + 1 < size; i += 2)
        if (!bytes[i] != !bytes[i + 1])
            narrow[!bytes[i]]++;
    return narrow[0] > size / 4 ? "UTF-16LE" : narrow[1] > size / 4 ? "UTF-16BE" : NULL;
}

static char *converted(const char *encoding, const char *bytes, size_t size, size_t *length)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((ptrdiff_t)converter == -1)
        return NULL;
    char *input = FLOE_COPY(char, bytes, size); /* iconv takes no const */
    size_t room = 2 * size;
    char *text = FLOE_NEW(char, room + 1);
    char *from = input;
    char *to = text;
    const bool ok = iconv(converter, &from, &size, &to, &room) != (size_t)-1;
    iconv_close(converter);
    free(input);
    *length = (size_t)(to - text);
    if (ok)
        return text;
    free(text);
    return NULL;
}

static bool is_control(char c)
{
    return (unsigned char)c < ' ' && (c < '\t' || c > '\r') && c != '\x1B';
}

/* Old editors end a file with Ctrl-Z or a NUL. */
static bool tidy(char *text, size_t length, floe_error *error)
{
    if (length && (text[length - 1] == '\x1A' || !text[length - 1]))
        length--;
    char *to = text;
    int line = 1;
    for (size_t i = strncmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0; i < length; i++) {
        if (is_control(text[i]))
            return FLOE_FAIL(error, FLOE_ERROR_DATA,
                             "line %d holds the byte 0x%02X, so it is not text, nor is it a .npy "
                             "or .mat file (version 5 on); save the design as one of these",
                             line, (unsigned)text[i]);
        if (text[i] == '\r' && text[i + 1] == '\n')
            continue;
        *to = text[i] == '\r' ? '\n' : text[i];
        line += *to++ == '\n';
    }
    *to = '\0';
    return true;
}

char *text_decode(const char *bytes, size_t size, floe_error *error)
{
    if (!check_not_packed(bytes, size, error))
        return NULL;
    const char *wide = wide_encoding(bytes, size);
    size_t length = 0;
    char *text = converted(wide ? wide : "UTF-8", bytes, size, &length);
    if (!text && !wide)
        text = converted("ISO-8859-1", bytes, size, &length);
    if (!text) {
        floe_error_set(error, FLOE_ERROR_DATA,
                       "it starts as %s but is damaged or cut short; save it again as UTF-8",
                       wide ? wide : "text");
    } else if (!tidy(text, length, error)) {
        free(text);
        text = NULL;
    }
    return text;
}

/*
 * The ASCII that stands for a character, never longer than its UTF-8; or NULL. None gives a quote
 * or a comment's mark, so that a name in a script stays within its string.
 */
static const char *plain_form(unsigned code)
{
    static const struct {
        unsigned first, last;
        const char *plain;
    } forms[] = {{0x85, 0x85, ".."},     {0x91, 0x94, " "},     {0x96, 0x96, "-"},
                 {0xA0, 0xA0, " "},      {0xD7, 0xD7, "x"},     {0x2000, 0x200F, " "},
                 {0x2010, 0x2015, "-"},  {0x2018, 0x2022, " "}, {0x2026, 0x2026, "..."},
                 {0x2028, 0x2029, "\n"}, {0x202F, 0x202F, " "}, {0x2212, 0x2212, "-"},
                 {0x3000, 0x3000, " "},  {0x3001, 0x3001, ","}, {0xFEFF, 0xFEFF, " "}};
    for (int f = 0; f < FLOE_COUNT(forms) && forms[f].first <= code; f++)
        if (code <= forms[f].last)
            return forms[f].plain;
    return NULL;
}

void text_make_plain(char *text)
{
    enum {
        FULL_WIDTH_OFFSET = 0xFF01 - '!'
    };
    char *to = text;
    while (*text) {
        const size_t colour =
            strncmp(text, "\x1B[", 2) == 0 ? 2 + strspn(text + 2, "0123456789;") : 0;
        if (colour && text[colour] == 'm') {
            text += colour + 1;
            continue;
        }
        unsigned code = 0;
        const int decoded = utf8_decode(text, &code);
        const int size = FLOE_MAX(decoded, 1);
        const char *plain = size > 1 ? plain_form(code) : NULL;
        const unsigned narrow = code - FULL_WIDTH_OFFSET;
        if (narrow > ' ' && narrow <= '~' && strchr("0123456789,;:=.-()[]", (int)narrow))
            *to++ = (char)narrow;
        else if (plain)
            to = mempcpy(to, plain, strlen(plain));
        else
            for (int i = 0; i < size; i++)
                *to++ = text[i];
        text += size;
    }
    *to = '\0';
}
