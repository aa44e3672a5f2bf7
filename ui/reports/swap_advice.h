/* The best swaps for any goal, as `suggest` and the editor both list them. */
#ifndef FLOE_UI_SWAP_ADVICE_H
#define FLOE_UI_SWAP_ADVICE_H

#include "search/optimise.h"
#include "store/record.h"
#include "ui/session/goal.h"

typedef struct {
    advice_goal aim;
    floe_advice_request swaps; /* its figure plays no part */
    floe_fer_request rate;     /* where the goal is the FER; its design plays no part */
} swap_question;

typedef struct {
    floe_advice listed;    /* figures of FLOE_TIER_WEIGHTS may be pending */
    floe_fer_advice rates; /* where the goal is the FER: the same swaps, in the same order */
} swap_advice;

/* For the FER, only swaps that did better in decoding are listed, so there may be none. */
bool swap_advice_find(const record *design, const swap_question *question, floe_progress *progress,
                      swap_advice *advice, floe_error *error);

#endif
