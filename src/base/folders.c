#include "base/folders.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"

char *floe_user_path(const char *variable, const char *in_home, const char *name)
{
    const char *folder = getenv(variable);
    if (folder && *folder == '/')
        return floe_sprintf("%s/floe/%s", folder, name);
    const char *home = getenv("HOME");
    return home && *home ? floe_sprintf("%s/%s/floe/%s", home, in_home, name) : NULL;
}

char *floe_data_path(const char *name)
{
    return floe_user_path("XDG_DATA_HOME", ".local/share", name);
}

bool floe_make_folders(const char *path, mode_t permissions, floe_error *error)
{
    char *folder = floe_strdup(path);
    bool ok = true;
    for (char *slash = folder; ok && *slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        if (access(folder, F_OK) != 0 && mkdir(folder, permissions) != 0 && errno != EEXIST)
            ok = FLOE_FAIL(error, FLOE_ERROR_SYSTEM, "cannot make the folder %s (%s)", folder,
                           strerror(errno));
        *slash = '/';
    }
    free(folder);
    return ok;
}
