/* The partial order of the bit-channels (Schuerch; Bardet et al.), which holds on any channel. */
#ifndef FLOE_CODE_ORDER_H
#define FLOE_CODE_ORDER_H

#include <stdbool.h>

/*
 * Writes the channels one step above i, and returns how many (at most `levels`). A step sets the
 * lowest bit, or moves a 1 up into a neighbouring 0.
 */
int floe_order_steps_up(int i, int levels, int *above);

/*
 * Counts the channels of the set that have a frozen channel anywhere above them, and marks them in
 * `violates` (N flags) unless that is NULL. 0 means that the set obeys the order.
 */
int floe_order_violations(const bool *set, int length, bool *violates);

#endif
