/* Workbooks, through Expat. Each sheet becomes tab-separated text with a line for each row. */
#include <ctype.h>
#include <expat.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "store/formats/zip.h"

enum {
    MOST_SHEETS = 32,
    MOST_ROWS = 1 << 20, /* the format's own limits */
    MOST_COLUMNS = 1 << 14,
};

typedef struct {
    char *name, *relation, *path;
} sheet_part;

typedef struct {
    XML_Parser parser;
    sheet_part sheets[MOST_SHEETS];
    int sheet_count;
    char **strings; /* those that the sheets share */
    int string_count, string_capacity;
    char *value; /* of the cell or string at hand */
    size_t value_size, value_capacity;
    bool in_value, in_phonetics, is_shared, has_formula;
    FILE *out;
    int row, column; /* how far `out` has come, from 0 */
    size_t written;  /* over all sheets */
} workbook;

/* Without its namespace's prefix. */
static bool is_named(const char *name, const char *wanted)
{
    const char *colon = strrchr(name, ':');
    return strcmp(colon ? colon + 1 : name, wanted) == 0;
}

static const char *attribute(const char **attributes, const char *name)
{
    for (; *attributes; attributes += 2)
        if (is_named(*attributes, name))
            return attributes[1];
    return "";
}

static void advance(workbook *book, char filler, int *position, long target)
{
    for (; *position < target && book->written <= READ_MAX_UNPACKED; ++*position, book->written++)
        fputc(filler, book->out);
}

static void start_cell(workbook *book, const char **attributes)
{
    long column = 0;
    for (const char *at = attribute(attributes, "r");
         isupper((unsigned char)*at) && column < MOST_COLUMNS; at++)
        column = 26 * column + *at - 'A' + 1;
    const long next = book->column + 1;
    book->column = FLOE_MAX(book->column, 0);
    advance(book, '\t', &book->column, FLOE_CLAMP(column - 1, next, FLOE_MAX(next, MOST_COLUMNS)));
    book->is_shared = strcmp(attribute(attributes, "t"), "s") == 0;
    book->has_formula = false;
}

static void note_relation(workbook *book, const char **attributes)
{
    const char *target = attribute(attributes, "Target");
    for (sheet_part *sheet = book->sheets; sheet < book->sheets + book->sheet_count; sheet++)
        if (!sheet->path && strcmp(sheet->relation, attribute(attributes, "Id")) == 0)
            sheet->path = *target == '/' ? floe_strdup(target + 1) : floe_sprintf("xl/%s", target);
}

static void start_element(void *data, const char *name, const char **attributes)
{
    workbook *book = data;
    book->in_value = (is_named(name, "v") || is_named(name, "t")) && !book->in_phonetics;
    book->in_phonetics |= is_named(name, "rPh");
    book->has_formula |= is_named(name, "f");
    if (is_named(name, "c") || is_named(name, "si"))
        book->value_size = 0;
    if (book->out && is_named(name, "c")) {
        start_cell(book, attributes);
    } else if (book->out && is_named(name, "row")) {
        const long number = strtol(attribute(attributes, "r"), NULL, 10);
        const long next = book->row + 1;
        book->row = FLOE_MAX(book->row, 0);
        advance(book, '\n', &book->row, number > next && number <= MOST_ROWS ? number - 1 : next);
        book->column = -1;
    } else if (!book->out && is_named(name, "sheet") && book->sheet_count < MOST_SHEETS) {
        book->sheets[book->sheet_count++] = (sheet_part){floe_strdup(attribute(attributes, "name")),
                                                         floe_strdup(attribute(attributes, "id"))};
    } else if (is_named(name, "Relationship")) {
        note_relation(book, attributes);
    }
}

static void take_characters(void *data, const char *text, int length)
{
    workbook *book = data;
    if (!book->in_value)
        return;
    if (book->value_size + (size_t)length >= book->value_capacity) {
        book->value_capacity = 2 * (book->value_size + (size_t)length) + 1;
        book->value = FLOE_RESIZE(char, book->value, book->value_capacity);
    }
    memcpy(book->value + book->value_size, text, (size_t)length);
    book->value_size += (size_t)length;
}

/* A formula whose result was not saved is a missing number, and must not pass for no cell. */
static void write_cell(workbook *book)
{
    const char *text = book->value;
    const long shared = book->is_shared && *text ? strtol(text, NULL, 10) : -1;
    if (shared >= 0 && shared < book->string_count)
        text = book->strings[shared];
    else if (shared != -1 || (!*text && book->has_formula))
        text = "#N/A";
    if (book->written > READ_MAX_UNPACKED)
        return;
    book->written += strlen(text);
    for (; *text; text++)
        fputc((unsigned char)*text < ' ' || *text == '"' ? ' ' : *text, book->out);
}

static void end_element(void *data, const char *name)
{
    workbook *book = data;
    book->in_value = false;
    book->in_phonetics &= !is_named(name, "rPh");
    book->value[book->value_size] = '\0';
    if (book->out && is_named(name, "c")) {
        write_cell(book);
    } else if (is_named(name, "si") && book->string_count < READ_MAX_NUMBERS) {
        if (book->string_count == book->string_capacity) {
            book->string_capacity = 2 * book->string_capacity + 16;
            book->strings = FLOE_RESIZE(char *, book->strings, book->string_capacity);
        }
        book->strings[book->string_count++] = floe_strdup(book->value);
    }
}

/* No workbook has a document type, whose entities could unpack past the limit. */
static void refuse_doctype(void *data, const char *name, const char *system, const char *public,
                           int has_subset)
{
    (void)name, (void)system, (void)public, (void)has_subset;
    XML_StopParser(((workbook *)data)->parser, XML_FALSE);
}

static bool parse_part(workbook *book, zip_t *archive, const char *path, floe_error *error)
{
    size_t size = 0;
    char *xml = archive_unpack(archive, path, &size, error);
    if (!xml)
        return false;
    book->parser = XML_ParserCreate(NULL);
    XML_SetUserData(book->parser, book);
    XML_SetElementHandler(book->parser, start_element, end_element);
    XML_SetCharacterDataHandler(book->parser, take_characters);
    XML_SetStartDoctypeDeclHandler(book->parser, refuse_doctype);
    const bool ok = XML_Parse(book->parser, xml, (int)size, XML_TRUE) == XML_STATUS_OK;
    XML_ParserFree(book->parser);
    free(xml);
    if (book->written > READ_MAX_UNPACKED)
        return fail_as_too_large_unpacked(error);
    return ok ||
           FLOE_FAIL(error, FLOE_ERROR_DATA, "its part %.60s is damaged; save it again", path);
}

/* How far a sheet came. A design that is read with a warning is no surer than one that needs -K. */
typedef enum {
    SHEET_EMPTY,
    SHEET_REFUSED,
    SHEET_DOUBTFUL,
    SHEET_READ,
} sheet_standing;

typedef struct {
    const sheet_part *sheet;
    sheet_standing standing;
    bool ok;
    read_result result;
    floe_error error;
} sheet_outcome;

static bool read_sheet(const read_input *input, workbook *book, zip_t *archive, sheet_outcome *got,
                       floe_error *error)
{
    char *text = NULL;
    size_t size = 0;
    book->out = open_memstream(&text, &size);
    if (!book->out)
        abort();
    book->row = book->column = -1;
    const bool ok = parse_part(book, archive, got->sheet->path ? got->sheet->path : "", error);
    fclose(book->out);
    book->out = NULL;
    read_input inner = {.options = input->options, .result = &got->result};
    got->ok = ok && read_text(&inner, text, &got->error);
    got->standing = got->ok && !got->result.warning_count           ? SHEET_READ
                    : got->ok || got->error.kind != FLOE_ERROR_DATA ? SHEET_DOUBTFUL
                    : strpbrk(text, "0123456789")                   ? SHEET_REFUSED
                                                                    : SHEET_EMPTY;
    free(text);
    return ok;
}

static bool choose_sheet(const read_input *input, sheet_outcome *all, int count, floe_error *error)
{
    sheet_outcome *best = all;
    for (sheet_outcome *got = all; got < all + count; got++)
        best = got->standing > best->standing ? got : best;
    for (const sheet_outcome *got = all; got < all + count; got++) {
        if (got != best && got->standing == best->standing && got->standing >= SHEET_DOUBTFUL)
            return FLOE_FAIL(
                error, FLOE_ERROR_USAGE,
                "several sheets may hold the design; give --sheet '%s' or --sheet '%s'",
                best->sheet->name, got->sheet->name);
        if (got != best && got->standing >= SHEET_REFUSED && best->ok)
            result_warn(&best->result, "the sheet '%s' was left out; --sheet reads it",
                        got->sheet->name);
    }
    *input->result = best->result;
    best->result = (read_result){0};
    if (!best->ok)
        return FLOE_FAIL(error, best->error.kind, "sheet '%s': %s", best->sheet->name,
                         best->error.message);
    char *how = floe_sprintf("sheet '%s': %s", best->sheet->name, input->result->how);
    free(input->result->how);
    input->result->how = how;
    return true;
}

bool xlsx_read(const read_input *input, zip_t *archive, floe_error *error)
{
    static const char strings[] = "xl/sharedStrings.xml";
    const char *wanted = input->options->sheet;
    workbook book = {.value = FLOE_NEW(char, 1), .value_capacity = 1};
    sheet_outcome *all = FLOE_NEW(sheet_outcome, MOST_SHEETS);
    bool ok =
        parse_part(&book, archive, WORKBOOK_PART, error) &&
        parse_part(&book, archive, "xl/_rels/workbook.xml.rels", error) &&
        (zip_name_locate(archive, strings, 0) < 0 || parse_part(&book, archive, strings, error));
    int count = 0;
    for (int s = 0; ok && s < book.sheet_count; s++) {
        all[count].sheet = &book.sheets[s];
        if (!*wanted || strcasecmp(wanted, book.sheets[s].name) == 0)
            ok = read_sheet(input, &book, archive, &all[count++], error);
    }
    if (ok && !count)
        ok = FLOE_FAIL(error, FLOE_ERROR_USAGE, "it has no sheet named '%s'; leave out --sheet",
                       wanted);
    ok = ok && choose_sheet(input, all, count, error);
    for (int s = 0; s < book.sheet_count; s++) {
        read_result_release(&all[s].result);
        free(book.sheets[s].name);
        free(book.sheets[s].relation);
        free(book.sheets[s].path);
    }
    while (book.string_count)
        free(book.strings[--book.string_count]);
    free(book.strings);
    free(book.value);
    free(all);
    return ok;
}
