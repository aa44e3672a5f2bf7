#include "ui/tui/workbench.h"

bool workbench_run(session *state, floe_error *error)
{
    (void)state;
    return FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE, "this build has no workbench");
}

bool workbench_key_reference(int index, key_reference *line)
{
    (void)index;
    (void)line;
    return false;
}
