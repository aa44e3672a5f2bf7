/* JSON of any shape. A bare array of numbers is left to free_text.c, which forgives more. */
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "store/formats/arrays/values.h"
#include "store/formats/format.h"
#include "store/formats/meaning/choice.h"

#define BLANKS " \t\n"

/* Jansson keeps no lines, so those of the numbers are found apart, in the order of the text. */
typedef struct {
    int *lines;
    int count, capacity;
} line_table;

typedef struct {
    const read_input *input;
    line_table numbers;
    int next; /* the number that the walk will meet next */
    int design_number;
} walk;

static void note_number(line_table *table, int line)
{
    if (table->count == table->capacity) {
        table->capacity = 2 * table->capacity + 64;
        table->lines = FLOE_RESIZE(int, table->lines, table->capacity);
    }
    table->lines[table->count++] = line;
}

/* What Python writes and people type, though it is not JSON, is mended in place. */
static void forgive(char *at)
{
    static const char *const mends[][2] = {{"NaN", "\"\" "}, {"Infinity", "1.7e+308"}};
    for (int m = 0; m < FLOE_COUNT(mends); m++)
        if (*at == *mends[m][0] && strncmp(at, mends[m][0], strlen(mends[m][0])) == 0)
            memcpy(at, mends[m][1],
                   strlen(mends[m][0])); /* NOLINT(bugprone-not-null-terminated-result) */
    const char next = *at == ',' ? at[1 + strspn(at + 1, BLANKS)] : 0;
    if (next == ']' || next == '}')
        *at = ' ';
}

/* It also refuses what is past the limits, before Jansson builds it. */
static bool scan_lines(char *text, line_table *table, floe_error *error)
{
    int line = 1;
    int depth = 0;
    int values = 0;
    for (char *at = text; *at; at++) {
        forgive(at);
        line += *at == '\n';
        values += *at == ',' || *at == '[' || *at == '{';
        depth += (*at == '[' || *at == '{') - (*at == ']' || *at == '}');
        if (depth > READ_MAX_DEPTH)
            return FLOE_FAIL(error, FLOE_ERROR_DATA, "line %d nests brackets over %d deep", line,
                             READ_MAX_DEPTH);
        if (values > READ_MAX_NUMBERS)
            return FLOE_FAIL(error, FLOE_ERROR_DATA, "it holds over %d values; split it",
                             READ_MAX_NUMBERS);
        if (*at == '"') {
            while (at[1] && *++at != '"')
                at += *at == '\\' && at[1];
        } else if (isdigit((unsigned char)*at)) {
            note_number(table, line);
            at += strspn(at + 1, "0123456789.eE+-");
        }
    }
    return true;
}

static int count_numbers(json_t *value)
{
    int count = json_is_number(value);
    for (size_t i = 0; i < json_array_size(value); i++)
        count += count_numbers(json_array_get(value, i));
    for (void *member = json_object_iter(value); member;
         member = json_object_iter_next(value, member))
        count += count_numbers(json_object_iter_value(member));
    return count;
}

static int line_of_next(const walk *state)
{
    return state->next < state->numbers.count ? state->numbers.lines[state->next] : 0;
}

/* NaN for what is no number, which is refused if the list turns out to be the design. */
static entry take_entry(walk *state, json_t *value, int row)
{
    entry number = {NAN, line_of_next(state), row};
    const char *text = json_string_value(value);
    char *end = NULL;
    if (json_is_number(value))
        number.value = json_number_value(value);
    else if (json_is_boolean(value))
        number.value = json_is_true(value);
    else if (text && *text && (number.value = strtod(text, &end), *end))
        number.value = NAN;
    state->next += count_numbers(value);
    return number;
}

static void take_array(walk *state, json_t *array, const char *key, file_arrays *file)
{
    number_array *list = arrays_add(file, key);
    for (size_t i = 0; list && i < json_array_size(array); i++) {
        json_t *item = json_array_get(array, i);
        list->is_matrix = true;
        if (!json_is_array(item))
            arrays_add_number(file, list, take_entry(state, item, 0));
        for (size_t j = 0; j < json_array_size(item); j++)
            arrays_add_number(file, list, take_entry(state, json_array_get(item, j), (int)i));
    }
    if (list && !list->count)
        list->fault = floe_sprintf("\"%s\" is empty", list->name);
    else if (label_has(key, "precoder crc pac conv convolution dynamic"))
        arrays_note_fact(file, key, "a list");
}

/* Objects with the same keys are the rows of a table. */
static void take_table(walk *state, json_t *array, const char *key, file_arrays *file)
{
    number_array *list = arrays_add(file, key);
    if (!list)
        return;
    char heading[1024] = "";
    for (size_t i = 0; i < json_array_size(array); i++) {
        char keys[sizeof heading] = "";
        const char *column = NULL;
        json_t *value = NULL;
        json_object_foreach(json_array_get(array, i), column, value)
        {
            const size_t used = strlen(keys);
            snprintf(keys + used, sizeof keys - used, "%s\t", column);
            arrays_add_number(file, list, take_entry(state, value, (int)i));
        }
        if (!i)
            memcpy(heading, keys, sizeof heading);
        else if (strcmp(keys, heading) != 0 && !list->fault)
            list->fault =
                floe_sprintf("entry %zu of its table has other keys than the first", i + 1);
    }
    list->heading = floe_strdup(heading);
    list->is_matrix = true;
    if (!list->count && !list->fault)
        list->fault = floe_strdup("its table is empty");
    if (label_has(key, "dynamic"))
        arrays_note_fact(file, key, "a table");
}

static int index_in(const char *key)
{
    const size_t digits = strspn(key, "0123456789");
    return digits && digits <= 6 && !key[digits] ? (int)strtol(key, NULL, 10) : -1;
}

/* {"28": [27], ...}. Whatever is no index becomes -1, and is refused as one. */
static void take_expressions(walk *state, json_t *object, file_arrays *file)
{
    file->expressions = FLOE_RESIZE(file_expression, file->expressions,
                                    (size_t)file->expression_count + json_object_size(object));
    const char *key = NULL;
    json_t *terms = NULL;
    json_object_foreach(object, key, terms)
    {
        const int count = (int)json_array_size(terms);
        file_expression *sum = &file->expressions[file->expression_count];
        if (json_is_array(terms) && !count)
            continue;
        *sum = (file_expression){count ? index_in(key) : -1, count, FLOE_NEW(int, count)};
        file->expression_count++;
        for (int t = 0; t < count; t++) {
            const double term = take_entry(state, json_array_get(terms, (size_t)t), 0).value;
            sum->terms[t] = is_index(term) ? (int)term : -1;
        }
    }
}

/* {"0": 0.9, "1": 0.7, ...} is a table of two columns. */
static void take_numbered(walk *state, json_t *object, const char *name, file_arrays *file)
{
    number_array *list = arrays_add(file, name);
    const char *key = NULL;
    json_t *value = NULL;
    int row = 0;
    json_object_foreach(object, key, value)
    {
        arrays_add_number(file, list, (entry){index_in(key), line_of_next(state), row});
        arrays_add_number(file, list, take_entry(state, value, row++));
    }
}

static void take_scalar(walk *state, json_t *value, const char *key, file_arrays *file)
{
    const char *text = json_string_value(value);
    char number[32] = "";
    if (json_is_number(value) || json_is_boolean(value))
        snprintf(number, sizeof number, "%.17g", take_entry(state, value, 0).value);
    if (!arrays_note_fact(file, key, text ? text : number) && text &&
        (label_role_of(key) || strcasecmp(key, file->given->field) == 0))
        free_text_find_in_string(text, key, 1, file);
}

static bool holds_arrays(json_t *object)
{
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(object, key, value)
    {
        const char *text = json_string_value(value);
        if (json_is_array(value) ||
            (text && (label_has(key, "mask profile") || cell_holds_set(key, text))))
            return true;
    }
    return false;
}

static bool is_design_list(json_t *value)
{
    return holds_arrays(json_array_get(value, 0));
}

static void take_value(walk *state, json_t *value, const char *key, file_arrays *file)
{
    void *first = json_object_iter(value);
    const bool is_numbered = first && index_in(json_object_iter_key(first)) >= 0;
    if (file->overflowed || is_design_list(value)) {
        state->next += count_numbers(value);
    } else if (is_numbered && label_has(key, "dynamic expressions constraints")) {
        take_expressions(state, value, file);
    } else if (is_numbered && !json_is_array(json_object_iter_value(first))) {
        take_numbered(state, value, key, file);
    } else if (json_is_object(value)) {
        if (first && label_has(key, "precoder crc pac dynamic"))
            arrays_note_fact(file, key, "an object");
        for (void *member = first; member; member = json_object_iter_next(value, member))
            take_value(state, json_object_iter_value(member), json_object_iter_key(member), file);
    } else if (json_is_object(json_array_get(value, 0))) {
        take_table(state, value, key, file);
    } else if (json_is_array(value)) {
        take_array(state, value, key, file);
    } else {
        take_scalar(state, value, key, file);
    }
}

static bool read_value(walk *state, json_t *value, const file_arrays *outer, floe_error *error);

/* Each object of the array is a design, under what the enclosing object states. */
static bool read_designs(walk *state, json_t *array, const file_arrays *outer, floe_error *error)
{
    const read_input *input = state->input;
    const int only = input->options->row;
    if (!check_row(input->options, (int)json_array_size(array), error))
        return false;
    read_options options = *input->options;
    options.row = 0;
    read_input inner = *input;
    inner.options = &options;
    state->input = &inner;
    bool ok = true;
    for (int i = 0; ok && i < (int)json_array_size(array); i++) {
        json_t *item = json_array_get(array, (size_t)i);
        const int after = state->next + count_numbers(item);
        state->design_number = json_array_size(array) > 1 ? i + 1 : 0;
        ok = (only && only != i + 1) || read_value(state, item, outer, error);
        if (!ok)
            floe_error_prefix(error, "design %d", i + 1);
        state->next = after;
    }
    state->input = input;
    for (int c = 0; c < input->result->candidate_count; c++)
        input->result->candidates[c].options.row = only;
    return ok;
}

/* An array of designs in an object that has none of its own. It moves the walk to its start. */
static json_t *inner_designs(walk *state, json_t *value, const file_arrays *file, int start)
{
    for (int l = 0; l < file->count; l++)
        if (file->items[l]->role)
            return NULL;
    state->next = start;
    for (void *member = json_object_iter(value); member;
         member = json_object_iter_next(value, member)) {
        if (is_design_list(json_object_iter_value(member)))
            return json_object_iter_value(member);
        state->next += count_numbers(json_object_iter_value(member));
    }
    return NULL;
}

static bool read_value(walk *state, json_t *value, const file_arrays *outer, floe_error *error)
{
    const read_input *input = state->input;
    if (floe_json_recognises(value))
        return check_row(input->options, 1, error) && floe_json_read(input, value, error);
    if (is_design_list(value))
        return read_designs(state, value, outer, error);
    file_arrays file = {
        .given = input->options, .result = input->result, .design_number = state->design_number};
    const int start = state->next;
    take_value(state, value, "", &file);
    if (outer)
        arrays_inherit(&file, outer);
    json_t *designs = inner_designs(state, value, &file, start);
    const bool ok =
        designs ? read_designs(state, designs, &file, error) : choose_designs(&file, error);
    arrays_release(&file);
    return ok;
}

static bool recognises(const read_input *input)
{
    const char *at = input->text + strspn(input->text, BLANKS "[");
    return *at == '{' && at[1 + strspn(at + 1, BLANKS)] == '"';
}

static bool read_json(const read_input *input, floe_error *error)
{
    walk state = {.input = input};
    json_t *root = NULL;
    json_error_t fault;
    char *text = floe_strdup(input->text);
    if (scan_lines(text, &state.numbers, error) &&
        !(root = json_loads(text, JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, &fault)))
        floe_error_set(error, FLOE_ERROR_DATA, "line %d is not JSON: %s", fault.line, fault.text);
    const bool ok = root && read_value(&state, root, NULL, error);
    json_decref(root);
    free(text);
    free(state.numbers.lines);
    return ok;
}

const format_reader json_reader = {FROM_TEXT, recognises, read_json};
