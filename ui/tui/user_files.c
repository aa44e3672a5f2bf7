#include "ui/tui/user_files.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "base/memory.h"

char *user_file(const char *variable, const char *in_home, const char *name)
{
    const char *folder = getenv(variable), *home = getenv("HOME");
    if (folder && *folder == '/')
        return floe_sprintf("%s/floe/%s", folder, name);
    return home && *home ? floe_sprintf("%s/%s/floe/%s", home, in_home, name) : NULL;
}

bool user_file_make_folder(const char *path)
{
    char *folder = floe_strdup(path);
    bool made = false;
    for (char *slash = strchr(folder + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        made = mkdir(folder, 0700) == 0 || errno == EEXIST;
        *slash = '/';
    }
    free(folder);
    return made;
}
