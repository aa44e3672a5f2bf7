#include "store/formats/arrays/arrays.h"

#include <string.h>

#include "base/memory.h"

void number_array_add(number_array *list, entry number)
{
    if (list->count == list->capacity) {
        list->capacity = 2 * list->capacity + 16;
        list->entries = FLOE_RESIZE(entry, list->entries, list->capacity);
    }
    list->entries[list->count++] = number;
}

void number_array_release(number_array *list)
{
    free(list->name);
    free(list->heading);
    free(list->fault);
    free(list->entries);
    *list = (number_array){0};
}

number_array *arrays_add(file_arrays *file, const char *name)
{
    if (file->count == MOST_ARRAYS) {
        file->overflowed = true;
        return NULL;
    }
    number_array *list = FLOE_NEW(number_array, 1);
    list->name = floe_sprintf("%.60s", name);
    list->number = file->count ? file->items[file->count - 1]->number + 1 : 1;
    list->role = label_role_of(list->name);
    file->items[file->count++] = list;
    return list;
}

bool arrays_add_number(file_arrays *file, number_array *list, entry number)
{
    if (!list || file->number_count == READ_MAX_NUMBERS) {
        file->overflowed = true;
        return false;
    }
    file->number_count++;
    number_array_add(list, number);
    return true;
}

void options_fill(read_options *options, const read_options *under)
{
    options->length = options->length ? options->length : under->length;
    options->base = options->base ? options->base : under->base;
    options->order = options->order ? options->order : under->order;
    options->packing = options->packing ? options->packing : under->packing;
    options->as = options->as ? options->as : under->as;
    if (!options->best && options->as == under->as)
        options->best = under->best;
    if (!options->has_precoder) {
        options->has_precoder = under->has_precoder;
        options->precoder = under->precoder;
    }
    if (!*options->field)
        memcpy(options->field, under->field, sizeof options->field);
}

void arrays_inherit(file_arrays *file, const file_arrays *outer)
{
    options_fill(&file->stated, &outer->stated);
    if (!file->stated.dimension)
        file->stated.dimension = outer->stated.dimension;
    file->says_explicit |= outer->says_explicit;
    if (!*file->unread_precoder)
        memcpy(file->unread_precoder, outer->unread_precoder, sizeof file->unread_precoder);
}

void arrays_release(file_arrays *file)
{
    for (int l = 0; l < file->count; l++) {
        number_array_release(file->items[l]);
        free(file->items[l]);
    }
    for (int e = 0; e < file->expression_count; e++)
        free(file->expressions[e].terms);
    free(file->expressions);
}
