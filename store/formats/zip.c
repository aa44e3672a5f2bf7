/* Zip archives, through libzip: NumPy's .npz here, and workbooks in xlsx.c. */
#include "store/formats/zip.h"

#include <string.h>

#include "base/memory.h"
#include "store/formats/meaning/choice.h"

static bool fail_as_damaged(floe_error *error)
{
    return FLOE_FAIL(error, FLOE_ERROR_DATA,
                     "it is a damaged, cut-short or encrypted zip archive; save it again");
}

/* It reads no more than the size that the archive states, and has the checksum tested. */
char *archive_unpack(zip_t *archive, const char *name, size_t *size, floe_error *error)
{
    zip_stat_t status;
    zip_file_t *member =
        zip_stat(archive, name, 0, &status) == 0 ? zip_fopen(archive, name, 0) : NULL;
    char *bytes = member ? FLOE_NEW(char, status.size + 1) : NULL;
    if (member && (zip_fread(member, bytes, status.size) != (zip_int64_t)status.size ||
                   zip_fread(member, bytes + status.size, 1) != 0)) {
        free(bytes);
        bytes = NULL;
    }
    if (member)
        zip_fclose(member);
    *size = bytes ? status.size : 0;
    if (!bytes)
        fail_as_damaged(error);
    return bytes;
}

static bool check_unpacked_size(zip_t *archive, floe_error *error)
{
    double total = 0;
    for (zip_int64_t m = 0; m < zip_get_num_entries(archive, 0); m++) {
        zip_stat_t status;
        if (zip_stat_index(archive, (zip_uint64_t)m, 0, &status) != 0)
            return fail_as_damaged(error);
        total += (double)status.size;
    }
    return total <= READ_MAX_UNPACKED || fail_as_too_large_unpacked(error);
}

/* An array that Floe cannot read, such as a pickled one, matters only if it is wanted. */
static bool take_npy(zip_t *archive, const char *path, file_arrays *file, floe_error *error)
{
    size_t size = 0;
    char *bytes = archive_unpack(archive, path, &size, error);
    if (!bytes)
        return false;
    char *name = floe_sprintf("%.*s", (int)(strlen(path) - strlen(".npy")), path);
    floe_error fault;
    number_array *unread =
        npy_find_array(bytes, size, name, file, &fault) ? NULL : arrays_add(file, name);
    if (unread)
        unread->fault = floe_sprintf("in '%s': %s", unread->name, fault.message);
    free(name);
    free(bytes);
    return true;
}

static bool read_npz(const read_input *input, zip_t *archive, floe_error *error)
{
    file_arrays file = {.given = input->options, .result = input->result};
    bool ok = true;
    int count = 0;
    for (zip_int64_t m = 0; ok && !file.overflowed && m < zip_get_num_entries(archive, 0); m++) {
        const char *path = zip_get_name(archive, (zip_uint64_t)m, 0);
        const char *dot = path ? strrchr(path, '.') : NULL;
        if (dot && strcmp(dot, ".npy") == 0) {
            file.overflowed |= ++count > MOST_ARRAYS;
            ok = take_npy(archive, path, &file, error);
        }
    }
    if (!count)
        ok = FLOE_FAIL(error, FLOE_ERROR_DATA,
                       "it is a zip archive, but no .xlsx or .npz; unpack it, or save it as CSV");
    ok = ok && choose_designs(&file, error);
    arrays_release(&file);
    return ok;
}

static bool recognises(const read_input *input)
{
    return input->size >= 4 && memcmp(input->bytes, "PK\3\4", 4) == 0;
}

static bool read_zip(const read_input *input, floe_error *error)
{
    zip_source_t *source = zip_source_buffer_create(input->bytes, input->size, 0, NULL);
    zip_t *archive = source ? zip_open_from_source(source, ZIP_RDONLY, NULL) : NULL;
    if (!archive) {
        zip_source_free(source);
        return fail_as_damaged(error);
    }
    const bool ok =
        check_unpacked_size(archive, error) &&
        (zip_name_locate(archive, WORKBOOK_PART, 0) >= 0 ? xlsx_read(input, archive, error)
                                                         : read_npz(input, archive, error));
    zip_discard(archive);
    return ok;
}

const format_reader zip_reader = {FROM_BYTES, recognises, read_zip};
