#include "store/extras_json.h"

#include <math.h>

#include "base/memory.h"
#include "base/parse.h"
#include "code/extras.h"

static json_t *value_json(const floe_extra *extra, floe_index_list numbers)
{
    switch (extra->type) {
    case FLOE_EXTRA_FLAG:
        return json_true();
    case FLOE_EXTRA_NUMBER:
        return json_integer(numbers.at[0]);
    case FLOE_EXTRA_CHOICE:
        return json_string(extra->choices[numbers.at[0]]);
    case FLOE_EXTRA_LIST:
        break;
    }
    json_t *array = json_array();
    for (int k = 0; k < numbers.count; k++)
        json_array_append_new(array, json_integer(numbers.at[k]));
    return array;
}

void extras_to_json(const floe_design *design, json_t *object)
{
    for (int e = 0; e < floe_extra_count; e++) {
        const floe_index_list numbers = floe_extra_get(design, &floe_extras[e]);
        if (numbers.count)
            json_object_set_new(object, floe_extras[e].key, value_json(&floe_extras[e], numbers));
        free(numbers.at);
    }
}

static bool take_number(const json_t *value, const floe_extra *extra, int *number,
                        floe_error *error)
{
    const double real = json_is_number(value) ? json_number_value(value) : -1;
    if (!(real >= 0 && real <= extra->most && real == floor(real)))
        return FLOE_FAIL(error, FLOE_ERROR_DATA, "\"%s\" takes whole numbers from 0 to %d",
                         extra->key, extra->most);
    *number = (int)real;
    return true;
}

/* `numbers` has room for the array's, or for one. */
static bool take_numbers(const json_t *value, const floe_extra *extra, floe_index_list numbers,
                         floe_error *error)
{
    switch (extra->type) {
    case FLOE_EXTRA_FLAG:
        numbers.at[0] = json_is_true(value);
        return json_is_boolean(value) ||
               FLOE_FAIL(error, FLOE_ERROR_DATA, "\"%s\" must be true or false", extra->key);
    case FLOE_EXTRA_NUMBER:
        return take_number(value, extra, numbers.at, error);
    case FLOE_EXTRA_CHOICE:
        return floe_parse_choice(json_is_string(value) ? json_string_value(value) : "", extra->key,
                                 extra->choices, numbers.at, error);
    case FLOE_EXTRA_LIST:
        break;
    }
    if (!json_is_array(value) || numbers.count > extra->most)
        return FLOE_FAIL(error, FLOE_ERROR_DATA, "\"%s\" must be an array of up to %d indices",
                         extra->key, extra->most);
    for (int k = 0; k < numbers.count; k++)
        if (!take_number(json_array_get(value, (size_t)k), extra, &numbers.at[k], error))
            return false;
    return true;
}

bool extras_from_json(const json_t *object, floe_design *design, floe_error *error)
{
    bool ok = true;
    for (int e = 0; ok && e < floe_extra_count; e++) {
        const floe_extra *extra = &floe_extras[e];
        const json_t *value = json_object_get(object, extra->key);
        if (!value)
            continue;
        const int count = extra->type == FLOE_EXTRA_LIST ? (int)json_array_size(value) : 1;
        const floe_index_list numbers = {count, FLOE_NEW(int, count)};
        ok = take_numbers(value, extra, numbers, error);
        if (ok)
            floe_extra_set(design, extra, numbers);
        free(numbers.at);
    }
    return ok;
}
