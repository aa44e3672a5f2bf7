/* floe_decoder_check for work that holds more than its decoders. */
#ifndef FLOE_DECODE_ADMISSION_H
#define FLOE_DECODE_ADMISSION_H

#include "base/room.h"
#include "decode/spec.h"

/* Each thread of `beside` gets a decoder as well. */
bool floe_decoder_admit(floe_decoder_spec spec, const floe_design *design, floe_load beside,
                        floe_error *error);

#endif
