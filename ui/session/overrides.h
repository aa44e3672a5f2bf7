/* The settings that a user has asked for, which are laid over a design's own. */
#ifndef FLOE_UI_OVERRIDES_H
#define FLOE_UI_OVERRIDES_H

#include "store/record.h"

typedef enum {
    SETTING_PRECODER,
    SETTING_EBN0,
    SETTING_ESN0,
    SETTING_ENTROPY_EBN0,
    SETTING_LAMBDA,
    SETTING_LIST,
    SETTING_ALPHA,
    SETTING_EXACT_Q,
    SETTING_COUNT
} setting_key;

/* As options and `set` spell them, ending in NULL. */
extern const char *const setting_names[];

/* Zeroed, it asks for nothing. */
typedef struct {
    bool given[SETTING_COUNT];
    floe_precoder precoder;
    double esn0;
    floe_settings settings;
} overrides;

bool overrides_parse(overrides *self, setting_key key, const char *text, floe_error *error);

/* Fails where the Eb/N0 would be out of range. */
bool overrides_ebn0_of_esn0(double esn0, double rate, double *ebn0, floe_error *error);

/* Lays the given settings over `settings`, for a code of this N and K. */
bool overrides_apply(const overrides *self, int length, int dimension, floe_settings *settings,
                     floe_error *error);

/* Likewise for a design, at its own rate. */
bool overrides_apply_to_design(const overrides *self, const floe_design *design,
                               floe_settings *settings, floe_error *error);

/* As floe_precoder_parse, but a CRC that lacks its "crc:" is pointed out. */
bool overrides_parse_precoder(const char *text, floe_precoder *precoder, floe_error *error);

#endif
