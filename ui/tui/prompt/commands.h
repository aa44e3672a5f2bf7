/* Commands that only the workbench's prompt has, or that do more there than in the shell. */
#ifndef FLOE_UI_TUI_COMMANDS_H
#define FLOE_UI_TUI_COMMANDS_H

#include "ui/commands/command.h"
#include "ui/commands/common/words.h"

/* Ending in NULL. */
extern const command *const prompt_commands[];

/* The one that the words call for, or NULL. What it does not take, such as --json, is the shell's.
 */
const command *prompt_command_for(const word_list *words);

/* Whether it is run on the screen's thread, and not as a job. */
bool runs_at_once(const command *chosen, const word_list *words);

#endif
