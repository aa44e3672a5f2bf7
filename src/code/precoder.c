#include "code/precoder.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/parse.h"

static const char *const kind_names[] = {"none", "pi", "random", "pac", "crc", "explicit"};

/* TS 38.212, section 5.1. */
static const struct {
    const char *name;
    uint64_t polynomial;
    bool is_stored_by_name; /* the first release had the name; files must stay readable by it */
} named_crcs[] = {{"crc6", 0x61, true},         {"crc11", 0xE21, true},
                  {"crc16", 0x11021, true},     {"crc24a", 0x1864CFB, false},
                  {"crc24b", 0x1800063, false}, {"crc24c", 0x1B2B117, true}};

static bool parse_taps(const char *text, uint64_t *taps, floe_error *error)
{
    const size_t count = strlen(text);
    if (text[0] != '1' || count > 64 || strspn(text, "01") != count)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "the PAC taps cannot be '%.70s'; give up to 64 binary digits, c0 = 1 "
                         "first, as in pac:1011011",
                         text);
    for (size_t j = 0; j < count; j++)
        *taps |= (uint64_t)(text[j] == '1') << j;
    return true;
}

static bool parse_crc(const char *text, uint64_t *polynomial, floe_error *error)
{
    for (int i = 0; i < FLOE_COUNT(named_crcs); i++) {
        if (strcasecmp(text, named_crcs[i].name) == 0) {
            *polynomial = named_crcs[i].polynomial;
            return true;
        }
    }
    if (strncasecmp(text, "0x", 2) != 0 || !floe_parse_count(text, "", polynomial, NULL) ||
        *polynomial < 2)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "the CRC cannot be '%.40s'; give crc:crc6, crc:crc11, crc:crc16, "
                         "crc:crc24a, crc:crc24b, crc:crc24c or crc:0xPOLY with its leading 1",
                         text);
    if (!(*polynomial & 1))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "the CRC %.40s has no constant term; if it is in Koopman's notation, give "
                         "crc:0x%" PRIX64,
                         text, *polynomial << 1 | 1);
    return true;
}

static bool parse_argument(const char *argument, floe_precoder *precoder, floe_error *error)
{
    switch (precoder->kind) {
    case FLOE_PRECODER_RANDOM:
        return floe_parse_count(argument ? argument : "", "the seed in random:SEED",
                                &precoder->seed, error);
    case FLOE_PRECODER_PAC:
        return parse_taps(argument ? argument : "1011011", &precoder->polynomial, error);
    case FLOE_PRECODER_CRC:
        return parse_crc(argument ? argument : "", &precoder->polynomial, error);
    default:
        return !argument || FLOE_FAIL(error, FLOE_ERROR_USAGE,
                                      "the precoder %s takes no argument; leave out ':%.40s'",
                                      kind_names[precoder->kind], argument);
    }
}

bool floe_precoder_parse(const char *text, floe_precoder *precoder, floe_error *error)
{
    const size_t length = strcspn(text, ":");
    for (int kind = 0; kind < FLOE_COUNT(kind_names); kind++) {
        if (strlen(kind_names[kind]) != length || strncmp(text, kind_names[kind], length) != 0)
            continue;
        floe_precoder parsed = {.kind = (floe_precoder_kind)kind};
        if (!parse_argument(text[length] ? text + length + 1 : NULL, &parsed, error))
            return false;
        *precoder = parsed;
        return true;
    }
    return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                     "there is no precoder '%.40s'; give none, pi, random:SEED, pac[:TAPS], "
                     "crc:NAME or crc:0xPOLY",
                     text);
}

floe_precoder_name floe_precoder_describe(floe_precoder precoder)
{
    floe_precoder_name name = {""};
    size_t used = (size_t)snprintf(name.text, sizeof name.text, "%s", kind_names[precoder.kind]);
    char *rest = name.text + used;
    const size_t room = sizeof name.text - used;
    if (precoder.kind == FLOE_PRECODER_RANDOM) {
        snprintf(rest, room, ":%" PRIu64, precoder.seed);
    } else if (precoder.kind == FLOE_PRECODER_PAC) {
        name.text[used++] = ':';
        for (uint64_t taps = precoder.polynomial; taps; taps >>= 1)
            name.text[used++] = taps & 1 ? '1' : '0';
    } else if (precoder.kind == FLOE_PRECODER_CRC) {
        snprintf(rest, room, ":0x%" PRIX64, precoder.polynomial);
        for (int i = 0; i < FLOE_COUNT(named_crcs); i++)
            if (precoder.polynomial == named_crcs[i].polynomial && named_crcs[i].is_stored_by_name)
                snprintf(rest, room, ":%s", named_crcs[i].name);
    }
    return name;
}

floe_precoder_name floe_precoder_label(floe_precoder precoder)
{
    floe_precoder_name name = floe_precoder_describe(precoder);
    const int bits = floe_precoder_check_bits(precoder);
    if (!bits)
        return name;
    snprintf(name.text, sizeof name.text, "crc:0x%" PRIX64 " (%d bit%s)", precoder.polynomial, bits,
             bits == 1 ? "" : "s");
    for (int i = 0; i < FLOE_COUNT(named_crcs); i++)
        if (precoder.polynomial == named_crcs[i].polynomial)
            snprintf(name.text, sizeof name.text, "crc:%s (%d bits, 0x%" PRIX64 ")",
                     named_crcs[i].name, bits, precoder.polynomial);
    return name;
}

int floe_precoder_check_bits(floe_precoder precoder)
{
    return precoder.kind == FLOE_PRECODER_CRC ? 63 - __builtin_clzll(precoder.polynomial) : 0;
}

bool floe_precoder_equal(floe_precoder a, floe_precoder b)
{
    return a.kind == b.kind && a.seed == b.seed && a.polynomial == b.polynomial;
}
