#include "code/matching.h"

#include <stdio.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "base/parse.h"
#include "code/constraints.h"
#include "nr/stages.h"

const char *const floe_match_names[] = {"none", "shorten", "puncture", "repeat",
                                        "nr",   "custom",  NULL};

bool floe_match_parse(const char *text, floe_match *kind, floe_error *error)
{
    const char *names[FLOE_MATCH_CUSTOM] = {NULL};
    for (floe_match named = FLOE_MATCH_SHORTEN; named < FLOE_MATCH_CUSTOM; named++)
        names[named - FLOE_MATCH_SHORTEN] = floe_match_names[named];
    int choice = 0;
    if (!floe_parse_choice(text, "match", names, &choice, error))
        return false;
    *kind = (floe_match)(FLOE_MATCH_SHORTEN + choice);
    return true;
}

static int levels_to_hold(int count)
{
    return floe_log2(2 * count - 1);
}

floe_match floe_default_match(int sent_length, int size)
{
    static const floe_match by_mode[] = {[FLOE_NR_REPETITION] = FLOE_MATCH_REPEAT,
                                         [FLOE_NR_PUNCTURING] = FLOE_MATCH_PUNCTURE,
                                         [FLOE_NR_SHORTENING] = FLOE_MATCH_SHORTEN};
    const int length = floe_mother_length(FLOE_MATCH_NR, sent_length, size);
    return by_mode[floe_nr_mode_of(length, sent_length, size)];
}

int floe_mother_length(floe_match kind, int sent_length, int size)
{
    if (kind == FLOE_MATCH_NR)
        return floe_nr_mother_length(sent_length, size, FLOE_MAX_LEVELS);
    return 1 << (kind == FLOE_MATCH_REPEAT ? floe_log2(sent_length) : levels_to_hold(sent_length));
}

static void match_in_order(floe_match kind, int length, int sent_length, int *positions,
                           bool *barred)
{
    const int first = kind == FLOE_MATCH_PUNCTURE ? length - sent_length : 0;
    for (int k = 0; k < sent_length; k++)
        positions[k] = (first + k) % length;
    for (int i = 0; i < length; i++)
        barred[i] = i < first || i >= first + sent_length;
}

void floe_design_match(floe_design *design, floe_match kind, int sent_length, int size)
{
    const int length = design->length;
    floe_matching made = {
        kind, {sent_length, FLOE_NEW(int, sent_length)}, {0, FLOE_NEW(int, length)}};
    bool *barred = FLOE_NEW(bool, length);
    if (kind == FLOE_MATCH_NR) {
        floe_nr_sent_positions(length, sent_length, size, made.sent.at);
        floe_nr_barred_channels(length, sent_length, size, barred);
    } else {
        match_in_order(kind, length, sent_length, made.sent.at, barred);
    }
    for (int i = 0; i < length; i++)
        if (barred[i])
            made.barred.at[made.barred.count++] = i;
    floe_design_set_matching(design, made);
    free(made.sent.at);
    free(made.barred.at);
    free(barred);
}

floe_design *floe_pattern_create(floe_match kind, int sent_length, int size, floe_error *error)
{
    if (kind == FLOE_MATCH_NONE)
        kind = floe_default_match(sent_length, size);
    floe_design *design = floe_design_create(floe_mother_length(kind, sent_length, size), NULL);
    if (design->length != sent_length || kind == FLOE_MATCH_NR)
        floe_design_match(design, kind, sent_length, size);
    for (int i = 0; i < design->length; i++)
        floe_design_put(design, i, !floe_design_is_barred(design, i));
    if (design->size >= size)
        return design;
    floe_error_set(error, FLOE_ERROR_USAGE,
                   "match=%s leaves %d channels for E = %d, and %d are needed; lower K, or take "
                   "match=shorten",
                   floe_match_names[kind], design->size, sent_length, size);
    floe_design_destroy(design);
    return NULL;
}

void floe_design_set_matching(floe_design *design, floe_matching matching)
{
    const floe_matching old = design->matching;
    design->matching = (floe_matching){matching.kind, floe_index_list_copy(matching.sent),
                                       floe_index_list_copy(matching.barred)};
    free(old.sent.at);
    free(old.barred.at);
}

bool floe_design_is_barred(const floe_design *design, int channel)
{
    const floe_index_list barred = design->matching.barred;
    int low = 0;
    for (int high = barred.count; low < high;) {
        const int middle = (low + high) / 2;
        if (barred.at[middle] < channel)
            low = middle + 1;
        else
            high = middle;
    }
    return low < barred.count && barred.at[low] == channel;
}

bool floe_design_can_swap(const floe_design *design, int a, int b)
{
    return design->set[a] != design->set[b] &&
           !floe_design_is_barred(design, design->set[a] ? b : a);
}

int *floe_design_copies(const floe_design *design)
{
    int *copies = FLOE_NEW(int, design->length);
    for (int k = 0; k < floe_design_sent_length(design); k++)
        copies[floe_design_sent_position(design, k)]++;
    return copies;
}

int *floe_design_looks(const floe_design *design)
{
    if (floe_design_sends_each_once(design))
        return NULL;
    floe_constraints *form = floe_constraints_create(design);
    int *looks = FLOE_COPY(int, form->looks, design->length);
    floe_constraints_destroy(form);
    return looks;
}

int floe_design_row_weight(const floe_design *design, int channel)
{
    int weight = design->matching.sent.count ? 0 : 1 << floe_index_weight(channel);
    for (int k = 0; k < design->matching.sent.count; k++)
        weight += !(design->matching.sent.at[k] & ~channel);
    return weight;
}

bool floe_design_sends_each_once(const floe_design *design)
{
    if (design->matching.sent.count != design->length)
        return !design->matching.sent.count;
    int *copies = floe_design_copies(design);
    bool once = true;
    for (int j = 0; j < design->length; j++)
        once &= copies[j] == 1;
    free(copies);
    return once;
}

void floe_match_bits(const floe_design *design, const uint64_t *codeword, uint64_t *sent)
{
    const int count = floe_design_sent_length(design);
    memset(sent, 0, (size_t)floe_words(count) * sizeof *sent);
    for (int k = 0; k < count; k++)
        floe_bit_put(sent, k, floe_bit(codeword, floe_design_sent_position(design, k)));
}

floe_size_label floe_design_size_label(const floe_design *design)
{
    floe_size_label label;
    snprintf(label.text, sizeof label.text, "(%d,%d)", floe_design_frame_length(design),
             floe_design_dimension(design));
    return label;
}

floe_size_label floe_design_full_label(const floe_design *design)
{
    static const char *const verbs[] = {[FLOE_MATCH_SHORTEN] = "shortened",
                                        [FLOE_MATCH_PUNCTURE] = "punctured",
                                        [FLOE_MATCH_REPEAT] = "repeated",
                                        [FLOE_MATCH_NR] = "NR-matched",
                                        [FLOE_MATCH_CUSTOM] = "rate-matched"};
    static const char *const links[] = {[FLOE_NR_UPLINK] = "uplink",
                                        [FLOE_NR_DOWNLINK] = "downlink",
                                        [FLOE_NR_BROADCAST] = "broadcast"};
    floe_size_label label = floe_design_size_label(design);
    const size_t used = strlen(label.text);
    if (design->chain.link != FLOE_NR_NONE)
        snprintf(label.text + used, sizeof label.text - used, " 5G %s, %sN %d",
                 links[design->chain.link], floe_design_blocks(design) > 1 ? "two blocks of " : "",
                 design->length);
    else if (design->matching.kind != FLOE_MATCH_NONE)
        snprintf(label.text + used, sizeof label.text - used, " %s from %d",
                 verbs[design->matching.kind], design->length);
    if (design->systematic)
        strncat(label.text, ", systematic", sizeof label.text - strlen(label.text) - 1);
    return label;
}

bool floe_matching_check(const floe_design *design, floe_error *error)
{
    const floe_index_list sent = design->matching.sent, barred = design->matching.barred;
    if (design->matching.kind == FLOE_MATCH_NONE ? sent.count || barred.count : !sent.count)
        return FLOE_FAIL(
            error, FLOE_ERROR_DATA,
            "a rate-matched design needs both its kind of match and its sent positions");
    for (int k = 0; k < sent.count; k++)
        if (sent.at[k] < 0 || sent.at[k] >= design->length)
            return FLOE_FAIL(error, FLOE_ERROR_DATA, "sent position %d is out of range; N is %d",
                             sent.at[k], design->length);
    for (int b = 0; b < barred.count; b++) {
        const int i = barred.at[b];
        if (i <= (b ? barred.at[b - 1] : -1) || i >= design->length)
            return FLOE_FAIL(error, FLOE_ERROR_DATA,
                             "the barred channels must rise, from 0 to at most %d",
                             design->length - 1);
        if (design->set[i])
            return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                             "channel %d is barred: sending %d of %d bits needs it frozen", i,
                             sent.count, design->length);
    }
    if (floe_design_block_dimension(design) > floe_design_sent_length(design))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "K = %d is more than the E = %d bits that are sent",
                         floe_design_dimension(design), sent.count);
    return true;
}
