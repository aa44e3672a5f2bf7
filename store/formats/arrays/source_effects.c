/* What the rest of a program does to its arrays: the sizes that it sets, and later changes. */
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "store/formats/arrays/source.h"

enum {
    MOST_SIZES = 64, /* statements that set N or K; later ones are not looked at */
    DEEPEST_INDENT = 200,
};

typedef struct {
    const token *first, *end;
} scope;

static int indent_of(const source_code *code, const token *at)
{
    int indent = 0;
    while (at > code->tokens.items && indent < DEEPEST_INDENT && at->start[-indent - 1] != '\n')
        indent++;
    return indent;
}

/* The bracket or the function that a statement is in, or else the whole text. */
static scope scope_of(const source_code *code, const token *statement)
{
    const token *tokens = code->tokens.items;
    const scope whole = {tokens, tokens + code->tokens.count};
    const int bracket = code->enclosing[statement - tokens];
    if (code->language >= LANGUAGE_VERILOG)
        return whole;
    if (bracket >= 0)
        return (scope){tokens + bracket, source_skip(code, tokens + bracket)};
    const token *head = statement;
    while (head > tokens && !(head->starts_line && token_is(head, "def function")))
        head--;
    if (!token_is(head, "def function"))
        return whole;
    const token *end = head;
    do
        end = source_skip(code, end);
    while (end < whole.end && !(end->starts_line && indent_of(code, end) <= indent_of(code, head) &&
                                (*head->start == 'd' || token_is(end, "function"))));
    return statement < end ? (scope){head, end} : whole;
}

static bool reaches(const source_code *code, scope within, const number_array *array)
{
    const token *own = code->tokens.items + array->statement_end;
    if (own > within.first && own <= within.end)
        return true;
    for (const token *at = within.first; at < within.end; at++)
        if (source_names(at, array->name))
            return true;
    return false;
}

static bool is_used_apart(const source_code *code, const token *size, const number_array *array)
{
    char *name = floe_sprintf("%.*s", size->length, size->start);
    int size_line = 0;
    int array_line = -1;
    for (const token *at = code->tokens.items; at->kind != TOKEN_END && size_line != array_line;
         at++) {
        if (at[1].kind != TOKEN_EQUALS && source_names(at, name))
            size_line = at->line;
        else if (source_names(at, array->name))
            array_line = at->line;
    }
    free(name);
    return size_line && size_line != array_line;
}

/* The last statement before the array holds, or else the first after it. */
static void offer_size(const source_code *code, const assignment *statement, code_parameter which,
                       file_arrays *file)
{
    const scope within = scope_of(code, statement->name);
    const token *value = statement->value;
    for (int a = 0; a < file->count; a++) {
        number_array *array = file->items[a];
        script_size *held = which == PARAMETER_LENGTH ? &array->length : &array->dimension;
        const bool is_before = statement->name - code->tokens.items < array->statement_end;
        if ((is_before || !held->line) && reaches(code, within, array))
            *held = (script_size){(int)value->value, value->line,
                                  is_used_apart(code, statement->name, array)};
    }
}

void source_find_sizes(const source_code *code, file_arrays *file)
{
    if (file->has_directive)
        return;
    for (int a = 0; a < file->count; a++) {
        file->items[a]->length.value = file->stated.length;
        file->items[a]->dimension.value = file->stated.dimension;
    }
    file->stated.length = file->stated.dimension = 0;
    int count = 0;
    for (const token *at = code->tokens.items; at->kind != TOKEN_END && count < MOST_SIZES; at++) {
        assignment statement;
        if (at->kind == TOKEN_OPERATOR || !token_is_count(at + 1) || at[1].value < 1 ||
            !source_assignment(code, at, &statement) || statement.end != at + 2)
            continue;
        char *name = floe_sprintf("%.*s", statement.name->length, statement.name->start);
        char *value = floe_sprintf("%d", (int)at[1].value);
        const code_parameter which = parameter_of_key(name, value);
        const bool is_counter = strcmp(name, "k") == 0 && at[1].value == 1;
        if (which != PARAMETER_OTHER && !is_counter) {
            offer_size(code, &statement, which, file);
            count++;
        }
        free(name);
        free(value);
    }
}

static array_change change_by_call(const token *call, bool in_place)
{
    const token name = token_member(call);
    if (token_is(&name, "sort sorted unique qsort"))
        return CHANGE_SORTS;
    if (token_is(&name, "reverse reversed rev flip fliplr flipud"))
        return CHANGE_KEEPS_ORDER;
    if (!in_place)
        return is_conversion(call) ? CHANGE_NONE : CHANGE_ALTERS;
    return token_is(&name, "append extend insert remove pop clear add discard update push "
                           "push_back emplace_back pop_back erase resize fill put shuffle swap "
                           "rotate memset memcpy memmove difference_update intersection_update")
               ? CHANGE_ALTERS
               : CHANGE_NONE;
}

/* Whether the tokens from `at` to `end` add or take 1, which only moves the base. */
static bool shifts_base(const token *at, const token *end)
{
    const token *operand = at + token_is(at, "+ - += -=");
    return operand + 1 == end && operand->kind == TOKEN_NUMBER && fabs(operand->value) == 1;
}

static array_change change_by_value(const source_code *code, const assignment *statement,
                                    const char *name)
{
    const token *value = statement->value;
    if (statement->sign->kind == TOKEN_OPERATOR)
        return shifts_base(statement->sign, statement->end) ? CHANGE_KEEPS_ORDER : CHANGE_ALTERS;
    const bool is_call = value->kind == TOKEN_WORD && *value[1].start == '(' &&
                         source_skip(code, value + 1) == statement->end;
    if (source_names(value, name) && value->length == (int)strlen(name))
        return value + 1 == statement->end ||
                       (is_call && value + 4 == statement->end && value[2].kind == TOKEN_COLON)
                   ? CHANGE_NONE
               : shifts_base(value + 1, statement->end) ? CHANGE_KEEPS_ORDER
                                                        : CHANGE_ALTERS;
    if (is_call &&
        (source_names(value, name) ||
         (source_names(value + 2, name) && (value[3].kind == TOKEN_CLOSE || value[3].separator))))
        return change_by_call(value, false);
    for (const token *at = value; at < statement->end; at++)
        if (source_names(at, name))
            return CHANGE_ALTERS;
    /* Another literal under the same name is an array of its own. */
    const bool is_literal = value->radix || value->kind == TOKEN_STRING ||
                            (starts_values(value) && (!is_call || is_conversion(value)));
    return is_literal ? CHANGE_NONE : CHANGE_ALTERS;
}

/* What the statement that mentions the variable at `at` does to it. */
static array_change change_at(const source_code *code, const token *at, const char *name)
{
    const token *tokens = code->tokens.items;
    if (at->length > (int)strlen(name) && *at[1].start == '(' && change_by_call(at, true))
        return change_by_call(at, true);
    if (at - tokens >= 2 && *at[-1].start == '(' && at[-2].kind == TOKEN_WORD) {
        const token *call = at - 2;
        const bool stands_alone = call->starts_line || call->separator == ';' ||
                                  token_is(call - 1, "::") || call[-1].kind == TOKEN_OPEN;
        if (stands_alone && change_by_call(call, true))
            return change_by_call(call, true);
    }
    if (at > tokens && token_is(at - 1, "del ++ --"))
        return CHANGE_ALTERS;
    const token *sign = at + 1;
    while (sign->kind == TOKEN_OPEN && !sign->starts_line)
        sign = source_skip(code, sign);
    const int bracket = code->enclosing[at - tokens];
    const bool is_argument = bracket >= 0 && *tokens[bracket].start == '(';
    assignment statement;
    if (is_argument || sign->kind == TOKEN_COLON || sign->starts_line ||
        !source_assignment(code, sign, &statement) || statement.name != at)
        return CHANGE_NONE;
    const bool is_declaration = statement.first < at && statement.value->kind == TOKEN_OPEN;
    return sign > at + 1 && !is_declaration ? CHANGE_ALTERS
                                            : change_by_value(code, &statement, name);
}

void source_find_changes(const source_code *code, file_arrays *file)
{
    const token *tokens = code->tokens.items;
    for (int a = 0; a < file->count; a++) {
        number_array *array = file->items[a];
        if (!*array->name || !array->count || !code->tokens.count)
            continue;
        const int after = array->statement_end ? 0 : array->entries[array->count - 1].line;
        for (const token *at = tokens + array->statement_end;
             at->kind != TOKEN_END && array->change != CHANGE_ALTERS; at++) {
            const array_change change = at->line > after && source_names(at, array->name)
                                            ? change_at(code, at, array->name)
                                            : CHANGE_NONE;
            if (change > array->change) {
                array->change = change;
                array->changed_on = at->line;
            }
        }
    }
}
