#include "store/sql/columns.h"

#include <string.h>

#include "base/memory.h"
#include "code/extras.h"
#include "code/literal.h"
#include "store/escape.h"
#include "store/extras_json.h"

static const char pin_marks[] = {
    [FLOE_PIN_FREE] = '.', [FLOE_PIN_FROZEN] = '0', [FLOE_PIN_INFO] = '1', '\0'};

json_t *column_json(const sql_rows *row, int column)
{
    json_t *value = json_loads(sql_text(row, column), 0, NULL);
    if (!value)
        sql_damaged(row->from, "a column that should be JSON is not");
    return value;
}

char *json_column_text(json_t *value)
{
    char *text = json_dumps(value, JSON_COMPACT);
    json_decref(value);
    return text;
}

static char *expressions_text(const floe_design *design)
{
    if (!design->expressions)
        return NULL;
    json_t *all = json_array();
    for (int i = 0; i < design->length; i++) {
        const floe_expression sum = design->expressions[i];
        if (!sum.count)
            continue;
        json_t *terms = json_array();
        for (int t = 0; t < sum.count; t++)
            json_array_append_new(terms, json_integer(sum.terms[t]));
        json_array_append_new(all, json_pack("[io]", i, terms));
    }
    return json_column_text(all);
}

static char *extras_text(const floe_design *design)
{
    if (!floe_design_has_extras(design))
        return NULL;
    json_t *object = json_object();
    extras_to_json(design, object);
    return json_column_text(object);
}

code_columns code_columns_of(const floe_design *design)
{
    return (code_columns){design->length, floe_indices_text(design->set, design->length),
                          floe_precoder_describe(design->precoder), expressions_text(design),
                          extras_text(design)};
}

void code_columns_free(code_columns *code)
{
    free(code->info);
    free(code->expressions);
    free(code->extras);
}

static bool read_expression(json_t *pair, floe_design *design)
{
    int channel = 0;
    json_t *list = NULL;
    if (json_unpack(pair, "[io]", &channel, &list) != 0 || !json_is_array(list))
        return false;
    const size_t count = json_array_size(list);
    int *terms = FLOE_NEW(int, count);
    bool ok = true;
    for (size_t t = 0; ok && t < count; t++)
        ok = json_unpack(json_array_get(list, t), "i", &terms[t]) == 0;
    ok = ok && floe_design_set_expression(design, channel, terms, (int)count, NULL);
    free(terms);
    return ok;
}

static bool read_expressions(const sql_rows *row, int column, floe_design *design)
{
    if (sql_is_null(row, column))
        return true;
    json_t *all = column_json(row, column);
    bool ok = json_is_array(all);
    for (size_t e = 0; ok && e < json_array_size(all); e++)
        ok = read_expression(json_array_get(all, e), design);
    json_decref(all);
    return ok;
}

static bool read_extras(const sql_rows *row, int column, floe_design *design)
{
    if (sql_is_null(row, column))
        return true;
    json_t *object = column_json(row, column);
    const bool ok = json_is_object(object) && extras_from_json(object, design, NULL) &&
                    floe_design_check(design, NULL);
    json_decref(object);
    return ok;
}

int column_length(const sql_rows *row, int column)
{
    const int length = (int)FLOE_CLAMP(sql_integer(row, column), 0, FLOE_MAX_LENGTH + 1);
    if (floe_check_length(length, NULL))
        return length;
    sql_damaged(row->from, "a length is not a power of two");
    return 2;
}

int column_sent_length(const sql_rows *row, int column)
{
    const int64_t length = sql_integer(row, column);
    if (length >= 2 && length <= FLOE_MAX_LENGTH)
        return (int)length;
    sql_damaged(row->from, "a length is out of range");
    return 2;
}

bool *column_set(const sql_rows *row, int column, int length)
{
    bool *set = FLOE_NEW(bool, length);
    if (!floe_indices_parse(sql_text(row, column), length, set, NULL))
        sql_damaged(row->from, "a set cannot be read");
    return set;
}

floe_design *column_design(const sql_rows *row, int column)
{
    const int length = column_length(row, column);
    bool *set = column_set(row, column + 1, length);
    floe_design *design = floe_design_create(length, set);
    free(set);
    floe_precoder precoder = {0};
    if (!floe_precoder_parse(sql_text(row, column + 2), &precoder, NULL) ||
        !read_expressions(row, column + 3, design))
        sql_damaged(row->from, "a precoder cannot be read");
    floe_design_set_precoder(design, precoder);
    if (!floe_design_check(design, NULL))
        sql_damaged(row->from, "a design has no message bit");
    if (!read_extras(row, column + 4, design))
        sql_damaged(row->from, "a design's extras cannot be read");
    if (sql_ok(row->from))
        return design;
    floe_design_destroy(design);
    return NULL;
}

char *settings_column_text(const floe_settings *settings)
{
    return json_column_text(json_pack("{sf sf si si sf sb}", "ebn0", settings->ebn0, "entropy_ebn0",
                                      settings->entropy_ebn0, "lambda", settings->lambda, "list",
                                      settings->list, "alpha", settings->alpha, "exact_q",
                                      settings->exact_q));
}

floe_settings column_settings(const sql_rows *row, int column, int length)
{
    json_t *object = column_json(row, column);
    floe_settings settings = {0};
    int exact_q = 0;
    if (json_unpack(object, "{sF sF si si sF sb}", "ebn0", &settings.ebn0, "entropy_ebn0",
                    &settings.entropy_ebn0, "lambda", &settings.lambda, "list", &settings.list,
                    "alpha", &settings.alpha, "exact_q", &exact_q) != 0 ||
        settings.lambda < 0 || settings.lambda > length || settings.list < 1)
        sql_damaged(row->from, "settings cannot be read");
    settings.exact_q = exact_q;
    json_decref(object);
    return settings;
}

char *pins_column_text(const floe_pin *pins, int length)
{
    char *text = pins ? FLOE_NEW(char, length + 1) : NULL;
    for (int i = 0; pins && i < length; i++)
        text[i] = pin_marks[pins[i]];
    return text;
}

floe_pin *column_pins(const sql_rows *row, int column, int length)
{
    if (sql_is_null(row, column))
        return NULL;
    const char *text = sql_text(row, column);
    if (strspn(text, pin_marks) != (size_t)length) {
        sql_damaged(row->from, "pins cannot be read");
        return NULL;
    }
    floe_pin *pins = FLOE_NEW(floe_pin, length);
    for (int i = 0; i < length; i++)
        pins[i] = (floe_pin)(strchr(pin_marks, text[i]) - pin_marks);
    return pins;
}

record_columns record_columns_of(const record *from)
{
    return (record_columns){utf8_mended(from->origin),
                            from->has_settings ? settings_column_text(&from->settings) : NULL,
                            code_columns_of(from->design)};
}

void record_columns_free(record_columns *columns)
{
    free(columns->origin);
    free(columns->settings);
    code_columns_free(&columns->code);
}

record *column_record(const sql_rows *row, int column)
{
    floe_design *design = column_design(row, column + 2);
    if (!design)
        return NULL;
    record *read = record_create(design, sql_text(row, column));
    read->has_settings = !sql_is_null(row, column + 1);
    if (read->has_settings)
        read->settings = column_settings(row, column + 1, design->length);
    if (sql_ok(row->from))
        return read;
    record_destroy(read);
    return NULL;
}
