/* The check-node step of GA, mean -> phi^-1(1 - (1 - phi(mean))^2), for each choice of phi. */
#ifndef FLOE_CHANNEL_PHI_H
#define FLOE_CHANNEL_PHI_H

#include "channel/ga.h"

/* Takes ln(mean) and gives ln(mean). */
typedef double (*floe_check_step)(double log_mean);

floe_check_step floe_phi_check_step(floe_phi phi);

/* The same for two means, phi^-1(1 - (1 - phi(a))(1 - phi(b))). Either may be 0 or infinite. */
double floe_phi_check_pair(floe_phi phi, double log_a, double log_b);

#endif
