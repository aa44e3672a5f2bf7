/*
 * Source code in C, Python, MATLAB, R, Verilog, VHDL and their like. Only the statements that give
 * a variable its numbers are taken, so that the code around them cannot spoil them.
 */
#ifndef FLOE_STORE_FORMATS_ARRAYS_SOURCE_H
#define FLOE_STORE_FORMATS_ARRAYS_SOURCE_H

#include "store/formats/arrays/values.h"

typedef enum {
    LANGUAGE_UNKNOWN, /* it may be no program at all */
    LANGUAGE_SOFTWARE,
    LANGUAGE_VERILOG,
    LANGUAGE_VHDL,
} source_language;

typedef struct {
    source_language language;
    token_list tokens;
    int *enclosing; /* for each token, the bracket that it is in, or -1 */
    int *closer;    /* for each opening bracket; 0 if it is never closed */
} source_code;

/* It takes any text, and gives no tokens for one past the limits. `text` must outlive the code. */
void source_split(const char *text, source_code *code);
void source_release(source_code *code);

/* The token after this one, or after the bracket that it opens. */
const token *source_skip(const source_code *code, const token *at);

/* The first token of the statement or argument that `at` is in, and the token after its last. */
const token *source_statement_start(const source_code *code, const token *at);
const token *source_statement_end(const source_code *code, const token *at);

/* Whether the token is the variable `name`, alone or with a member: A, A.sort. */
bool source_names(const token *at, const char *name);

bool names_an_array(const token *at, const file_arrays *file);

typedef struct {
    const token *first; /* of the statement */
    const token *name;
    const token *subscript; /* the bracket after the name, or NULL */
    const token *sign, *value, *end;
} assignment;

/* Whether `sign` assigns to a variable or a key, or updates one as += does. */
bool source_assignment(const source_code *code, const token *sign, assignment *found);

/* Adds the arrays of a program. False if the text is none, or has none. */
bool source_find_arrays(const source_code *code, file_arrays *file);

/* Gives each array the N and K that are set within its reach. */
void source_find_sizes(const source_code *code, file_arrays *file);

/* Marks the arrays that later statements change. */
void source_find_changes(const source_code *code, file_arrays *file);

/* Takes the value if it is a vector of bits or an aggregate with addresses (source_hdl.c). */
bool hdl_take_literal(const source_code *code, const assignment *statement, file_arrays *file);

/* Whether the variable's declaration counts its elements down, as [15:0] does. */
bool hdl_counts_down(const source_code *code, const token *name);

/* Adds the tables that are filled an address at a time, by subscripts or by a case statement. */
void hdl_find_roms(const source_code *code, file_arrays *file);

#endif
