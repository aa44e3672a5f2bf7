/* Which readings a run of numbers allows at all, and what is wrong with one that allows none. */
#include <math.h>

#include "base/memory.h"
#include "store/formats/meaning/choice.h"

typedef struct {
    const series *source;
    const read_options *wanted;
    traits first, all; /* of the first design's numbers, and of all */
    convention_set *found;
} survey;

static bool fail_at(const survey *state, int position, const char *fault, floe_error *error)
{
    const entry *entries = state->source->entries;
    return FLOE_FAIL(error, FLOE_ERROR_DATA, "%s: %.10g %s", place_of(entries, position).text,
                     entries[position].value, fault);
}

static bool check_size(const survey *state, int span, floe_error *error)
{
    return (double)span * state->source->design_count <= READ_MAX_NUMBERS ||
           FLOE_FAIL(error, FLOE_ERROR_DATA, "its designs have over %d channels in all; split it",
                     READ_MAX_NUMBERS);
}

static void add(const survey *state, convention way)
{
    const read_options *wanted = state->wanted;
    way.source = state->source;
    way.row = FLOE_CLAMP(wanted->row, 1, state->source->design_count) - 1;
    way.reversed = wanted->order == READ_ORDER_REVERSED;
    way.length = way.as == READ_AS_SEQUENCE && wanted->length ? wanted->length : way.span;
    const bool ranks = convention_is_ranking(&way);
    if ((wanted->as && wanted->as != way.as) ||
        (ranks && wanted->best && (wanted->best == READ_BEST_FIRST) != way.best_first))
        return;
    convention_measure(&way);
    if (ranks || way.size)
        state->found->items[state->found->count++] = way;
}

/* Masks, sequences and scores have a number for each channel. */
static bool check_span(const survey *state, const char *what, bool nests, floe_error *error)
{
    const int count = state->first.count;
    const int length = state->wanted->length;
    if (length && (nests ? length > count : length != count))
        return FLOE_FAIL(
            error, FLOE_ERROR_DATA,
            "as %s it covers %d channels, but N is %d; is it cut short, or is -N wrong?", what,
            count, length);
    if (!floe_check_length(count, error)) {
        floe_error_prefix(error, "as %s it covers %d channels", what, count);
        error->kind = FLOE_ERROR_DATA;
        return false;
    }
    for (int row = 1; row < state->source->design_count; row++)
        if (state->source->starts[row + 1] != (row + 1) * count)
            return fail_at(state, state->source->starts[row], "starts a row of another length",
                           error);
    return true;
}

static void add_polarities(const survey *state, convention way)
{
    way.span = state->first.count;
    for (way.as = READ_AS_MASK; way.as <= READ_AS_FROZEN_MASK; way.as++)
        add(state, way);
}

/* A mask that is written from its other end fits the partial order in the other polarity. */
static bool belies_name(const survey *state)
{
    const label_role role = state->source->role;
    const read_as named = role == ROLE_INFO ? READ_AS_MASK : READ_AS_FROZEN_MASK;
    const convention_set *found = state->found;
    return (role == ROLE_INFO || role == ROLE_FROZEN) && found->count == 2 &&
           convention_grade(&found->items[named - READ_AS_MASK]) > SOUND_DISORDER &&
           convention_grade(&found->items[READ_AS_FROZEN_MASK - named]) <= SOUND_DISORDER;
}

static bool add_masks(const survey *state, floe_error *error)
{
    for (int i = 0; !are_flags(&state->all) && i < state->all.count; i++)
        if (state->source->entries[i].value != 0 && state->source->entries[i].value != 1)
            return fail_at(state, i, "cannot be in a mask, which holds only 0 and 1", error);
    if (!check_span(state, "a mask", false, error))
        return false;
    const series *source = state->source;
    const read_packing usual = state->wanted->packing ? state->wanted->packing : source->packing;
    const bool has_words = is_power_of_two(source->word_bits);
    if (usual != READ_PACKING_LSB || !has_words)
        add_polarities(state, (convention){0});
    if (usual != READ_PACKING_MSB && has_words)
        add_polarities(state, (convention){.low_bit_first = true});
    if (has_words && usual && !state->wanted->packing && belies_name(state))
        add_polarities(
            state, (convention){.low_bit_first = usual == READ_PACKING_MSB, .is_fallback = true});
    return true;
}

static bool add_scores(const survey *state, floe_error *error)
{
    if (!check_span(state, "scores", false, error))
        return false;
    add(state, (convention){.as = READ_AS_SCORES, .span = state->first.count, .best_first = true});
    add(state, (convention){.as = READ_AS_SCORES, .span = state->first.count});
    return true;
}

/* The base that the options give, or that an index 0 shows; -1 where it is open. */
static int known_base(const survey *state)
{
    if (state->wanted->base)
        return state->wanted->base == READ_BASE_1;
    return state->all.least == 0 ? 0 : -1;
}

/* `length` is 0 where N is open. */
static bool check_range(const survey *state, int length, floe_error *error)
{
    const int base = known_base(state);
    const int least = FLOE_MAX(base, 0);
    const int most = (length ? length : FLOE_MAX_LENGTH) - (base == 0);
    for (int i = 0; i < state->all.count; i++) {
        const double value = state->source->entries[i].value;
        if (value != floor(value))
            return fail_at(state, i,
                           "is not a whole number; indices have no fraction or thousands "
                           "separator, and scores need --as scores",
                           error);
        if (value < least || value > most)
            return FLOE_FAIL(error, FLOE_ERROR_DATA,
                             "%s: index %.10g is out of range; for N %s %d they run from %d to %d",
                             place_of(state->source->entries, i).text, value,
                             length ? "=" : "up to", length ? length : FLOE_MAX_LENGTH, least,
                             most - (base < 0));
    }
    return true;
}

static bool check_repeats(const survey *state, floe_error *error)
{
    const series *source = state->source;
    int *last_seen = FLOE_NEW(int, (int)state->all.most + 1); /* a position, from 1 */
    bool ok = true;
    for (int row = 0; row < source->design_count; row++) {
        for (int i = source->starts[row]; ok && i < source->starts[row + 1]; i++) {
            const int index = (int)source->entries[i].value;
            if (last_seen[index] > source->starts[row])
                ok = FLOE_FAIL(error, FLOE_ERROR_DATA,
                               "%s: index %d is repeated; it was first at %s",
                               place_of(source->entries, i).text, index,
                               place_of(source->entries, last_seen[index] - 1).text);
            last_seen[index] = i + 1;
        }
    }
    free(last_seen);
    return ok;
}

static int least_length(double channels)
{
    int length = 2;
    while (length < channels)
        length *= 2;
    return length;
}

/* Leaves repeats to the caller. */
static bool add_lists(const survey *state, floe_error *error)
{
    const int length = state->wanted->length;
    if (!check_range(state, length, error) ||
        !check_size(state, length ? length : least_length(state->all.most), error))
        return false;
    for (int base = 0; base <= 1; base++) {
        const double channels = state->all.most + 1 - base;
        if (known_base(state) == !base)
            continue;
        for (read_as as = READ_AS_INFO; as <= READ_AS_FROZEN; as++) {
            const int fewest = as == READ_AS_FROZEN ? state->first.count + 1 : 0;
            const int span = length ? length : least_length(fmax(channels, fewest));
            if (channels <= span && span <= FLOE_MAX_LENGTH)
                add(state, (convention){.as = as, .base = base, .span = span});
        }
    }
    return true;
}

static bool add_sequences(const survey *state, floe_error *error)
{
    const int count = state->first.count;
    if (!check_span(state, "a sequence", true, error) || !check_range(state, count, error) ||
        !check_repeats(state, error))
        return false;
    const int base = known_base(state) != 0;
    add(state,
        (convention){.as = READ_AS_SEQUENCE, .base = base, .span = count, .best_first = true});
    add(state, (convention){.as = READ_AS_SEQUENCE, .base = base, .span = count});
    return true;
}

static bool any_is_sound(const convention_set *found)
{
    for (int r = 0; r < found->count; r++)
        if (convention_grade(&found->items[r]) <= SOUND_DISORDER)
            return true;
    return false;
}

/* All the indices up to some end: a sequence, each channel's rank, or a plain list. */
static bool add_permutations(const survey *state, floe_error *error)
{
    const traits *run = &state->first;
    const label_role role = state->source->role;
    const bool is_named_set = role == ROLE_INFO || role == ROLE_FROZEN;
    const bool is_sorted = run->rises || run->falls;
    const bool is_too_short = state->wanted->length > run->count || !is_power_of_two(run->count);
    const bool may_be_list =
        role != ROLE_RANKING && (is_sorted || (is_too_short && (is_named_set || run->count < 8)));
    if (may_be_list && !(add_lists(state, error) && check_repeats(state, error)))
        return false;
    if (may_be_list && (is_too_short || is_named_set || run->count >= 16))
        return true;
    if (run->rises && run->count >= 16)
        return FLOE_FAIL(error, FLOE_ERROR_DATA,
                         "its numbers only count up, so the column with the design seems to be "
                         "missing; if they are the sequence, give --as sequence");
    if (!add_sequences(state, error))
        return false;
    if (!state->wanted->length || state->wanted->length == run->count)
        return add_scores(state, error);
    return true;
}

static bool any_has_size(const convention_set *found, const read_options *wanted)
{
    for (int r = 0; r < found->count; r++)
        if (found->items[r].size == wanted->dimension + floe_precoder_check_bits(wanted->precoder))
            return true;
    return false;
}

/* Whole numbers are scores, such as error counts, only where they are nothing like indices. */
static bool add_wholes(const survey *state, floe_error *error)
{
    const traits *run = &state->first;
    const bool is_shuffled =
        run->count >= 8 && is_power_of_two(run->count) && !run->rises && !run->falls;
    const bool is_nearly_sequence =
        is_shuffled && run->low_count >= run->count - FLOE_MAX(1, run->count / 16);
    const bool listed = add_lists(state, error);
    if (is_nearly_sequence && state->wanted->dimension &&
        !any_has_size(state->found, state->wanted)) {
        state->found->count = 0;
        return add_sequences(state, error);
    }
    const bool repeats_much = 4 * run->distinct_count < 3 * run->count;
    if (is_shuffled && !is_nearly_sequence && (repeats_much || !any_is_sound(state->found))) {
        convention_set scores = {0};
        survey trial = *state;
        trial.found = &scores;
        floe_error ignored;
        if (add_scores(&trial, &ignored) && any_is_sound(&scores)) {
            *state->found = scores;
            return true;
        }
    }
    return listed && check_repeats(state, error);
}

/* A few fractions among distinct indices are slips, or thousands separators. */
static bool are_spoilt_indices(const traits *run)
{
    return run->distinct_count == run->index_count && run->least >= 0 &&
           (2 * run->index_count > run->count ||
            (run->most >= 100 && 3 * run->index_count > run->count));
}

static bool is_spoilt_mask(const survey *state)
{
    int others = 0;
    for (int i = 0; i < state->first.count; i++)
        others += state->source->entries[i].value != 0 && state->source->entries[i].value != 1;
    return state->first.count >= 8 && 16 * (others - 1) <= state->first.count - 8;
}

static bool add_by_content(const survey *state, floe_error *error)
{
    const traits *run = &state->first;
    const bool is_tiny_list = are_distinct_indices(run) && !state->source->word_bits;
    if (are_flags(&state->all) && !(is_tiny_list && (run->count == 1 || state->wanted->length > 2)))
        return add_masks(state, error);
    if (is_permutation(run))
        return add_permutations(state, error);
    if (is_spoilt_mask(state))
        return add_masks(state, error);
    if (state->all.whole_count == state->all.count)
        return add_wholes(state, error);
    if (are_spoilt_indices(run) && state->source->role != ROLE_RANKING)
        return check_range(state, 0, error);
    if (run->count >= 16 && (run->rises || run->falls))
        return FLOE_FAIL(error, FLOE_ERROR_DATA,
                         "its scores are sorted, so they no longer say which channel has which; "
                         "if they are in the channels' order, give --as scores");
    return add_scores(state, error);
}

static bool add_conventions(const survey *state, floe_error *error)
{
    switch (state->wanted->as) {
    case READ_AS_INFO:
    case READ_AS_FROZEN:
        return add_lists(state, error) && check_repeats(state, error);
    case READ_AS_MASK:
    case READ_AS_FROZEN_MASK:
        return add_masks(state, error);
    case READ_AS_SEQUENCE:
        return add_sequences(state, error);
    case READ_AS_SCORES:
        return add_scores(state, error);
    default:
        return add_by_content(state, error);
    }
}

bool conventions_find(const series *source, const read_options *wanted, convention_set *found,
                      floe_error *error)
{
    read_options options = *wanted;
    const survey state = {.source = source,
                          .wanted = &options,
                          .first = traits_of(source->entries, source->starts[1], 1),
                          .all =
                              traits_of(source->entries, source->starts[source->design_count], 1),
                          .found = found};
    found->count = 0;
    for (int i = 0; i < state.all.count; i++)
        if (isnan(source->entries[i].value))
            return fail_at(&state, i, "is not a number; fill it in", error);
    /* Of a mask, "--as frozen" can only mean that its ones are the frozen channels. */
    if (are_flags(&state.all) && (state.first.count > 2 || source->word_bits) &&
        (options.as == READ_AS_INFO || options.as == READ_AS_FROZEN))
        options.as = options.as == READ_AS_INFO ? READ_AS_MASK : READ_AS_FROZEN_MASK;
    if (!add_conventions(&state, error))
        return false;
    return found->count ||
           FLOE_FAIL(error, FLOE_ERROR_DATA, "read in that way, it has no information channel");
}

double series_grade(const series *source, const read_options *wanted, convention *best)
{
    convention_set found;
    double grade = INFINITY;
    const bool ok = conventions_find(source, wanted, &found, &(floe_error){0});
    for (int w = 0; ok && w < found.count; w++) {
        if (best && convention_grade(&found.items[w]) < grade)
            *best = found.items[w];
        grade = fmin(grade, convention_grade(&found.items[w]));
    }
    return grade;
}
