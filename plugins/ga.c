/* The Gaussian approximation (Trifonov), on AWGN or on Rayleigh fading. */
#include "channel/ga.h"
#include "base/memory.h"
#include "channel/capacity.h"
#include "plugins/builtin.h"

enum {
    EBN0,
    PHI,
    CHANNEL
};

enum {
    AWGN,
    RAYLEIGH
};

#define EBN0_STEP 0.25

static const char *const phis[] = {
    [FLOE_PHI_TRUE] = "true", [FLOE_PHI_CHUNG] = "chung", [FLOE_PHI_AGA4] = "aga4", NULL};
static const char *const channels[] = {[AWGN] = "awgn", [RAYLEIGH] = "rayleigh", NULL};

static const floe_parameter parameters[] = {
    [EBN0] = FLOE_PARAMETER_EBN0,
    [PHI] =
        {.name = "phi",
         .help =
             "which function phi to use: the exact one, or a fit that reproduces published sets",
         .type = FLOE_PARAMETER_CHOICE,
         .choices = phis},
    [CHANNEL] = {.name = "channel",
                 .help =
                     "the channel to design for; rayleigh uses the AWGN channel of equal capacity",
                 .type = FLOE_PARAMETER_CHOICE,
                 .choices = channels},
};

static double equivalent_variance(const floe_request *request, double ebn0)
{
    return floe_rayleigh_equivalent_variance(floe_request_variance(request, ebn0));
}

/* The default under fading: the step whose equivalent is nearest the default on AWGN. */
static double fading_ebn0(const floe_request *request, double awgn_ebn0)
{
    const double wanted = floe_request_variance(request, awgn_ebn0);
    int low = (int)(awgn_ebn0 / EBN0_STEP);
    int high = (int)(parameters[EBN0].most / EBN0_STEP);
    while (low < high) {
        const int middle = low + (high - low) / 2;
        if (equivalent_variance(request, (middle + 0.5) * EBN0_STEP) > wanted)
            low = middle + 1;
        else
            high = middle;
    }
    return low * EBN0_STEP;
}

static bool construct(floe_request *request)
{
    double *value = request->value;
    const bool fades = value[CHANNEL] == RAYLEIGH;
    if (fades && !request->given[EBN0])
        value[EBN0] = fading_ebn0(request, value[EBN0]);
    const double variance = fades ? equivalent_variance(request, value[EBN0])
                                  : floe_request_variance(request, value[EBN0]);
    double *scores = FLOE_NEW(double, request->length);
    floe_ga_matched_log_means(request->length, request->looks, variance, (floe_phi)value[PHI],
                              scores);
    return floe_request_take_scores(request, scores);
}

const floe_method floe_method_ga = {
    FLOE_METHOD_INIT,
    .name = "ga",
    .help = "Gaussian approximation (GA): takes the bit channels with the highest mean LLR",
    FLOE_METHOD_PARAMETERS(parameters),
    .ranks_all = true,
    .construct = construct,
};
