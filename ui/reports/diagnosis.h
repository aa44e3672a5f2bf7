/* Why a decoder fails and what would help, read from an estimate of its error rate. */
#ifndef FLOE_UI_DIAGNOSIS_H
#define FLOE_UI_DIAGNOSIS_H

#include "fer/fer.h"

enum {
    DIAGNOSIS_CHANNELS = 3
};

typedef enum {
    LIMIT_UNKNOWN, /* the estimate cannot tell */
    LIMIT_CODE,    /* most errors are ML errors, which no decoder avoids */
    LIMIT_DECODER, /* most are not */
    LIMIT_BOTH,
} diagnosis_limit;

typedef struct {
    int channel;
    double share; /* of the errors that are not ML errors */
} path_loss;

/* One line of ASCII, of at most 79 columns. */
typedef struct {
    char text[80];
} diagnosis_line;

/* A line that there is nothing for is "". */
typedef struct {
    diagnosis_limit limit;
    double ml_share;       /* of all errors; NaN where there is none */
    diagnosis_line cause;  /* a phrase: "limited by the list (93 % of errors)" */
    diagnosis_line losses; /* where the sent path is lost most: "235 (31%) 123 (12%) 411 (8%)" */
    diagnosis_line remedy; /* a sentence on what would help */
} diagnosis;

diagnosis diagnosis_of(const floe_design *design, floe_decoder_spec decoder,
                       const floe_fer_result *estimate);

/* The bit channels at which the sent path is ever lost, the worst first. The caller frees them. */
path_loss *diagnosis_losses(const floe_fer_result *estimate, int length, int *count);

#endif
