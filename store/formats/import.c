#include "store/formats/import.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "base/parse.h"
#include "code/literal.h"
#include "code/matching.h"
#include "store/crc_spelling.h"
#include "store/escape.h"
#include "store/formats/arrays/encoding.h"
#include "store/formats/arrays/sheet.h"
#include "store/formats/arrays/source.h"
#include "store/formats/format.h"
#include "store/formats/meaning/choice.h"

/* ---- The options ---- */

const char *const read_as_names[] = {"info",     "frozen", "mask", "frozen-mask",
                                     "sequence", "scores", NULL};
const char *const read_best_names[] = {"first", "last", NULL};
const char *const read_packing_names[] = {"msb", "lsb", NULL};
const char *const read_base_names[] = {"0", "1", NULL};

static bool set_order(read_options *options, read_order order, floe_error *error)
{
    if (options->order && options->order != order)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "--bit-reversed and --natural-order contradict each other; give one");
    options->order = order;
    return true;
}

bool read_options_set(read_options *options, const char *name, const char *value, floe_error *error)
{
    int choice = 0;
    if (strcmp(name, "N") == 0) {
        if (!floe_parse_int(value, "-N", 2, FLOE_MAX_LENGTH, &choice, error) ||
            !floe_check_length(choice, error))
            return false;
        options->length = choice;
    } else if (strcmp(name, "K") == 0) {
        return floe_parse_int(value, "-K", 1, FLOE_MAX_LENGTH, &options->dimension, error);
    } else if (strcmp(name, "row") == 0) {
        return floe_parse_int(value, "--row", 1, READ_MAX_DESIGNS, &options->row, error);
    } else if (strcmp(name, "as") == 0) {
        if (!floe_parse_choice(value, "--as", read_as_names, &choice, error))
            return false;
        options->as = (read_as)(choice + 1);
    } else if (strcmp(name, "base") == 0) {
        if (!floe_parse_choice(value, "--base", read_base_names, &choice, error))
            return false;
        options->base = (read_base)(choice + 1);
    } else if (strcmp(name, "best") == 0) {
        if (!floe_parse_choice(value, "--best", read_best_names, &choice, error))
            return false;
        options->best = (read_best)(choice + 1);
    } else if (strcmp(name, "packing") == 0) {
        if (!floe_parse_choice(value, "--packing", read_packing_names, &choice, error))
            return false;
        options->packing = (read_packing)(choice + 1);
    } else if (strcmp(name, "sheet") == 0) {
        snprintf(options->sheet, sizeof options->sheet, "%s", value);
    } else if (strcmp(name, "field") == 0) {
        snprintf(options->field, sizeof options->field, "%s", value);
    } else if (strcmp(name, "bit-reversed") == 0) {
        return set_order(options, READ_ORDER_REVERSED, error);
    } else if (strcmp(name, "natural-order") == 0) {
        return set_order(options, READ_ORDER_NATURAL, error);
    } else {
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "there is no read option '%.40s'", name);
    }
    return true;
}

/* ---- The result ---- */

void result_warn(read_result *result, const char *format, ...)
{
    char warning[FLOE_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(warning, sizeof warning, format, arguments);
    va_end(arguments);
    for (int w = 0; w < result->warning_count; w++)
        if (strcmp(result->warnings[w], warning) == 0)
            return;
    if (result->warning_count == READ_MAX_WARNINGS) /* the last say most about the design */
        free(result->warnings[--result->warning_count]);
    result->warnings[result->warning_count++] = floe_strdup(warning);
}

bool result_add(read_result *result, record *found, floe_error *error)
{
    result->records = FLOE_RESIZE(record *, result->records, result->record_count + 1);
    result->records[result->record_count++] = found;
    int channels = 0;
    for (int r = 0; r < result->record_count; r++)
        channels += result->records[r]->design->length;
    if (result->record_count > READ_MAX_DESIGNS || channels > READ_MAX_NUMBERS)
        return FLOE_FAIL(error, FLOE_ERROR_DATA,
                         "it holds over %d designs, or over %d channels in all; split it",
                         READ_MAX_DESIGNS, READ_MAX_NUMBERS);
    return floe_design_check(found->design, error);
}

code_name code_name_of(const floe_design *design)
{
    code_name name;
    const bool plain = design->precoder.kind == FLOE_PRECODER_NONE;
    snprintf(name.text, sizeof name.text, "%s%s%s", floe_design_full_label(design).text,
             plain ? "" : " with precoder ",
             plain ? "" : floe_precoder_label(design->precoder).text);
    return name;
}

bool result_add_exact(const read_input *input, record *found, const char *format, floe_error *error)
{
    const read_options *options = input->options;
    floe_design *design = found->design;
    if (options->has_precoder && !floe_precoder_equal(options->precoder, design->precoder)) {
        floe_design_set_precoder(design, options->precoder);
        found->figures = (floe_figures){0};
    }
    if (!result_add(input->result, found, error))
        return false;
    if ((options->length && options->length != design->length) ||
        (options->dimension && options->dimension != floe_design_dimension(design)))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "its code is %s; leave out -N and -K",
                         code_name_of(design).text);
    if (options->as || options->base || options->best || options->order == READ_ORDER_REVERSED)
        result_warn(input->result,
                    "--as, --base, --best and --bit-reversed do not apply to %s, and were ignored",
                    format);
    if (!input->result->how)
        input->result->how = floe_sprintf("read as %s: %s", format, code_name_of(design).text);
    return true;
}

bool check_row(const read_options *options, int count, floe_error *error)
{
    return options->row <= count ||
           FLOE_FAIL(error, FLOE_ERROR_USAGE, "it holds %d design%s; --row cannot be %d", count,
                     count == 1 ? "" : "s", options->row);
}

void read_result_release(read_result *result)
{
    for (int r = 0; r < result->record_count; r++)
        record_destroy(result->records[r]);
    free(result->records);
    free(result->how);
    for (int w = 0; w < result->warning_count; w++)
        free(result->warnings[w]);
    for (int c = 0; c < result->candidate_count; c++) {
        floe_design_destroy(result->candidates[c].design);
        free(result->candidates[c].description);
        free(result->candidates[c].option_text);
    }
    free(result->candidates);
    *result = (read_result){0};
}

/* ---- A file that holds a design as it is typed on the command line: info:8:3,5-7 ---- */

#define BLANKS " \t\n"

/* "info:3,5,6,7", with no N, is a key and its list. */
static bool recognises(const read_input *input)
{
    const char *start = input->text + strspn(input->text, BLANKS);
    const char *end = start + strcspn(start, BLANKS);
    const char *colon = strchr(start, ':');
    return floe_is_literal(start) && !end[strspn(end, BLANKS)] &&
           (*start == 'h' || *start == 'm' || strchr(colon + 1, ':'));
}

static bool read_literal(const read_input *input, floe_error *error)
{
    const char *start = input->text + strspn(input->text, BLANKS);
    char *text = floe_sprintf("%.*s", (int)strcspn(start, BLANKS), start);
    floe_design *design = floe_literal_parse(text, error);
    free(text);
    if (!design) {
        error->kind = FLOE_ERROR_DATA;
        return false;
    }
    return result_add_exact(input, record_create(design, ""), "a set written out", error) &&
           check_row(input->options, 1, error);
}

const format_reader literal_reader = {FROM_TEXT, recognises, read_literal};

/* ---- Telling the formats apart ---- */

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
        free_text_find_arrays(&input->tokens, "", &file);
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
