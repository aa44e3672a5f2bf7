/* Internal: a simulation as bytes, for rank 0 to send to the others. */
#ifndef FLOE_SIM_WORK_ORDER_H
#define FLOE_SIM_WORK_ORDER_H

#include "sim/messages.h"

typedef struct {
    uint64_t run;
    floe_design *design;        /* the reader destroys it */
    floe_simulation simulation; /* of that design, with no cluster */
} floe_work_order;

/* The caller frees the bytes. */
void *floe_work_order_pack(const floe_simulation *simulation, uint64_t run, size_t *size);

/*
 * Reserves the simulation's cluster and sends the order to each rank, as a message of this kind.
 * Returns the run's number, or 0 if the ranks are busy with another.
 */
uint64_t floe_work_order_send(const floe_simulation *simulation, floe_message_kind kind);

floe_work_order floe_work_order_unpack(const void *bytes);

#endif
