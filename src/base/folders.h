/* Where a user's files are, by the XDG base directory rules. */
#ifndef FLOE_BASE_FOLDERS_H
#define FLOE_BASE_FOLDERS_H

#include <sys/types.h>

#include "base/error.h"

/*
 * floe/NAME under the absolute folder in `variable`, or else under `in_home` in $HOME. NULL if
 * there is neither. The caller frees it.
 */
char *floe_user_path(const char *variable, const char *in_home, const char *name);
/* Likewise under $XDG_DATA_HOME, or else ~/.local/share. */
char *floe_data_path(const char *name);

/* Makes the missing folders that lead to the file `path`. The message has the cause alone. */
bool floe_make_folders(const char *path, mode_t permissions, floe_error *error);

#endif
