/* Text cut into numbers, words and brackets. Every text format but JSON is read from these. */
#ifndef FLOE_STORE_FORMATS_ARRAYS_TOKENS_H
#define FLOE_STORE_FORMATS_ARRAYS_TOKENS_H

#include "base/error.h"

typedef enum {
    TOKEN_END,
    TOKEN_NUMBER, /* 7, 7.0e0, 0x07, 7u, true */
    TOKEN_DIGITS, /* no number, but a piece of a hex profile: 077F */
    TOKEN_RANGE,  /* 5-7 */
    TOKEN_WORD,   /* anything else, a quoted text after = included */
    TOKEN_OPEN,
    TOKEN_CLOSE,
    TOKEN_EQUALS,
    TOKEN_COLON,
} token_kind;

typedef struct {
    const char *start; /* in the text; not terminated */
    double value;      /* of a number; the start of a range */
    int length, line;
    token_kind kind;
    char separator;   /* the last , ; or tab since the token before, or 0 */
    bool starts_line; /* false on a line that the one before continues with ... */
    bool in_brackets;
} token;

typedef struct {
    token *items; /* with a TOKEN_END, which starts a line, after the last */
    int count;
    char *comments; /* a line each, without their marks */
} token_list;

/* `text` must outlive the list. [] and {} must pair up. Release the list even after a failure. */
bool tokens_split(const char *text, token_list *tokens, floe_error *error);
void tokens_release(token_list *tokens);

/* Joins 0 and 25 into 0,25 where the text as a whole shows its commas to be decimal. */
void tokens_join_decimal_commas(token_list *tokens);

/* Takes out the columns of a table that hold only text. `text` is that of the tokens. */
void tokens_drop_text_columns(const char *text, token_list *tokens);

/* Whether the token is one of the space-separated `words`, in any case. */
bool token_is(const token *item, const char *words);

/* Whether it is a number with a whole value from 0 to 2^30. */
bool token_is_count(const token *item);

/* For "%.*s" in a message. */
#define TOKEN_SHOWN(item) ((item)->length < 40 ? (item)->length : 40), (item)->start

#endif
