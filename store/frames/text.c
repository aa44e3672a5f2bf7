/* Frames as text: one to a line, with blanks, commas or semicolons between the values. */
#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "store/frames/source.h"

enum {
    LINE_ALLOWANCE = 1 << 16, /* bytes, besides those for each value */
    BYTES_PER_VALUE = 64,
    LONGEST_SHOWN = 24,
    LEAST_NUMBERED_COLUMNS = 16, /* fewer values may count up from 0 by chance */
};

typedef enum {
    ENCODING_UTF8,
    ENCODING_UTF16_LITTLE,
    ENCODING_UTF16_BIG,
} text_encoding;

typedef struct {
    frame_format format;
    frame_source *source;
    text_encoding encoding;
    bool after_return, has_begun;
    long number; /* of the line in hand */
    int room;
    char *line;
} text_frames;

/* ---- Lines ---- */

/* Word processors and spreadsheets put these where a program would put ASCII. */
static const struct {
    const char *utf8;
    int point;
    char plain;
} lookalikes[] = {
    {"\xE2\x88\x92", 0x2212, '-'}, {"\xE2\x80\x93", 0x2013, '-'}, {"\xC2\xA0", 0xA0, ' '},
    {"\xE2\x80\xAF", 0x202F, ' '}, {"\xEF\xBB\xBF", 0xFEFF, ' '}, {"\xE2\x80\x8B", 0x200B, ' '},
    {"\xE2\x80\x9C", 0x201C, '"'}, {"\xE2\x80\x9D", 0x201D, '"'},
};

static int next_wide_character(text_frames *self)
{
    const int first = source_byte(self->source), second = source_byte(self->source);
    if (first == EOF || second == EOF)
        return EOF;
    const int point =
        self->encoding == ENCODING_UTF16_BIG ? first << 8 | second : second << 8 | first;
    for (int l = 0; point > 0x7F && l < FLOE_COUNT(lookalikes); l++)
        if (lookalikes[l].point == point)
            return lookalikes[l].plain;
    return point > 0x7F ? '?' : point;
}

static int next_character(text_frames *self)
{
    if (self->encoding != ENCODING_UTF8)
        return next_wide_character(self);
    const int byte = source_byte(self->source);
    for (int l = 0; byte > 0x7F && l < FLOE_COUNT(lookalikes); l++)
        if ((unsigned char)lookalikes[l].utf8[0] == byte &&
            source_skips(self->source, lookalikes[l].utf8 + 1))
            return lookalikes[l].plain;
    return byte;
}

/* A spreadsheet writes such a cell for a value that it lacks, or that is too wide to show. */
static bool is_spreadsheet_error(const char *at)
{
    const size_t length = strcspn(at, ",;\t\"");
    const bool is_one_word = strcspn(at, " abcdefghijklmnopqrstuvwxyz") >= length;
    return is_one_word && (at[length] || strchr("!?", at[length - 1]) || strcmp(at, "#N/A") == 0);
}

/* The fence around a block of code, or the rule under a table's heading. */
static bool is_markdown_rule(const char *line)
{
    return strncmp(line, "```", 3) == 0 || (strstr(line, "---") && !line[strspn(line, "|-: ")]);
}

/* Reads a line, without its comment. */
static frame_outcome read_line(text_frames *self, floe_error *error)
{
    int character = next_character(self), used = 0;
    if (self->after_return && character == '\n')
        character = next_character(self);
    if (character == EOF)
        return FRAME_END;
    self->number++;
    for (; character != EOF && character != '\n' && character != '\r';
         character = next_character(self)) {
        if (!character || used == self->room) {
            if (character)
                floe_error_set(
                    error, FLOE_ERROR_DATA,
                    "line %ld is far too long for a frame of %d %s; give a frame to a line",
                    self->number, self->source->length, source_unit(self->source));
            else
                floe_error_set(error, FLOE_ERROR_DATA,
                               "line %ld is not text; give frames as text, CSV or .npy",
                               self->number);
            return FRAME_FAILED;
        }
        self->line[used++] = (char)character;
    }
    self->after_return = character == '\r';
    self->line[used] = '\0';
    char *start = self->line + strspn(self->line, " \t");
    /* After a number, % would be a percentage. */
    if (*start == '%' || strncmp(start, "sep=", 4) == 0 || is_markdown_rule(start))
        *start = '\0';
    char *hash = strchr(start, '#');
    if (hash && !is_spreadsheet_error(hash))
        *hash = '\0';
    char *slashes = strstr(start, "//");
    if (slashes)
        *slashes = '\0';
    return FRAME_READ;
}

/* ---- Words ---- */

static bool is_gap(char character)
{
    static const bool gaps[256] = {
        [' '] = true, ['\t'] = true, [','] = true, [';'] = true, ['"'] = true, ['\''] = true,
        ['['] = true, [']'] = true,  ['{'] = true, ['}'] = true, ['|'] = true, ['\x1A'] = true};
    return gaps[(unsigned char)character];
}

/* The next word from *at on, and its length, which is 0 at the end of the line. */
static int next_word(char **at)
{
    while (is_gap(**at))
        ++*at;
    int length = 0;
    while ((*at)[length] && !is_gap((*at)[length]))
        length++;
    return length;
}

/* Where quotes or other gaps part the values, a comma between two digits is a decimal comma. */
static void mend_decimal_commas(char *line)
{
    if (!strchr(line, ','))
        return;
    bool parted_otherwise = false;
    char *at = line;
    for (int length = next_word(&at); length && !parted_otherwise;) {
        const char *gap = at += length;
        length = next_word(&at);
        parted_otherwise = length && !memchr(gap, ',', (size_t)(at - gap));
    }
    bool quoted = false;
    for (at = line; *at; at++) {
        quoted ^= *at == '"';
        if (*at == ',' && (parted_otherwise || quoted) && at > line &&
            isdigit((unsigned char)at[-1]) && isdigit((unsigned char)at[1]))
            *at = '.';
    }
}

/* A plain decimal of up to 15 digits, as most LLRs are, many times faster than strtod. */
static bool parse_short(const char *word, int length, double *value)
{
    static const double powers[] = {1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    const char *end = word + length, *point = NULL;
    const bool negative = *word == '-';
    int64_t whole = 0;
    int digits = 0;
    for (word += negative; word < end; word++) {
        if (*word == '.' && !point)
            point = word;
        else if (*word >= '0' && *word <= '9' && ++digits < FLOE_COUNT(powers))
            whole = 10 * whole + (*word - '0');
        else
            return false;
    }
    *value = (double)(negative ? -whole : whole) / powers[point ? end - point - 1 : 0];
    return digits > 0;
}

/* Hexadecimal is no number here, since it would hide the sign of a hardware word. */
static bool parse_number(const char *word, int length, double *value)
{
    if (parse_short(word, length, value))
        return true;
    char *end = NULL;
    *value = strtod(word, &end);
    return end == word + length && !memchr(word, 'x', (size_t)length) &&
           !memchr(word, 'X', (size_t)length);
}

static bool is_run_of_bits(const char *word, int length)
{
    return (int)strspn(word, "01") >= length;
}

static bool parse_bit(const char *word, int length, double *value)
{
    *value = length == 4 && strncasecmp(word, "true", 4) == 0;
    return *value == 1 || (length == 5 && strncasecmp(word, "false", 5) == 0) ||
           (parse_number(word, length, value) && (*value == 0 || *value == 1));
}

/* ---- Frames ---- */

/* Of the words of a line, the first that is no value is kept, and all such are counted. */
typedef struct {
    int values, strays;
    const char *stray;
    int stray_length, stray_place;
    bool has_nan;
} line_reading;

static void add_value(const frame_source *source, double value, line_reading *found, float *values)
{
    if (found->values < source->length)
        values[found->values] = (float)value;
    found->values++;
}

static line_reading read_words(const frame_source *source, char *at, float *values)
{
    const bool of_bits = source->kind == FRAME_OF_BITS;
    line_reading found = {0};
    for (int length = 0; (length = next_word(&at)); at += length) {
        double value = 0;
        if (of_bits && is_run_of_bits(at, length)) {
            for (int i = 0; i < length; i++)
                add_value(source, at[i] - '0', &found, values);
        } else if (of_bits ? parse_bit(at, length, &value)
                           : parse_number(at, length, &value) && !isnan(value)) {
            add_value(source, value, &found, values);
        } else if (!found.strays++) {
            found.stray = at;
            found.stray_length = length;
            found.stray_place = found.values + 1;
            found.has_nan = isnan(value);
        }
    }
    return found;
}

/* The columns of a line with a name for each, or the numbers from 0 up that pandas gives them. */
static int heading_width(const frame_source *source, char *at)
{
    const bool has_commas = strchr(at, ',');
    int count = 0, names = 0, numbered = 0;
    for (int length = 0; (length = next_word(&at)); at += length, count++) {
        double value = 0;
        const bool is_value = parse_bit(at, length, &value) || parse_number(at, length, &value);
        names += !is_value && isalpha((unsigned char)*at);
        numbered += is_value && value == count;
    }
    if (count != source->length) /* words without commas are more likely a title */
        return names == count && has_commas && count > 1 ? count : 0;
    const bool is_pandas = numbered == count && has_commas && count >= LEAST_NUMBERED_COLUMNS;
    return count > 1 && (names == count || is_pandas) ? count : 0;
}

/* Names such as b0, b1, b10, b2 say that the columns are not in the order of the frame. */
static bool check_column_order(const text_frames *self, floe_error *error)
{
    const char *before = NULL, *early = NULL, *late = NULL;
    int stem = 0;
    char *at = self->line;
    for (int length = 0; (length = next_word(&at)); before = at, at += length) {
        const int letters = (int)strcspn(at, "0123456789");
        if (letters >= length ||
            (before && (letters != stem || memcmp(at, before, (size_t)stem) != 0)))
            return true;
        stem = letters;
        if (before && !late && strtol(at + stem, NULL, 10) < strtol(before + stem, NULL, 10)) {
            early = before;
            late = at;
        }
    }
    return !late ||
           FLOE_FAIL(error, FLOE_ERROR_DATA,
                     "line %ld has column %ld before column %ld, but a frame is read from "
                     "left to right; put the columns in order, or put # before this line "
                     "to read them as they stand",
                     self->number, strtol(early + stem, NULL, 10), strtol(late + stem, NULL, 10));
}

static bool check_heading(const text_frames *self, int width, floe_error *error)
{
    const frame_source *source = self->source;
    if (width != source->length)
        return FLOE_FAIL(error, FLOE_ERROR_DATA,
                         "line %ld names %d columns, and a frame of this design has %d %s; give a "
                         "column to each and no others, or put # before a title",
                         self->number, width, source->length, source_unit(source));
    return check_column_order(self, error);
}

static void refuse_stray(const text_frames *self, line_reading found, floe_error *error)
{
    const char *wanted = self->source->kind == FRAME_OF_BITS ? "a bit, 0 or 1" : "a decimal number";
    floe_error_set(error, FLOE_ERROR_DATA, "line %ld: value %d is '%.*s', %s%s%s", self->number,
                   found.stray_place, FLOE_MIN(found.stray_length, LONGEST_SHOWN), found.stray,
                   found.has_nan ? "a NaN, " : "", "which is not ", wanted);
    if (error && !found.values && !found.has_nan && *found.stray != '#')
        floe_error_set(error, FLOE_ERROR_DATA, "%s; a comment begins with #", error->message);
}

static void refuse_length(const text_frames *self, int count, floe_error *error)
{
    const frame_source *source = self->source;
    const bool has_bits =
        source->kind == FRAME_OF_LLRS && (int)strspn(self->line, "01") == source->length;
    if (has_bits)
        floe_error_set(error, FLOE_ERROR_DATA,
                       "line %ld has bits, not LLRs; write a positive number for each 0 and a "
                       "negative one for each 1",
                       self->number);
    else
        floe_error_set(
            error, FLOE_ERROR_DATA,
            "line %ld has %d value%s, and a frame of this design has %d %s; give a frame to a line",
            self->number, count, count == 1 ? "" : "s", source->length, source_unit(source));
}

static frame_outcome next(frame_format *format, float *values, floe_error *error)
{
    text_frames *self = (text_frames *)format;
    for (;;) {
        const frame_outcome outcome = read_line(self, error);
        if (outcome != FRAME_READ)
            return outcome;
        mend_decimal_commas(self->line);
        const line_reading found = read_words(self->source, self->line, values);
        if (!found.values && !found.strays)
            continue;
        const bool is_first = !self->has_begun;
        self->has_begun = true;
        const int width = is_first ? heading_width(self->source, self->line) : 0;
        if (width) {
            if (!check_heading(self, width, error))
                return FRAME_FAILED;
            format->heading = self->number;
            continue;
        }
        if (found.strays)
            refuse_stray(self, found, error);
        else if (found.values != self->source->length)
            refuse_length(self, found.values, error);
        else
            return FRAME_READ;
        return FRAME_FAILED;
    }
}

static void destroy(frame_format *format)
{
    free(((text_frames *)format)->line);
    free(format);
}

frame_format *text_frames_create(frame_source *source)
{
    text_frames *self = FLOE_NEW(text_frames, 1);
    *self = (text_frames){
        {next, destroy}, source, .room = LINE_ALLOWANCE + BYTES_PER_VALUE * source->length};
    self->line = FLOE_NEW(char, self->room + 1);
    if (source_skips(source, "\xFF\xFE"))
        self->encoding = ENCODING_UTF16_LITTLE;
    else if (source_skips(source, "\xFE\xFF"))
        self->encoding = ENCODING_UTF16_BIG;
    return &self->format;
}
