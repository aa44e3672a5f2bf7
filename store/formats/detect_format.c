#include "store/formats/read.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "store/crc_spelling.h"
#include "store/escape.h"
#include "store/formats/arrays/encoding.h"
#include "store/formats/arrays/sheet.h"
#include "store/formats/arrays/source.h"
#include "store/formats/meaning/choice.h"
#include "store/formats/parsers.h"

/* The first that recognises a file reads it. Other text is searched for arrays. */
static const format_reader *const readers[] = {
    &npy_reader,          &mat_reader,      &json_reader, &literal_reader,
    &design_table_reader, &trifonov_reader, &pc_reader,   &zip_reader};

static const format_reader *reader_at(read_stage stage, const read_input *input)
{
    for (int r = 0; r < FLOE_COUNT(readers); r++)
        if (readers[r]->stage == stage && readers[r]->recognises(input))
            return readers[r];
    return NULL;
}

/* Text that is no program: a table, a format with a set form, or a listing. */
static bool read_listing(read_input *input, const source_code *code, floe_error *error)
{
    char *reduced = sheet_reduce(input->text);
    bool ok = tokens_split(reduced, &input->tokens, error);
    if (ok)
        tokens_join_decimal_commas(&input->tokens);
    const format_reader *reader = ok ? reader_at(FROM_TOKENS, input) : NULL;
    if (reader) {
        ok = reader->read(input, error);
    } else if (ok) {
        file_arrays file = {.given = input->options, .result = input->result};
        arrays_note_prose(&file, input->tokens.comments);
        listing_find_arrays(&input->tokens, "", &file);
        source_find_changes(code, &file);
        ok = choose_designs(&file, error);
        arrays_release(&file);
    }
    tokens_release(&input->tokens);
    free(reduced);
    return ok;
}

bool read_text(read_input *input, const char *text, floe_error *error)
{
    input->text = text;
    const format_reader *reader = reader_at(FROM_TEXT, input);
    if (reader && reader != &design_table_reader)
        return reader->read(input, error);
    char *plain = floe_strdup(text);
    text_make_plain(plain);
    source_code code;
    source_split(plain, &code);
    file_arrays file = {.given = input->options, .result = input->result};
    bool ok = false;
    if ((!reader || code.language) && source_find_arrays(&code, &file)) {
        source_find_changes(&code, &file);
        ok = choose_designs(&file, error);
    } else {
        input->text = reader ? text : plain;
        ok = reader ? reader->read(input, error) : read_listing(input, &code, error);
    }
    arrays_release(&file);
    source_release(&code);
    free(plain);
    return ok;
}

bool fail_as_too_large_unpacked(floe_error *error)
{
    return FLOE_FAIL(error, FLOE_ERROR_DATA,
                     "it unpacks to over %d MiB, the most that Floe reads; save the design alone",
                     READ_MAX_UNPACKED >> 20);
}

static bool fail_as_too_large(floe_error *error)
{
    return FLOE_FAIL(error, FLOE_ERROR_DATA, "it is over %d MiB, the most that Floe reads",
                     READ_MAX_BYTES >> 20);
}

static bool read_any(read_input *input, floe_error *error)
{
    if (input->size > READ_MAX_BYTES)
        return fail_as_too_large(error);
    if (!input->size)
        return FLOE_FAIL(error, FLOE_ERROR_DATA, "it is empty");
    const format_reader *reader = reader_at(FROM_BYTES, input);
    if (reader)
        return reader->read(input, error);
    char *text = text_decode(input->bytes, input->size, error);
    const bool ok = text && read_text(input, text, error);
    free(text);
    return ok;
}

static void drop_records(read_result *result)
{
    while (result->record_count)
        record_destroy(result->records[--result->record_count]);
}

static void sign_records(read_result *result, const char *name)
{
    char *origin = utf8_mended(name);
    for (int r = 0; r < result->record_count; r++)
        if (!*result->records[r]->origin)
            record_set_text(&result->records[r]->origin, origin);
    free(origin);
    if (result->record_count > 1) {
        char *how = floe_sprintf("%s, the first of %d designs", result->how, result->record_count);
        free(result->how);
        result->how = how;
    }
}

/* One that the user typed has been warned of already. */
static void warn_of_short_crcs(const read_input *input)
{
    read_result *result = input->result;
    for (int r = 0; r < result->record_count && !input->options->has_precoder; r++) {
        char *warning = crc_spelling_warning(result->records[r]->design->precoder);
        if (warning)
            result_warn(result, "%s", warning);
        free(warning);
    }
}

/* The end of a long path, so that the message has room. */
static void name_the_file(const char *path, floe_error *error)
{
    enum {
        LONGEST = 80
    };
    const size_t length = strlen(path);
    floe_error_prefix(error, "%s%s", length > LONGEST ? "..." : "",
                      path + length - FLOE_MIN(length, LONGEST));
}

bool read_bytes(const char *bytes, size_t size, const char *name, const read_options *options,
                read_result *result, floe_error *error)
{
    static const read_options none;
    *result = (read_result){0};
    read_input input = {
        .bytes = bytes, .size = size, .options = options ? options : &none, .result = result};
    floe_error failure = {0};
    if (read_any(&input, &failure)) {
        sign_records(result, name);
        warn_of_short_crcs(&input);
        return true;
    }
    drop_records(result);
    name_the_file(name, &failure);
    return FLOE_FAIL(error, failure.kind, "%s", failure.message);
}

/* A pipe has no size, so this reads until the end or until just past the limit. */
static bool load(FILE *stream, char **bytes, size_t *size, floe_error *error)
{
    struct stat status;
    if (fstat(fileno(stream), &status) == 0 && status.st_size > READ_MAX_BYTES)
        return fail_as_too_large(error);
    for (size_t room = 0; *size == room && room <= READ_MAX_BYTES;) {
        room = FLOE_MIN(4 * room + 65536, (size_t)READ_MAX_BYTES + 1);
        *bytes = FLOE_RESIZE(char, *bytes, room);
        *size += fread(*bytes + *size, 1, room - *size, stream);
    }
    return !ferror(stream) || FLOE_FAIL(error, FLOE_ERROR_SYSTEM, "%s", strerror(errno));
}

bool read_file(const char *path, const read_options *options, read_result *result,
               floe_error *error)
{
    *result = (read_result){0};
    FILE *stream = fopen(path, "rbe");
    if (!stream)
        floe_error_set(error, errno == ENOENT ? FLOE_ERROR_NOT_FOUND : FLOE_ERROR_SYSTEM, "%s",
                       strerror(errno));
    char *bytes = NULL;
    size_t size = 0;
    bool ok = stream && load(stream, &bytes, &size, error);
    if (stream)
        fclose(stream);
    if (ok)
        ok = read_bytes(bytes, size, path, options, result, error);
    else
        name_the_file(path, error);
    free(bytes);
    return ok;
}
