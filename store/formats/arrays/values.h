/* The values of one list in a text, while it is still open whether they are numbers or digits. */
#ifndef FLOE_STORE_FORMATS_ARRAYS_VALUES_H
#define FLOE_STORE_FORMATS_ARRAYS_VALUES_H

#include "store/formats/arrays/arrays.h"
#include "store/formats/arrays/tokens.h"

typedef struct {
    const token *source;
    double value;
    int row;
} cell_value;

typedef struct {
    cell_value *cells;
    int count, capacity;
    int row;            /* of the next cell */
    bool computed;      /* some came from a range or a word, so they are no mask's digits */
    number_array about; /* all but the entries of the list to be */
} cell_run;

/* Whether numbers start here, perhaps inside brackets or np.array(...). */
bool starts_values(const token *at);

/* Whether the word names a call that leaves its numbers as they are. */
bool is_conversion(const token *call);

/* Whether what follows an array makes other numbers of it. Adding or taking 1 moves only the base.
 */
bool is_operation(const token *at);

/* Whether a single value under this name is long enough to be a mask. */
bool may_be_mask(const char *name, const token *value);

/* What the words from `first` to just before `end` say, unless they are a sentence. */
label_role role_between(const token *first, const token *end);

/* "frozen" and "info" in a table's column stand for 0 and 1. */
bool is_flag_word(const token *at);

/*
 * Takes one number, one range, or a bracket with all that is in it, and returns the token after.
 * `colon_is_range` is for MATLAB's 5:8 outside square brackets.
 */
const token *cells_take(cell_run *run, const token *at, bool colon_is_range, file_arrays *file);

/* Marks the list as spoilt by a token that is not a number. The first fault stands. */
void cells_fault(cell_run *run, const token *at);

/* The same for an operator or a call. */
void cells_fault_code(cell_run *run, const token *at);

/* Adds the list to the file, as numbers, as the digits of a mask or as both, and empties `run`. */
void cells_finish(cell_run *run, file_arrays *file);

/* Finds the arrays and facts of plain text. `name` is for numbers that have none of their own. */
void free_text_find_arrays(const token_list *tokens, const char *name, file_arrays *file);

/* The same for a cell that starts on `line`. */
bool free_text_find_in_text(const char *text, const char *name, int line, file_arrays *file,
                            floe_error *error);

/* The same for a string, if it starts as numbers do and its name or length makes it a design. */
void free_text_find_in_string(const char *text, const char *name, int line, file_arrays *file);

#endif
