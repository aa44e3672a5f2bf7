/* Users' text is UTF-8, whatever the locale. */
#ifndef FLOE_STORE_UTF8_H
#define FLOE_STORE_UTF8_H

/* The bytes of the UTF-8 character at `text`, whose code goes to `code`; 0 where it is not one. */
int utf8_decode(const char *text, unsigned *code);

/* A copy with U+FFFD for each byte that is not UTF-8, as JSON needs. The caller frees it. */
char *utf8_mended(const char *text);

#endif
