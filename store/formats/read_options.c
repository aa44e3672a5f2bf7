#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/parse.h"
#include "store/formats/parsers.h"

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
