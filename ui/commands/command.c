#include "ui/commands/command.h"

#include <string.h>

#include "ui/commands/spelling.h"

#define COMMAND(name) extern const command name;
#include "commands.inc"
#undef COMMAND
#define COMMAND(name) &name,
const command *const commands[] = {
#include "commands.inc"
    NULL};

const command *command_find(const char *name, floe_error *error)
{
    spelling guess = {.typed = name};
    for (const command *const *each = commands; *each; each++) {
        if (strcmp((*each)->name, name) == 0)
            return *each;
        spelling_consider(&guess, (*each)->name);
    }
    if (guess.nearest)
        floe_error_set(error, FLOE_ERROR_USAGE, "there is no command '%.40s'; did you mean %s?",
                       name, guess.nearest);
    else
        floe_error_set(error, FLOE_ERROR_USAGE, "there is no command '%.40s'; help lists them",
                       name);
    return NULL;
}
