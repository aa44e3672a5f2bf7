/* Why a decoder fails and what would help, in words. */
#ifndef FLOE_UI_DIAGNOSIS_H
#define FLOE_UI_DIAGNOSIS_H

#include "fer/analysis.h"

enum {
    DIAGNOSIS_CHANNELS = 3
};

/* One line of ASCII, of at most 79 columns. */
typedef struct {
    char text[80];
} diagnosis_line;

/* A line that there is nothing for is "". */
typedef struct {
    floe_fer_limit limit;
    double ml_share;       /* of all errors; NaN where there is none */
    diagnosis_line cause;  /* a phrase: "limited by the list (93 % of errors)" */
    diagnosis_line losses; /* where the sent path is lost most: "235 (31%) 123 (12%) 411 (8%)" */
    diagnosis_line remedy; /* a sentence on what would help */
} diagnosis;

diagnosis diagnosis_of(const floe_design *design, floe_decoder_spec decoder,
                       const floe_fer_result *estimate);

#endif
