/* The statements of a program that give a variable an array. */
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "store/formats/arrays/source.h"

enum {
    LONGEST_TYPE = 10 /* in tokens */
};

/* Numbers that stand in no statement, as those of a table do. */
static bool has_bare_numbers(const source_code *code)
{
    for (const token *at = code->tokens.items; at->kind != TOKEN_END; at = source_skip(code, at)) {
        const bool is_first =
            at->starts_line &&
            !(at > code->tokens.items && at[-1].kind == TOKEN_EQUALS && at->kind == TOKEN_OPEN);
        if (is_first && at->kind != TOKEN_WORD && starts_values(at) && !at->radix &&
            at[1].kind != TOKEN_EQUALS)
            return true;
        if (at->kind == TOKEN_NUMBER && !at->starts_line && !at->radix &&
            ((at[-1].kind == TOKEN_NUMBER && at[-1].value < at->value) ||
             (at[-1].kind == TOKEN_NUMBER && at[1].kind == TOKEN_NUMBER) ||
             (at[-1].kind == TOKEN_WORD && at[-1].starts_line && at->length >= 8)))
            return true;
    }
    return false;
}

bool names_an_array(const token *at, const file_arrays *file)
{
    for (int a = 0; at->kind != TOKEN_NUMBER && a < file->count; a++)
        if (source_names(at, file->items[a]->name))
            return true;
    return false;
}

static bool mentions_an_array(const assignment *statement, const file_arrays *file)
{
    for (const token *at = statement->value; at < statement->end; at++)
        if (names_an_array(at, file))
            return true;
    return false;
}

/* As "[A 3]" and "A + [3]" do, but not a comprehension, which only selects. */
static bool builds_a_list(const assignment *statement)
{
    bool builds = *statement->value->start == '[';
    for (const token *at = statement->value; at < statement->end; at++) {
        if (token_is(at, "for"))
            return false;
        builds |= *at->start == '+' && *at[1].start == '[';
    }
    return builds;
}

/* Passes over the type in "new int[]{1, 2}" and "std::vector<int>{1, 2}". */
static const token *past_type(const source_code *code, const assignment *statement)
{
    const token *at = statement->value;
    for (; at < statement->end && at - statement->value < LONGEST_TYPE; at = source_skip(code, at))
        if (*at->start == '{' || *at->start == '(')
            return *at->start == '{' && at->kind == TOKEN_OPEN ? at : statement->value;
    return statement->value;
}

/* The bits of the elements of a type such as uint32_t, or 0. */
static int declared_word_bits(const assignment *statement)
{
    static const char *const types[] = {
        "uint8_t u8 np.uint8 uint8 char byte", "uint16_t u16 np.uint16 uint16",
        "uint32_t u32 np.uint32 uint32", "uint64_t u64 np.uint64 uint64"};
    for (const token *at = statement->first; at < statement->end; at++)
        for (int t = 0; at->kind == TOKEN_WORD && t < FLOE_COUNT(types); t++)
            if (token_is(at, types[t]))
                return 8 << t;
    return 0;
}

static void take_literal(const source_code *code, const assignment *statement, const token *value,
                         cell_run *run, file_arrays *file)
{
    if (value->kind == TOKEN_OPEN && !code->closer[value - code->tokens.items])
        run->about.fault = floe_sprintf(UNCLOSED_BRACKET, value->line);
    const token *after = cells_take(run, value, true, file);
    if (after < statement->end && is_operation(after))
        cells_fault_code(run, after);
    run->about.word_bits = declared_word_bits(statement);
    if (value->kind != TOKEN_OPEN || !hdl_counts_down(code, statement->name))
        return;
    for (int c = 0; c < run->count; c++)
        run->cells[c].row = 0;
    for (int low = 0, high = run->count - 1; low < high; low++, high--) {
        const cell_value swapped = run->cells[low];
        run->cells[low] = run->cells[high];
        run->cells[high] = swapped;
    }
}

/* Whether one value may be a whole design: a mask's digits, or a quoted list. */
static bool take_single(const assignment *statement, const char *name, file_arrays *file)
{
    const token *value = statement->value;
    char *text = floe_sprintf("%.*s", value->length, value->start);
    const bool is_size = parameter_of_key(name, text) != PARAMETER_OTHER;
    const bool is_fact = is_size || arrays_note_fact(file, name, text);
    if (!is_fact && value->kind == TOKEN_STRING)
        free_text_find_in_string(text, name, value->line, file);
    free(text);
    return !is_fact && value->kind != TOKEN_STRING && !value->radix && may_be_mask(name, value);
}

static void take_assignment(const source_code *code, const assignment *statement, file_arrays *file)
{
    if (hdl_take_literal(code, statement, file))
        return;
    cell_run run = {.about.name = floe_sprintf("%.*s", FLOE_MIN(statement->name->length, 60),
                                               statement->name->start)};
    const label_role role = role_between(statement->first, statement->name + 1);
    run.about.role = role ? role : label_role_of(run.about.name);
    const token *value = past_type(code, statement);
    const bool is_derived = mentions_an_array(statement, file);
    const bool is_call = value->kind == TOKEN_WORD && !is_conversion(value);
    if (value + 1 == statement->end) {
        if (take_single(statement, run.about.name, file))
            cells_take(&run, value, false, file);
    } else if (starts_values(value) && !is_derived && !is_call) {
        if (value->kind != TOKEN_NUMBER || value[1].kind == TOKEN_COLON)
            take_literal(code, statement, value, &run, file);
    } else if (run.about.role &&
               (builds_a_list(statement) || (!is_derived && starts_values(value)))) {
        cells_fault_code(&run, value);
    }
    cells_finish(&run, file);
}

static bool is_dictionary(const source_code *code, const assignment *statement)
{
    const token *colon = source_skip(code, statement->value + 1);
    return *statement->value->start == '{' && colon->kind == TOKEN_COLON && *colon[1].start == '[';
}

/* "int A[4] = {...}" and a first "A(1, :) = [...]" do; "A[4] = 1" and "A(1:2) = [0 1]" do not. */
static bool assigns_whole(const source_code *code, const assignment *statement,
                          const file_arrays *file)
{
    const token *subscript = statement->subscript;
    const token *value = statement->value;
    if (statement->sign->kind == TOKEN_OPERATOR || value->kind == TOKEN_END ||
        is_dictionary(code, statement))
        return false;
    if (!subscript || subscript[1].kind == TOKEN_STRING)
        return true;
    const bool is_slice = subscript[2].kind == TOKEN_COLON && !subscript[2].separator;
    if (value->kind != TOKEN_OPEN)
        return is_slice && value->radix;
    return statement->name > statement->first ||
           (!is_slice && !names_an_array(statement->name, file));
}

/* What stands above the first statement of a text that may be no program is its title. */
static void note_title(const source_code *code, const assignment *first, file_arrays *file)
{
    const token *start = code->tokens.items;
    if (code->language || first->first == start)
        return;
    char *title = floe_sprintf("%.*s", (int)(first->first->start - start->start), start->start);
    arrays_note_prose(file, title);
    free(title);
}

bool source_find_arrays(const source_code *code, file_arrays *file)
{
    if (!code->language && has_bare_numbers(code))
        return false;
    arrays_note_prose(file, code->tokens.comments);
    const token *tokens = code->tokens.items;
    bool assigns = false;
    for (const token *at = tokens; at->kind != TOKEN_END && !file->overflowed; at++) {
        assignment statement;
        if (!source_assignment(code, at, &statement))
            continue;
        if (!assigns && at->kind == TOKEN_EQUALS)
            note_title(code, &statement, file);
        assigns |= at->kind == TOKEN_EQUALS;
        if (!assigns_whole(code, &statement, file))
            continue;
        if (statement.subscript && statement.subscript[1].kind == TOKEN_STRING)
            statement.name = statement.subscript + 1;
        const int before = file->count;
        take_assignment(code, &statement, file);
        for (int a = before; a < file->count; a++)
            file->items[a]->statement_end = (int)(statement.end - tokens);
        if (file->count > before)
            at = statement.end - 1;
    }
    hdl_find_roms(code, file);
    source_find_sizes(code, file);
    return file->count && (assigns || code->language);
}
