#include "store/formats/arrays/arrays.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"

/* ---- Labels ---- */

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

/* ---- Arrays ---- */

void number_array_add(number_array *list, entry number)
{
    if (list->count == list->capacity) {
        list->capacity = 2 * list->capacity + 16;
        list->entries = FLOE_RESIZE(entry, list->entries, list->capacity);
    }
    list->entries[list->count++] = number;
}

void number_array_release(number_array *list)
{
    free(list->name);
    free(list->heading);
    free(list->fault);
    free(list->entries);
    *list = (number_array){0};
}

number_array *arrays_add(file_arrays *file, const char *name)
{
    if (file->count == MOST_ARRAYS) {
        file->overflowed = true;
        return NULL;
    }
    number_array *list = FLOE_NEW(number_array, 1);
    list->name = floe_sprintf("%.60s", name);
    list->number = file->count ? file->items[file->count - 1]->number + 1 : 1;
    list->role = label_role_of(list->name);
    file->items[file->count++] = list;
    return list;
}

bool arrays_add_number(file_arrays *file, number_array *list, entry number)
{
    if (!list || file->number_count == READ_MAX_NUMBERS) {
        file->overflowed = true;
        return false;
    }
    file->number_count++;
    number_array_add(list, number);
    return true;
}

void options_fill(read_options *options, const read_options *under)
{
    options->length = options->length ? options->length : under->length;
    options->base = options->base ? options->base : under->base;
    options->order = options->order ? options->order : under->order;
    options->packing = options->packing ? options->packing : under->packing;
    options->as = options->as ? options->as : under->as;
    if (!options->best && options->as == under->as)
        options->best = under->best;
    if (!options->has_precoder) {
        options->has_precoder = under->has_precoder;
        options->precoder = under->precoder;
    }
    if (!*options->field)
        memcpy(options->field, under->field, sizeof options->field);
}

void arrays_inherit(file_arrays *file, const file_arrays *outer)
{
    options_fill(&file->stated, &outer->stated);
    if (!file->stated.dimension)
        file->stated.dimension = outer->stated.dimension;
    file->says_explicit |= outer->says_explicit;
    if (!*file->unread_precoder)
        memcpy(file->unread_precoder, outer->unread_precoder, sizeof file->unread_precoder);
}

void arrays_release(file_arrays *file)
{
    for (int l = 0; l < file->count; l++) {
        number_array_release(file->items[l]);
        free(file->items[l]);
    }
    for (int e = 0; e < file->expression_count; e++)
        free(file->expressions[e].terms);
    free(file->expressions);
}

/* ---- What a file says of its design in keys, titles and comments: N, K, the base, a CRC ---- */

enum {
    LONGEST_PROSE = 240 /* of a line; the rest is not looked at */
};

/* -1 for anything but a small whole number. */
static int whole_value(const char *text)
{
    char *end = NULL;
    const double value = strtod(text, &end);
    if (word_is_among(text, (int)strlen(text), "true false"))
        return tolower((unsigned char)*text) == 't';
    return end != text && value >= 0 && value < 1e9 && value == floor(value) ? (int)value : -1;
}

/* Whether the name is `symbol`, alone or as in POLAR_N and code.N. */
static bool is_symbol(const char *name, char symbol)
{
    const size_t length = strlen(name);
    return length && name[length - 1] == symbol && (length == 1 || strchr("_. ", name[length - 2]));
}

static bool is_key(const char *name, const char *keys)
{
    return word_is_among(name, (int)strlen(name), keys);
}

/* The first statement holds, since later ones tend to be about something else. */
static bool state(int *fact, int value)
{
    if (!*fact && value > 0)
        *fact = value;
    return true;
}

/* ecclab writes the coefficients from the highest power down, without the leading 1. */
static bool note_ecclab_crc(file_arrays *file, const char *bits)
{
    const size_t degree = strlen(bits);
    if (!degree || degree > 62 || strspn(bits, "01") != degree || bits[degree - 1] != '1')
        return false;
    file->stated.has_precoder = true;
    file->stated.precoder = (floe_precoder){
        .kind = FLOE_PRECODER_CRC, .polynomial = (uint64_t)1 << degree | strtoull(bits, NULL, 2)};
    return true;
}

static bool note_precoder(file_arrays *file, const char *name, const char *value)
{
    if (is_key(name, "ca_polar_crc") && note_ecclab_crc(file, value))
        return true;
    floe_precoder precoder;
    if (is_key(name, "precoder") && floe_precoder_parse(value, &precoder, NULL)) {
        file->says_explicit = precoder.kind == FLOE_PRECODER_EXPLICIT;
        if (file->says_explicit)
            return true;
        file->stated.has_precoder = true;
        file->stated.precoder = precoder;
        return true;
    }
    if (!label_has(name, "precoder crc pac conv convolution dynamic"))
        return false;
    if (*value && !file->has_directive && !is_key(value, "0 false none null"))
        snprintf(file->unread_precoder, sizeof file->unread_precoder, "%s", name);
    return true;
}

code_parameter parameter_of_key(const char *name, const char *value)
{
    if (label_has(name, "precoder crc pac conv convolution dynamic"))
        return PARAMETER_OTHER;
    /* A small n is log2 N as often as N. */
    if (is_symbol(name, 'N') || (strcmp(name, "n") == 0 && whole_value(value) > FLOE_MAX_LEVELS) ||
        is_key(name, "block_length blocklength code_length codelength"))
        return PARAMETER_LENGTH;
    return is_symbol(name, 'K') || is_key(name, "k dimension") ? PARAMETER_DIMENSION
                                                               : PARAMETER_OTHER;
}

bool arrays_note_fact(file_arrays *file, const char *name, const char *value)
{
    read_options *stated = &file->stated;
    const int number = whole_value(value);
    if (note_precoder(file, name, value))
        return true;
    const code_parameter size = parameter_of_key(name, value);
    if (size)
        return state(size == PARAMETER_LENGTH ? &stated->length : &stated->dimension, number);
    if (is_key(name, "base index_base indexbase") && (number == 0 || number == 1)) {
        stated->base = number ? READ_BASE_1 : READ_BASE_0;
        return true;
    }
    if (is_key(name, "bit_reversed bitreversed bit-reversed") && (number == 0 || number == 1)) {
        stated->order = number ? READ_ORDER_REVERSED : READ_ORDER_NATURAL;
        return true;
    }
    return is_key(name, "name note title comment date seed");
}

/* The words after "floe:" are read options without their dashes: N=8 as=info base=0. */
static void note_directive(file_arrays *file, char *words)
{
    file->has_directive = true;
    file->stated = (read_options){0};
    file->prose_role = ROLE_UNKNOWN;
    while (words) {
        char *value = strsep(&words, " \t");
        const char *name = strsep(&value, "=");
        file->is_precoded |= strcmp(name, DIRECTIVE_PRECODED) == 0;
        file->is_matched |= strcmp(name, DIRECTIVE_MATCHED) == 0;
        read_options_set(&file->stated, name, value ? value : "", NULL);
    }
}

/* The number in "N = 128" at `at`, or 0. */
static int assigned_number(const char *line, const char *at)
{
    if (at > line && (isalnum((unsigned char)at[-1]) || strchr("_-/*+", at[-1])))
        return 0;
    const char *sign = at + 1 + strspn(at + 1, " ");
    if (*sign != '=' && *sign != ':')
        return 0;
    char *end = NULL;
    const long number = strtol(sign + 1, &end, 10);
    const bool goes_on =
        *end == '^' || *end == '*' || (*end == '.' && isdigit((unsigned char)end[1]));
    return number > 0 && number < 1000000000 && !goes_on ? (int)number : 0;
}

/* "(128,64)" */
static void note_code_size(file_arrays *file, const char *open)
{
    char *end = NULL;
    const long length = strtol(open + 1, &end, 10);
    const long dimension = *end == ',' ? strtol(end + 1, &end, 10) : 0;
    if (*end == ')' && dimension > 0 && dimension <= length && length <= FLOE_MAX_LENGTH &&
        floe_check_length((int)length, NULL)) {
        state(&file->stated.length, (int)length);
        state(&file->stated.dimension, (int)dimension);
    }
}

static bool says_base(const char *line, const char *digit, const char *word)
{
    static const char *const endings[] = {"-based", " based", "-indexed"};
    for (int e = 0; e < FLOE_COUNT(endings); e++) {
        const char *ending = strcasestr(line, endings[e]);
        const char *start = ending;
        while (start && start > line && isalnum((unsigned char)start[-1]))
            start--;
        if (start && (word_is_among(start, (int)(ending - start), digit) ||
                      word_is_among(start, (int)(ending - start), word)))
            return true;
    }
    return false;
}

static void note_sentence(file_arrays *file, const char *line)
{
    for (const char *at = line; *at; at++) {
        if (*at == 'N')
            state(&file->stated.length, assigned_number(line, at));
        else if (*at == 'K')
            state(&file->stated.dimension, assigned_number(line, at));
        else if (*at == '(')
            note_code_size(file, at);
    }
    const bool from_zero = says_base(line, "0", "zero");
    if (!file->stated.base && from_zero != says_base(line, "1", "one"))
        file->stated.base = from_zero ? READ_BASE_0 : READ_BASE_1;
    const label_role role = label_role_of(line);
    if (role == ROLE_INFO || role == ROLE_FROZEN)
        file->prose_role = !file->prose_role || file->prose_role == role ? role : ROLE_DESIGN;
}

void arrays_note_prose(file_arrays *file, const char *text)
{
    static const char mark[] = "floe:";
    while (*text && !file->has_directive) {
        text += strspn(text, " \t\n*");
        const size_t length = strcspn(text, "\n");
        char line[LONGEST_PROSE + 1] = "";
        memcpy(line, text, FLOE_MIN(length, LONGEST_PROSE));
        if (strncmp(line, mark, strlen(mark)) == 0)
            note_directive(file, line + strlen(mark));
        else
            note_sentence(file, line);
        text += length;
    }
}
