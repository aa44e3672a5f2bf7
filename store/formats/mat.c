/* MATLAB's .mat, versions 5 to 7: tagged elements, each of which may be compressed. */
#include "store/formats/mat.h"

#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

#include "base/memory.h"
#include "store/binary_numbers.h"
#include "store/formats/arrays/values.h"
#include "store/formats/meaning/choice.h"

enum {
    HEADER_SIZE = 128,
    SUBSYSTEM_AT = 116, /* in the header: the offset of the element that holds objects' data */
    TAG_SIZE = 8,
    COMPLEX_FLAG = 0x800,
};

/* The other classes, objects and sparse arrays among them, are passed over. */
typedef enum {
    CLASS_CELL = 1,
    CLASS_STRUCT,
    CLASS_CHAR = 4,
    CLASS_DOUBLE = 6,
    CLASS_UINT8 = 9,
    CLASS_UINT64 = 15,
} mat_class;

typedef struct {
    uint32_t type;
    const unsigned char *data;
    size_t size;
} element;

typedef struct {
    file_arrays *file;
    bool big_endian;
} mat_walk;

/* 0 for a type that is no number. */
static size_t size_of(mat_type type)
{
    static const unsigned char sizes[] = {0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8, 0, 0, 1, 2, 4};
    return type < sizeof sizes ? sizes[type] : 0;
}

static entry entry_at(const mat_matrix *matrix, size_t position)
{
    const mat_type type = matrix->type;
    const size_t size = size_of(type);
    const uint64_t bits = unsigned_at(matrix->data + position * size, size, matrix->big_endian);
    if (type == MAT_DOUBLE || type == MAT_SINGLE)
        return (entry){binary_value(bits, 'f', size)};
    const bool is_signed =
        type == MAT_INT8 || type == MAT_INT16 || type == MAT_INT32 || type == MAT_INT64;
    return (entry){binary_value(bits, is_signed ? 'i' : 'u', size), .word = bits};
}

static void take_text(file_arrays *file, const mat_matrix *matrix)
{
    char *text = FLOE_NEW(char, matrix->rows *(matrix->columns + 1) + 1);
    char *end = text;
    for (size_t r = 0; r < matrix->rows; r++) {
        if (r)
            *end++ = '\n';
        for (size_t c = 0; c < matrix->columns; c++) {
            const double code = entry_at(matrix, c * matrix->rows + r).value;
            *end++ = code >= ' ' && code <= '~' ? (char)code : '?';
        }
    }
    if (!arrays_note_fact(file, matrix->name, text))
        free_text_find_in_string(text, matrix->name, 1, file);
    free(text);
}

bool mat_take_matrix(file_arrays *file, const mat_matrix *matrix)
{
    const size_t count = matrix->rows * matrix->columns;
    if (!count)
        return true;
    if (!size_of(matrix->type) || matrix->size / size_of(matrix->type) < count)
        return false;
    if (count > READ_MAX_NUMBERS) {
        file->overflowed = true;
    } else if (matrix->is_text) {
        take_text(file, matrix);
    } else if (count == 1 && strcasecmp(matrix->name, file->given->field) != 0) {
        char *text = floe_sprintf("%.17g", entry_at(matrix, 0).value);
        arrays_note_fact(file, matrix->name, text);
        free(text);
    } else {
        number_array *array = arrays_add(file, matrix->name);
        for (size_t i = 0; array && i < count; i++) {
            entry number =
                entry_at(matrix, i % matrix->columns * matrix->rows + i / matrix->columns);
            number.row = (int)(i / matrix->columns);
            array->is_matrix = true;
            array->word_bits = matrix->word_bits;
            arrays_add_number(file, array, number);
        }
    }
    return true;
}

bool mat_fail_as_damaged(floe_error *error)
{
    return FLOE_FAIL(error, FLOE_ERROR_DATA,
                     "it is a damaged or cut-short .mat file; save it again");
}

/* Takes the first element off `rest`. A small one has its size and its data in its tag. */
static bool next_element(const mat_walk *walk, element *rest, element *found)
{
    if (rest->size < TAG_SIZE)
        return false;
    const uint32_t tag = (uint32_t)unsigned_at(rest->data, 4, walk->big_endian);
    const size_t start = tag >> 16 ? 4 : TAG_SIZE;
    *found = (element){tag & 0xFFFF, rest->data + start,
                       tag >> 16 ? tag >> 16 : unsigned_at(rest->data + 4, 4, walk->big_endian)};
    if (found->size > (tag >> 16 ? 4 : rest->size - start))
        return false;
    const size_t used = start + found->size;
    const size_t padded =
        found->type == MAT_COMPRESSED ? used : FLOE_MIN((used + 7) / 8 * 8, rest->size);
    rest->data += padded;
    rest->size -= padded;
    return true;
}

static bool take_variable(const mat_walk *walk, element rest, const char *outer_name, int depth);

/* MATLAB's strings are objects. One that seems to be a precoder must not go unseen. */
static void warn_of_object(const file_arrays *file, const char *name)
{
    if (label_has(name, "precoder crc pac") && !file->given->has_precoder)
        result_warn(file->result,
                    "'%s' seems to be a precoder, but was not applied, since Floe cannot read a "
                    "MATLAB string or other object; give --precoder, or save it as char(%s)",
                    name, name);
}

/* The members of a cell array go by its name, and those of a struct by their fields. */
static bool take_members(const mat_walk *walk, element rest, const char *name, bool has_fields,
                         int depth)
{
    element width = {0};
    element fields = {0};
    if (has_fields && (!next_element(walk, &rest, &width) || width.size != 4 ||
                       !next_element(walk, &rest, &fields)))
        return false;
    const size_t step = has_fields ? unsigned_at(width.data, 4, walk->big_endian) : 0;
    const size_t count = step ? fields.size / step : 0;
    bool ok = true;
    for (size_t m = 0; ok && rest.size && !walk->file->overflowed; m++) {
        char field[64] = "";
        if (count)
            memcpy(field, fields.data + m % count * step, FLOE_MIN(step, sizeof field - 1));
        element member;
        ok = next_element(walk, &rest, &member) &&
             take_variable(walk, member, *field ? field : name, depth + 1);
    }
    return ok;
}

static bool take_variable(const mat_walk *walk, element rest, const char *outer_name, int depth)
{
    element flags;
    element extents;
    element label;
    if (rest.type == MAT_MATRIX && !rest.size)
        return true;
    if (rest.type != MAT_MATRIX || depth > READ_MAX_DEPTH || !next_element(walk, &rest, &flags) ||
        flags.size < 4)
        return false;
    const uint64_t flag_bits = unsigned_at(flags.data, 4, walk->big_endian);
    const int class = (int)(flag_bits & 0xFF);
    const bool is_container = class == CLASS_CELL || class == CLASS_STRUCT;
    const bool is_numeric = class >= CLASS_DOUBLE && class <= CLASS_UINT64;
    if (!is_container && !is_numeric && class != CLASS_CHAR) {
        char name[64] = "";
        if (next_element(walk, &rest, &label) && label.type == MAT_INT8)
            memcpy(name, label.data, FLOE_MIN(label.size, sizeof name - 1));
        warn_of_object(walk->file, *name ? name : outer_name);
        return true;
    }
    if (!next_element(walk, &rest, &extents) || !next_element(walk, &rest, &label))
        return false;
    char name[64] = "";
    memcpy(name, label.data, FLOE_MIN(label.size, sizeof name - 1));
    if (is_container)
        return take_members(walk, rest, *name ? name : outer_name, class == CLASS_STRUCT, depth);
    element values;
    if (extents.size != 8 || flag_bits & COMPLEX_FLAG)
        return true;
    if (!next_element(walk, &rest, &values))
        return false;
    const bool is_unsigned = class >= CLASS_UINT8 && (class - CLASS_UINT8) % 2 == 0;
    return mat_take_matrix(
        walk->file, &(mat_matrix){.name = *name ? name : outer_name,
                                  .rows = unsigned_at(extents.data, 4, walk->big_endian),
                                  .columns = unsigned_at(extents.data + 4, 4, walk->big_endian),
                                  .is_text = class == CLASS_CHAR,
                                  .word_bits = is_unsigned ? 8 << (class - CLASS_UINT8) / 2 : 0,
                                  .type = (mat_type)values.type,
                                  .big_endian = walk->big_endian,
                                  .data = values.data,
                                  .size = values.size});
}

/* Fills `size` bytes or reaches the end. Returns zlib's status. */
static int inflate_into(element packed, unsigned char *bytes, size_t *size)
{
    z_stream stream = {
        .next_in = packed.data, .avail_in = (uInt)packed.size, .avail_out = (uInt)*size};
    stream.next_out = bytes;
    const int status = inflateInit(&stream) == Z_OK ? inflate(&stream, Z_FINISH) : Z_MEM_ERROR;
    *size -= stream.avail_out;
    inflateEnd(&stream);
    return status;
}

/* From the tag at its start, with room for padding. */
static size_t unpacked_size(const mat_walk *walk, element variable)
{
    unsigned char tag[TAG_SIZE] = {0};
    if (variable.type != MAT_COMPRESSED)
        return variable.size;
    inflate_into(variable, tag, &(size_t){sizeof tag});
    return 2 * TAG_SIZE + unsigned_at(tag + 4, 4, walk->big_endian);
}

static bool take_packed(const mat_walk *walk, element packed)
{
    element rest = {.size = unpacked_size(walk, packed)};
    unsigned char *bytes = FLOE_NEW(unsigned char, rest.size);
    rest.data = bytes;
    element variable;
    const bool ok = inflate_into(packed, bytes, &rest.size) == Z_STREAM_END &&
                    next_element(walk, &rest, &variable) && take_variable(walk, variable, "", 0);
    free(bytes);
    return ok;
}

static bool find_arrays(const mat_walk *walk, const unsigned char *bytes, size_t size,
                        floe_error *error)
{
    const element all = {0, bytes + HEADER_SIZE, size - HEADER_SIZE};
    const uint64_t subsystem = unsigned_at(bytes + SUBSYSTEM_AT, 8, walk->big_endian);
    element variable;
    size_t total = 0;
    for (element rest = all; rest.size;) {
        if (!next_element(walk, &rest, &variable))
            return mat_fail_as_damaged(error);
        if ((total += unpacked_size(walk, variable)) > READ_MAX_UNPACKED)
            return fail_as_too_large_unpacked(error);
    }
    for (element rest = all; !walk->file->overflowed && next_element(walk, &rest, &variable);) {
        const bool is_subsystem = (uint64_t)(variable.data - bytes) - TAG_SIZE == subsystem;
        if (!is_subsystem &&
            !(variable.type == MAT_COMPRESSED ? take_packed(walk, variable)
                                              : take_variable(walk, variable, "", 0)))
            return mat_fail_as_damaged(error);
    }
    return true;
}

static bool recognises(const read_input *input)
{
    if (input->size < HEADER_SIZE)
        return false;
    const char *end = input->bytes + HEADER_SIZE - 4;
    return (memcmp(end + 2, "IM", 2) == 0 && !end[0] && end[1]) ||
           (memcmp(end + 2, "MI", 2) == 0 && !end[1] && end[0]);
}

static bool read_mat(const read_input *input, floe_error *error)
{
    const unsigned char *bytes = (const unsigned char *)input->bytes;
    file_arrays file = {.given = input->options, .result = input->result};
    const mat_walk walk = {&file, bytes[HEADER_SIZE - 2] == 'M'};
    const bool is_hdf5 = bytes[HEADER_SIZE - 3 - walk.big_endian] != 1;
    const bool ok = (is_hdf5 ? mat73_find_arrays(input, &file, error)
                             : find_arrays(&walk, bytes, input->size, error)) &&
                    choose_designs(&file, error);
    arrays_release(&file);
    return ok;
}

const format_reader mat_reader = {FROM_BYTES, recognises, read_mat};
