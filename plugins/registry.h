/* The construction methods on offer: those built in, then the user's plugins. */
#ifndef FLOE_PLUGINS_REGISTRY_H
#define FLOE_PLUGINS_REGISTRY_H

#include "base/error.h"
#include "plugins/method.h"

/* Once its plugins are loaded it is only read, so threads may share it. */
typedef struct floe_registry floe_registry;

/* With the built-in methods alone. */
floe_registry *floe_registry_create(void);
void floe_registry_destroy(floe_registry *registry);

/*
 * Adds each *.so in the folders of FLOE_PLUGIN_PATH (parted by colons), and then in
 * $XDG_DATA_HOME/floe/plugins (by default under ~/.local/share). A folder must be given by an
 * absolute path, so nothing is loaded just for lying in the current one. A plugin that is refused
 * leaves a message, and the rest still load.
 */
void floe_registry_load_plugins(floe_registry *registry);

/* The methods last as long as the registry. */
int floe_registry_count(const floe_registry *registry);
const floe_method *floe_registry_method(const floe_registry *registry, int position);

/* The file that a method came from, or NULL for one that is built in. */
const char *floe_registry_file(const floe_registry *registry, int position);

/*
 * Whether a method has this name for good. One that was built in after the first release does not:
 * it gives way to a plugin of its name, and its recipes to a stored design that is called so.
 */
bool floe_registry_holds_name(const floe_registry *registry, const char *name);

/* NULL for an unknown name; the message then lists the methods. */
const floe_method *floe_registry_find(const floe_registry *registry, const char *name,
                                      floe_error *error);

/* One line for each plugin or folder refused, for the caller to show. */
int floe_registry_message_count(const floe_registry *registry);
const char *floe_registry_message(const floe_registry *registry, int position);

#endif
