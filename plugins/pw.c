/* Polarization weight (He et al.): the bits of the index, read in base beta. */
#include "base/memory.h"
#include "plugins/builtin.h"

static const floe_parameter parameters[] = {
    {.name = "beta",
     .help = "the base of the expansion, by default 2^(1/4)",
     .type = FLOE_PARAMETER_REAL,
     .default_value = FLOE_PW_BETA,
     .least = 1,
     .most = 2},
};

double *floe_pw_scores(int length, double beta)
{
    double *scores = FLOE_NEW(double, length);
    double power = 1;
    for (int bit = 1; bit < length; bit *= 2) {
        for (int i = 0; i < bit; i++)
            scores[bit + i] = scores[i] + power;
        power *= beta;
    }
    return scores;
}

static bool construct(floe_request *request)
{
    return floe_request_take_scores(request, floe_pw_scores(request->length, request->value[0]));
}

const floe_method floe_method_pw = {
    FLOE_METHOD_INIT,
    .name = "pw",
    .help = "polarization weight: one nested sequence that does not depend on the SNR",
    FLOE_METHOD_PARAMETERS(parameters),
    .ranks_all = true,
    .construct = construct,
};
