#include "search/descent.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

enum {
    SHORTLIST = 18,
    LONG_SHORTLIST = 90, /* before the descent gives up */
    LONGEST_STRIDE = 4,  /* swaps on one sample */
    MOST_REFUSALS = 3,
    KICK_CHOICES = 24,
    MOST_IDLE_ROUNDS = 3, /* of calibration in a row, after which no swap is made */
};

/* A swap must promise this factor. The forecast holds until the rate has fallen by the second. */
static const double WORTHWHILE = 0.997, FAR = 0.3;

typedef struct {
    floe_forecast *forecast;
    floe_design *design;
    bool *held;
    floe_watch *watch;
    floe_random random;
    floe_scored_swap swaps[LONG_SHORTLIST];
} descent;

/* The part of a forecast that follows its design. */
typedef struct {
    double sampled, list_rate, floor_rate;
} position;

static double rate_of(const floe_forecast *forecast)
{
    return forecast->list_rate + forecast->floor_rate;
}

static void make_swap(descent *self, floe_scored_swap chosen)
{
    floe_forecast *forecast = self->forecast;
    floe_swap_apply(chosen.swap, self->design);
    forecast->list_rate = floe_forecast_list_rate(forecast, chosen.sampled);
    forecast->sampled = chosen.sampled;
    floe_forecast_set_floor(forecast, self->design, chosen.floor);
}

static bool promises(const descent *self, int count)
{
    return count > 0 && self->swaps->fer < WORTHWHILE * rate_of(self->forecast);
}

/* Makes up to `stride` swaps on the present sample, writes them, and returns how many. */
static int stride_on(descent *self, const floe_border *border, int stride, floe_swap *made)
{
    int count = 0;
    for (; count < stride; count++) {
        int found = floe_best_swaps(self->forecast, border, self->design, self->held, SHORTLIST,
                                    self->watch, self->swaps);
        if (!count && found && !promises(self, found))
            found = floe_best_swaps(self->forecast, border, self->design, self->held,
                                    LONG_SHORTLIST, self->watch, self->swaps);
        if (!promises(self, found))
            break;
        made[count] = self->swaps->swap;
        make_swap(self, self->swaps[0]);
    }
    return count;
}

/* The factor by which a change lowers the rate, from a sample that had no part in choosing it. */
static double unbiased_factor(const floe_forecast *forecast, const floe_strained *fresh,
                              const floe_design *before, const floe_design *after,
                              double floor_after)
{
    const double factor = floe_forecast_sampled(forecast, fresh, after) /
                          floe_forecast_sampled(forecast, fresh, before);
    return (forecast->list_rate * pow(factor, forecast->exponent) + floor_after) /
           rate_of(forecast);
}

/*
 * A sample knows little of a channel that was frozen when it was drawn, and it chose the swaps. So
 * they are judged on a new one, drawn about the new set. That sample is kept if they stand.
 */
static bool stands(descent *self, const floe_design *before, position was, bool anyhow)
{
    floe_forecast *forecast = self->forecast;
    floe_strained fresh = floe_forecast_draw(forecast, self->design, false, self->watch);
    const double floor = forecast->floor_rate;
    forecast->sampled = was.sampled;
    forecast->list_rate = was.list_rate;
    floe_forecast_set_floor(forecast, before, was.floor_rate);
    const double factor =
        fresh.blocks ? unbiased_factor(forecast, &fresh, before, self->design, floor) : INFINITY;
    if (!(factor < 1 || (anyhow && fresh.blocks))) {
        floe_strained_release(&fresh);
        return false;
    }
    forecast->list_rate = factor * rate_of(forecast) - floor;
    floe_strained_release(&forecast->sample);
    forecast->sample = fresh;
    forecast->sampled = floe_forecast_sampled(forecast, &fresh, self->design);
    floe_forecast_set_floor(forecast, self->design, floor);
    return true;
}

static position position_of(const floe_forecast *forecast)
{
    return (position){forecast->sampled, forecast->list_rate, forecast->floor_rate};
}

/* The channels that a kick has moved are held for the first stride, or it would only be undone. */
static void kick(descent *self, int kicks)
{
    floe_design *before = floe_design_copy(self->design);
    const position was = position_of(self->forecast);
    floe_border border = floe_border_of(self->forecast, self->design, self->held, self->watch);
    for (int k = 0; k < kicks; k++) {
        const int found = floe_best_swaps(self->forecast, &border, self->design, self->held,
                                          KICK_CHOICES, self->watch, self->swaps);
        if (!found)
            break;
        const floe_scored_swap chosen = self->swaps[floe_random_below(&self->random, found)];
        make_swap(self, chosen);
        self->held[chosen.swap.freeze] = self->held[chosen.swap.unfreeze] = true;
    }
    if (!stands(self, before, was, true))
        for (int i = 0; i < before->length; i++)
            floe_design_put(self->design, i, before->set[i]);
    floe_border_release(&border);
    floe_design_destroy(before);
}

static void hold_pins(descent *self, const bool *pinned)
{
    for (int i = 0; i < self->design->length; i++)
        self->held[i] = pinned && pinned[i];
}

/* One stride that stands, shortening it or holding a channel after each that does not. */
static bool advance(descent *self)
{
    floe_design *before = floe_design_copy(self->design);
    const position was = position_of(self->forecast);
    floe_border border = floe_border_of(self->forecast, self->design, self->held, self->watch);
    bool advanced = false;
    for (int stride = LONGEST_STRIDE, refusals = 0; refusals < MOST_REFUSALS && !advanced;
         stride = 1) {
        floe_swap made[LONGEST_STRIDE];
        int count = stride_on(self, &border, stride, made);
        if (!count)
            break;
        advanced = stands(self, before, was, false);
        if (!advanced && count == 1) {
            self->held[made->unfreeze] = true;
            refusals++;
        }
        while (!advanced && count)
            floe_swap_revert(made[--count], self->design);
    }
    floe_border_release(&border);
    floe_design_destroy(before);
    return advanced;
}

bool floe_descend(floe_forecast *forecast, floe_design *design, const floe_descent_request *request,
                  floe_watch *watch)
{
    descent *self = FLOE_NEW(descent, 1);
    *self = (descent){forecast, design, FLOE_NEW(bool, design->length), watch,
                      floe_random_start(request->seed, 0)};
    const double first_rate = rate_of(forecast);
    hold_pins(self, request->pinned);
    if (request->kicks) {
        kick(self, request->kicks);
        if (forecast->cost < request->most_cost)
            advance(self);
        hold_pins(self, request->pinned);
    }
    bool settled = false;
    while (!settled && forecast->cost < request->most_cost &&
           rate_of(forecast) > FAR * first_rate && watch->go_on(watch))
        settled = !advance(self);
    free(self->held);
    free(self);
    return settled;
}

void floe_descend_calibrated(floe_forecast *forecast, floe_design *design,
                             const floe_descent_request *request, floe_watch *watch)
{
    bool *held = FLOE_NEW(bool, design->length);
    double reserve = 0; /* half the cost of the last round */
    for (int idle = 0; idle < MOST_IDLE_ROUNDS && forecast->cost + reserve < request->most_cost;) {
        const double cost = forecast->cost;
        if (!floe_calibrate_best_swaps(forecast, design, request->pinned, watch))
            break;
        for (int i = 0; i < design->length; i++)
            held[i] = forecast->calibration.weight[i] == 0;
        floe_design *before = floe_design_copy(design);
        const double most_cost = fmax(request->most_cost, 2 * forecast->cost - cost);
        floe_descend(forecast, design, &(floe_descent_request){held, 0, most_cost}, watch);
        idle = floe_design_distance(before, design) ? 0 : idle + 1;
        floe_design_destroy(before);
        reserve = (forecast->cost - cost) / 2;
    }
    free(held);
}
