/* Telling the user how a file was read, or which readings there are to choose from. */
#include <stdio.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "base/text.h"
#include "code/order.h"
#include "store/formats/format.h"
#include "store/formats/meaning/choice.h"

static int channel_of(const convention *way, int index)
{
    const int channel = index - way->base;
    if (channel < 0 || channel >= way->length)
        return -1;
    return way->reversed ? floe_index_reversed(channel, floe_log2(way->length)) : channel;
}

static bool add_expression(floe_design *design, const convention *way, const file_expression *sum,
                           floe_error *error)
{
    const int channel = channel_of(way, sum->channel);
    if (channel < 0 || design->set[channel])
        return FLOE_FAIL(error, FLOE_ERROR_DATA,
                         "bit %d has an expression but is not a frozen bit; check --base",
                         sum->channel);
    int *terms = FLOE_NEW(int, sum->count);
    for (int t = 0; t < sum->count; t++)
        terms[t] = channel_of(way, sum->terms[t]);
    const bool ok = floe_design_set_expression(design, channel, terms, sum->count, error);
    free(terms);
    return ok;
}

static bool add_precoder(const file_arrays *file, const convention *way, floe_design *design,
                         floe_error *error)
{
    for (int e = 0; e < file->expression_count; e++)
        if (!add_expression(design, way, &file->expressions[e], error))
            return false;
    if (file->given->has_precoder || (file->stated.has_precoder && !file->expression_count))
        floe_design_set_precoder(design, options_in_force(file).precoder);
    return true;
}

static bool looks_reversed(const file_arrays *file, const convention *way)
{
    return !options_in_force(file).order && way->other_disorder <= SOUND_DISORDER &&
           2 * way->other_disorder < way->disorder;
}

typedef struct {
    char text[32];
} subject;

/* "design 3" where the file has several, and `number` is not 0. */
static subject subject_of(int number, const char *otherwise)
{
    subject which;
    if (number)
        snprintf(which.text, sizeof which.text, "design %d", number);
    else
        snprintf(which.text, sizeof which.text, "%s", otherwise);
    return which;
}

static void warn_of_reversal(const file_arrays *file, const convention *way)
{
    if (looks_reversed(file, way))
        result_warn(file->result,
                    "%s looks bit-reversed: it fits the partial order %s when reversed, but was "
                    "read as it is; give --bit-reversed, or --natural-order to keep it so",
                    subject_of(file->design_number, "it").text,
                    way->other_disorder == 0 ? "only" : "far better");
}

static void warn_of_disorder(const file_arrays *file, const convention *way,
                             const floe_design *design, int row)
{
    const int violations = floe_order_violations(design->set, design->length, NULL);
    if (file->has_directive || looks_reversed(file, way))
        return;
    const subject which =
        subject_of(way->source->design_count > 1 ? row + 1 : file->design_number, "the set");
    if (violations)
        result_warn(file->result,
                    "%s breaks the partial order at %d channel%s; check that it was read as meant",
                    which.text, violations, violations == 1 ? "" : "s");
    else if (way->disorder > SOUND_DISORDER)
        result_warn(file->result,
                    "the numbers fit the partial order badly; check that they were read as meant");
}

static bool is_list_left_out(const file_arrays *file, const convention *way,
                             const number_array *list)
{
    const bool is_weighty = list->count >= (list->role || !*list->name ? 1 : 4) && !list->spelling;
    return list->number != way->source->array->number && is_weighty && !way->source->role &&
           !*options_in_force(file).field;
}

/* The line of a program whose K cut a sequence or scores down to the set; 0 if none did. */
static int line_of_borrowed_dimension(const file_arrays *file, const convention *way)
{
    const bool is_borrowed = convention_is_ranking(way) && !file->given->dimension &&
                             !file->stated.dimension && way->source->stated_dimension;
    return is_borrowed ? way->source->array->dimension.line : 0;
}

static void warn_of_omissions(const file_arrays *file, const convention *way,
                              const floe_design *design)
{
    if (file->is_precoded && !file->given->has_precoder)
        result_warn(file->result,
                    "its precoder was left out, so this is another code; give --precoder, or "
                    "import the design's json");
    if (file->is_matched)
        result_warn(file->result, "its rate matching was left out, so this is the mother code; "
                                  "import the design's json");
    for (int l = 0; l < file->count && !file->is_matched; l++) {
        const number_array *list = file->items[l];
        if (label_has(list->name, "punct punctured puncturing shortened shortening") && list->count)
            result_warn(file->result,
                        "'%s' was left out: Floe does not read punctured or shortened positions "
                        "from an array",
                        list->name);
        else if (is_list_left_out(file, way, list))
            result_warn(file->result, "the numbers at %s%s%s were left out; --field @%d reads them",
                        place_of(list->entries, 0).text, *list->name ? " under " : "", list->name,
                        list->number);
    }
    if (*file->unread_precoder && !file->given->has_precoder && !design->precoder.kind)
        result_warn(file->result,
                    "'%s' seems to be a precoder, and was not applied; give --precoder",
                    file->unread_precoder);
    const number_array *own = way->source->array;
    if (own->change)
        result_warn(file->result, "line %d shifts or reorders '%s'; it was read as written",
                    own->changed_on, own->name);
    if (own->length.value && !way->source->stated_length && !options_in_force(file).length)
        result_warn(file->result, "the N = %d in the file does not fit '%s', and was passed over",
                    own->length.value, own->name);
    if (line_of_borrowed_dimension(file, way) && own->dimension.is_used_apart)
        result_warn(file->result,
                    "K = %d was taken from line %d, but the program never uses it with '%s'; give "
                    "-K if it is not the number of message bits",
                    own->dimension.value, own->dimension.line, own->name);
    if (way->source->lacks_header)
        result_warn(file->result, "line %d was taken for the column numbers that pandas writes",
                    own->entries->line);
}

/* More channels than K may be those of a CRC, but fewer are never the design that was meant. */
static bool check_stated_size(const file_arrays *file, const convention *way,
                              const floe_design *design, floe_error *error)
{
    const int stated =
        file->stated.dimension ? file->stated.dimension : way->source->stated_dimension;
    if (!stated && !file->given->dimension && !file->has_directive &&
        design->size == design->length)
        result_warn(
            file->result,
            "%s has no frozen channel; if words or empty cells mark some, write 0 and 1 there",
            subject_of(file->design_number, "the set").text);
    if (!stated || file->given->dimension || stated == floe_design_dimension(design) ||
        stated == design->size - floe_precoder_check_bits(file->stated.precoder))
        return true;
    if (stated > design->size)
        return FLOE_FAIL(error, FLOE_ERROR_DATA,
                         "it says K = %d, but its set has only %d; mend the file, or give -K %d to "
                         "take the set as it is",
                         stated, design->size, floe_design_dimension(design));
    result_warn(file->result,
                "%s says K = %d, but its set has %d channels; is there a CRC, or is it cut short?",
                subject_of(file->design_number, "it").text, stated, design->size);
    return true;
}

static char *tell_how(const file_arrays *file, const convention *way, const floe_design *design)
{
    const series *source = way->source;
    char *description = convention_describe(way);
    char *where = *source->name  ? floe_sprintf(" '%s'", source->name)
                  : file->format ? floe_sprintf(" %s", file->format)
                                 : floe_strdup(source->is_column ? " the table" : "");
    char dynamic[48] = "";
    if (file->expression_count && design->precoder.kind == FLOE_PRECODER_EXPLICIT)
        snprintf(dynamic, sizeof dynamic, ", %d dynamic frozen bits", file->expression_count);
    const bool guessed =
        convention_is_list(way) && !options_in_force(file).length && !source->stated_length;
    char *how = floe_sprintf("read%s as %s: %s%s%s", where, description, code_name_of(design).text,
                             dynamic, guessed ? ", the least N that fits" : "");
    const int line = line_of_borrowed_dimension(file, way);
    if (line)
        floe_append(&how, ", ", "with K from line %d", line);
    free(description);
    free(where);
    return how;
}

static bool accept_row(const file_arrays *file, const convention *way, int row, floe_error *error)
{
    read_result *result = file->result;
    int tied = 0;
    floe_design *design = convention_design(way, row, &tied);
    if (!add_precoder(file, way, design, error)) {
        floe_design_destroy(design);
        return false;
    }
    if (!result_add(result, record_create(design, ""), error))
        return false;
    if (tied)
        result_warn(result,
                    "%d channels have the score at which the set ends; the heavier rows were taken",
                    tied);
    warn_of_disorder(file, way, design, row);
    if (!result->how)
        result->how = tell_how(file, way, design);
    if (row != way->row)
        return true;
    warn_of_omissions(file, way, design);
    return check_stated_size(file, way, design, error);
}

static bool check_size(const file_arrays *file, const convention *way, floe_error *error)
{
    if (way->size && way->size <= way->length)
        return true;
    char *description = convention_describe(way);
    floe_error_set(error, FLOE_ERROR_USAGE,
                   "it holds %s%s; give -K, from 1 to %d, to say how many to take", description,
                   looks_reversed(file, way) ? ", and looks bit-reversed" : "", way->length);
    free(description);
    return false;
}

bool accept_convention(const file_arrays *file, const convention *way, floe_error *error)
{
    const int only = file->given->row;
    const array_change harmless = convention_is_list(way)       ? CHANGE_SORTS
                                  : way->as == READ_AS_SEQUENCE ? CHANGE_KEEPS_ORDER
                                                                : CHANGE_NONE;
    if (!check_unchanged(way->source->array, harmless, error))
        return false;
    if (!check_size(file, way, error) || !check_row(file->given, way->source->design_count, error))
        return false;
    warn_of_reversal(file, way);
    for (int row = 0; row < way->source->design_count; row++)
        if ((!only || only == row + 1) && !accept_row(file, way, row, error))
            return false;
    return true;
}

/* Other options could bring another list or column to the fore, so a candidate names its own. */
static void choose_field(read_options *options, const file_arrays *file, const series *source)
{
    const bool is_own_name = strcmp(source->name, source->array->name) != 0;
    bool is_needed = is_own_name;
    const bool is_cut = strlen(source->name) == sizeof source->name - 1;
    bool name_tells =
        *source->name && !is_cut && !strpbrk(source->name, "'\"\\$`") && *source->name != '@';
    for (int l = 0; l < file->count; l++) {
        const bool is_other = file->items[l]->number != source->array->number;
        is_needed |= is_other;
        name_tells &= !is_other || strcasecmp(file->items[l]->name, source->name) != 0;
    }
    if (is_needed && name_tells)
        snprintf(options->field, sizeof options->field, "%s", source->name);
    else if (is_needed)
        snprintf(options->field, sizeof options->field, "@%d", source->array->number);
}

/* Whether only N tells it from another layout, or from a mask in the other spelling: 0x00 0x01. */
static bool needs_length(const file_arrays *file, const convention *way)
{
    const number_array *own = way->source->array;
    bool has_twin = false;
    for (int l = 0; l < file->count; l++)
        has_twin |= file->items[l] != own && file->items[l]->number == own->number;
    return way->source->has_rival || way->length_in_doubt || (has_twin && !convention_is_list(way));
}

static char *option_text(const file_arrays *file, const convention *way,
                         const read_options *options)
{
    char length[16] = "";
    if (needs_length(file, way))
        snprintf(length, sizeof length, " -N %d", way->length);
    const char *quote = strchr(options->field, ' ') ? "'" : "";
    const char *detail =
        convention_is_list(way)      ? way->base ? " --base 1" : " --base 0"
        : convention_is_ranking(way) ? way->best_first ? " --best first" : " --best last"
        : options->packing           ? way->low_bit_first ? " --packing lsb" : " --packing msb"
                                     : "";
    return floe_sprintf("--as %s%s%s%s%s%s%s", read_as_names[way->as - 1], detail, length,
                        *options->field ? " --field " : "", quote, options->field, quote);
}

static read_candidate candidate_of(const file_arrays *file, const convention *way)
{
    read_candidate candidate = {.options = *file->given};
    read_options *options = &candidate.options;
    options->as = way->as;
    if (convention_is_list(way))
        options->base = way->base ? READ_BASE_1 : READ_BASE_0;
    if (convention_is_ranking(way))
        options->best = way->best_first ? READ_BEST_FIRST : READ_BEST_LAST;
    if (way->source->word_bits && (way->low_bit_first || way->source->packing != READ_PACKING_MSB))
        options->packing = way->low_bit_first ? READ_PACKING_LSB : READ_PACKING_MSB;
    if (needs_length(file, way))
        options->length = way->length;
    choose_field(options, file, way->source);
    candidate.option_text = option_text(file, way, options);

    convention cut = *way;
    cut.size = FLOE_CLAMP(way->size, 1, way->length);
    candidate.design = convention_design(&cut, way->row, NULL);
    if (!add_precoder(file, way, candidate.design, NULL) ||
        !floe_design_check(candidate.design, NULL))
        floe_design_set_precoder(candidate.design, (floe_precoder){0});
    char *description = convention_describe(way);
    char many[32] = "";
    if (way->source->design_count > 1)
        snprintf(many, sizeof many, "%d designs like ", way->source->design_count);
    candidate.description = floe_sprintf("%s(%d,%d) from %s", many, way->length,
                                         floe_design_dimension(candidate.design), description);
    free(description);
    return candidate;
}

bool offer_conventions(const file_arrays *file, const convention *ways, int count,
                       floe_error *error)
{
    read_result *result = file->result;
    result->candidates = FLOE_NEW(read_candidate, count);
    result->candidate_count = count;
    floe_error_set(error, FLOE_ERROR_AMBIGUOUS, "%s; give",
                   convention_grade(ways) <= SOUND_DISORDER ? "it can be read in more than one way"
                                                            : "no reading fits the partial order");
    for (int w = 0; w < count; w++) {
        const read_candidate candidate = result->candidates[w] = candidate_of(file, &ways[w]);
        floe_error_set(error, FLOE_ERROR_AMBIGUOUS, "%s%s %s for %s", error->message,
                       w ? ", or" : "", candidate.option_text, candidate.description);
    }
    return false;
}
