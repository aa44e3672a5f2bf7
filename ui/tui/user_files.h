/* Where the workbench's config file and history are. */
#ifndef FLOE_UI_TUI_USER_FILES_H
#define FLOE_UI_TUI_USER_FILES_H

#include <stdbool.h>

/*
 * floe/NAME under the folder in `variable`, or else under `in_home` in the home folder. NULL if
 * there is neither. The caller frees it.
 */
char *user_file(const char *variable, const char *in_home, const char *name);

/* Makes the folders that lead to it. */
bool user_file_make_folder(const char *path);

#endif
