/* Text with no set form: bare numbers, tables, keys with values, and what consoles print. */
#include <ctype.h>
#include <string.h>

#include "base/memory.h"
#include "store/formats/arrays/values.h"
#include "store/formats/format.h"

enum {
    LONGEST_LABEL = 2000,
};

typedef struct {
    file_arrays *file;
    const char *default_name;
    cell_run run;       /* the list that the next line of numbers would continue */
    const token *stray; /* words after its numbers: a footer, unless more numbers follow */
} collector;

typedef struct {
    const token *first, *end;
    int words, values, signs;
    const token *tail; /* the token after its last word */
} line_survey;

static bool is_sign(const token *at)
{
    return at->kind == TOKEN_EQUALS || at->kind == TOKEN_COLON;
}

static line_survey survey_line(const token *first)
{
    line_survey line = {.first = first, .end = first, .tail = first};
    do {
        const token *at = line.end++;
        const bool is_flag = is_flag_word(at) && first->kind == TOKEN_NUMBER && !is_sign(at + 1);
        if (at->kind == TOKEN_WORD && !is_flag && !starts_values(at)) {
            line.words++;
            line.tail = at + 1;
        } else if (is_sign(at)) {
            line.signs++;
        } else if (at->kind != TOKEN_OPEN && at->kind != TOKEN_CLOSE) {
            line.values++;
        }
    } while (!line.end->starts_line);
    return line;
}

/* The text from `first` to just before `end`. */
static char *text_between(const token *first, const token *end)
{
    const ptrdiff_t length = end > first ? end[-1].start + end[-1].length - first->start : 0;
    return floe_sprintf("%.*s", (int)FLOE_MIN(length, LONGEST_LABEL), first->start);
}

static void finish_list(collector *state)
{
    if (state->stray && isdigit((unsigned char)*state->stray->start))
        cells_fault(&state->run, state->stray);
    else if (state->stray)
        result_warn(state->file->result, "line %d, '%.*s', was passed over as a footer",
                    state->stray->line, TOKEN_SHOWN(state->stray));
    state->stray = NULL;
    if (!state->run.about.name)
        state->run.about.name = floe_strdup(state->default_name);
    if (!state->run.about.role)
        state->run.about.role = label_role_of(state->default_name);
    cells_finish(&state->run, state->file);
}

/* R starts each line of a vector with its position: [11] 52 53 54. */
static bool has_position_mark(const token *at)
{
    return *at->start == '[' && at[1].kind == TOKEN_NUMBER && at[2].kind == TOKEN_CLOSE &&
           at[3].kind == TOKEN_NUMBER && !at[3].starts_line;
}

static const token *take_data_line(collector *state, const line_survey *line)
{
    if (state->stray)
        cells_fault(&state->run, state->stray);
    state->stray = NULL;
    state->run.row++;
    const token *at = line->first + (has_position_mark(line->first) ? 3 : 0);
    bool after_bracket = false;
    do {
        const bool is_bracket =
            at->kind == TOKEN_OPEN || (at->kind == TOKEN_WORD && starts_values(at));
        state->run.row += after_bracket && is_bracket;
        at = at->kind == TOKEN_CLOSE ? at + 1 : cells_take(&state->run, at, false, state->file);
        after_bracket = is_bracket;
    } while (!at->starts_line);
    return at;
}

/* In "static const int frozen[4] =" the name is the last word outside the brackets. */
static char *name_in(const token *first, const token *end)
{
    if (end->kind != TOKEN_EQUALS && end->kind != TOKEN_OPEN && first->kind == TOKEN_WORD)
        return text_between(first, end);
    int depth = 0;
    for (const token *at = end; at > first;) {
        at--;
        depth += (at->kind == TOKEN_CLOSE) - (at->kind == TOKEN_OPEN);
        if (depth <= 0 && (at->kind == TOKEN_WORD || at->kind == TOKEN_DIGITS))
            return text_between(at, at + 1);
    }
    return floe_strdup("");
}

/* A single value is a fact about the design, unless it is long enough to be a mask. */
static bool is_fact(collector *state, const char *name, const token *value)
{
    char *text = text_between(value, value + 1);
    const bool is_known = arrays_note_fact(state->file, name, text);
    free(text);
    return is_known || !may_be_mask(name, value);
}

static bool is_listed(const token *at)
{
    return !at->starts_line && at->kind != TOKEN_OPEN && at->kind != TOKEN_WORD &&
           starts_values(at);
}

/* Takes the values of the list that has just been named. */
static const token *take_values(collector *state, const token *at, bool after_equals)
{
    const bool bracketed = !is_listed(at);
    do
        at = cells_take(&state->run, at, after_equals, state->file);
    while (!bracketed && is_listed(at));
    if (!at->starts_line && bracketed && is_operation(at))
        cells_fault_code(&state->run, at);
    else if (!at->starts_line && !bracketed &&
             (at->kind == TOKEN_COLON || (at->kind == TOKEN_WORD && !is_sign(at + 1))))
        cells_fault(&state->run, at);
    const bool may_go_on = state->run.about.role || state->run.count > FEWEST_LISTED ||
                           at[-1].length >= 16 || at->separator == ',';
    if (bracketed || !at->starts_line || !may_go_on)
        finish_list(state);
    return at;
}

/* The label runs from `first` to `end`, and the value starts at `value`. */
static const token *take_statement(collector *state, const token *first, const token *end,
                                   const token *value)
{
    char *name = name_in(first, end);
    const bool is_single = value->kind == TOKEN_WORD ? !starts_values(value)
                                                     : is_listed(value) && !is_listed(value + 1) &&
                                                           value[1].kind != TOKEN_COLON;
    if (state->run.count && value->starts_line)
        state->stray = NULL;
    if (!value->starts_line && is_single && is_fact(state, name, value)) {
        if (state->run.count)
            finish_list(state);
        free(name);
        return value + (value->kind != TOKEN_WORD);
    }
    finish_list(state);
    const label_role role = role_between(first, end);
    state->run.about.name = name;
    state->run.about.role = role ? role : label_role_of(name);
    if (value->starts_line || !starts_values(value))
        return value;
    return take_values(state, value, end->kind == TOKEN_EQUALS);
}

static const token *take_statements(collector *state, const line_survey *line)
{
    const token *label = line->first;
    const token *at = label;
    do {
        if (!is_sign(at) || at == label || at[-1].kind == TOKEN_NUMBER) {
            at++;
            if (at->separator == ',' || at->separator == ';' || at[-1].kind == TOKEN_COLON)
                label = at;
            continue;
        }
        while (label + 1 < at && label->kind == TOKEN_OPEN)
            label++;
        label = at = take_statement(state, label, at, at + 1);
    } while (!at->starts_line);
    return at;
}

static void take_title(collector *state, const line_survey *line)
{
    char *text = text_between(line->first, line->end);
    const label_role role = role_between(line->first, line->end);
    const bool repeats = state->run.about.heading && strcmp(text, state->run.about.heading) == 0;
    if (state->run.count && !repeats && !role) {
        state->stray = state->stray ? state->stray : line->first;
    } else if (!repeats) {
        if (state->run.count)
            finish_list(state);
        if (isdigit((unsigned char)*text) && line->words == 1)
            result_warn(state->file->result, "line %d, '%.40s', was passed over as a title",
                        line->first->line, text);
        record_set_text(&state->run.about.heading, text);
        state->run.about.heading_line = line->first->line;
        state->run.about.role = role ? role : state->run.about.name ? state->run.about.role : role;
    }
    free(text);
}

/* What MATLAB prints around an array: "Columns 1 through 8", "1x8 logical array". */
static bool is_display_note(const line_survey *line)
{
    return (token_is(line->first, "column columns") && line->first[1].kind == TOKEN_NUMBER &&
            line->values <= 2 && !line->first[1].starts_line) ||
           (line->end - line->first <= 4 && isdigit((unsigned char)*line->first->start) &&
            token_is(line->end - 1, "array vector matrix *"));
}

/* "c_m 8", "frozen 0 1 2 4" or "vector<int> frozen{0, 1}", but not "Polar code 128 64". */
static bool is_key_line(const line_survey *line)
{
    const token *value = line->tail;
    if (value == line->end || value == line->first || line->first->kind != TOKEN_WORD ||
        !starts_values(value))
        return false;
    return line->end - value >= FEWEST_LISTED + 2 * (*value->start == '(') ||
           (value->kind == TOKEN_OPEN && *value->start != '(') ||
           (line->words == 1 && line->values == 1);
}

/* A first row with a bad cell must not pass for a title, or its index would be lost unseen. */
static bool is_spoilt_row(const collector *state, const line_survey *line)
{
    const token *first = line->first;
    const bool is_delimited = !first[1].starts_line && first[1].separator;
    if (line->end == first + 1)
        return *first->start == '#' || token_is(first, "n/a na null none nil - ? ...");
    if (!is_delimited || line->signs || line->words > line->values)
        return false;
    return first->kind == TOKEN_NUMBER ||
           (state->run.about.heading && strpbrk(state->run.about.heading, ",;\t") &&
            line->end->kind == TOKEN_NUMBER);
}

/* "(128,64) code". */
static bool is_size_title(const line_survey *line)
{
    return *line->first->start == '(' && line->values == 2 && line->tail > line->first + 4 &&
           line->first[3].kind == TOKEN_CLOSE;
}

static const token *take_line(collector *state, const token *first)
{
    const line_survey line = survey_line(first);
    if (is_display_note(&line) || !(line.words + line.values || starts_values(first)))
        return line.end;
    const bool is_wordy = line.words >= line.values ||
                          (line.words >= 2 && line.values <= FEWEST_LISTED) || is_size_title(&line);
    if ((starts_values(first) && (!line.words || !is_wordy)) || is_spoilt_row(state, &line))
        return take_data_line(state, &line);
    if (!state->run.count && (line.values <= 2 * FEWEST_LISTED)) {
        char *text = text_between(first, line.end);
        arrays_note_prose(state->file, text);
        free(text);
    }
    if (line.signs)
        return take_statements(state, &line);
    if (is_key_line(&line) && !(state->run.count && !state->run.about.name && line.values == 1))
        return take_statement(state, first, line.tail, line.tail);
    if (line.values > 2 * FEWEST_LISTED && line.values > line.words)
        return take_data_line(state, &line);
    take_title(state, &line);
    return line.end;
}

void free_text_find_arrays(const token_list *tokens, const char *name, file_arrays *file)
{
    collector state = {.file = file, .default_name = name};
    for (const token *at = tokens->items; at->kind != TOKEN_END && !file->overflowed;)
        at = take_line(&state, at);
    finish_list(&state);
}

bool free_text_find_in_text(const char *text, const char *name, int line, file_arrays *file,
                            floe_error *error)
{
    token_list tokens;
    const bool ok = tokens_split(text, &tokens, error);
    for (int t = 0; ok && t < tokens.count; t++)
        tokens.items[t].line += line - 1;
    if (ok)
        free_text_find_arrays(&tokens, name, file);
    tokens_release(&tokens);
    return ok;
}

void free_text_find_in_string(const char *text, const char *name, int line, file_arrays *file)
{
    token first = {.start = text + strspn(text, " [({")};
    first.length = (int)strcspn(first.start, " ,;:)]}\n");
    const bool is_wanted = label_role_of(name) || strcasecmp(name, file->given->field) == 0 ||
                           (strlen(text) >= 8 && !text[strspn(text, "0123456789abcdefABCDEFx ,")]);
    if (is_wanted && first.length && token_classify(&first) != TOKEN_WORD)
        free_text_find_in_text(text, name, line, file, NULL);
}
