/* From the bytes of a text file, however it was saved, to UTF-8. */
#ifndef FLOE_STORE_FORMATS_ARRAYS_ENCODING_H
#define FLOE_STORE_FORMATS_ARRAYS_ENCODING_H

#include <stddef.h>

#include "base/error.h"

/*
 * UTF-8 with no byte-order mark and \n for each line end, for the caller to free. It takes UTF-8,
 * UTF-16 and UTF-32; anything else is read as Latin-1, since digits are alike in all code pages.
 * NULL for what is not text.
 */
char *text_decode(const char *bytes, size_t size, floe_error *error);

/* Turns typeset spaces, dashes and digits into ASCII, and drops a terminal's colours, in place. */
void text_make_plain(char *text);

#endif
