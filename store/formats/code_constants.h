/* What defines a code beyond its set, as constants that source code in any language can hold. */
#ifndef FLOE_STORE_FORMATS_CODE_CONSTANTS_H
#define FLOE_STORE_FORMATS_CODE_CONSTANTS_H

#include <stdint.h>

#include "code/design.h"

typedef enum {
    CONSTANT_NUMBER,
    CONSTANT_WORD,    /* `width` bits */
    CONSTANT_INDICES, /* `count` channels or positions, from 0 */
    CONSTANT_NUMBERS, /* `count` numbers, which are the same where indices start at 1 */
    CONSTANT_ROWS,    /* `count` rows of `width` bits */
} constant_kind;

typedef struct {
    constant_kind kind;
    const char *name; /* without the design's prefix */
    char *comment;
    uint64_t value; /* of a number or a word */
    int count, width;
    int *items;
    uint64_t *rows; /* each is packed, and padded to whole words */
} code_constant;

enum {
    MOST_CODE_CONSTANTS = 16,
    MOST_EQUATION_BITS = 1 << 22, /* a megabyte of hexadecimal digits */
};

/* All is empty for a design that its set defines. */
typedef struct {
    char *summary; /* sentences for the top of the file */
    char *missing; /* NULL, or what the constants do not hold, as in "the file lacks ..." */
    code_constant items[MOST_CODE_CONSTANTS];
    int count;
} code_constants;

code_constants code_constants_of(const floe_design *design);
void code_constants_release(code_constants *self);

const uint64_t *code_constant_row(const code_constant *self, int row);

#endif
