/* Every method under the conditions of the edited design, so that like is compared with like. */
#ifndef FLOE_UI_TUI_LIKE_METHODS_H
#define FLOE_UI_TUI_LIKE_METHODS_H

#include "ui/commands/common/resolve.h"

/*
 * The edited design, and then each method at its size, with its precoder and list size, and with
 * its Eb/N0 as the design SNR. A method that gives a code which is there already only adds its name
 * to that record's `aliases`. One that cannot serve is left out with a remark.
 */
bool like_methods(const call *self, record_list *list, floe_error *error);

#endif
