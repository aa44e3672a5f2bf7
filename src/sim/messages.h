/*
 * Internal: what ranks say to each other. All run the same program on the same kind of processor,
 * so structs travel as their bytes. Messages between two ranks arrive in the order sent.
 */
#ifndef FLOE_SIM_MESSAGES_H
#define FLOE_SIM_MESSAGES_H

#include "sim/simulation.h"

typedef enum {
    FLOE_MESSAGE_SIMULATE, /* from rank 0: a run begins; see sim/ranks.h */
    FLOE_MESSAGE_GRANT,    /* from rank 0: a floe_grant */
    FLOE_MESSAGE_RESULTS,  /* to rank 0: an array of floe_block_result */
    FLOE_MESSAGE_STOP,     /* from rank 0: the run is over */
    FLOE_MESSAGE_ESTIMATE, /* from rank 0: an estimate begins, as a floe_run_request; it ends with
                              STOP */
    FLOE_MESSAGE_ROUND,    /* from rank 0: some jobs of it; see fer/team.c */
    FLOE_MESSAGE_GIVE_UP,  /* from rank 0: answer the round now */
    FLOE_MESSAGE_JOBS,     /* to rank 0: that answer */
    FLOE_MESSAGE_QUIT,     /* the last message in either direction */
} floe_message_kind;

typedef struct {
    uint64_t first, count; /* blocks */
} floe_grant;

typedef struct {
    uint64_t run; /* rank 0 does not wait at the end of a run, so results can arrive late */
    uint64_t block;
    floe_tally tally;
} floe_block_result;

typedef struct {
    floe_message_kind kind;
    int sender;
    size_t size;
    void *body; /* the receiver frees it */
} floe_message;

/* Copies the body and returns at once. */
void floe_cluster_send(floe_cluster *cluster, int rank, floe_message_kind kind, const void *body,
                       size_t size);

/* To every rank above 0. */
void floe_cluster_tell_all(floe_cluster *cluster, floe_message_kind kind, const void *body,
                           size_t size);

/* False when nothing has arrived. */
bool floe_cluster_poll(floe_cluster *cluster, floe_message *message);

/* Sleeps until a message comes. */
floe_message floe_cluster_wait(floe_cluster *cluster);

/*
 * The other ranks serve one run at a time. On rank 0 this takes them and gives the run's number,
 * from 1, or gives 0 when another thread has them.
 */
uint64_t floe_cluster_reserve(floe_cluster *cluster);
void floe_cluster_release(floe_cluster *cluster);

/* floe_cluster_cores of any rank. */
int floe_cluster_cores_of(const floe_cluster *cluster, int rank);

/* The ranks on this host, which share its memory. `cluster` may be NULL. */
int floe_cluster_neighbours(const floe_cluster *cluster);

#endif
