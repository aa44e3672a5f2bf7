#include "ui/output/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    FULL_DIGITS = 4
};

bool number_fits_double(long double number)
{
    return number == 0 || (fabsl(number) >= DBL_MIN && fabsl(number) <= DBL_MAX);
}

bool number_is_integer(long double number)
{
    return fabsl(number) < 0x1p63L && number == floorl(number);
}

number_text number_for_people(long double number, floe_unit unit, int digits)
{
    number_text result;
    if (number == 0 && unit == FLOE_UNIT_PROBABILITY)
        snprintf(result.text, sizeof result.text, "0");
    else if (unit == FLOE_UNIT_COUNT && number_is_integer(number))
        snprintf(result.text, sizeof result.text, "%.0Lf", number);
    else if (unit == FLOE_UNIT_BITS || (unit == FLOE_UNIT_COUNT && number >= 1 && number < 1e9))
        snprintf(result.text, sizeof result.text, "%.*Lf", digits, number);
    else
        snprintf(result.text, sizeof result.text, "%.*Le", digits, number);
    return result;
}

number_text number_of_value(floe_value value, floe_unit unit, int width)
{
    if (!floe_value_has_number(value))
        return value.status == FLOE_VALUE_PENDING ? (number_text){"pending"} : (number_text){"n/a"};
    const char *before = value.status == FLOE_VALUE_AT_LEAST  ? ">= "
                         : value.status == FLOE_VALUE_AT_MOST ? "<= "
                                                              : "";
    const char *after = value.status == FLOE_VALUE_OUT_OF_RANGE ? "!" : "";
    number_text result;
    for (int digits = FULL_DIGITS; digits >= 0; digits--) {
        const bool shortened_count = unit == FLOE_UNIT_COUNT && digits < FULL_DIGITS;
        const number_text bare =
            number_for_people(value.number, shortened_count ? FLOE_UNIT_PROBABILITY : unit, digits);
        const int length =
            snprintf(result.text, sizeof result.text, "%s%.40s%s", before, bare.text, after);
        if (width == 0 || length <= width)
            break;
    }
    return result;
}

number_text number_for_programs(long double number)
{
    number_text result;
    if (!number_fits_double(number)) {
        snprintf(result.text, sizeof result.text, "%.15Le", number);
        return result;
    }
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(result.text, sizeof result.text, "%.*g", digits, (double)number);
        if (strtod(result.text, NULL) == (double)number)
            break;
    }
    return result;
}

number_text number_of_seconds(double seconds)
{
    number_text result;
    const long whole = lround(fmin(seconds, 1e12));
    if (seconds < 9.95)
        snprintf(result.text, sizeof result.text, "%.1f s", seconds);
    else if (whole < 60)
        snprintf(result.text, sizeof result.text, "%ld s", whole);
    else if (whole < 3600)
        snprintf(result.text, sizeof result.text, "%ld min %02ld s", whole / 60, whole % 60);
    else if (whole < 2 * 86400)
        snprintf(result.text, sizeof result.text, "%ld h %02ld min", whole / 3600, whole / 60 % 60);
    else
        snprintf(result.text, sizeof result.text, "%ld days", whole / 86400);
    return result;
}

number_text number_of_date(int64_t microseconds, bool for_people)
{
    const time_t seconds = (time_t)(microseconds / 1000000);
    struct tm parts;
    number_text date = {""};
    if (for_people && localtime_r(&seconds, &parts))
        strftime(date.text, sizeof date.text, "%Y-%m-%d %H:%M", &parts);
    else if (gmtime_r(&seconds, &parts))
        strftime(date.text, sizeof date.text, "%Y-%m-%dT%H:%M:%SZ", &parts);
    return date;
}
