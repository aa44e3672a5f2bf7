/* Reading and writing design files in memory. */
#ifndef FLOE_TESTS_FILES_H
#define FLOE_TESTS_FILES_H

#include "store/formats/import.h"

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

/* The same, but with `part` among its warnings. */
void assert_warned(const char *text, const char *options, const char *literal, const char *part);

/* Each of `count` candidates must be named, and come back by its options and by their text. */
void assert_asks(const char *text, const char *options, int count);

/* It must be refused, with `part` in the message. Returns the kind of the error. */
floe_error_kind assert_refused(const char *text, const char *options, const char *part);

/* The outcome's designs are those of `literals`, which ends in NULL. Both release the outcome. */
void assert_designs(file_outcome outcome, const char *const *literals);
void assert_failure(file_outcome outcome, const char *part);

#define DESIGNS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* The bytes of a record in a format, for the caller to free; NULL if the format refuses it. */
char *written_as(const record *source, const char *format, size_t *size);

#endif
