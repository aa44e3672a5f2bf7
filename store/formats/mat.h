/* What the two containers of MATLAB's .mat share: versions 5 to 7 in mat.c, and 7.3 in mat73.c. */
#ifndef FLOE_STORE_FORMATS_MAT_H
#define FLOE_STORE_FORMATS_MAT_H

#include "store/formats/format.h"

/* The format's own numbers for the types of data. */
typedef enum {
    MAT_INT8 = 1,
    MAT_UINT8,
    MAT_INT16,
    MAT_UINT16,
    MAT_INT32,
    MAT_UINT32,
    MAT_SINGLE,
    MAT_DOUBLE = 9,
    MAT_INT64 = 12,
    MAT_UINT64,
    MAT_MATRIX,
    MAT_COMPRESSED,
    MAT_UTF8,
    MAT_UTF16,
    MAT_UTF32,
} mat_type;

/* A variable of numbers or characters, stored by columns. */
typedef struct {
    const char *name;
    size_t rows, columns;
    bool is_text;
    int word_bits; /* of an unsigned class; else 0 */
    mat_type type; /* as it is stored, which may be narrower than its class */
    bool big_endian;
    const unsigned char *data;
    size_t size;
} mat_matrix;

/* Adds it as an array or a fact. False if its data are too short. */
bool mat_take_matrix(file_arrays *file, const mat_matrix *matrix);

bool mat_fail_as_damaged(floe_error *error);

bool mat73_find_arrays(const read_input *input, file_arrays *file, floe_error *error);

#endif
