/* NumPy's .npy, versions 1 to 3: a header that is a Python dictionary, then the raw numbers. */
#include <stdint.h>
#include <string.h>

#include "base/memory.h"
#include "store/binary_numbers.h"
#include "store/formats/arrays/values.h"
#include "store/formats/format.h"
#include "store/formats/meaning/choice.h"

static const char magic[] = "\x93NUMPY";

enum {
    MAGIC_SIZE = sizeof magic - 1,
    ALIGNMENT = 64,
    LONGEST_HEADER = 65535,
};

typedef struct {
    char kind; /* b, i, u or f */
    size_t size;
    bool big_endian, by_columns;
    int rows, columns;
} array_form;

static double value_at(const char *bytes, const array_form *form)
{
    return binary_value(unsigned_at(bytes, form->size, form->big_endian), form->kind, form->size);
}

static bool parse_type(const char *type, array_form *form, floe_error *error)
{
    const bool has_order = *type && strchr("<>|=", *type);
    const size_t length = strcspn(type, "'\"");
    if (!has_order ||
        !word_is_among(type + 1, (int)length - 1, "b1 i1 i2 i4 i8 u1 u2 u4 u8 f4 f8") ||
        type[1] < 'a')
        return FLOE_FAIL(
            error, FLOE_ERROR_DATA,
            "its type '%.*s' is not a plain number; save it with astype(int) or astype(float)",
            (int)FLOE_MIN(length, 20), type);
    form->big_endian = *type == '>';
    form->kind = type[1];
    form->size = (size_t)(type[2] - '0');
    return true;
}

/* Axes of length 1 do not count. */
static bool parse_shape(const char *shape, array_form *form, floe_error *error)
{
    if (*shape != '(')
        return FLOE_FAIL(error, FLOE_ERROR_DATA, "its header has no shape; save it again");
    form->rows = form->columns = 1;
    for (const char *at = shape + 1; *(at += strspn(at, " ,L")) != ')';) {
        char *end = NULL;
        const long extent = strtol(at, &end, 10);
        if (end == at || extent < 1 || extent > READ_MAX_NUMBERS / form->columns)
            return FLOE_FAIL(error, FLOE_ERROR_DATA,
                             "its array is empty, damaged or has over %d numbers",
                             READ_MAX_NUMBERS);
        if (extent > 1 && form->rows > 1)
            return FLOE_FAIL(error, FLOE_ERROR_DATA,
                             "its array has over two axes; save a design to a row");
        if (extent > 1) {
            form->rows = form->columns;
            form->columns = (int)extent;
        }
        at = end;
    }
    return true;
}

/* A string in an archive, such as a precoder's name, has 1 or 4 bytes to a character. */
static bool take_string(file_arrays *file, const char *name, const char *type, const char *data,
                        size_t size)
{
    if (!*name || !*type || (type[1] != 'U' && type[1] != 'S'))
        return false;
    const size_t step = type[1] == 'U' ? 4 : 1;
    char *text = FLOE_NEW(char, size / step + 1);
    for (size_t c = 0; c < size / step; c++)
        text[c] = data[c * step + (*type == '>' ? step - 1 : 0)];
    if (!arrays_note_fact(file, name, text))
        free_text_find_in_string(text, name, 1, file);
    free(text);
    return true;
}

static bool read_numbers(file_arrays *file, const char *name, const char *header, const char *data,
                         size_t size, floe_error *error)
{
    array_form form = {.by_columns = *npy_header_value(header, "fortran_order") == 'T'};
    if (take_string(file, name, npy_header_value(header, "descr"), data, size))
        return true;
    if (!parse_type(npy_header_value(header, "descr"), &form, error) ||
        !parse_shape(npy_header_value(header, "shape"), &form, error))
        return false;
    const size_t needed = (size_t)form.rows * (size_t)form.columns * form.size;
    if (size != needed)
        return FLOE_FAIL(error, FLOE_ERROR_DATA,
                         "its header promises %zu bytes of numbers, but it has %zu; save it again",
                         needed, size);
    const char *comment = strchr(header, '#');
    if (comment)
        arrays_note_prose(file, comment + 1);
    if (*name && form.rows * form.columns == 1 && strcasecmp(name, file->given->field) != 0) {
        char *text = floe_sprintf("%.17g", value_at(data, &form));
        arrays_note_fact(file, name, text);
        free(text);
        return true;
    }
    number_array *list = arrays_add(file, name);
    if (!list)
        return true;
    list->is_matrix = true;
    list->word_bits = form.kind == 'u' ? 8 * (int)form.size : 0;
    for (int r = 0; r < form.rows; r++) {
        for (int c = 0; c < form.columns; c++) {
            const int position = form.by_columns ? c * form.rows + r : r * form.columns + c;
            const char *at = data + (size_t)position * form.size;
            const uint64_t word =
                form.kind == 'f' ? 0 : unsigned_at(at, form.size, form.big_endian);
            arrays_add_number(file, list, (entry){value_at(at, &form), 0, r, word});
        }
    }
    return true;
}

static bool recognises(const read_input *input)
{
    return input->size >= MAGIC_SIZE && memcmp(input->bytes, magic, MAGIC_SIZE) == 0;
}

bool npy_find_array(const char *bytes, size_t size, const char *name, file_arrays *file,
                    floe_error *error)
{
    const int version = size > MAGIC_SIZE ? bytes[MAGIC_SIZE] : 1;
    if (version < 1 || version > 3)
        return FLOE_FAIL(error, FLOE_ERROR_DATA,
                         "it is a .npy file of an unknown version; save it as version 1");
    const int width = version == 1 ? 2 : 4;
    const size_t start = MAGIC_SIZE + 2 + (size_t)width;
    const uint64_t length =
        size >= start ? unsigned_at(bytes + start - width, (size_t)width, false) : 0;
    if (!length || length > LONGEST_HEADER || start + length > size)
        return FLOE_FAIL(error, FLOE_ERROR_DATA,
                         "its .npy header is damaged or cut short; save it again");
    char *header = FLOE_NEW(char, length + 1);
    memcpy(header, bytes + start, length);
    const bool ok =
        read_numbers(file, name, header, bytes + start + length, size - start - length, error);
    free(header);
    return ok;
}

static bool read_npy(const read_input *input, floe_error *error)
{
    file_arrays file = {
        .given = input->options, .result = input->result, .format = "the NumPy array"};
    const bool ok =
        npy_find_array(input->bytes, input->size, "", &file, error) && choose_designs(&file, error);
    arrays_release(&file);
    return ok;
}

const format_reader npy_reader = {FROM_BYTES, recognises, read_npy};

/* The directive is a Python comment in the header, which always has room for it. */
static void write_array(FILE *out, const floe_design *design, bool directed)
{
    char header[3 * ALIGNMENT] = "";
    FILE *text = fmemopen(header, sizeof header, "w");
    if (!text)
        abort();
    fprintf(text, "{'descr': '|u1', 'fortran_order': False, 'shape': (%d,), }%s", design->length,
            directed ? " # " : "");
    if (directed)
        write_directive(text, design, "as=mask");
    fclose(text);
    const int length = 2 * ALIGNMENT - MAGIC_SIZE - 4;
    fprintf(out, "%s%c%c%c%c%-*s\n", magic, 1, 0, length, 0, length - 1, header);
    for (int i = 0; i < design->length; i++)
        fputc(design->set[i], out);
}

static void write_npy(FILE *out, const record *source)
{
    write_bare_if_clear(out, source->design, write_array);
}

const file_format npy_format = {
    .name = "npy",
    .extension = "npy",
    .help = "a NumPy array of uint8, with 1 for information",
    .is_binary = true,
    .is_readable = true,
    .write = write_npy,
};
