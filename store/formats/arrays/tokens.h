/* Text cut into numbers, words and brackets. Every text format but JSON is read from these. */
#ifndef FLOE_STORE_FORMATS_ARRAYS_TOKENS_H
#define FLOE_STORE_FORMATS_ARRAYS_TOKENS_H

#include <stddef.h>
#include <stdint.h>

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
    TOKEN_STRING,   /* only in source code, without its quotes */
    TOKEN_OPERATOR, /* likewise */
} token_kind;

typedef struct {
    const char *start; /* in the text; not terminated */
    double value;      /* of a number; the start of a range */
    int length, line;
    int width; /* in bits, of a literal such as 4'hF; else 0 */
    token_kind kind;
    char radix;       /* of such a literal, whose token is its digits; else 0 */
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

/* What a lexer adds tokens and comments through. */
typedef struct {
    token_list *list;
    int capacity;
    char *comments_end;
    token next; /* what is known so far of the coming token */
} token_writer;

token_writer tokens_begin(const char *text, token_list *tokens);
token *tokens_add(token_writer *out, token_kind kind, const char *start, size_t length);
void tokens_add_blank(token_writer *out, char blank);
void tokens_add_comment(token_writer *out, const char *start, const char *end);
void tokens_end(token_writer *out, const char *end);

/* The kind of a word by its spelling. It sets the value. */
token_kind token_classify(token *item);

/* The low 64 bits of a whole number, which its value may hold only roughly. */
uint64_t token_word(const token *item);

/* The last part of a dotted name: the sort of np.sort. */
token token_member(const token *item);

/* Of a hex digit; 16 for any other character. */
int digit_value(char digit);

#define UNCLOSED_BRACKET "the bracket on line %d is never closed; is the file cut short?"

/* Whether the token is one of the space-separated `words`, in any case. */
bool token_is(const token *item, const char *words);

/* Whether it is a number with a whole value from 0 to 2^30. */
bool token_is_count(const token *item);

/* For "%.*s" in a message. */
#define TOKEN_SHOWN(item) ((item)->length < 40 ? (item)->length : 40), (item)->start

#endif
