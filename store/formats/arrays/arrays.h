/*
 * What a file holds, before anything is made of it: lists of numbers, and whatever it says about
 * them. The parser of each loose format fills one of these, and choice.h finds the designs.
 */
#ifndef FLOE_STORE_FORMATS_ARRAYS_ARRAYS_H
#define FLOE_STORE_FORMATS_ARRAYS_ARRAYS_H

#include <stdbool.h>
#include <stdint.h>

#include "store/formats/import.h"

/* ---- What the words of a key, a heading or a comment say about the numbers beside them ---- */

typedef enum {
    ROLE_UNKNOWN,
    ROLE_DESIGN, /* some form of a design */
    ROLE_INFO,
    ROLE_FROZEN,
    ROLE_RANKING, /* a sequence or scores */
} label_role;

/* Whether the `length` characters at `word` are one of the space-separated `words`, in any case. */
bool word_is_among(const char *word, int length, const char *words);

/* Whether a label has one of `words`. Its own are parted by any non-letter, or as in camelCase. */
bool label_has(const char *label, const char *words);

label_role label_role_of(const char *label);

/* ---- The arrays of a file ---- */

enum {
    MOST_ARRAYS = 256,
    FEWEST_LISTED = 3, /* fewer numbers after a word are a part of a title, or a size */
};

typedef struct {
    double value;
    int line;      /* 0 in a binary file */
    int row;       /* never falls along a list */
    uint64_t word; /* the same exactly, where it is whole and over 2^53; may be 0 otherwise */
} entry;

typedef enum {
    SPELLED_AS_NUMBERS,
    SPELLED_AS_BITS, /* 00010111, which can only be a mask */
    SPELLED_AS_HEX,  /* likewise */
} list_spelling;

/* What later code does to an array, the mildest first. */
typedef enum {
    CHANGE_NONE,
    CHANGE_KEEPS_ORDER, /* it adds or takes 1, or reverses it */
    CHANGE_SORTS,
    CHANGE_ALTERS,
} array_change;

/* An N or a K of a program, which may be about something else. */
typedef struct {
    int value;          /* 0 if there is none */
    int line;           /* 0 if a comment gave it */
    bool is_used_apart; /* the program uses it, but on no line with the array */
} script_size;

typedef struct {
    char *name;    /* its key or variable, or "" */
    char *heading; /* the line above it, which may name its columns; or NULL */
    char *fault;   /* why it cannot be read, which matters only if it is wanted; or NULL */
    int number;    /* from 1; two spellings of the same values share it */
    int heading_line;
    bool is_computed; /* the fault is that code makes its numbers */
    array_change change;
    int changed_on;    /* the line of that change */
    int statement_end; /* in a program: the number of the token after it */
    script_size length, dimension;
    int word_bits;        /* of each number, or of each string of digits; 0 if it is not known */
    read_packing packing; /* of a string of digits; open where they are several words */
    bool in_hex;          /* its numbers are written as words are: in hex or binary */
    label_role role;      /* by its name or heading */
    list_spelling spelling;
    bool is_matrix; /* its rows are meant, and are not just the lines of the text */
    entry *entries;
    int count, capacity;
} number_array;

/* u at `channel` is the sum of those at `terms`, all in the file's own numbering. */
typedef struct {
    int channel, count;
    int *terms;
} file_expression;

/* Words of a `floe:` comment, which say that the set is not the whole code. */
#define DIRECTIVE_PRECODED "precoded"
#define DIRECTIVE_MATCHED "rate-matched"

typedef struct {
    const read_options *given;
    read_result *result; /* for warnings */
    const char *format;  /* such as "the AFF3CT file"; NULL for plain text */
    int design_number;   /* from 1, where this is one of several parts that each hold a design */
    number_array *items[MOST_ARRAYS];
    int count;
    int number_count;
    bool overflowed;              /* past a limit, so that some of the file is missing here */
    read_options stated;          /* what the file says of itself */
    bool has_directive;           /* a `floe:` comment, beside which no other prose counts */
    bool is_precoded, is_matched; /* by that comment */
    label_role prose_role;        /* what titles and comments suggest */
    char unread_precoder[48];     /* a key that seems to hold one, or "" */
    bool says_explicit;           /* its precoder is "explicit" */
    file_expression *expressions;
    int expression_count;
} file_arrays;

void arrays_release(file_arrays *file);

/* A new list, which the file owns. NULL, with `overflowed` set, where there are too many. */
number_array *arrays_add(file_arrays *file, const char *name);

/* False, with `overflowed` set, where the file has too many numbers. `list` may be NULL. */
bool arrays_add_number(file_arrays *file, number_array *list, entry number);

/* The same, for a list that belongs to no file. */
void number_array_add(number_array *list, entry number);
void number_array_release(number_array *list);

typedef enum {
    PARAMETER_OTHER,
    PARAMETER_LENGTH,
    PARAMETER_DIMENSION,
} code_parameter;

/* Whether a key with this value gives N or K. */
code_parameter parameter_of_key(const char *name, const char *value);

/* Takes in a key with a single value, such as N = 128. Returns whether it means anything. */
bool arrays_note_fact(file_arrays *file, const char *name, const char *value);

/* Takes in titles or comments, a line each. */
void arrays_note_prose(file_arrays *file, const char *text);

/* Takes from an enclosing part of the file whatever this part does not state itself. */
void arrays_inherit(file_arrays *file, const file_arrays *outer);

/* Fills what `options` leaves open from `under`, except K, which a file states less firmly. */
void options_fill(read_options *options, const read_options *under);

#endif
