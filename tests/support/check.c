#include "tests/support/check.h"

#include <math.h>
#include <string.h>

void check_close(long double actual, long double expected, long double tolerance, bool relative,
                 const char *name, const char *file, int line)
{
    const long double allowed = relative ? tolerance * fabsl(expected) : tolerance;
    if (fabsl(actual - expected) <= allowed)
        return;
    print_error("%s is %.10Lg, not %.10Lg within %Lg\n", name, actual, expected, allowed);
    _fail(file, line);
}

void check_contains(const char *text, const char *part, bool wanted, const char *file, int line)
{
    if (text && (strstr(text, part) != NULL) == wanted)
        return;
    print_error("\"%s\" is %s:\n", part, wanted ? "missing from" : "in");
    for (size_t at = 0; text && at < strlen(text); at += 512)
        print_error("%.512s", text + at);
    print_error("\n");
    _fail(file, line);
}

void check_ok(bool ok, const floe_error *error, const char *file, int line)
{
    if (ok)
        return;
    print_error("failed: %s\n", error->message);
    _fail(file, line);
}
