/* From words to a finished command. */
#ifndef FLOE_UI_DISPATCH_H
#define FLOE_UI_DISPATCH_H

#include "ui/commands/common/call.h"

/* words[0] names the command; the rest are its operands and options. */
bool dispatch_words(session *state, host *runner, const char *const *words, int count,
                    floe_error *error);

/* The same for a command that is already found, or is not in the table. `words` follow its name. */
bool dispatch_command(const command *chosen, session *state, host *runner, const char *const *words,
                      int count, floe_error *error);

/* A line of the prompt's language. An empty line or a comment succeeds. */
bool dispatch_line(session *state, host *runner, const char *line, floe_error *error);

/* Runs a file of such lines up to its end, `quit`, or the first failure, which names its line. */
bool dispatch_script(session *state, host *runner, const char *path, floe_error *error);

#endif
