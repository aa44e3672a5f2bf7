/* The built-in methods, a file each, and what they share. */
#ifndef FLOE_PLUGINS_BUILTIN_H
#define FLOE_PLUGINS_BUILTIN_H

#include "plugins/method.h"

extern const floe_method floe_method_ga;
extern const floe_method floe_method_bhattacharyya;
extern const floe_method floe_method_tal_vardy;
extern const floe_method floe_method_pw;
extern const floe_method floe_method_nr;
extern const floe_method floe_method_rm;
extern const floe_method floe_method_rm_polar;
extern const floe_method floe_method_mwd;
extern const floe_method floe_method_bgr_mwd;
extern const floe_method floe_method_bgr_mwd_pw;
extern const floe_method floe_method_bit_swap;
extern const floe_method floe_method_ebch;
extern const floe_method floe_method_subcode;

#define FLOE_PW_BETA 1.189207115002721 /* 2^(1/4) */

/* Each returns N values for the caller to free. A higher score is better. */
double *floe_pw_scores(int length, double beta);

/* sigma^2 at the rate K / E and this Eb/N0 in dB. */
double floe_request_variance(const floe_request *request, double ebn0);

/* Moves the barred channels to the end of an order of all N, and keeps the rest as they stand. */
void floe_put_barred_last(const floe_request *request, int *order);

/* The N channels by their GA means at this Eb/N0: the best first, the barred last. To be freed. */
int *floe_request_ga_order(const floe_request *request, double ebn0);

/* The least row weight among the first `count` channels of `order`. */
int floe_least_row_weight(const int *order, int count);

/* Answers with the set that these N flags mark. */
bool floe_request_give_flags(floe_request *request, const bool *flags);

/* Answers with N scores, and frees them. */
bool floe_request_take_scores(floe_request *request, double *scores);

#endif
