#include "store/atomic_file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"

enum {
    MOST_DRAFT_NAMES = 1000
};

static bool fail_to_write(const char *path, int code, floe_error *error)
{
    if (code == EEXIST)
        return FLOE_FAIL(error, FLOE_ERROR_EXISTS,
                         "%.300s is there already; give another name, or --force to replace it",
                         path);
    return FLOE_FAIL(error, FLOE_ERROR_SYSTEM, "cannot write %.300s: %s", path, strerror(code));
}

/* Not mkstemp, whose files ignore the umask. */
static FILE *open_draft(atomic_file *file)
{
    const char *slash = strrchr(file->path, '/');
    const int folder_length = slash ? (int)(slash - file->path) + 1 : 0;
    for (int attempt = 0; attempt < MOST_DRAFT_NAMES; attempt++) {
        char *draft =
            floe_sprintf("%.*s.floe-%ld-%d", folder_length, file->path, (long)getpid(), attempt);
        FILE *stream = fopen(draft, "wbxe");
        if (stream) {
            file->draft = draft;
            return stream;
        }
        free(draft);
        if (errno != EEXIST)
            break;
    }
    return NULL;
}

static FILE *open_replacement(atomic_file *file, mode_t permissions)
{
    char *target = realpath(file->path, NULL);
    if (!target)
        return NULL;
    free(file->path);
    file->path = target;
    FILE *stream = access(target, W_OK) == 0 ? open_draft(file) : NULL;
    if (stream)
        fchmod(fileno(stream), permissions);
    return stream;
}

bool atomic_file_open(atomic_file *file, const char *path, bool overwrite, floe_error *error)
{
    *file = (atomic_file){.path = floe_strdup(path), .overwrite = overwrite};
    struct stat old;
    if (stat(path, &old) != 0)
        file->stream = *path ? open_draft(file) : NULL;
    else if (!S_ISREG(old.st_mode))
        file->stream = fopen(path, "wbe");
    else if (overwrite)
        file->stream = open_replacement(file, old.st_mode & ACCESSPERMS);
    else
        errno = EEXIST;
    if (file->stream)
        return true;
    fail_to_write(path, errno, error);
    atomic_file_abandon(file);
    return false;
}

/* These two give 0 or an errno. */
static int close_stream(atomic_file *file)
{
    int code = 0;
    if (fflush(file->stream) != 0 || ferror(file->stream) ||
        (file->draft && fsync(fileno(file->stream)) != 0 && errno != EINVAL))
        code = errno ? errno : EIO;
    if (fclose(file->stream) != 0 && !code)
        code = errno;
    file->stream = NULL;
    return code;
}

static int put_in_place(atomic_file *file)
{
    if (!file->overwrite) {
        if (link(file->draft, file->path) == 0)
            return 0;
        /* Some file systems have no hard links; there a look must do. */
        if (errno == EEXIST || access(file->path, F_OK) == 0)
            return EEXIST;
    }
    if (rename(file->draft, file->path) != 0)
        return errno;
    free(file->draft);
    file->draft = NULL;
    return 0;
}

bool atomic_file_commit(atomic_file *file, floe_error *error)
{
    int code = close_stream(file);
    if (!code && file->draft)
        code = put_in_place(file);
    if (code)
        fail_to_write(file->path, code, error);
    atomic_file_abandon(file);
    return !code;
}

void atomic_file_abandon(atomic_file *file)
{
    if (file->stream)
        fclose(file->stream);
    if (file->draft)
        unlink(file->draft);
    free(file->draft);
    free(file->path);
    *file = (atomic_file){0};
}
