#include "code/extras.h"

#include <string.h>

#include "base/memory.h"
#include "code/matching.h"

#define FIELD(name) offsetof(floe_design, name)

static const char *const link_names[] = {"none", "ul", "dl", "bch", NULL};

const floe_extra floe_extras[] = {
    {"match", FLOE_EXTRA_CHOICE, FIELD(matching.kind), .choices = floe_match_names,
     .is_descriptive = true},
    {"sent", FLOE_EXTRA_LIST, FIELD(matching.sent), FLOE_MAX_LENGTH},
    {"barred", FLOE_EXTRA_LIST, FIELD(matching.barred), FLOE_MAX_LENGTH, .is_descriptive = true},
    {"systematic", FLOE_EXTRA_FLAG, FIELD(systematic)},
    {"nr_link", FLOE_EXTRA_CHOICE, FIELD(chain.link), .choices = link_names},
    {"nr_payload", FLOE_EXTRA_NUMBER, FIELD(chain.payload), FLOE_MAX_LENGTH},
    {"nr_sent_length", FLOE_EXTRA_NUMBER, FIELD(chain.sent_length), FLOE_MAX_LENGTH},
    {"nr_rnti", FLOE_EXTRA_NUMBER, FIELD(chain.rnti), UINT16_MAX},
    {"nr_blocks", FLOE_EXTRA_NUMBER, FIELD(chain.blocks), 2},
};

const int floe_extra_count = FLOE_COUNT(floe_extras);

_Static_assert(sizeof(floe_match) == sizeof(int) && sizeof(floe_nr_link) == sizeof(int),
               "a choice is read as an int");

/* `single` holds the number of an extra that is no list. */
static floe_index_list view(const floe_design *design, const floe_extra *extra, int *single)
{
    const void *field = (const char *)design + extra->offset;
    if (extra->type == FLOE_EXTRA_LIST)
        return *(const floe_index_list *)field;
    if (extra->type == FLOE_EXTRA_FLAG)
        *single = *(const bool *)field;
    else
        memcpy(single, field, sizeof *single);
    return (floe_index_list){*single != 0, single};
}

floe_index_list floe_extra_get(const floe_design *design, const floe_extra *extra)
{
    int single = 0;
    return floe_index_list_copy(view(design, extra, &single));
}

void floe_extra_set(floe_design *design, const floe_extra *extra, floe_index_list numbers)
{
    void *field = (char *)design + extra->offset;
    const int single = numbers.count ? numbers.at[0] : 0;
    if (extra->type == FLOE_EXTRA_LIST) {
        floe_index_list *list = field;
        int *old = list->at;
        *list = floe_index_list_copy(numbers);
        free(old);
    } else if (extra->type == FLOE_EXTRA_FLAG) {
        *(bool *)field = single;
    } else {
        memcpy(field, &single, sizeof single);
    }
}

bool floe_design_has_extras(const floe_design *design)
{
    return !floe_design_same_extras(design, &(floe_design){0});
}

bool floe_design_same_extras(const floe_design *a, const floe_design *b)
{
    for (int e = 0; e < floe_extra_count; e++) {
        int singles[2] = {0};
        const floe_index_list x = view(a, &floe_extras[e], &singles[0]);
        const floe_index_list y = view(b, &floe_extras[e], &singles[1]);
        if (x.count != y.count ||
            (x.count && memcmp(x.at, y.at, (size_t)x.count * sizeof *x.at) != 0))
            return false;
    }
    return true;
}

void floe_design_copy_extras(floe_design *to, const floe_design *from)
{
    for (int e = 0; e < floe_extra_count; e++) {
        int single = 0;
        floe_extra_set(to, &floe_extras[e], view(from, &floe_extras[e], &single));
    }
}

void floe_design_clear_extras(floe_design *design)
{
    floe_design_copy_extras(design, &(floe_design){0});
}
