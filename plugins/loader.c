#include "plugins/loader.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "plugins/parameter.h"

enum {
    LONGEST_NAME = 31
};

/* The last fields that ABI 1 began with. No plugin's structs end before them. */
#define LEAST_METHOD_SIZE (offsetof(floe_method, construct) + sizeof(bool (*)(floe_request *)))
#define LEAST_PARAMETER_SIZE (offsetof(floe_parameter, automatic) + sizeof(const char *))

size_t floe_name_span(const char *text)
{
    return *text >= 'a' && *text <= 'z' ? strspn(text, "abcdefghijklmnopqrstuvwxyz0123456789-_")
                                        : 0;
}

static bool check_name(const char *name, floe_error *error)
{
    const size_t span = name ? floe_name_span(name) : 0;
    if (span && span <= LONGEST_NAME && !name[span])
        return true;
    return FLOE_FAIL(error, FLOE_ERROR_DATA,
                     "'%.40s' is not a valid name; use up to %d lower-case letters, digits, - and "
                     "_, starting with a letter",
                     name ? name : "", LONGEST_NAME);
}

static bool has_sound_choices(const floe_parameter *parameter)
{
    for (int c = 0; parameter->choices && parameter->choices[c]; c++)
        if (!*parameter->choices[c] || strpbrk(parameter->choices[c], ", \t\n"))
            return false;
    return floe_parameter_allows(parameter, 0);
}

static bool has_sound_range(const floe_parameter *parameter)
{
    switch (parameter->type) {
    case FLOE_PARAMETER_CHOICE:
        return has_sound_choices(parameter);
    case FLOE_PARAMETER_INTEGER:
        return parameter->least >= INT_MIN && parameter->most <= INT_MAX &&
               floe_parameter_allows(parameter, parameter->least);
    case FLOE_PARAMETER_REAL:
        return parameter->least <= parameter->most;
    }
    return false;
}

static bool check_parameter(const floe_method *method, int position, floe_error *error)
{
    const floe_parameter *parameter = &method->parameters[position];
    if (!check_name(parameter->name, error))
        return false;
    const char *fault = NULL;
    if (floe_parameter_position(method, parameter->name) != position)
        fault = "is declared twice; rename one";
    else if (!parameter->help)
        fault = "has no help; set .help";
    else if (!has_sound_range(parameter))
        fault = "has no sound range; set .type, and .least and .most or one-word .choices";
    else if (!parameter->automatic && !floe_parameter_allows(parameter, parameter->default_value))
        fault = "has a default outside its range; set .default_value";
    return !fault || FLOE_FAIL(error, FLOE_ERROR_DATA, "parameter %s %s", parameter->name, fault);
}

bool floe_method_check(const floe_method *method, floe_error *error)
{
    if (!check_name(method->name, error))
        return false;
    if (!method->help || !method->construct)
        return FLOE_FAIL(error, FLOE_ERROR_DATA,
                         "its descriptor is incomplete; set both .help and .construct");
    for (int p = 0; p < method->parameter_count; p++)
        if (!check_parameter(method, p, error))
            return false;
    return true;
}

/* Copies as much of each struct as both sides know. What the plugin lacks stays zero. */
static bool copy_descriptor(const floe_method *theirs, floe_loaded_plugin *plugin,
                            floe_error *error)
{
    if (theirs->abi != FLOE_METHOD_ABI)
        return FLOE_FAIL(error, FLOE_ERROR_DATA,
                         "it was built for ABI version %d, and this Floe has %d; build it again "
                         "against the installed header",
                         theirs->abi, FLOE_METHOD_ABI);
    if (theirs->size < LEAST_METHOD_SIZE || theirs->parameter_size < LEAST_PARAMETER_SIZE)
        return FLOE_FAIL(error, FLOE_ERROR_DATA,
                         "its descriptor has no valid size; start it with FLOE_METHOD_INIT");
    const int count = theirs->parameter_count;
    if (count < 0 || count > FLOE_MOST_PARAMETERS || (count && !theirs->parameters))
        return FLOE_FAIL(error, FLOE_ERROR_DATA,
                         "it declares %d parameters; give an array of at most %d to "
                         "FLOE_METHOD_PARAMETERS",
                         count, FLOE_MOST_PARAMETERS);
    memcpy(&plugin->method, theirs, FLOE_MIN(theirs->size, sizeof plugin->method));
    for (int p = 0; p < count; p++)
        memcpy(&plugin->parameters[p],
               (const char *)theirs->parameters + (size_t)p * theirs->parameter_size,
               FLOE_MIN(theirs->parameter_size, sizeof plugin->parameters[p]));
    plugin->method.parameters = plugin->parameters;
    return true;
}

/* dlopen() dies of SIGBUS on a library whose segments run past the end of its file. */
static bool is_whole_library(int file)
{
    struct stat status;
    ElfW(Ehdr) header;
    if (fstat(file, &status) != 0 || !S_ISREG(status.st_mode) ||
        pread(file, &header, sizeof header, 0) != sizeof header ||
        memcmp(header.e_ident, ELFMAG, SELFMAG) != 0)
        return false;
    const size_t size = (size_t)status.st_size;
    for (size_t s = 0; s < header.e_phnum; s++) {
        ElfW(Phdr) segment;
        const off_t at = (off_t)(header.e_phoff + s * header.e_phentsize);
        if (pread(file, &segment, sizeof segment, at) != sizeof segment ||
            segment.p_filesz > size || segment.p_offset > size - segment.p_filesz)
            return false;
    }
    return true;
}

static bool check_file(const char *path, floe_error *error)
{
    const int file = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (file < 0)
        return FLOE_FAIL(error, FLOE_ERROR_SYSTEM, "it cannot be read (%s); mend or remove it",
                         strerror(errno));
    const bool whole = is_whole_library(file);
    close(file);
    return whole || FLOE_FAIL(error, FLOE_ERROR_DATA,
                              "it is not a whole shared library for this machine; build it again "
                              "with cc -shared -fPIC");
}

static bool load(floe_loaded_plugin *plugin, floe_error *error)
{
    plugin->handle = dlopen(plugin->file, RTLD_NOW | RTLD_LOCAL);
    if (!plugin->handle) {
        const char *reason = dlerror();
        const size_t named = strlen(plugin->file);
        if (strncmp(reason, plugin->file, named) == 0)
            reason += named + strspn(reason + named, ": ");
        return FLOE_FAIL(error, FLOE_ERROR_DATA, "it cannot be loaded (%s); build it again",
                         reason);
    }
    const floe_method *theirs = dlsym(plugin->handle, "floe_plugin");
    if (!theirs)
        return FLOE_FAIL(error, FLOE_ERROR_DATA,
                         "it holds no method; define const floe_method floe_plugin");
    return copy_descriptor(theirs, plugin, error) && floe_method_check(&plugin->method, error);
}

floe_loaded_plugin *floe_plugin_open(const char *path, floe_error *error)
{
    if (!check_file(path, error))
        return NULL;
    floe_loaded_plugin *plugin = FLOE_NEW(floe_loaded_plugin, 1);
    plugin->file = floe_strdup(path);
    if (load(plugin, error))
        return plugin;
    floe_plugin_close(plugin);
    return NULL;
}

void floe_plugin_close(floe_loaded_plugin *plugin)
{
    if (plugin->handle)
        dlclose(plugin->handle);
    free(plugin->file);
    free(plugin);
}
