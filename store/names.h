/* What the catalogue takes as a name, a tag or a note: any UTF-8 text, within a length. */
#ifndef FLOE_STORE_NAMES_H
#define FLOE_STORE_NAMES_H

#include "base/error.h"

/* In bytes. */
enum {
    LONGEST_NAME = 200,
    LONGEST_NOTE = 65536,
};

/* Names and tags cannot be empty. `what` is "name" or "tag". The error is FLOE_ERROR_USAGE. */
bool name_check(const char *text, const char *what, floe_error *error);
bool note_check(const char *text, floe_error *error);

/* NAME-NUMBER, with NAME cut short where the whole would be too long. The caller frees it. */
char *name_numbered(const char *name, int number);

typedef struct {
    char **names;
    int count;
} name_list;

void name_list_free(name_list *list);

#endif
