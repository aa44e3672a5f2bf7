/*
 * A 5G NR chain as a design. The design is the code of one block, with the chain's CRC as its
 * precoder. The chain's rules place the bits on whatever set the design has, so it can be edited.
 */
#ifndef FLOE_CODE_NR_CHAIN_H
#define FLOE_CODE_NR_CHAIN_H

#include "code/design.h"

/* The standard's design; `blocks` is filled in. NULL, with the rule, for a size that it forbids. */
floe_design *floe_nr_design(floe_nr_chain chain, floe_error *error);

/* Refuses a segmented chain: edits are forecast and compared on single blocks. */
bool floe_nr_check_editable(const floe_design *design, floe_error *error);

/* The part of floe_design_check that is about the chain. */
bool floe_nr_design_check(const floe_design *design, floe_error *error);

#endif
