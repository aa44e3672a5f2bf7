#include "store/formats/contents.h"

#include <string.h>

#include "base/memory.h"

void number_list_add(number_list *list, entry number)
{
    if (list->count == list->capacity) {
        list->capacity = 2 * list->capacity + 16;
        list->entries = FLOE_RESIZE(entry, list->entries, list->capacity);
    }
    list->entries[list->count++] = number;
}

void number_list_release(number_list *list)
{
    free(list->name);
    free(list->heading);
    free(list->fault);
    free(list->entries);
    *list = (number_list){0};
}

number_list *contents_add_list(contents *file, const char *name)
{
    if (file->list_count == MOST_LISTS) {
        file->overflowed = true;
        return NULL;
    }
    number_list *list = FLOE_NEW(number_list, 1);
    list->name = floe_sprintf("%.60s", name);
    list->number = file->list_count ? file->lists[file->list_count - 1]->number + 1 : 1;
    list->role = label_role_of(list->name);
    file->lists[file->list_count++] = list;
    return list;
}

bool contents_add_number(contents *file, number_list *list, entry number)
{
    if (!list || file->number_count == READ_MAX_NUMBERS) {
        file->overflowed = true;
        return false;
    }
    file->number_count++;
    number_list_add(list, number);
    return true;
}

void options_fill(read_options *options, const read_options *under)
{
    options->length = options->length ? options->length : under->length;
    options->base = options->base ? options->base : under->base;
    options->order = options->order ? options->order : under->order;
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

void contents_inherit(contents *file, const contents *outer)
{
    options_fill(&file->stated, &outer->stated);
    if (!file->stated.dimension)
        file->stated.dimension = outer->stated.dimension;
    if (!*file->unread_precoder)
        memcpy(file->unread_precoder, outer->unread_precoder, sizeof file->unread_precoder);
}

void contents_release(contents *file)
{
    for (int l = 0; l < file->list_count; l++) {
        number_list_release(file->lists[l]);
        free(file->lists[l]);
    }
    for (int e = 0; e < file->expression_count; e++)
        free(file->expressions[e].terms);
    free(file->expressions);
}
