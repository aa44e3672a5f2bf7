#include "sim/channel.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/parse.h"
#include "base/text.h"
#include "sim/channel_list.h"
#include "sim/channel_type.h"

#define DECLARATION(name, ...) extern const floe_channel_type floe_channel_##name;
#define ADDRESS(name, ...) &floe_channel_##name,
#define NAME(name, ...) #name,
#define NO_PROBABILITY(name, title) NULL,
#define PROBABILITY(name, title, probability) #probability,

FLOE_CHANNELS(DECLARATION, DECLARATION)
static const floe_channel_type *const types[] = {FLOE_CHANNELS(ADDRESS, ADDRESS)};
const char *const floe_channel_names[] = {FLOE_CHANNELS(NAME, NAME) NULL};
static const char *const probability_names[] = {FLOE_CHANNELS(NO_PROBABILITY, PROBABILITY)};

static const double ebn0_limit = 100;

const floe_channel_type *floe_channel_type_of(floe_channel_kind kind)
{
    return (unsigned)kind < FLOE_COUNT(types) ? types[kind] : NULL;
}

floe_noise floe_gaussian_noise(floe_channel_spec channel, double rate, double moment)
{
    const double mean = 4 * rate * pow(10, channel.ebn0 / 10);
    return (floe_noise){.mean = (float)mean,
                        .deviation = (float)sqrt(2 * mean),
                        .spread = sqrt(2 * mean),
                        .rms = (float)sqrt(moment * mean * mean + 2 * mean)};
}

void floe_send_by_map(void (*map)(const floe_noise *noise, const float *z, int words, float *llr),
                      int normals, const floe_noise *noise, uint64_t seed, uint64_t block,
                      const floe_lanes *codeword, int words, float *llr)
{
    _Static_assert(FLOE_STREAMS * FLOE_LANES == FLOE_NORMALS_AT_ONCE, "one draw fills whole rows");
    const floe_noise_kernel *kernel = FLOE_KERNEL_CHOICE(FLOE_KERNEL_BEST, floe_noise);
    floe_streams streams = floe_streams_start(seed, block, FLOE_DRAW_NOISE);
    float *z = FLOE_NEW_ALIGNED(float, normals *FLOE_NORMALS_AT_ONCE);
    _Alignas(64) float toward_sent[FLOE_NORMALS_AT_ONCE];
    for (int i = 0; i < words; i += FLOE_STREAMS) {
        kernel->draw_normals(&streams, 1, normals * FLOE_NORMALS_AT_ONCE, z);
        map(noise, z, FLOE_STREAMS, toward_sent);
        kernel->modulate(toward_sent, codeword + i, FLOE_STREAMS, llr + i * FLOE_LANES);
    }
    free(z);
}

floe_channel_spec floe_channel_at_ebn0(floe_channel_kind kind, double ebn0, double rate)
{
    const floe_channel_type *type = floe_channel_type_of(kind);
    const double esn0 = rate * pow(10, ebn0 / 10);
    const double erasure = type && type->probability_at ? type->probability_at(esn0) : 0;
    return (floe_channel_spec){.kind = kind, .ebn0 = ebn0, .erasure = erasure};
}

floe_channel_spec floe_channel_moved(floe_channel_spec channel, double ebn0, double rate)
{
    floe_channel_spec moved = floe_channel_at_ebn0(channel.kind, ebn0, rate);
    moved.quantiser = channel.quantiser;
    return moved;
}

floe_channel_spec floe_channel_at_probability(floe_channel_spec channel, double probability,
                                              double rate)
{
    const double ebn0 = 10 * log10(floe_channel_type_of(channel.kind)->esn0_at(probability) / rate);
    channel.ebn0 = FLOE_CLAMP(ebn0, -ebn0_limit, ebn0_limit);
    channel.erasure = probability;
    return channel;
}

floe_channel_spec floe_channel_at_erasure(double erasure, double rate)
{
    return floe_channel_at_probability((floe_channel_spec){FLOE_CHANNEL_BEC}, erasure, rate);
}

const char *floe_channel_probability_name(floe_channel_kind kind)
{
    return floe_channel_type_of(kind) ? probability_names[kind] : NULL;
}

double floe_channel_level(floe_channel_spec channel)
{
    return floe_channel_probability_name(channel.kind) ? channel.erasure : channel.ebn0;
}

bool floe_channel_is_plain_awgn(floe_channel_spec channel)
{
    return channel.kind == FLOE_CHANNEL_AWGN && !channel.quantiser.bits;
}

/*
 * The step that quantises a Gaussian number with the least squared error (Max, 1960) is close to
 * 2.85 / levels^0.77 deviations. Here it is applied to the LLRs of the bits that cause errors.
 */
double floe_channel_llr_step(floe_channel_spec channel, double rate)
{
    const floe_quantiser given = channel.quantiser;
    if (!given.bits || given.step > 0)
        return given.bits ? given.step : 0;
    const double spread = floe_channel_type_of(channel.kind)->prepare(channel, rate).spread;
    const double step =
        fmax(2.85 * pow((1 << given.bits) - 1, -0.77) * spread, FLOE_LEAST_LLR_STEP);
    char digits[16];
    floe_snprintf(digits, sizeof digits, "%.1e", step);
    return floe_strtod(digits, NULL);
}

float floe_few_digits(double x, int bits)
{
    int exponent = 0;
    const double mantissa = frexp(x, &exponent);
    return (float)ldexp(round(ldexp(mantissa, bits)), exponent - bits);
}

floe_levels floe_levels_of(int bits, double step)
{
    if (!bits)
        return (floe_levels){0};
    return (floe_levels){(1 << (bits - 1)) - 1, (float)step, floe_few_digits(step, 5)};
}

floe_noise floe_noise_of(floe_channel_spec channel, double rate)
{
    floe_noise noise = floe_channel_type_of(channel.kind)->prepare(channel, rate);
    noise.levels = floe_levels_of(channel.quantiser.bits, floe_channel_llr_step(channel, rate));
    if (noise.levels.most)
        noise.rms = fminf(noise.rms, noise.levels.unit * (float)noise.levels.most);
    return noise;
}

floe_channel_name floe_channel_describe(floe_channel_spec channel)
{
    const floe_quantiser coarse = channel.quantiser;
    const char *kind = floe_channel_names[channel.kind];
    floe_channel_name name;
    if (!coarse.bits)
        floe_snprintf(name.text, sizeof name.text, "%s", kind);
    else if (coarse.step > 0)
        floe_snprintf(name.text, sizeof name.text, "%s-q%d-step%.9g", kind, coarse.bits,
                      coarse.step);
    else
        floe_snprintf(name.text, sizeof name.text, "%s-q%d", kind, coarse.bits);
    return name;
}

/* Ends `text` at the mark, and returns what followed it, or NULL. */
static const char *cut_at(char *text, const char *mark)
{
    char *found = strstr(text, mark);
    if (!found)
        return NULL;
    *found = '\0';
    return found + strlen(mark);
}

bool floe_channel_parse(const char *text, floe_channel_spec *channel, floe_error *error)
{
    char *name = floe_strdup(text);
    const char *step = cut_at(name, "-step"), *bits = cut_at(name, "-q");
    floe_quantiser coarse = {0};
    int kind = 0;
    const bool ok = floe_parse_choice(name, "the channel", floe_channel_names, &kind, error) &&
                    (!bits || floe_parse_int(bits, "the bits of an LLR", FLOE_LEAST_LLR_BITS,
                                             FLOE_MOST_LLR_BITS, &coarse.bits, error)) &&
                    (!step || floe_parse_real(step, "the step of the LLRs", FLOE_LEAST_LLR_STEP,
                                              FLOE_MOST_LLR_STEP, &coarse.step, error));
    free(name);
    *channel = (floe_channel_spec){.kind = (floe_channel_kind)kind, .quantiser = coarse};
    return ok && floe_channel_check(*channel, error);
}

static bool check_quantiser(floe_quantiser coarse, floe_error *error)
{
    if (coarse.bits && (coarse.bits < FLOE_LEAST_LLR_BITS || coarse.bits > FLOE_MOST_LLR_BITS))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "an LLR cannot have %d bits; give %d to %d",
                         coarse.bits, FLOE_LEAST_LLR_BITS, FLOE_MOST_LLR_BITS);
    return coarse.step == 0 ||
           (coarse.bits && coarse.step >= FLOE_LEAST_LLR_STEP &&
            coarse.step <= FLOE_MOST_LLR_STEP) ||
           FLOE_FAIL(error, FLOE_ERROR_USAGE,
                     "the step of the LLRs cannot be %g; give %g to %g, and a number of bits",
                     coarse.step, FLOE_LEAST_LLR_STEP, FLOE_MOST_LLR_STEP);
}

double floe_channel_most_probability(floe_channel_kind kind)
{
    const floe_channel_type *type = floe_channel_type_of(kind);
    return type->probability_at ? type->probability_at(0) : 1;
}

bool floe_channel_check(floe_channel_spec channel, floe_error *error)
{
    if (!floe_channel_type_of(channel.kind))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "there is no channel of kind %d",
                         (int)channel.kind);
    const char *name = floe_channel_probability_name(channel.kind);
    const double most = floe_channel_most_probability(channel.kind);
    if (!(channel.erasure >= 0 && channel.erasure <= most))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "the %s probability cannot be %g; give 0 to %g",
                         name ? name : "erasure", channel.erasure, most);
    if (!(fabs(channel.ebn0) <= ebn0_limit))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "Eb/N0 cannot be %g dB; give %g to %g",
                         channel.ebn0, -ebn0_limit, ebn0_limit);
    return check_quantiser(channel.quantiser, error);
}
