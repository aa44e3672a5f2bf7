#include "ui/commands/command.h"

#include <string.h>

#include "ui/commands/common/words.h"

extern const command eval_command, compare_command, weights_command, suggest_command,
    profile_command, chart_command, bounds_command, required_command, methods_command,
    sequence_command, edit_command;
extern const command front_command, fronts_command, tune_command, evolve_command;
extern const command fer_command, simulate_command, curves_command, gain_command, encode_command,
    decode_command;
extern const command save_command, list_command, history_command, rename_command, rm_command,
    note_command, tag_command, merge_command;
extern const command import_command, export_command;
extern const command open_command, toggle_command, swap_command, pin_command, unpin_command,
    optimise_command, undo_command, redo_command, set_command, quit_command;
extern const command run_command, echo_command, show_help_command, complete_command;

const command *const commands[] = {&eval_command,     &compare_command,
                                   &weights_command,  &suggest_command,
                                   &profile_command,  &chart_command,
                                   &bounds_command,   &required_command,
                                   &methods_command,  &sequence_command,
                                   &edit_command,     &front_command,
                                   &fronts_command,   &tune_command,
                                   &evolve_command,   &fer_command,
                                   &simulate_command, &curves_command,
                                   &gain_command,     &encode_command,
                                   &decode_command,   &save_command,
                                   &list_command,     &history_command,
                                   &rename_command,   &rm_command,
                                   &note_command,     &tag_command,
                                   &merge_command,    &import_command,
                                   &export_command,   &open_command,
                                   &toggle_command,   &swap_command,
                                   &pin_command,      &unpin_command,
                                   &optimise_command, &undo_command,
                                   &redo_command,     &set_command,
                                   &quit_command,     &run_command,
                                   &echo_command,     &show_help_command,
                                   &complete_command, NULL};

const command *command_find(const char *name, floe_error *error)
{
    nearest_word guess = {.typed = name};
    for (const command *const *each = commands; *each; each++) {
        if (strcmp((*each)->name, name) == 0)
            return *each;
        nearest_word_consider(&guess, (*each)->name);
    }
    if (guess.nearest)
        floe_error_set(error, FLOE_ERROR_USAGE, "there is no command '%.40s'; did you mean %s?",
                       name, guess.nearest);
    else
        floe_error_set(error, FLOE_ERROR_USAGE, "there is no command '%.40s'; help lists them",
                       name);
    return NULL;
}
