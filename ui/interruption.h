/* SIGINT and SIGTERM as a request to store the results so far and stop. */
#ifndef FLOE_UI_INTERRUPTION_H
#define FLOE_UI_INTERRUPTION_H

#include <stdbool.h>

/* From now on the first such signal is only noted. A second Ctrl-C still ends the process. */
void interruption_catch(void);

bool interruption_came(void);

#endif
