#include "plugins/registry.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <string.h>

#include "base/folders.h"
#include "base/memory.h"
#include "base/text.h"
#include "code/literal.h"
#include "plugins/builtin.h"
#include "plugins/loader.h"

static const floe_method *const builtin[] = {
    &floe_method_ga,        &floe_method_bhattacharyya,
    &floe_method_tal_vardy, &floe_method_pw,
    &floe_method_nr,        &floe_method_rm,
    &floe_method_rm_polar,  &floe_method_mwd,
    &floe_method_bgr_mwd,   &floe_method_bgr_mwd_pw,
    &floe_method_bit_swap,  &floe_method_ebch,
    &floe_method_subcode,
};

enum {
    /* The names of the first release were never a user's. A later one may have been. */
    RESERVED_METHODS = 12
};

typedef struct {
    const floe_method *method;
    floe_loaded_plugin *plugin; /* NULL for a method that is built in */
} entry;

struct floe_registry {
    entry *entries;
    int count;
    char **messages;
    int message_count;
};

floe_registry *floe_registry_create(void)
{
    floe_registry *registry = FLOE_NEW(floe_registry, 1);
    registry->entries = FLOE_NEW(entry, FLOE_COUNT(builtin));
    for (int m = 0; m < FLOE_COUNT(builtin); m++)
        registry->entries[registry->count++].method = builtin[m];
    return registry;
}

void floe_registry_destroy(floe_registry *registry)
{
    if (!registry)
        return;
    for (int p = 0; p < registry->count; p++)
        if (registry->entries[p].plugin)
            floe_plugin_close(registry->entries[p].plugin);
    for (int m = 0; m < registry->message_count; m++)
        free(registry->messages[m]);
    free(registry->entries);
    free(registry->messages);
    free(registry);
}

int floe_registry_count(const floe_registry *registry)
{
    return registry->count;
}

const floe_method *floe_registry_method(const floe_registry *registry, int position)
{
    return registry->entries[position].method;
}

const char *floe_registry_file(const floe_registry *registry, int position)
{
    const floe_loaded_plugin *plugin = registry->entries[position].plugin;
    return plugin ? plugin->file : NULL;
}

static int position_of(const floe_registry *registry, const char *name)
{
    for (int m = 0; m < floe_registry_count(registry); m++)
        if (strcmp(floe_registry_method(registry, m)->name, name) == 0)
            return m;
    return -1;
}

bool floe_registry_holds_name(const floe_registry *registry, const char *name)
{
    const int position = position_of(registry, name);
    return position >= 0 && (position < RESERVED_METHODS || registry->entries[position].plugin);
}

const floe_method *floe_registry_find(const floe_registry *registry, const char *name,
                                      floe_error *error)
{
    const int position = position_of(registry, name);
    if (position >= 0)
        return floe_registry_method(registry, position);
    char *names = NULL;
    for (int m = 0; m < floe_registry_count(registry); m++)
        floe_append(&names, ", ", "%s", floe_registry_method(registry, m)->name);
    floe_error_set(error, FLOE_ERROR_USAGE, "there is no method '%.40s'; the methods are %s", name,
                   names);
    free(names);
    return NULL;
}

int floe_registry_message_count(const floe_registry *registry)
{
    return registry->message_count;
}

const char *floe_registry_message(const floe_registry *registry, int position)
{
    return registry->messages[position];
}

/* Takes over `message`. */
static void add_message(floe_registry *registry, char *message)
{
    registry->messages = FLOE_RESIZE(char *, registry->messages, registry->message_count + 1);
    registry->messages[registry->message_count++] = message;
}

static bool check_name_is_free(const floe_registry *registry, const char *name, floe_error *error)
{
    char *prefix = floe_sprintf("%s:", name);
    const bool reserved = floe_is_literal(prefix);
    free(prefix);
    if (!reserved && !floe_registry_holds_name(registry, name))
        return true;
    const char *file = reserved ? NULL : floe_registry_file(registry, position_of(registry, name));
    return FLOE_FAIL(error, FLOE_ERROR_EXISTS, "the name '%s' is taken by %s; choose another", name,
                     file ? file : "Floe itself");
}

/* A folder may be named twice, or a file linked: the system then gives the same handle. */
static bool is_loaded(const floe_registry *registry, const floe_loaded_plugin *plugin)
{
    for (int p = 0; p < registry->count; p++)
        if (registry->entries[p].plugin && registry->entries[p].plugin->handle == plugin->handle)
            return true;
    return false;
}

static bool add_plugin(floe_registry *registry, const char *path, floe_error *error)
{
    floe_loaded_plugin *plugin = floe_plugin_open(path, error);
    if (!plugin)
        return false;
    if (!check_name_is_free(registry, plugin->method.name, error)) {
        const bool harmless = is_loaded(registry, plugin);
        floe_plugin_close(plugin);
        return harmless;
    }
    int position = position_of(registry, plugin->method.name);
    if (position < 0) {
        registry->entries = FLOE_RESIZE(entry, registry->entries, registry->count + 1);
        position = registry->count++;
    }
    registry->entries[position] = (entry){&plugin->method, plugin};
    return true;
}

static int is_plugin_name(const struct dirent *file)
{
    return fnmatch("*.so", file->d_name, FNM_PERIOD) == 0;
}

static void load_folder(floe_registry *registry, const char *folder, bool may_be_missing)
{
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_plugin_name, versionsort);
    if (count < 0 && !(may_be_missing && (errno == ENOENT || errno == ENOTDIR)))
        add_message(registry, floe_sprintf("plugin folder %s cannot be read (%s); check its path",
                                           folder, strerror(errno)));
    for (int e = 0; e < count; e++) {
        char *path = floe_sprintf("%s/%s", folder, entries[e]->d_name);
        floe_error error;
        if (!add_plugin(registry, path, &error))
            add_message(registry, floe_sprintf("plugin %s is refused: %s", path, error.message));
        free(path);
        free(entries[e]);
    }
    free(entries);
}

static void load_search_path(floe_registry *registry)
{
    char *folders = floe_strdup(getenv("FLOE_PLUGIN_PATH"));
    for (char *rest = folders; rest;) {
        const char *folder = strsep(&rest, ":");
        if (*folder == '/')
            load_folder(registry, folder, false);
        else if (*folder)
            add_message(registry,
                        floe_sprintf("'%s' in FLOE_PLUGIN_PATH is ignored, as plugins never load "
                                     "from the current folder; give an absolute path",
                                     folder));
    }
    free(folders);
}

void floe_registry_load_plugins(floe_registry *registry)
{
    load_search_path(registry);
    char *folder = floe_data_path("plugins");
    if (folder && *folder == '/')
        load_folder(registry, folder, true);
    free(folder);
}
