/* cmocka with the headers that it needs, and the assertions that it lacks. */
#ifndef FLOE_TESTS_CHECK_H
#define FLOE_TESTS_CHECK_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/error.h"

#define TEST(name) static void name(__attribute__((unused)) void **state)

/* |actual - expected| <= tolerance * |expected|. NaN fails. */
#define assert_relative(actual, expected, tolerance)                                               \
    check_close(actual, expected, tolerance, true, #actual, __FILE__, __LINE__)
/* |actual - expected| <= tolerance. NaN fails. */
#define assert_near(actual, expected, tolerance)                                                   \
    check_close(actual, expected, tolerance, false, #actual, __FILE__, __LINE__)
#define assert_contains(text, part) check_contains(text, part, true, __FILE__, __LINE__)
#define assert_lacks(text, part) check_contains(text, part, false, __FILE__, __LINE__)
/* Fails with the error's message unless `outcome` is true or a pointer. */
#define assert_ok(outcome, error) check_ok((outcome) != 0, &(error), __FILE__, __LINE__)

void check_close(long double actual, long double expected, long double tolerance, bool relative,
                 const char *name, const char *file, int line);
void check_contains(const char *text, const char *part, bool wanted, const char *file, int line);
void check_ok(bool ok, const floe_error *error, const char *file, int line);

#endif
