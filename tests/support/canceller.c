#include "tests/support/canceller.h"

#include "tests/support/check.h"

static bool count_down(floe_progress *self, double fraction,
                       __attribute__((unused)) const char *what)
{
    assert_true(fraction <= 1);
    return ((canceller *)self)->allowed-- > 0;
}

canceller canceller_after(int reports)
{
    return (canceller){{count_down}, reports};
}
