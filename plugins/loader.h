/* Opening one plugin's .so, and checking what it declares. Only the registry needs this. */
#ifndef FLOE_PLUGINS_LOADER_H
#define FLOE_PLUGINS_LOADER_H

#include "base/error.h"
#include "plugins/method.h"

typedef struct {
    floe_method method; /* in this release's layout, whichever the plugin was built with */
    floe_parameter parameters[FLOE_MOST_PARAMETERS];
    char *file;
    void *handle;
} floe_loaded_plugin;

/* NULL where the plugin is refused. `path` must be absolute. */
floe_loaded_plugin *floe_plugin_open(const char *path, floe_error *error);
void floe_plugin_close(floe_loaded_plugin *plugin);

/* Whether a descriptor is sound, so that the rest of Floe can trust each of its fields. */
bool floe_method_check(const floe_method *method, floe_error *error);

/* How many characters at the start of `text` could be the name of a method or a parameter. */
size_t floe_name_span(const char *text);

#endif
