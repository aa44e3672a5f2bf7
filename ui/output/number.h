/* Numbers as text, the same wherever they are shown. */
#ifndef FLOE_UI_NUMBER_H
#define FLOE_UI_NUMBER_H

#include <stdint.h>

#include "bounds/figures.h"

typedef struct {
    char text[48];
} number_text;

/*
 * For people: bits as 4.1268, a probability as 3.3922e-03, a count in full below 2^63 and as a
 * real above. `digits` is how many follow the point.
 */
number_text number_for_people(long double number, floe_unit unit, int digits);

/*
 * The same with its status: "pending", "n/a", ">= " or "<= " before a bound, and "!" after a
 * figure that is out of its range. All ASCII. It drops digits until it fits `width`; 0 is no limit.
 */
number_text number_of_value(floe_value value, floe_unit unit, int width);

/* For programs: the shortest text that reads back as the same double, or "1.234e+500" past one. */
number_text number_for_programs(long double number);

/* Whether a double holds it, to rounding. */
bool number_fits_double(long double number);

/* Whether it is a whole number below 2^63. */
bool number_is_integer(long double number);

/* "0.4 s", "12 s", "3 min 05 s", "2 h 10 min", "3 days". */
number_text number_of_seconds(double seconds);

/* A time since the epoch: in local time for people, else ISO 8601 in UTC. */
number_text number_of_date(int64_t microseconds, bool for_people);

#endif
