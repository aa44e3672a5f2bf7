#include "base/progress.h"

#include <time.h>

bool floe_report(floe_progress *progress, double fraction, const char *what)
{
    return !progress || progress->report(progress, fraction, what);
}

bool floe_cancelled(floe_error *error)
{
    return FLOE_FAIL(error, FLOE_ERROR_CANCELLED, "cancelled");
}

static bool report_part(floe_progress *self, double fraction, const char *what)
{
    const floe_progress_part *part = (const floe_progress_part *)self;
    const double done = fraction < 0 ? 0 : fraction;
    return floe_report(part->whole, part->from + done * (part->to - part->from), what);
}

floe_progress_part floe_progress_between(floe_progress *whole, double from, double to)
{
    return (floe_progress_part){{report_part}, whole, from, to};
}

double floe_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
