/* Reading and writing design files in memory. */
#ifndef FLOE_TESTS_FILES_H
#define FLOE_TESTS_FILES_H

#include "store/formats/read.h"

/* From words as on the command line: "-K 4 --as info --precoder pac". */
read_options options_from(const char *words);

/* What reading gave, as texts to assert on. The caller releases `result`. */
typedef struct {
    bool ok;
    floe_error error;
    read_result result;
    char warnings[READ_MAX_WARNINGS * FLOE_MESSAGE_SIZE]; /* one after the other */
} file_outcome;

file_outcome outcome_of(const char *bytes, size_t size, const char *options);

/* The text must give the design of `literal`, with no precoder and no warning. */
void assert_reads_as(const char *text, const char *options, const char *literal);

/* It must be refused, with `part` in the message. Returns the kind of the error. */
floe_error_kind assert_refused(const char *text, const char *options, const char *part);

/* The bytes of a record in a format, for the caller to free; NULL if the format refuses it. */
char *written_as(const record *source, const char *format, size_t *size);

#endif
