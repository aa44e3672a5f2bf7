/* The CRC of each 5G chain (TS 38.212, 5.1, 6.3.1.2.1, 7.1.3 and 7.3.2). */
#ifndef FLOE_NR_CRC_ATTACHMENT_H
#define FLOE_NR_CRC_ATTACHMENT_H

#include <stdint.h>

#include "nr/chain.h"

enum {
    FLOE_NR_LEAST_CRC11_PAYLOAD = 20 /* on the uplink; shorter ones take CRC6 and PC bits */
};

/* With its leading 1. */
uint64_t floe_nr_crc_polynomial(floe_nr_chain chain);

/*
 * The CRC that is sent with `bits` zeros of payload and padding; bit j is the coefficient of D^j.
 * Any other payload's CRC is its plain remainder plus this. It is 0 except on the downlink, where
 * 24 ones precede the payload and the RNTI masks the last 16 bits.
 */
uint64_t floe_nr_crc_offset(floe_nr_chain chain, int bits);

#endif
