#include "ui/commands/common/uplink.h"

#include <math.h>

#include "base/memory.h"
#include "search/uplink_gain.h"
#include "ui/output/json.h"

/* The search asks for about six estimates, of which the last two take most of the time. */
static const double SHARE_OF_AN_ESTIMATE = 0.25, USUAL_SECONDS = 40, LEAST_SECONDS = 0.2;

static floe_fer_request request_for(const floe_tune_settings *settings, const floe_tuning *tuning,
                                    floe_workers workers, double seconds)
{
    const floe_design *winner = tuning->candidates[tuning->leader].design;
    floe_fer_request request = floe_fer_request_default(
        winner, floe_tune_decoder(settings, winner->precoder),
        floe_channel_at_ebn0(FLOE_CHANNEL_AWGN, tuning->ebn0, floe_design_rate(winner)));
    request.seed = settings->seed;
    request.workers = workers;
    request.precision = FLOE_CLAMP(2 / sqrt((double)settings->errors), FLOE_DEFAULT_PRECISION, 0.5);
    request.seconds =
        SHARE_OF_AN_ESTIMATE * (seconds > 0 ? fmax(seconds, LEAST_SECONDS) : USUAL_SECONDS);
    return request;
}

static void put_facts(json_t *facts, const char *recipe, double ebn0, floe_estimate gain)
{
    json_object_set_new(facts, "uplink", recipe ? json_string(recipe) : json_null());
    json_object_set_new(facts, "uplink_ebn0", json_of_real(ebn0));
    json_object_set_new(facts, "uplink_gain", json_of_real(gain.value));
    json_object_set_new(facts, "uplink_gain_low", json_of_real(gain.low));
    json_object_set_new(facts, "uplink_gain_high", json_of_real(gain.high));
}

char *uplink_compare(const call *self, const floe_tune_settings *settings,
                     const floe_tuning *tuning, floe_workers workers, double seconds,
                     floe_progress *progress, json_t *facts)
{
    const floe_fer_request request = request_for(settings, tuning, workers, seconds);
    const floe_estimate fer = tuning->winner_rate.fer;
    put_facts(facts, NULL, NAN, (floe_estimate){NAN, NAN, NAN});
    if (!floe_uplink_covers(request.design))
        return NULL;
    char recipe[40];
    snprintf(recipe, sizeof recipe, "nr-ul:%d,%d", floe_design_frame_length(request.design),
             floe_design_dimension(request.design));
    floe_uplink_gain found;
    floe_error why;
    if (!floe_gain_over_uplink(&request, fer, progress, &found, &why)) {
        call_remark(self, "the gain over %s is not known: %s", recipe, why.message);
        return NULL;
    }
    put_facts(facts, recipe, found.chain.ebn0.value, found.gain);
    const bool floor_unknown = found.chain.floor_unknown || tuning->winner_rate.floor_unknown;
    return floe_sprintf("Gain over the 5G uplink chain: %.2f dB (95 %% from %.2f to %.2f).\n"
                        "%s needs an estimated %.2f dB for a FER of %.2e under %s.%s",
                        found.gain.value, found.gain.low, found.gain.high, recipe,
                        found.chain.ebn0.value, fer.value,
                        floe_decoder_describe(found.decoder).text,
                        floor_unknown ? "\nAn error floor may have been missed." : "");
}
