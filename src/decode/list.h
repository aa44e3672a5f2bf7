/* What SC and the list decoders share: each is the plain or the fast decoder with some list. */
#ifndef FLOE_DECODE_LIST_H
#define FLOE_DECODE_LIST_H

#include "decode/type.h"

typedef struct {
    int list;        /* 1 is SC */
    bool defers_crc; /* the CRC's bits are decoded as information, and checked at the end */
    bool grows;      /* start with one path, and double up to `list` while those checks fail */
} floe_list_plan;

floe_decoder *floe_list_create(const floe_decoder_setup *setup, floe_list_plan plan);

/* These two serve as a descriptor's `memory` and `work`, for a list of spec.list paths. */
size_t floe_list_memory(floe_decoder_spec spec, const floe_design *design);
int floe_list_work(floe_decoder_spec spec);

#endif
