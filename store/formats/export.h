/* The formats in which a design can be written. */
#ifndef FLOE_STORE_FORMATS_EXPORT_H
#define FLOE_STORE_FORMATS_EXPORT_H

#include <stdio.h>

#include "store/record.h"

typedef enum {
    HOLDS_SET,      /* the set alone */
    HOLDS_CODE,     /* the precoder too, though only as the constraints that it gives */
    HOLDS_PRECODER, /* the precoder as it is */
} format_holds;

typedef struct {
    char name[16];                /* for --format */
    const char *extension;        /* with no dot; where formats share one, it names the first */
    const char *other_extensions; /* space-separated; may be NULL */
    const char *help;             /* a few words */
    format_holds holds;
    bool
        holds_unsent; /* which positions are not sent, though not the order or copies of the rest */
    bool has_constants; /* those of code_constants.h, which Floe does not read back */
    bool is_binary;     /* not for a terminal */
    bool is_readable;   /* read_file gives the design back */
    /* Fails, before writing anything, for a design that the format cannot take. May be NULL. */
    bool (*check)(const record *source, floe_error *error);
    void (*write)(FILE *out, const record *source);
} file_format;

/* In the order of file_format_at, and ending in NULL. */
extern const char *const file_format_names[];

int file_format_count(void);
const file_format *file_format_at(int position);

/* NULL, with a FLOE_ERROR_USAGE that lists the formats, where there is none. */
const file_format *file_format_named(const char *name, floe_error *error);
const file_format *file_format_of_path(const char *path, floe_error *error);

/* What the format would lose of this design's code, for the caller to free; NULL if nothing. */
char *write_warning(const file_format *format, const record *source);

/* Writes and flushes. For a file, take the stream from store/atomic_file.h. */
bool write_record(FILE *out, const file_format *format, const record *source, floe_error *error);

#endif
