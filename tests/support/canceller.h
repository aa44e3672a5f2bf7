/* A listener that cancels the work at a chosen report. */
#ifndef FLOE_TESTS_CANCELLER_H
#define FLOE_TESTS_CANCELLER_H

#include "base/progress.h"

typedef struct {
    floe_progress progress;
    int allowed; /* reports that are still answered with "go on" */
} canceller;

canceller canceller_after(int reports);

#endif
