/* Users' text (names, notes, tags, paths), made harmless wherever it is put. */
#ifndef FLOE_STORE_ESCAPE_H
#define FLOE_STORE_ESCAPE_H

#include <stdio.h>

/* ---- UTF-8, which it is in whatever the locale ---- */

/* The bytes of the UTF-8 character at `text`, whose code goes to `code`; 0 where it is not one. */
int utf8_decode(const char *text, unsigned *code);

/* A copy with U+FFFD for each byte that is not UTF-8, as JSON needs. The caller frees it. */
char *utf8_mended(const char *text);

/* ---- Escaping ---- */

/*
 * Each gives one line of valid UTF-8. Controls (line breaks, tabs and escapes among them), bytes
 * that are not UTF-8, and the marks that reorder text are first spelled out: \n, \x1b, \u202e.
 * Then the target's own special characters are dealt with. None adds enclosing quotes but CSV.
 */
typedef enum {
    ESCAPE_TERMINAL, /* nothing more; also right for a comment that ends with its line */
    ESCAPE_CSV,      /* a whole field: quoted if need be, with ' before a leading = + - @ */
    ESCAPE_XML,      /* text, or an attribute's value */
    ESCAPE_TEX,      /* text mode; what is past Latin-1 shows as ?, so that pdflatex takes it */
    ESCAPE_C_COMMENT,
    ESCAPE_C_STRING,
    ESCAPE_MATLAB, /* between single quotes */
} escape_target;

void escape_write(FILE *out, const char *text, escape_target target);

/* The caller frees it. */
char *escape_text(const char *text, escape_target target);

#endif
