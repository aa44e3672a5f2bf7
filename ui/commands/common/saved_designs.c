#include "ui/commands/common/saved_designs.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "code/literal.h"
#include "plugins/recipe.h"
#include "store/fronts.h"
#include "ui/commands/common/resolve.h"
#include "ui/output/json.h"

char *saved_name(const call *self, int i, catalogue **store, floe_error *error)
{
    const char *name = call_operand(self, i);
    const document *edited = self->session->document;
    if (edited && (!name || strcmp(name, ".") == 0))
        name = edited->now->name;
    if (!name || !*name) {
        floe_error_set(error, FLOE_ERROR_USAGE, "%s",
                       name && edited ? "the design has no name yet; save it first"
                                      : "a NAME is missing; list shows the saved ones");
        return NULL;
    }
    *store = session_existing_catalogue(self->session, error);
    return *store ? floe_strdup(name) : NULL;
}

document *saved_document(const call *self, const char *name)
{
    document *edited = self->session->document;
    return edited && strcmp(edited->now->name, name) == 0 ? edited : NULL;
}

void saved_mark_stale(document *edited)
{
    edited->recovered = true;
    edited->version++;
}

static void copy_annotations(record *to, const record *from)
{
    record_set_text(&to->note, from->note);
    while (to->tag_count)
        record_remove_tag(to, to->tags[0]);
    for (int t = 0; t < from->tag_count; t++)
        record_add_tag(to, from->tags[t]);
}

void saved_share_annotations(const call *self, const record *stored)
{
    const document *edited = saved_document(self, stored->name);
    if (!edited)
        return;
    copy_annotations(edited->now, stored);
    copy_annotations(edited->saved, stored);
}

void saved_check_reachable(const call *self, const char *name)
{
    const bool is_recipe = is_surely_recipe(self, name);
    const size_t dots = strspn(name, ".");
    const bool is_path = (dots <= 2 && name[dots] == '/') || strcmp(name, ".") == 0;
    if (is_recipe || is_path || floe_is_literal(name))
        call_remark(self, "warning: as a DESIGN, %s is read as a %s; rename it to use it", name,
                    is_path ? "file" : "recipe");
}

json_t *saved_add_tags(table *rows, const record *stored)
{
    char *text = floe_strdup("");
    json_t *tags = json_array();
    for (int t = 0; t < stored->tag_count; t++) {
        floe_append(&text, ", ", "%s", stored->tags[t]);
        json_array_append_new(tags, json_of_text(stored->tags[t]));
    }
    table_text(rows, text);
    free(text);
    return tags;
}

char *saved_free_front_name(catalogue *store, const char *stem)
{
    char *name = floe_strdup(stem);
    for (int number = 2; fronts_exists(store, name); number++) {
        free(name);
        name = name_numbered(stem, number);
    }
    return name;
}
