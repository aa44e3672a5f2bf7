/* MATLAB's .mat, versions 5 to 7.3, through matio. */
#include <string.h>

#include "store/formats/parsers.h"

enum {
    HEADER_SIZE = 128
};

static bool recognises(const read_input *input)
{
    if (input->size < HEADER_SIZE)
        return false;
    const char *end = input->bytes + HEADER_SIZE - 4;
    return (memcmp(end + 2, "IM", 2) == 0 && !end[0] && end[1]) ||
           (memcmp(end + 2, "MI", 2) == 0 && !end[1] && end[0]);
}

#if FLOE_HAVE_MATIO

#include <errno.h>
#include <matio.h>
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

#include "base/memory.h"
#include "store/formats/meaning/choice.h"

/* matio tells of damage only in its log, and its HDF5 is not safe for threads. */
static pthread_mutex_t matio_lock = PTHREAD_MUTEX_INITIALIZER;
static bool matio_complained;

static void note_complaint(int level, char *message) /* NOLINT(readability-non-const-parameter) */
{
    (void)message;
    matio_complained |= level <= MATIO_LOG_LEVEL_WARNING;
}

static bool fail_as_damaged(floe_error *error)
{
    return FLOE_FAIL(error, FLOE_ERROR_DATA,
                     "it is a damaged or cut-short .mat file; save it again");
}

/* matio fills a variable that is cut short with zeros, so the sizes are checked first. */
static bool is_whole(const read_input *input)
{
    const unsigned char *bytes = (const unsigned char *)input->bytes;
    const bool big_endian = bytes[HEADER_SIZE - 2] == 'M';
    if (bytes[HEADER_SIZE - 3 - big_endian] != 1)
        return true; /* version 7.3 is HDF5, which checks itself */
    size_t at = HEADER_SIZE;
    while (at + 8 <= input->size) {
        size_t size = 0;
        for (size_t i = 0; i < 4; i++)
            size = size << 8 | bytes[at + 4 + (big_endian ? i : 3 - i)];
        at += 8 + size;
    }
    return at == input->size;
}

static double element(const matvar_t *array, size_t i)
{
    switch (array->class_type) {
    case MAT_C_DOUBLE:
        return ((const double *)array->data)[i];
    case MAT_C_SINGLE:
        return ((const float *)array->data)[i];
    case MAT_C_INT8:
        return ((const int8_t *)array->data)[i];
    case MAT_C_UINT8:
        return ((const uint8_t *)array->data)[i];
    case MAT_C_INT16:
        return ((const int16_t *)array->data)[i];
    case MAT_C_UINT16:
        return ((const uint16_t *)array->data)[i];
    case MAT_C_INT32:
        return ((const int32_t *)array->data)[i];
    case MAT_C_UINT32:
        return ((const uint32_t *)array->data)[i];
    case MAT_C_INT64:
        return (double)((const int64_t *)array->data)[i];
    default:
        return (double)((const uint64_t *)array->data)[i];
    }
}

static double element_count(const matvar_t *variable)
{
    double count = variable->dims ? 1 : 0;
    for (int axis = 0; variable->dims && axis < variable->rank; axis++)
        count *= (double)variable->dims[axis];
    return count;
}

static bool is_container(const matvar_t *variable)
{
    return variable->class_type == MAT_C_STRUCT || variable->class_type == MAT_C_CELL;
}

static bool is_numeric(const matvar_t *variable)
{
    return variable->class_type >= MAT_C_DOUBLE && variable->class_type <= MAT_C_UINT64 &&
           !variable->isComplex && variable->rank == 2;
}

/* The members of a struct or a cell array, some of which may be NULL. */
static size_t member_count(const matvar_t *variable)
{
    return is_container(variable) && variable->data ? variable->nbytes / sizeof(matvar_t *) : 0;
}

/* From the headers alone, so that a small file cannot unpack into a huge one. */
static double total_count(const matvar_t *variable, int depth)
{
    double count = depth > READ_MAX_DEPTH ? READ_MAX_NUMBERS + 1.0 : element_count(variable);
    matvar_t *const *members = variable->data;
    for (size_t m = 0; m < member_count(variable) && count <= READ_MAX_NUMBERS; m++)
        count += members[m] ? total_count(members[m], depth + 1) : 0;
    return count;
}

static void take_numbers(file_arrays *file, const matvar_t *array, const char *name)
{
    const size_t rows = array->dims[0];
    const size_t columns = array->dims[1];
    if (!array->data || array->nbytes < rows * columns * Mat_SizeOfClass((int)array->class_type)) {
        matio_complained = true;
        return;
    }
    if (rows * columns == 1 && strcasecmp(name, file->given->field) != 0) {
        char *text = floe_sprintf("%.17g", element(array, 0));
        arrays_note_fact(file, name, text);
        free(text);
        return;
    }
    number_array *list = arrays_add(file, name);
    for (size_t i = 0; list && i < rows * columns; i++) {
        const size_t row = i / columns;
        list->is_matrix = true;
        arrays_add_number(file, list,
                          (entry){element(array, i % columns * rows + row), 0, (int)row});
    }
}

static void take_variable(file_arrays *file, const matvar_t *variable, const char *outer_name)
{
    const char *name = variable->name && *variable->name ? variable->name : outer_name;
    matvar_t *const *members = variable->data;
    for (size_t m = 0; m < member_count(variable); m++)
        if (members[m])
            take_variable(file, members[m], name);
    if (is_numeric(variable) && element_count(variable) > 0)
        take_numbers(file, variable, name);
}

static void take_variables(file_arrays *file, mat_t *mat)
{
    double total = 0;
    for (matvar_t *variable;
         !matio_complained && !file->overflowed && (variable = Mat_VarReadNextInfo(mat));) {
        if (is_numeric(variable) || is_container(variable)) {
            total += total_count(variable, 0);
            if (total > READ_MAX_NUMBERS)
                file->overflowed = true;
            else if (Mat_VarReadDataAll(mat, variable) != 0)
                matio_complained = true;
            else
                take_variable(file, variable, "");
        }
        Mat_VarFree(variable);
    }
}

static bool take_file(file_arrays *file, const char *path, floe_error *error)
{
    pthread_mutex_lock(&matio_lock);
    matio_complained = false;
    Mat_LogInitFunc("floe", note_complaint);
    mat_t *mat = Mat_Open(path, MAT_ACC_RDONLY);
    if (mat) {
        take_variables(file, mat);
        Mat_Close(mat);
    }
    const bool ok = mat && !matio_complained;
    pthread_mutex_unlock(&matio_lock);
    return ok || fail_as_damaged(error);
}

/* matio reads only from a path, and the bytes may have come down a pipe. */
static bool take_copy(file_arrays *file, const read_input *input, floe_error *error)
{
    const char *folder = getenv("TMPDIR");
    char *path = floe_sprintf("%s/floe-XXXXXX", folder && *folder ? folder : P_tmpdir);
    const int descriptor = mkstemp(path);
    bool ok =
        descriptor >= 0 && write(descriptor, input->bytes, input->size) == (ssize_t)input->size;
    if (!ok)
        floe_error_set(error, FLOE_ERROR_SYSTEM, "cannot copy it to %s: %s; set TMPDIR", path,
                       strerror(errno));
    ok = ok && take_file(file, path, error);
    if (descriptor >= 0) {
        close(descriptor);
        unlink(path);
    }
    free(path);
    return ok;
}

static bool read_mat(const read_input *input, floe_error *error)
{
    if (!is_whole(input))
        return fail_as_damaged(error);
    file_arrays file = {.given = input->options, .result = input->result};
    const bool ok = take_copy(&file, input, error) && choose_designs(&file, error);
    arrays_release(&file);
    return ok;
}

#else

static bool read_mat(const read_input *input, floe_error *error)
{
    (void)input;
    return FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                     "it is a MATLAB .mat file, and this Floe was built without matio; install "
                     "matio and build again, or save the array with writematrix");
}

#endif

const format_reader mat_reader = {FROM_BYTES, recognises, read_mat};
