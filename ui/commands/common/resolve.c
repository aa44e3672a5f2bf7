#include "ui/commands/common/resolve.h"

#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "code/literal.h"
#include "code/matching.h"
#include "plugins/recipe.h"
#include "store/designs.h"
#include "store/list_fronts.h"
#include "store/results.h"
#include "ui/commands/common/options.h"
#include "ui/reports/pareto_front.h"

enum {
    MOST_CODES_SEARCHED = 1000,
    LEAST_CODE_DIGITS = 8,
};

/* The precoder that is asked of a design that brings no settings of its own, or NULL. */
static const floe_precoder *asked_precoder(const call *self)
{
    if (self->overrides.given[SETTING_PRECODER])
        return &self->overrides.precoder;
    const overrides *defaults = &self->session->defaults;
    return defaults->given[SETTING_PRECODER] ? &defaults->precoder : NULL;
}

static bool is_read_option(const option *about)
{
    const option_list reading = options_in(TAKES_READING);
    return options_find(&reading, about->name) == about;
}

bool resolve_read_options(const call *self, read_options *options, floe_error *error)
{
    *options = (read_options){.has_precoder = self->overrides.given[SETTING_PRECODER],
                              .precoder = self->overrides.precoder};
    for (int i = 0; i < self->option_count; i++) {
        const option *about = self->options[i].option;
        if (is_read_option(about) &&
            !read_options_set(options, about->name, self->options[i].value, error))
            return false;
    }
    return true;
}

/* A saved design keeps its set, so a CRC of another length takes or frees message bits. */
static bool change_precoder(const call *self, record *design, floe_precoder precoder,
                            floe_error *error)
{
    const floe_size_label before = floe_design_size_label(design->design);
    if (!floe_design_change_precoder(design->design, precoder, error))
        return false;
    const floe_size_label after = floe_design_size_label(design->design);
    if (design->has_settings && strcmp(before.text, after.text) != 0)
        call_remark(self,
                    "warning: the precoder %s turns %.60s from a %s code into a %s code, since "
                    "its set of %d channels holds the message and any CRC",
                    floe_precoder_describe(precoder).text, record_label(design), before.text,
                    after.text, design->design->size);
    return true;
}

bool resolve_settings(const call *self, record *design, floe_error *error)
{
    const bool bare = !design->has_settings && design->design->precoder.kind == FLOE_PRECODER_NONE;
    const floe_precoder *precoder =
        bare || self->overrides.given[SETTING_PRECODER] ? asked_precoder(self) : NULL;
    if (design->design->chain.link != FLOE_NR_NONE)
        precoder = NULL; /* so that a chain can stand beside designs that are given one */
    if (precoder && !change_precoder(self, design, *precoder, error))
        return false;
    if (call_flag(self, "systematic")) {
        design->design->systematic = true;
        if (!floe_design_check(design->design, error))
            return false;
    }
    if (!design->has_settings) {
        design->settings = floe_settings_for(design->design);
        if (!overrides_apply_to_design(&self->session->defaults, design->design, &design->settings,
                                       error))
            return false;
    }
    design->has_settings = true;
    design->figures = (floe_figures){0};
    return overrides_apply_to_design(&self->overrides, design->design, &design->settings, error);
}

/* 0 leaves it to the method. */
static int list_in_force(const call *self)
{
    const session *state = self->session;
    if (self->overrides.given[SETTING_LIST])
        return self->overrides.settings.list;
    if (state->document)
        return state->document->now->settings.list;
    return state->defaults.given[SETTING_LIST] ? state->defaults.settings.list : 0;
}

static record *from_recipe(const call *self, const char *text, floe_error *error)
{
    const floe_recipe_options options = {asked_precoder(self), list_in_force(self), self->progress};
    floe_construction made;
    if (!floe_recipe_build(self->session->methods, text, &options, &made, error))
        return NULL;
    if (made.remark[0])
        call_remark(self, "%s: %s", text, made.remark);
    record *result = record_create(made.design, made.recipe);
    made.design = NULL;
    floe_construction_clear(&made);
    return result;
}

bool resolve_file(const call *self, const char *path, read_result *result, floe_error *error)
{
    read_options options;
    *result = (read_result){0};
    if (!resolve_read_options(self, &options, error))
        return false;
    if (!read_file(path, &options, result, error)) {
        if (result->candidate_count && self->host->show_readings)
            self->host->show_readings(self->host, result);
        return false;
    }
    call_remark(self, "%s: %s", path, result->how);
    for (int w = 0; w < result->warning_count; w++)
        call_remark(self, "%s: warning: %s", path, result->warnings[w]);
    return true;
}

static record *from_file(const call *self, const char *path, floe_error *error)
{
    read_result result;
    record *first = NULL;
    if (resolve_file(self, path, &result, error)) {
        if (result.record_count > 1)
            call_remark(self, "%s holds %d designs, and this is the first; --row picks another",
                        path, result.record_count);
        first = result.records[0];
        result.records[0] = NULL;
        record_set_text(&first->name, "");
    }
    read_result_release(&result);
    return first;
}

static record *from_list_front(catalogue *store, const char *name, const char *size,
                               floe_error *error)
{
    list_front front;
    if (!list_fronts_load(store, name, &front, error))
        return NULL;
    int list = 0;
    const bool is_size = *size == 'L' && floe_parse_int(size + 1, "", 1, INT32_MAX, &list, NULL);
    const tuned_point *point = is_size ? list_front_point(&front, list) : NULL;
    record *result = point ? record_copy(point->design) : NULL;
    char *names = floe_strdup("");
    for (int p = 0; p < front.count; p++)
        floe_append(&names, ", ", "@L%d", front.points[p].design->settings.list);
    if (!point)
        floe_error_set(error, is_size ? FLOE_ERROR_NOT_FOUND : FLOE_ERROR_USAGE,
                       "the front %s has no point @%.40s; it has %.200s", name, size,
                       *names ? names : "none yet");
    free(names);
    list_front_release(&front);
    return result;
}

static record *from_front(const call *self, catalogue *store, const char *name, const char *limit,
                          floe_error *error)
{
    front_entry entry;
    if (!fronts_describe(store, name, &entry, error))
        return NULL;
    if (entry.over_lists)
        return from_list_front(store, name, limit, error);
    double max_d = 0;
    if (!floe_parse_real(limit, "the limit on D_apx", 0, FLOE_MAX_LENGTH, &max_d, error))
        return NULL;
    floe_front *front = fronts_load(store, name, NULL, error);
    if (!front)
        return NULL;
    const floe_front_point *point = floe_front_point_at(front, max_d);
    record *result = point ? front_point_record(name, front, point) : NULL;
    if (!point)
        floe_error_set(error, FLOE_ERROR_UNAVAILABLE,
                       "the front %s has no point with a limit of %g or less; see fronts %s", name,
                       max_d, name);
    else if (point == floe_front_point_at(front, FLOE_MAX_LENGTH) && max_d > point->max_d)
        call_remark(self, "the front %s ends at a limit of %g, so %s@%s is its last point", name,
                    point->max_d, name, limit);
    floe_front_destroy(front);
    return result;
}

static record *from_results(catalogue *store, const char *digits, floe_error *error)
{
    result_codes list = {0};
    if (!results_recent(store, MOST_CODES_SEARCHED, &list, error))
        return NULL;
    record *result = NULL;
    for (int c = 0; c < list.count && !result && strlen(digits) >= LEAST_CODE_DIGITS; c++)
        if (strncmp(list.codes[c].fingerprint.text, digits, strlen(digits)) == 0)
            result = record_create(floe_design_copy(list.codes[c].design), list.codes[c].label);
    result_codes_free(&list);
    if (!result)
        floe_error_set(error, FLOE_ERROR_NOT_FOUND,
                       "no code simulated lately has a fingerprint that starts with these %d or "
                       "more digits; the Curves view lists them",
                       LEAST_CODE_DIGITS);
    return result;
}

/* Sets `found` where the catalogue knows the name, even if the design then cannot be had. */
static record *from_catalogue(const call *self, catalogue *store, const char *text, bool *found,
                              floe_error *error)
{
    *found = designs_exists(store, text);
    if (*found)
        return designs_load(store, text, 0, error);
    *found = strncmp(text, "code:", 5) == 0;
    if (*found)
        return from_results(store, text + 5, error);
    char *name = floe_strdup(text);
    char *mark = NULL;
    for (char *at = name; (at = strpbrk(at, "~@")); at++)
        mark = at;
    const bool is_revision = mark && *mark == '~';
    if (mark) {
        *mark = '\0';
        *found = is_revision ? designs_exists(store, name) : fronts_exists(store, name);
    }
    record *result = NULL;
    int back = 0;
    if (*found && !is_revision)
        result = from_front(self, store, name, mark + 1, error);
    else if (*found && floe_parse_int(mark + 1, "the revision", 0, 1 << 30, &back, error))
        result = designs_load(store, name, back, error);
    if (result && back > 0) {
        record_set_text(&result->name, "");
        record_set_text(&result->origin, text);
    }
    free(name);
    return result;
}

static bool names_method(const call *self, const char *text)
{
    char name[40];
    snprintf(name, sizeof name, "%.*s", (int)FLOE_MIN(strcspn(text, ":"), sizeof name - 1), text);
    return floe_registry_find(self->session->methods, name, NULL) != NULL;
}

bool is_surely_recipe(const call *self, const char *text)
{
    char *name = floe_sprintf("%.*s", (int)strcspn(text, ":"), text);
    const bool is_held = floe_registry_holds_name(self->session->methods, name);
    free(name);
    return is_held && floe_is_recipe(text);
}

static bool may_be_file(const char *text)
{
    return strcmp(text, ".") != 0 && (strchr(text, '/') || access(text, F_OK) == 0);
}

static record *from_name(const call *self, const char *text, floe_error *error)
{
    floe_error opening = {0};
    catalogue *store = session_existing_catalogue(self->session, &opening);
    const bool is_file = access(text, F_OK) == 0;
    bool found = false;
    record *result = store ? from_catalogue(self, store, text, &found, error) : NULL;
    if (found && is_file)
        call_remark(self, "%s is taken from the catalogue; ./%s is the file", text, text);
    if (found)
        return result;
    if (may_be_file(text))
        return from_file(self, text, error);
    if (strchr(text, ':'))
        return from_recipe(self, text, error);
    if (!store && opening.kind != FLOE_ERROR_NOT_FOUND)
        floe_error_set(error, opening.kind, "%s", opening.message);
    else if (names_method(self, text))
        floe_error_set(error, FLOE_ERROR_USAGE, "the method %s needs a size; write %s:128,64", text,
                       text);
    else
        floe_error_set(error, FLOE_ERROR_NOT_FOUND,
                       "there is no design or file '%.200s'; list shows the saved ones, and a "
                       "recipe looks like ga:128,64",
                       text);
    return NULL;
}

static record *find_design(const call *self, const char *text, floe_error *error)
{
    if (!text || strcmp(text, ".") == 0) {
        const document *edited = session_document(self->session, error);
        return edited ? document_snapshot(edited) : NULL;
    }
    const comparison *compared = &self->session->comparison;
    int number = 0;
    if (text[0] == '%' && floe_parse_int(text + 1, "", 1, compared->count, &number, NULL))
        return record_copy(compared->records[number - 1]);
    if (floe_is_literal(text)) {
        floe_design *design = floe_literal_parse(text, error);
        return design ? record_create(design, text) : NULL;
    }
    if (is_surely_recipe(self, text))
        return from_recipe(self, text, error);
    if (text[0] == '/' || strncmp(text, "./", 2) == 0 || strncmp(text, "../", 3) == 0)
        return from_file(self, text, error);
    return from_name(self, text, error);
}

/* An option may name a design too, as --mark does. */
static bool names_file(const call *self)
{
    for (int i = 0; i < self->operand_count; i++)
        if (may_be_file(self->operands[i]))
            return true;
    for (int i = 0; i < self->option_count; i++)
        if (self->options[i].option->completes == WORD_DESIGN &&
            may_be_file(self->options[i].value))
            return true;
    return false;
}

/* Passing over --base or --bit-reversed in silence would give a wrong code that looks right. */
static bool check_read_options(const call *self, floe_error *error)
{
    for (int i = 0; i < self->option_count; i++) {
        const option *about = self->options[i].option;
        if (is_read_option(about) && !names_file(self))
            return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                             "%s%s tells how to read a file, and no design here is one; leave it "
                             "out, or give a file such as ./set.txt",
                             option_dashes(about), about->name);
    }
    return true;
}

record *resolve_design(const call *self, const char *text, floe_error *error)
{
    record *design = check_read_options(self, error) ? find_design(self, text, error) : NULL;
    if (design && !resolve_settings(self, design, error)) {
        record_destroy(design);
        return NULL;
    }
    return design;
}

/* A Pareto front's point has the settings of its search, which nobody chose for editing it. */
static bool is_front_point(const record *design, const char *text)
{
    const char *mark = strrchr(text, '@');
    return mark && !names_tuned_point(text) && !strchr(mark, '~') && !*design->name &&
           !may_be_file(text);
}

record *resolve_to_edit(const call *self, const char *text, floe_error *error)
{
    record *design = check_read_options(self, error) ? find_design(self, text, error) : NULL;
    if (!design)
        return NULL;
    const session *state = self->session;
    const bool keeps = state->mode == SESSION_WORKBENCH && state->script_depth == 0 &&
                       (!design->has_settings || is_front_point(design, text));
    bool ok = resolve_settings(self, design, error);
    if (ok && keeps) {
        session_keep_settings(state, design);
        ok = resolve_settings(self, design, error);
    }
    if (ok)
        return design;
    record_destroy(design);
    return NULL;
}

static bool add_design(const call *self, const char *text, record_list *list, floe_error *error)
{
    record *design = resolve_design(self, text, error);
    if (!design)
        return false;
    list->records = FLOE_RESIZE(record *, list->records, list->count + 1);
    list->records[list->count++] = design;
    return true;
}

/* `size` is "N,K". */
static bool add_every_method(const call *self, const char *size, record_list *list,
                             floe_error *error)
{
    const int before = list->count;
    floe_error refusal = {0};
    for (int m = 0; m < floe_registry_count(self->session->methods); m++) {
        const char *name = floe_registry_method(self->session->methods, m)->name;
        char *recipe = floe_sprintf("%s:%s", name, size);
        const bool added = add_design(self, recipe, list, &refusal);
        free(recipe);
        if (added)
            continue;
        if (refusal.kind == FLOE_ERROR_CANCELLED || (m == 0 && refusal.kind == FLOE_ERROR_USAGE))
            break;
        resolve_remark_left_out(self, name, &refusal);
    }
    return (list->count > before && refusal.kind != FLOE_ERROR_CANCELLED) ||
           FLOE_FAIL(error, refusal.kind, "%s", refusal.message);
}

static bool add_compared(const call *self, record_list *list, floe_error *error)
{
    bool ok = true;
    for (int i = 0; ok && i < self->session->comparison.count; i++) {
        char word[16];
        snprintf(word, sizeof word, "%%%d", i + 1);
        ok = add_design(self, word, list, error);
    }
    return ok;
}

static bool add_operand(const call *self, const char *text, record_list *list, floe_error *error)
{
    if (strcmp(text, "%") == 0 && self->session->comparison.count > 0)
        return add_compared(self, list, error);
    if (strncmp(text, "all:", 4) == 0)
        return add_every_method(self, text + 4, list, error);
    const document *edited = self->session->document;
    if (strcmp(text, "all") != 0 || !edited)
        return add_design(self, text, list, error);
    char size[32];
    snprintf(size, sizeof size, "%d,%d", edited->now->design->length,
             floe_design_dimension(edited->now->design));
    return add_every_method(self, size, list, error);
}

static bool share_settings(const call *self, const record_list *list, floe_error *error)
{
    for (int i = 1; i < list->count; i++) {
        record *each = list->records[i];
        record_adopt_settings(each, &list->records[0]->settings);
        if (!resolve_settings(self, each, error))
            return false;
    }
    return true;
}

bool resolve_designs(const call *self, bool common, record_list *list, floe_error *error)
{
    *list = (record_list){0};
    bool ok = self->operand_count > 0 || add_design(self, NULL, list, error);
    for (int i = 0; ok && i < self->operand_count; i++)
        ok = add_operand(self, self->operands[i], list, error);
    ok = ok && (!common || share_settings(self, list, error));
    if (!ok)
        record_list_free(list);
    return ok;
}

void record_list_free(record_list *list)
{
    for (int i = 0; i < list->count; i++)
        record_destroy(list->records[i]);
    free(list->records);
    *list = (record_list){0};
}

void resolve_remark_left_out(const call *self, const char *method, const floe_error *refusal)
{
    const char *reason = refusal->message;
    const size_t length = strlen(method);
    if (strncmp(reason, method, length) == 0 && strncmp(reason + length, ": ", 2) == 0)
        reason += length + 2;
    call_remark(self, "%s is left out: %s", method, reason);
}
