/* What the frozen bits are set to. */
#ifndef FLOE_CODE_PRECODER_H
#define FLOE_CODE_PRECODER_H

#include <stdint.h>

#include "base/error.h"

typedef enum {
    FLOE_PRECODER_NONE,
    FLOE_PRECODER_PI,       /* Miloslavskaya, II-D */
    FLOE_PRECODER_RANDOM,   /* uniform coefficients from `seed` */
    FLOE_PRECODER_PAC,      /* u = v convolved with `polynomial`, whose bit j is c_j */
    FLOE_PRECODER_CRC,      /* `polynomial` has bit j for x^j, the leading 1 included */
    FLOE_PRECODER_EXPLICIT, /* the design's own expressions */
} floe_precoder_kind;

typedef struct {
    floe_precoder_kind kind;
    uint64_t seed;
    uint64_t polynomial;
} floe_precoder;

typedef struct {
    char text[80];
} floe_precoder_name;

/* none, pi, random:SEED, pac[:TAPS], crc:NAME, crc:0xPOLY or explicit. */
bool floe_precoder_parse(const char *text, floe_precoder *precoder, floe_error *error);

/* The text that parses back to this precoder, for files and programs. PAC always shows its taps. */
floe_precoder_name floe_precoder_describe(floe_precoder precoder);

/* The same for people, with a CRC's length and polynomial: "crc:crc11 (11 bits, 0xE21)". */
floe_precoder_name floe_precoder_label(floe_precoder precoder);

/* c for a CRC, else 0. */
int floe_precoder_check_bits(floe_precoder precoder);

bool floe_precoder_equal(floe_precoder a, floe_precoder b);

#endif
