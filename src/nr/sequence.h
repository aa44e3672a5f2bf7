/* The reliability sequence of 5G. */
#ifndef FLOE_NR_SEQUENCE_H
#define FLOE_NR_SEQUENCE_H

#include <stdint.h>

enum {
    FLOE_NR_LONGEST = 1024
};

/* 3GPP TS 38.212, Table 5.3.1.2-1: the least reliable channel first. */
extern const uint16_t floe_nr_sequence[FLOE_NR_LONGEST];

#endif
