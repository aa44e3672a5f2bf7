/* Whether 0,25 is one number or two can only be told from all the commas of a text together. */
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "code/design.h"
#include "store/formats/arrays/tokens.h"

/* The numbers on one side of the commas. */
typedef struct {
    bool *seen;
    bool are_indices; /* whole, small and all different */
    double largest;
} side;

typedef struct {
    side left, right;
    int count;
    bool impossible; /* as in 1,2,3 or 1,2.5 */
    bool telling;    /* as in 0,05, or 3;0,5 */
    bool right_is_zero, all_bits;
} survey;

/* Whether `left` and the token after it are numbers with a comma, and nothing else, between. */
static bool are_joined(const token *left)
{
    const token *right = left + 1;
    return left->kind == TOKEN_NUMBER && (right->kind == TOKEN_NUMBER) && !left->in_brackets &&
           left->start[left->length] == ',' && right->start == left->start + left->length + 1 &&
           isdigit((unsigned char)*right->start);
}

static bool has_point(const token *item)
{
    return item->kind == TOKEN_NUMBER && memchr(item->start, '.', (size_t)item->length);
}

/* A field of its own, as CSV writes it: "0,25". */
static bool is_quoted(const token_list *tokens, const token *left)
{
    const token *right = left + 1;
    return right->start[right->length] == '"' && !has_point(left) && !has_point(right) &&
           (left == tokens->items || left->start[-1] == '"');
}

static void note_side(side *numbers, const token *item)
{
    numbers->largest = FLOE_MAX(numbers->largest, item->value);
    if (!token_is_count(item) || item->value > FLOE_MAX_LENGTH || numbers->seen[(int)item->value])
        numbers->are_indices = false;
    else
        numbers->seen[(int)item->value] = true;
}

/* As in 3,4,6-7. */
static bool adjoins_range(const token *left)
{
    const token *after = left + 2;
    return (!left->starts_line && left->separator == ',' && left[-1].kind == TOKEN_RANGE) ||
           (!after->starts_line && after->separator == ',' && after->kind == TOKEN_RANGE);
}

static void note_pair(survey *commas, const token *left)
{
    const token *right = left + 1;
    const bool among_fields =
        (!left->starts_line && left->separator) || (!right[1].starts_line && right[1].separator);
    commas->count++;
    commas->impossible |=
        are_joined(right) || adjoins_range(left) || has_point(left) || has_point(right);
    commas->telling |= among_fields || (right->length > 1 && *right->start == '0');
    commas->right_is_zero &= right->value == 0;
    commas->all_bits &=
        left->length == 1 && right->length == 1 && left->value <= 1 && right->value <= 1;
    note_side(&commas->left, left);
    note_side(&commas->right, right);
}

static bool is_counter(const side *numbers, int count)
{
    return numbers->are_indices && numbers->largest <= count;
}

static bool shows_decimals(const survey *commas)
{
    if (commas->impossible || !commas->count)
        return false;
    if (commas->right_is_zero)
        return commas->count > 1;
    if (commas->all_bits || is_counter(&commas->left, commas->count) ||
        is_counter(&commas->right, commas->count))
        return false;
    return commas->telling || !commas->left.are_indices || commas->right.largest > FLOE_MAX_LENGTH;
}

static bool commas_are_decimal(const token_list *tokens)
{
    survey commas = {.left = {FLOE_NEW(bool, FLOE_MAX_LENGTH + 1), true, 0},
                     .right = {FLOE_NEW(bool, FLOE_MAX_LENGTH + 1), true, 0},
                     .right_is_zero = true,
                     .all_bits = true};
    for (const token *item = tokens->items; item->kind != TOKEN_END; item++)
        if (are_joined(item) && !is_quoted(tokens, item))
            note_pair(&commas, item);
    const bool decimal = shows_decimals(&commas);
    free(commas.left.seen);
    free(commas.right.seen);
    return decimal;
}

static token joined(const token *left)
{
    const token *right = left + 1;
    char *text = floe_sprintf("%.*s.%.*s", left->length, left->start, right->length, right->start);
    char *end = NULL;
    token number = *left;
    number.value = strtod(text, &end);
    number.length += 1 + right->length;
    if (*end == '%')
        number.value /= 100;
    else if (*end)
        number.kind = TOKEN_WORD;
    free(text);
    return number;
}

void tokens_join_decimal_commas(token_list *tokens)
{
    const bool everywhere = commas_are_decimal(tokens);
    int kept = 0;
    for (int t = 0; t <= tokens->count + 1; t++) {
        const token *item = &tokens->items[t];
        const bool joins = are_joined(item) && (everywhere || is_quoted(tokens, item));
        tokens->items[kept++] = joins ? joined(item) : *item;
        t += joins;
    }
    tokens->count = kept - 2;
}
