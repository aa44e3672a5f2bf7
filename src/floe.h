/*
 * libfloe: polar-code designs, their figures, decoders and searches. The headers that this one and
 * plugins/recipe.h reach are the public ones; they are installed under <floe/...>.
 */
#ifndef FLOE_H
#define FLOE_H

#include "base/bits.h"
#include "bounds/advice.h"
#include "bounds/curves.h"
#include "bounds/evaluator.h"
#include "channel/bhattacharyya.h"
#include "channel/capacity.h"
#include "channel/ga.h"
#include "channel/snr.h"
#include "code/encoder.h"
#include "code/literal.h"
#include "code/matching.h"
#include "code/nr_chain.h"
#include "code/order.h"
#include "code/roles.h"
#include "fer/analysis.h"
#include "fer/fer.h"
#include "fer/required.h"
#include "search/evolve.h"
#include "search/front.h"
#include "search/optimise.h"
#include "search/requirement.h"
#include "search/selection.h"
#include "search/tune.h"
#include "search/uplink_gain.h"
#include "sim/frames.h"
#include "sim/simulation.h"
#include "sim/true_profile.h"
#include "weights/ensemble.h"
#include "weights/mwd.h"
#include "weights/partial.h"

#endif
