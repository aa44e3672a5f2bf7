/* MATLAB's .mat of version 7.3, which is HDF5, through matio. */
#include <string.h>

#include "store/formats/mat.h"

#if FLOE_HAVE_MATIO

#include <errno.h>
#include <matio.h>
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

#include "base/memory.h"

/* matio tells of damage only in its log, and its HDF5 is not safe for threads. */
static pthread_mutex_t matio_lock = PTHREAD_MUTEX_INITIALIZER;
static bool matio_complained;

static void note_complaint(int level, char *message) /* NOLINT(readability-non-const-parameter) */
{
    (void)message;
    matio_complained |= level <= MATIO_LOG_LEVEL_CRITICAL;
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

static bool is_matrix(const matvar_t *variable)
{
    return (variable->class_type == MAT_C_CHAR ||
            (variable->class_type >= MAT_C_DOUBLE && variable->class_type <= MAT_C_UINT64)) &&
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

static void take_matrix(file_arrays *file, const matvar_t *array, const char *name)
{
    const bool is_unsigned =
        array->class_type >= MAT_C_UINT8 && (array->class_type - MAT_C_UINT8) % 2 == 0;
    const mat_matrix matrix = {.name = name,
                               .rows = array->dims[0],
                               .columns = array->dims[1],
                               .is_text = array->class_type == MAT_C_CHAR,
                               .word_bits = is_unsigned ? 8 * array->data_size : 0,
                               .type = (mat_type)array->data_type,
                               .big_endian = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__,
                               .data = array->data,
                               .size = array->data ? array->nbytes : 0};
    matio_complained |= !mat_take_matrix(file, &matrix);
}

static void take_variable(file_arrays *file, const matvar_t *variable, const char *outer_name)
{
    const char *name = variable->name && *variable->name ? variable->name : outer_name;
    matvar_t *const *members = variable->data;
    for (size_t m = 0; m < member_count(variable); m++)
        if (members[m])
            take_variable(file, members[m], name);
    if (is_matrix(variable) && element_count(variable) > 0)
        take_matrix(file, variable, name);
}

static void take_variables(file_arrays *file, mat_t *mat)
{
    double total = 0;
    for (matvar_t *variable;
         !matio_complained && !file->overflowed && (variable = Mat_VarReadNextInfo(mat));) {
        if (is_matrix(variable) || is_container(variable)) {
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
    return ok || mat_fail_as_damaged(error);
}

/* matio reads only from a path, and the bytes may have come down a pipe. */
bool mat73_find_arrays(const read_input *input, file_arrays *file, floe_error *error)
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

#else

bool mat73_find_arrays(const read_input *input, file_arrays *file, floe_error *error)
{
    (void)input, (void)file;
    return FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                     "it is a .mat file of version 7.3, and this Floe was built without matio; "
                     "install matio and build again, or save it with -v7");
}

#endif
