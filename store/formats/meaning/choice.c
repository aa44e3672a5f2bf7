#include "store/formats/meaning/choice.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "store/formats/format.h"

/* A reading is ruled out by another whose disorder is this many times smaller. */
#define CLEAR_LEAD 2.5

enum {
    MOST_CONTENDERS = 24,
    MOST_CHANNELS_WEIGHED = 3 * READ_MAX_NUMBERS, /* a list may have three layouts */
};

typedef struct {
    convention items[MOST_CONTENDERS];
    int count;
} contenders;

typedef struct {
    const file_arrays *file;
    read_options wanted;
    series_set *all;
    contenders sound, unsound;
    double channels;    /* weighed so far, which bounds the work */
    floe_error failure; /* of the first list that could not be read */
    bool is_fatal;      /* that list is named as the design */
} choice_state;

read_options options_in_force(const file_arrays *file)
{
    read_options options = *file->given;
    options_fill(&options, &file->stated);
    return options;
}

static void note_failure(choice_state *state, const floe_error *error, const char *name,
                         bool is_fatal)
{
    if (state->is_fatal || (state->failure.kind && !is_fatal))
        return;
    state->failure = *error;
    state->is_fatal = is_fatal;
    if (*name)
        floe_error_prefix(&state->failure, "in '%.40s'", name);
}

/* The set's size that -K asks for, or else the file; 0 if neither does. */
static int size_asked(const choice_state *state, const series *source)
{
    if (state->wanted.dimension)
        return state->wanted.dimension + floe_precoder_check_bits(state->wanted.precoder);
    const read_options *stated = &state->file->stated;
    const int dimension = stated->dimension ? stated->dimension : source->stated_dimension;
    return dimension ? dimension + floe_precoder_check_bits(stated->precoder) : 0;
}

static double best_grade(const convention *ways, int count)
{
    double best = INFINITY;
    for (int w = 0; w < count; w++)
        best = fmin(best, convention_grade(&ways[w]));
    return best;
}

static bool is_close_to(double grade, double best)
{
    return best > SOUND_DISORDER || grade <= CLEAR_LEAD * best;
}

typedef bool convention_test(const choice_state *state, const convention *way);

/* Copies the readings that pass, and returns how many. `kept` may be `ways`. */
static int sift(const choice_state *state, convention_test *test, const convention *ways, int count,
                convention *kept)
{
    int passed = 0;
    for (int w = 0; w < count; w++)
        if (test(state, &ways[w]))
            kept[passed++] = ways[w];
    return passed;
}

static bool has_size_asked(const choice_state *state, const convention *way)
{
    return way->size == size_asked(state, way->source) && way->size <= way->length;
}

static bool agrees_with(label_role role, const convention *way)
{
    if (role == ROLE_RANKING || convention_is_ranking(way))
        return role == ROLE_RANKING && convention_is_ranking(way);
    const bool names_info = way->as == READ_AS_INFO || way->as == READ_AS_MASK;
    return role == (names_info ? ROLE_INFO : ROLE_FROZEN);
}

static bool agrees_with_name(const choice_state *state, const convention *way)
{
    (void)state;
    return agrees_with(way->source->role, way) && !way->is_fallback;
}

static bool agrees_with_prose(const choice_state *state, const convention *way)
{
    return agrees_with(state->file->prose_role, way);
}

static bool gives_set(const choice_state *state, const convention *way)
{
    (void)state;
    return !convention_is_ranking(way);
}

/* -K may choose among sound readings, but must not force an unsound one past a sound one. */
static bool keep_size_given(const choice_state *state, convention_set *ways, floe_error *error)
{
    convention_set kept;
    kept.count = sift(state, has_size_asked, ways->items, ways->count, kept.items);
    const double best = best_grade(ways->items, ways->count);
    const double best_kept = best_grade(kept.items, kept.count);
    if (kept.count &&
        (best > SOUND_DISORDER || best_kept <= fmax(CLEAR_LEAD * best, SOUND_DISORDER / 4))) {
        *ways = kept;
        return true;
    }
    const convention *way = ways->items;
    while (convention_grade(way) > best)
        way++;
    char *description = convention_describe(way);
    floe_error_set(error, FLOE_ERROR_USAGE,
                   "as %s it has %d information channels of %d, but -K asks for %d%s; check -K, "
                   "-N and --as",
                   description, FLOE_MIN(way->size, way->length), way->length,
                   size_asked(state, way->source),
                   state->wanted.precoder.kind == FLOE_PRECODER_CRC ? " with the CRC" : "");
    free(description);
    return false;
}

static void enter(contenders *field, const convention *way)
{
    if (field->count < MOST_CONTENDERS)
        field->items[field->count++] = *way;
}

/* A name such as "frozen" holds unless the order belies it, and then the user is asked. */
static void enter_close_conventions(choice_state *state, convention_set *ways)
{
    convention_set named;
    named.count = sift(state, agrees_with_name, ways->items, ways->count, named.items);
    const double best_named = best_grade(named.items, named.count);
    const bool name_holds =
        best_named <= SOUND_DISORDER || best_grade(ways->items, ways->count) > SOUND_DISORDER;
    if (named.count && name_holds)
        *ways = named;
    const double best = best_grade(ways->items, ways->count);
    for (int w = 0; w < ways->count; w++) {
        const convention *way = &ways->items[w];
        const bool is_named = !name_holds && agrees_with_name(state, way);
        if (is_named || is_close_to(convention_grade(way), best))
            enter(best <= SOUND_DISORDER ? &state->sound : &state->unsound, way);
    }
}

/* A word in the place of the first number passes for a heading, and leaves the count one short. */
static void suspect_first_cell(const series *source, floe_error *error)
{
    const number_array *array = source->array;
    const char *word = array->heading ? array->heading : array->statement_end ? "" : array->name;
    const int count = source->starts[1];
    if (count < 7 || !is_power_of_two(count + 1) || !array->entries->line)
        return;
    if (*word && !array->role && !source->role)
        floe_error_prefix(error, "line %d: '%.20s' is not a number, and was taken for a heading",
                          array->heading ? array->heading_line : array->entries->line, word);
    else if (source->is_column)
        floe_error_prefix(error, "a row is missing, perhaps that above line %d",
                          array->entries->line);
}

static void weigh_at(choice_state *state, const series *source, int length, bool in_doubt)
{
    read_options wanted = state->wanted;
    wanted.length = wanted.length ? wanted.length : length;
    convention_set ways;
    floe_error error;
    bool ok = conventions_find(source, &wanted, &ways, &error);
    for (int w = 0; w < ways.count; w++) {
        ways.items[w].length_in_doubt = in_doubt;
        if (convention_is_ranking(&ways.items[w]))
            ways.items[w].size = size_asked(state, source);
    }
    if (!ok)
        suspect_first_cell(source, &error);
    ok = ok && (!wanted.dimension || keep_size_given(state, &ways, &error));
    state->channels += ok ? (double)ways.items->span * source->design_count : 0;
    if (ok)
        enter_close_conventions(state, &ways);
    else
        note_failure(state, &error, source->name,
                     error.kind == FLOE_ERROR_DATA && !source->has_rival &&
                         !source->array->spelling && !wanted.as &&
                         (source->role == ROLE_INFO || source->role == ROLE_FROZEN));
}

/*
 * A program's N may be about something else. It is passed over where the numbers are sound only
 * without it. Frozen indices fit any larger N and a sequence any smaller one, which may leave two
 * readings.
 */
static void weigh(choice_state *state, series *source)
{
    const number_array *array = source->array;
    read_options wanted = state->wanted;
    bool in_doubt = false;
    bool holds = true;
    if (array->length.value && !wanted.length) {
        convention least = {0};
        const double without = series_grade(source, &wanted, &least);
        wanted.length = array->length.value;
        const bool is_length = floe_check_length(wanted.length, NULL);
        holds = is_length &&
                (without > SOUND_DISORDER || series_grade(source, &wanted, NULL) <= SOUND_DISORDER);
        const bool is_unlikely = least.as == READ_AS_FROZEN && wanted.length >= 64;
        in_doubt = holds && without <= SOUND_DISORDER && wanted.length != least.length &&
                   !array->dimension.value && (is_unlikely || array->length.is_used_apart);
        if (holds)
            source->stated_length = wanted.length;
    }
    if (holds && array->dimension.value)
        source->stated_dimension = array->dimension.value;
    weigh_at(state, source, source->stated_length, in_doubt);
    if (in_doubt)
        weigh_at(state, source, 0, true);
}

static int weight_of(const number_array *array)
{
    const traits run = traits_of(array->entries, array->count, 1);
    return run.least < run.most ? run.count : 0;
}

/* Code that makes or changes an array spoils the file, unless a longer one is written out. */
static bool is_foremost(const file_arrays *file, const number_array *array)
{
    const int weight = weight_of(array);
    for (int a = 0; a < file->count; a++) {
        const number_array *other = file->items[a];
        if (!other->fault && other->change != CHANGE_ALTERS && other->count > weight &&
            (other->role || !array->role))
            return false;
    }
    return true;
}

bool check_unchanged(const number_array *array, array_change harmless, floe_error *error)
{
    return array->change <= harmless ||
           FLOE_FAIL(error, FLOE_ERROR_DATA,
                     "line %d changes '%s', and Floe runs no code; save the result",
                     array->changed_on, array->name);
}

static bool is_field(const char *field, const number_array *list)
{
    char number[16];
    snprintf(number, sizeof number, "@%d", list->number);
    return strcasecmp(field, list->name) == 0 || strcmp(field, number) == 0;
}

static bool is_prominent(const number_array *list)
{
    return list->role || !*list->name;
}

/* Such as the 64 and 32 of "nr:64,32", or "shape=(32,)"; in either spelling. */
static bool is_incidental(const file_arrays *file, int position)
{
    const number_array *list = file->items[position];
    if (position && file->items[position - 1]->number == list->number)
        return is_incidental(file, position - 1);
    return !is_prominent(list) && list->count < FEWEST_LISTED && !list->spelling;
}

/* Where some lists are named as a design or have no name, the others are about something else. */
static void weigh_lists(choice_state *state)
{
    const file_arrays *file = state->file;
    const char *field = state->wanted.field;
    bool any_prominent = false;
    for (int l = 0; l < file->count; l++)
        any_prominent |= is_prominent(file->items[l]);
    for (int l = 0; l < file->count && state->channels <= MOST_CHANNELS_WEIGHED; l++) {
        const number_array *list = file->items[l];
        const bool is_asked = is_field(field, list) && *field;
        if (!*field && any_prominent && !is_prominent(list))
            continue;
        const int first = state->all->count;
        floe_error error;
        if (!*field && is_incidental(file, l)) {
            floe_error_set(&error, FLOE_ERROR_DATA,
                           "it holds no list of numbers that looks like a design; if '%.40s' is "
                           "one, give --field @%d",
                           list->name, list->number);
            note_failure(state, &error, "", false);
            continue;
        }
        if (list->fault)
            floe_error_set(&error, FLOE_ERROR_DATA, "%s", list->fault);
        const bool is_code = list->is_computed || !check_unchanged(list, CHANGE_SORTS, &error);
        if (is_code || list->fault || !series_find(list, &state->wanted, state->all, &error)) {
            if (!*field || is_asked)
                note_failure(state, &error, "",
                             is_code ? is_foremost(file, list) : is_prominent(list) && list->count);
            continue;
        }
        for (series *source = state->all->items + first;
             source < state->all->items + state->all->count; source++)
            if (!*field || is_asked || strcasecmp(field, source->name) == 0)
                weigh(state, source);
    }
}

static void prefer(const choice_state *state, contenders *field, convention_test *test)
{
    const int passed = sift(state, test, field->items, field->count, field->items);
    field->count = passed ? passed : field->count;
}

static bool is_sound_by_prose(const choice_state *state, const convention *way)
{
    return agrees_with_prose(state, way) && convention_grade(way) <= SOUND_DISORDER;
}

static int compare_grades(const void *a, const void *b)
{
    const convention *x = a;
    const convention *y = b;
    const double lead = convention_grade(x) - convention_grade(y);
    if (lead != 0)
        return lead < 0 ? -1 : 1;
    if (x->source != y->source)
        return x->source < y->source ? -1 : 1;
    if (x->length != y->length || x->low_bit_first != y->low_bit_first)
        return 2 * (x->length - y->length) + x->low_bit_first - y->low_bit_first;
    return 4 * ((int)x->as - (int)y->as) + 2 * (x->base - y->base) + y->best_first - x->best_first;
}

/* Sorts them, the likeliest first, and keeps one of those that give the same designs. */
static void merge_alike(contenders *field)
{
    qsort(field->items, (size_t)field->count, sizeof(convention), compare_grades);
    floe_design *designs[MOST_CONTENDERS];
    int kept = 0;
    for (int w = 0; w < field->count; w++) {
        convention way = field->items[w];
        way.size = FLOE_MIN(way.size, way.length);
        designs[kept] = convention_design(&way, way.row, NULL);
        bool is_new = true;
        for (int k = 0; k < kept; k++)
            is_new &= !floe_design_equal(designs[k], designs[kept]) ||
                      field->items[k].source->design_count != way.source->design_count;
        if (is_new)
            field->items[kept++] = field->items[w];
        else
            floe_design_destroy(designs[kept]);
    }
    field->count = kept;
    while (kept)
        floe_design_destroy(designs[--kept]);
}

static bool fail_for_no_list(const choice_state *state, floe_error *error)
{
    if (state->failure.kind)
        return FLOE_FAIL(error, state->failure.kind, "%s", state->failure.message);
    if (*state->wanted.field)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "it has no list or column named '%s'; leave out --field",
                         state->wanted.field);
    return FLOE_FAIL(error, FLOE_ERROR_DATA,
                     "it holds no list of numbers; give indices, a mask, a sequence or scores");
}

static bool decide(choice_state *state, floe_error *error)
{
    contenders *field = state->sound.count ? &state->sound : &state->unsound;
    if (!field->count || state->is_fatal)
        return fail_for_no_list(state, error);
    prefer(state, field, gives_set);
    if (state->sound.count)
        prefer(state, field, has_size_asked);
    prefer(state, field, is_sound_by_prose);
    merge_alike(field);
    const bool lacks_size = !field->items->size;
    if (field->count == 1 || lacks_size)
        return accept_convention(state->file, field->items, error);
    return offer_conventions(state->file, field->items, field->count, error);
}

bool choose_designs(const file_arrays *file, floe_error *error)
{
    if (file->overflowed)
        return FLOE_FAIL(error, FLOE_ERROR_DATA, "it holds over %d numbers or %d lists; split it",
                         READ_MAX_NUMBERS, MOST_ARRAYS);
    if (file->says_explicit && !file->expression_count && !file->given->has_precoder)
        return FLOE_FAIL(error, FLOE_ERROR_DATA,
                         "its precoder is explicit, but it does not hold the expressions; export "
                         "the design as json, or give --precoder none for the set alone");
    choice_state state = {
        .file = file, .wanted = options_in_force(file), .all = FLOE_NEW(series_set, 1)};
    if (state.wanted.length && !floe_check_length(state.wanted.length, &state.failure)) {
        state.failure.kind = FLOE_ERROR_DATA;
        state.is_fatal = true;
    } else {
        weigh_lists(&state);
    }
    if (state.all->count == MOST_SERIES || state.channels > MOST_CHANNELS_WEIGHED) {
        floe_error_set(&state.failure, FLOE_ERROR_DATA,
                       "it holds too many lists to choose from; save the designs as the rows of "
                       "one array, or give --field");
        state.is_fatal = true;
    }
    const bool ok = decide(&state, error);
    series_release(state.all);
    free(state.all);
    return ok;
}
