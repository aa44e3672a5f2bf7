/* Which 5G NR polar chain is meant (3GPP TS 38.212), and the sizes that the standard allows. */
#ifndef FLOE_NR_CHAIN_H
#define FLOE_NR_CHAIN_H

#include "base/error.h"

typedef enum {
    FLOE_NR_NONE,
    FLOE_NR_UPLINK,    /* control information, UCI */
    FLOE_NR_DOWNLINK,  /* control information, DCI */
    FLOE_NR_BROADCAST, /* PBCH */
} floe_nr_link;

/* Zeroed, it is no chain. */
typedef struct {
    floe_nr_link link;
    int payload;     /* A */
    int sent_length; /* E, of all blocks together */
    int rnti;        /* 0 to 65535 on the downlink, and 0 elsewhere */
    int blocks;      /* C, which follows from the above */
} floe_nr_chain;

/* The message names the rule that is broken. Every stage needs a chain that has passed this. */
bool floe_nr_chain_check(floe_nr_chain chain, floe_error *error);

#endif
