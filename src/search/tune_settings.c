#include "search/tune_settings.h"

#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "code/matching.h"
#include "fer/required.h"
#include "search/journal.h"
#include "weights/ensemble.h"

enum {
    DEFAULT_ERRORS = 400,  /* as in Miloslavskaya, IV-B */
    DEFAULT_WORK_LOG = 37, /* frames * N * L */
};

floe_tune_settings floe_tune_settings_default(int length, int dimension,
                                              const floe_settings *settings)
{
    uint64_t frames = ((uint64_t)1 << DEFAULT_WORK_LOG) /
                      ((uint64_t)FLOE_MAX(length, 128) * (uint64_t)FLOE_MAX(settings->list, 4));
    return (floe_tune_settings){
        .length = length,
        .dimension = dimension,
        .settings = *settings,
        .precoder = {.kind = FLOE_PRECODER_PI},
        .decoder = FLOE_DECODER_SCL,
        .seed = 1,
        .errors = DEFAULT_ERRORS,
        .frames = FLOE_MAX(frames, FLOE_TUNE_LEAST_FRAMES),
    };
}

floe_design *floe_tune_design(const floe_tune_settings *settings,
                              const floe_tune_candidate *candidate)
{
    if (candidate->design)
        return floe_design_copy(candidate->design);
    floe_design *design = floe_design_create(settings->length, candidate->set);
    floe_design_set_precoder(design, settings->precoder);
    return design;
}

floe_decoder_spec floe_tune_decoder(const floe_tune_settings *settings, floe_precoder precoder)
{
    /* Only a design with the search's own CRC can be meant for another decoder. */
    const bool aided =
        precoder.kind == FLOE_PRECODER_CRC &&
        (settings->decoder == FLOE_DECODER_SCL || settings->precoder.kind != FLOE_PRECODER_CRC);
    return (floe_decoder_spec){.kind = aided ? FLOE_DECODER_CA_SCL : settings->decoder,
                               .list = settings->settings.list,
                               .iterations = FLOE_DEFAULT_ITERATIONS};
}

static int set_size(const floe_tune_settings *settings)
{
    return settings->dimension + floe_precoder_check_bits(settings->precoder);
}

floe_design *floe_tune_pattern(const floe_tune_settings *settings, floe_match match,
                               floe_error *error)
{
    floe_design *design = floe_pattern_create(match, settings->length, set_size(settings), error);
    if (!design)
        return NULL;
    for (int i = 0; design->size > set_size(settings); i++)
        floe_design_put(design, i, false);
    floe_design_set_precoder(design, settings->precoder);
    return design;
}

/* Repetition is worth it only just above a power of two. */
int floe_tune_patterns(const floe_tune_settings *settings, floe_match matches[FLOE_MATCH_CUSTOM])
{
    const int below = 1 << floe_log2(settings->length);
    int count = 1;
    matches[0] = settings->match;
    if (settings->match != FLOE_MATCH_NONE || settings->length == below)
        return count;
    matches[0] = floe_default_match(settings->length, set_size(settings));
    const bool may_repeat = 4 * settings->length <= 5 * below && set_size(settings) < below;
    for (floe_match other = FLOE_MATCH_SHORTEN; other <= FLOE_MATCH_REPEAT; other++)
        if (other != matches[0] && (other != FLOE_MATCH_REPEAT || may_repeat))
            matches[count++] = other;
    return count;
}

static bool check_size(const floe_tune_settings *settings, floe_error *error)
{
    const int most = settings->length - floe_precoder_check_bits(settings->precoder);
    if (settings->length < 2 || settings->length > FLOE_MAX_LENGTH)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "N = %d is out of range; give 2 to %d",
                         settings->length, FLOE_MAX_LENGTH);
    if (settings->match >= FLOE_MATCH_CUSTOM)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "the search needs one of the named patterns");
    if (settings->dimension < 1 || settings->dimension > most)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "K = %d does not fit N = %d with the precoder %s; give 1 to %d",
                         settings->dimension, settings->length,
                         floe_precoder_describe(settings->precoder).text, most);
    floe_design *pattern = floe_tune_pattern(settings, settings->match, error);
    const bool ok = pattern && floe_decoder_check(floe_tune_decoder(settings, settings->precoder),
                                                  pattern, 1, error);
    floe_design_destroy(pattern);
    return ok;
}

bool floe_tune_check(const floe_tune_settings *settings, floe_error *error)
{
    const floe_precoder_kind precoder = settings->precoder.kind;
    if (precoder == FLOE_PRECODER_EXPLICIT)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "a new set cannot take the precoder explicit; choose free, pi, pac, "
                         "random:SEED, a CRC or none");
    if (precoder == FLOE_PRECODER_CRC && settings->free_expressions)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "a CRC leaves no expressions to choose; give a CRC or free");
    if (settings->free_expressions && settings->length > FLOE_ENSEMBLE_MAX_LENGTH)
        return FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                         "expressions are chosen up to N = %d; for N = %d give the precoder pi",
                         FLOE_ENSEMBLE_MAX_LENGTH, settings->length);
    if (settings->frames < FLOE_TUNE_LEAST_FRAMES || settings->frames > FLOE_MAX_FRAME / 4)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "the frames are those of the whole search; allow from %d to 2^60",
                         FLOE_TUNE_LEAST_FRAMES);
    if (settings->settings.list < 1 || settings->settings.list > FLOE_MAX_DECODER_LIST)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "the list size is %d; choose it from 1 to %d",
                         settings->settings.list, FLOE_MAX_DECODER_LIST);
    if (settings->target != 0 &&
        !(settings->target >= FLOE_LEAST_FER_TARGET && settings->target <= 0.5))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "the target cannot be %g; give a FER from 1e-12 to 0.5", settings->target);
    if (!(settings->seconds >= 0))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "the time limit must not be negative");
    if (settings->errors == 0)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "no errors are asked for; ask for at least 1");
    return check_size(settings, error);
}

uint64_t floe_tune_key(const floe_tune_settings *s)
{
    const double numbers[] = {s->length,           s->dimension,
                              s->settings.ebn0,    s->settings.entropy_ebn0,
                              s->settings.lambda,  s->settings.list,
                              s->settings.exact_q, s->precoder.kind,
                              s->decoder,          s->free_expressions,
                              s->target,           s->seconds,
                              s->start_count,      s->match};
    uint64_t words[FLOE_COUNT(numbers) + 4] = {s->seed, s->frames, s->precoder.seed,
                                               s->precoder.polynomial},
                                         key = 0;
    memcpy(words + 4, numbers, sizeof numbers);
    for (int w = 0; w < FLOE_COUNT(words); w++)
        key = floe_journal_mix(key, words[w]);
    return key;
}
