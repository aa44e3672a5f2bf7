/* What hardware designers write: vectors of bits, aggregates with addresses, and ROM tables. */
#include <string.h>

#include "base/memory.h"
#include "store/formats/arrays/source.h"

enum {
    FEWEST_WORDS = 4,       /* of a ROM with no default */
    NARROWEST_UNNAMED = 16, /* a narrower vector is a design only by its name */
    MOST_ROMS = 32,
    LONGEST_DECLARATION = 64, /* in tokens */
};

/* The ranges of a declaration, such as [15:0] and (0 to N - 1). */
typedef struct {
    int count;
    bool falls, follows_name; /* of the outermost range; the latter marks an unpacked array */
    int size;                 /* 0 unless its bounds are numbers */
} declared_ranges;

static const token *first_mention(const source_code *code, const token *name)
{
    const token *at = code->tokens.items;
    while (at->length != name->length || strncmp(at->start, name->start, (size_t)at->length) != 0)
        at++;
    return at;
}

static bool take_range(const source_code *code, const token *open, declared_ranges *found)
{
    const token *end = source_skip(code, open) - 1;
    const token *mark = open + 1;
    while (mark < end && mark->kind != TOKEN_COLON && !token_is(mark, "to downto"))
        mark++;
    const bool is_size = mark >= end && code->language == LANGUAGE_VERILOG;
    if (mark >= end && !is_size)
        return false;
    const bool is_plain = end == open + 4 && token_is_count(open + 1) && token_is_count(open + 3);
    found->size = is_plain ? abs((int)(open[1].value - open[3].value)) + 1 : 0;
    found->falls = mark->kind != TOKEN_COLON ? token_is(mark, "downto")
                   : is_plain                ? open[1].value > open[3].value
                                             : !(mark == open + 2 && token_is_count(open + 1));
    return true;
}

static declared_ranges ranges_of(const source_code *code, const token *name, bool follows_types)
{
    declared_ranges found = {0};
    name = first_mention(code, name);
    const token *first = source_statement_start(code, name);
    const token *end = source_statement_end(code, name);
    for (const token *at = first; at < end && at - first < LONGEST_DECLARATION;
         at = source_skip(code, at)) {
        declared_ranges range = {.count = found.count + 1, .follows_name = at > name};
        if (at->kind != TOKEN_OPEN || *at->start == '{' || !take_range(code, at, &range))
            continue;
        if (!found.count || (range.follows_name && !found.follows_name))
            found = range;
        found.count = range.count;
    }
    const token *type = code->language == LANGUAGE_VHDL ? end - 1 : name - (name > first);
    return !found.count && follows_types && type->kind == TOKEN_WORD ? ranges_of(code, type, false)
                                                                     : found;
}

bool hdl_counts_down(const source_code *code, const token *name)
{
    return code->language >= LANGUAGE_VERILOG && ranges_of(code, name, true).falls;
}

static number_array *add_named(const token *name, file_arrays *file)
{
    char *text = floe_sprintf("%.*s", name->length, name->start);
    number_array *array = arrays_add(file, text);
    free(text);
    return array;
}

/* The bits of one literal, or of several that are joined; 0 for anything else. */
static int vector_width(const source_code *code, const assignment *statement)
{
    const token *value = statement->value;
    const bool is_joined = *value->start == '{' && code->language != LANGUAGE_VHDL;
    int width = 0;
    for (const token *at = value + is_joined; at < statement->end - is_joined; at++) {
        if (token_is(at, "&") && code->language == LANGUAGE_VHDL)
            continue;
        if (at->kind != TOKEN_NUMBER || !at->width || width > FLOE_MAX_LENGTH ||
            (at->radix == 10 && (is_joined || at->width > 64)))
            return 0;
        width += at->width;
    }
    return width;
}

static bool is_zero(const assignment *statement)
{
    for (const token *at = statement->value; at < statement->end; at++)
        if (at->radix && (int)strspn(at->start, "0_") < at->length)
            return false;
    return true;
}

/* The most significant bit first. */
static void add_bits(const token *literal, number_array *array, file_arrays *file)
{
    const int step = __builtin_ctz((unsigned)literal->radix);
    bool *bits = FLOE_NEW(bool, literal->width + 64);
    for (int b = 0; literal->radix == 10 && b < 64; b++)
        bits[b] = token_word(literal) >> b & 1;
    for (int d = literal->length - 1, b = 0; literal->radix != 10 && d >= 0 && b < literal->width;
         d--)
        for (int s = 0; literal->start[d] != '_' && s < step; s++)
            bits[b++] = digit_value(literal->start[d]) >> s & 1;
    for (int b = literal->width - 1; b >= 0; b--)
        arrays_add_number(file, array, (entry){bits[b], literal->line});
    free(bits);
}

static bool take_vector(const source_code *code, const assignment *statement, file_arrays *file)
{
    const int width = vector_width(code, statement);
    const bool is_named = role_between(statement->name, statement->name + 1);
    const bool is_register = *statement->sign->start == '<' || statement->value->radix == 10;
    if (width < (is_named && !is_register ? 2 : NARROWEST_UNNAMED) ||
        (!is_named && width & (width - 1)) || (is_zero(statement) && !file->has_directive))
        return false;
    const declared_ranges ranges = ranges_of(code, statement->name, true);
    if (*statement->value->start == '{' && (ranges.count > 1 || ranges.follows_name))
        return false;
    number_array *array = add_named(statement->name, file);
    if (!array)
        return true;
    array->spelling = SPELLED_AS_BITS;
    array->word_bits = width;
    array->packing = (ranges.count ? ranges.falls : code->language != LANGUAGE_VHDL)
                         ? READ_PACKING_LSB
                         : READ_PACKING_MSB;
    for (const token *at = statement->value; at < statement->end; at++)
        if (at->radix)
            add_bits(at, array, file);
    return true;
}

/* Each entry's `row` is its address. */
typedef struct {
    const token *name, *end;
    number_array words;
    const token *otherwise; /* the value at all other addresses, or NULL */
} rom_table;

/* From choices such as "3, 5", "3 | 5 to 7" and "others". */
static void store_word(rom_table *rom, const token *choice, const token *end, const token *value)
{
    for (; choice < end; choice++) {
        if (token_is(choice, "others default"))
            rom->otherwise = value;
        if (!token_is_count(choice))
            continue;
        const token *last =
            choice + (token_is(choice + 1, "to downto") && token_is_count(choice + 2) ? 2 : 0);
        for (int address = (int)FLOE_MIN(choice->value, last->value);
             address <= FLOE_MAX(choice->value, last->value) && rom->words.count <= FLOE_MAX_LENGTH;
             address++)
            number_array_add(&rom->words,
                             (entry){value->value, value->line, address, token_word(value)});
        rom->words.word_bits = value->width;
        rom->words.in_hex |= value->radix && value->radix != 10;
        choice = last;
    }
}

static int compare_addresses(const void *left, const void *right)
{
    const entry *a = left;
    const entry *b = right;
    return a->row != b->row ? a->row - b->row : a->line - b->line;
}

/* A default completes a mask up to its declared size, or else up to a power of two. */
static int filled_size(const rom_table *rom, int declared)
{
    const number_array *words = &rom->words;
    for (int w = 0; w < words->count; w++)
        if (words->entries[w].value > 1)
            return 0;
    int size = FLOE_MAX(declared, 2);
    while (size <= words->entries[words->count - 1].row && size <= FLOE_MAX_LENGTH)
        size *= 2;
    return rom->otherwise && size <= FLOE_MAX_LENGTH ? size : 0;
}

static void add_rom(const source_code *code, rom_table *rom, file_arrays *file)
{
    number_array *words = &rom->words;
    const bool is_named = role_between(rom->name, rom->name + 1);
    number_array *array = words->count >= (rom->otherwise && is_named ? 1 : FEWEST_WORDS)
                              ? add_named(rom->name, file)
                              : NULL;
    if (array) {
        qsort(words->entries, (size_t)words->count, sizeof(entry), compare_addresses);
        array->word_bits = words->word_bits;
        array->in_hex = words->in_hex;
        array->statement_end = (int)(rom->end - code->tokens.items);
        const int size = filled_size(rom, ranges_of(code, rom->name, true).size);
        int address = !size && words->entries->row == 1;
        for (int w = 0; (w < words->count || address < size) && !array->fault; address++) {
            entry word = words->entries[FLOE_MIN(w, words->count - 1)];
            if (w < words->count && word.row == address)
                w++;
            else if (size && (w == words->count || word.row > address))
                word = (entry){rom->otherwise->value, rom->otherwise->line};
            else
                array->fault = floe_sprintf("line %d: '%s' has %s value for address %d", word.line,
                                            array->name, word.row < address ? "a second" : "no",
                                            FLOE_MIN(word.row, address));
            word.row = 0;
            arrays_add_number(file, array, word);
        }
    }
    number_array_release(words);
}

/* (3 | 5 to 7 => '1', others => '0'), '{3: 1, default: 0} and {[3] = 1}. */
static bool take_aggregate(const source_code *code, const assignment *statement, file_arrays *file)
{
    if (statement->value->kind != TOKEN_OPEN || code->language < LANGUAGE_VERILOG)
        return false;
    rom_table rom = {.name = statement->name, .end = statement->end};
    const token *choice = statement->value + 1;
    for (const token *at = choice; at < statement->end - 1; at = source_skip(code, at)) {
        choice = at->separator ? at : choice;
        if (token_is(at, "=> :") && at[1].kind == TOKEN_NUMBER)
            store_word(&rom, choice, at, at + 1);
    }
    const bool has_addresses = rom.words.count > 0;
    add_rom(code, &rom, file);
    return has_addresses;
}

bool hdl_take_literal(const source_code *code, const assignment *statement, file_arrays *file)
{
    return take_vector(code, statement, file) || take_aggregate(code, statement, file);
}

/* The first choice of the case item that `name` is assigned in, or NULL; and where they end. */
static const token *case_choices(const source_code *code, const token *name, const token **end)
{
    const token *tokens = code->tokens.items;
    const token *at = name - (name > tokens && token_is(name - 1, "begin"));
    if (at - tokens < 2 || !token_is(--at, ": =>"))
        return NULL;
    *end = at--;
    while (at > tokens && at->separator != ';' &&
           (at[-1].kind == TOKEN_NUMBER || token_is(at - 1, "| to downto")))
        at--;
    return at;
}

static void take_word(const source_code *code, const assignment *statement, rom_table *rom)
{
    const token *value = statement->value;
    const token *end = NULL;
    const token *choice = case_choices(code, statement->name, &end);
    const int before = rom->words.count;
    if (token_is(value + 1, "when") && !value[1].separator) {
        for (; value->kind == TOKEN_NUMBER && token_is(value + 1, "when"); value = end) {
            for (end = value + 2; end->kind != TOKEN_END && !end->separator;)
                if (token_is(end++, "else"))
                    break;
            store_word(rom, value + 2, end, value);
        }
    } else if (value + 1 == statement->end && statement->subscript) {
        if (statement->subscript[2].kind == TOKEN_CLOSE)
            store_word(rom, statement->subscript + 1, statement->subscript + 2, value);
    } else if (value + 1 == statement->end && choice) {
        store_word(rom, choice, end, value);
    }
    if (rom->words.count > before || rom->otherwise == value)
        rom->end = statement->end;
}

void hdl_find_roms(const source_code *code, file_arrays *file)
{
    rom_table roms[MOST_ROMS + 1] = {{0}};
    int count = 0;
    for (const token *at = code->tokens.items; at->kind != TOKEN_END; at++) {
        assignment statement;
        if (at->kind != TOKEN_EQUALS || at[1].kind != TOKEN_NUMBER ||
            !source_assignment(code, at, &statement) || names_an_array(statement.name, file))
            continue;
        const token *name = roms[count].name = statement.name;
        rom_table *rom = roms;
        while (rom->name->length != name->length ||
               strncmp(rom->name->start, name->start, (size_t)name->length) != 0)
            rom++;
        if (rom < roms + MOST_ROMS)
            take_word(code, &statement, rom);
        count += rom == roms + count && rom->end;
    }
    for (int r = 0; r < count; r++)
        add_rom(code, &roms[r], file);
}
