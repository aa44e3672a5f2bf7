/* Completion, for the prompt and for bash and zsh. */
#ifndef FLOE_UI_COMPLETE_H
#define FLOE_UI_COMPLETE_H

#include "ui/commands/common/words.h"
#include "ui/session/session.h"

/*
 * Adds what `partial` could become after the `count` finished words, unquoted and sorted. One that
 * ends in ':', ',', '=', '@' or '/' goes on, and wants no space after it.
 */
void complete_word(session *state, const char *const *finished, int count, const char *partial,
                   word_list *candidates);

#endif
