#include <string.h>

#include "base/memory.h"
#include "code/literal.h"
#include "sim/simulation.h"
#include "store/fronts.h"
#include "ui/commands/common/present.h"
#include "ui/commands/common/saved_designs.h"
#include "ui/reports/pareto_front.h"

static const double SECONDS_BETWEEN_PLOTS = 0.1;

static bool read_pins(const call *self, const char *name, floe_pin pin,
                      floe_front_settings *settings, floe_error *error)
{
    const char *list = call_option(self, name);
    if (!list)
        return true;
    if (!settings->pins)
        settings->pins = FLOE_NEW(floe_pin, settings->length);
    bool *flags = FLOE_NEW(bool, settings->length);
    bool ok = floe_indices_parse(list, settings->length, flags, error);
    if (!ok)
        floe_error_prefix(error, "--%s", name);
    for (int i = 0; ok && i < settings->length; i++) {
        if (flags[i] && settings->pins[i] != FLOE_PIN_FREE)
            ok = FLOE_FAIL(error, FLOE_ERROR_USAGE,
                           "channel %d is pinned both ways; take it out of one list", i);
        else if (flags[i])
            settings->pins[i] = pin;
    }
    free(flags);
    return ok;
}

static bool read_pair(const call *self, const char *name, int *pair, floe_error *error)
{
    const char *text = call_option(self, name);
    if (!text)
        return true;
    const char *comma = strchr(text, ',');
    if (!comma)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "--%s takes two numbers; write them as 8,6",
                         name);
    char *first = floe_sprintf("%.*s", (int)(comma - text), text);
    char *what = floe_sprintf("each part of --%s", name);
    const bool ok = floe_parse_int(first, what, 0, FLOE_MAX_LENGTH, &pair[0], error) &&
                    floe_parse_int(comma + 1, what, 0, FLOE_MAX_LENGTH, &pair[1], error);
    free(what);
    free(first);
    return ok;
}

/* An option that the method would ignore is refused, so that nobody believes that it counted. */
static bool check_method_options(const call *self, floe_front_method method, floe_error *error)
{
    const bool genetic = method != FLOE_FRONT_TRELLIS;
    const struct {
        const char *option, *method;
        bool applies;
    } uses[] = {
        {"population", "genalg-t", genetic},
        {"patience", "genalg-t", genetic},
        {"runs", "genalg-t", genetic},
        {"genalg-s", "genalg-ts", method == FLOE_FRONT_GENALG_TS},
        {"genalg-b", "genalg-tb", method == FLOE_FRONT_GENALG_TB},
        {"genalg-x", "genalg-tb", method == FLOE_FRONT_GENALG_TB},
    };
    for (int u = 0; u < FLOE_COUNT(uses); u++)
        if (!uses[u].applies && call_flag(self, uses[u].option))
            return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                             "%s has no use for --%s; leave it out, or give --method %s",
                             floe_front_method_names[method], uses[u].option, uses[u].method);
    return true;
}

static bool read_genalg(const call *self, floe_genalg_parameters *genalg, floe_error *error)
{
    const char *s = call_option(self, "genalg-s");
    const bool raise = s && strcmp(s, "raise") == 0;
    if (raise)
        genalg->s = FLOE_GENALG_RAISE_S;
    return call_int(self, "population", 1, FLOE_GENALG_MOST_POPULATION, &genalg->population,
                    error) &&
           call_int(self, "patience", 1, INT32_MAX, &genalg->patience, error) &&
           call_int(self, "runs", 1, FLOE_GENALG_MOST_RUNS, &genalg->runs, error) &&
           (raise || call_int(self, "genalg-s", 0, FLOE_MAX_LENGTH, &genalg->s, error)) &&
           read_pair(self, "genalg-b", genalg->b, error) &&
           read_pair(self, "genalg-x", genalg->x, error);
}

/* The points are sets of K channels, which a CRC would turn into codes of another size. */
static bool check_precoder(const call *self, floe_error *error)
{
    const document *edited = self->operand_count == 0 ? self->session->document : NULL;
    const bool given = self->overrides.given[SETTING_PRECODER];
    if (given && self->overrides.precoder.kind == FLOE_PRECODER_CRC)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "the information sets of a front have no room for a CRC; leave out "
                         "--precoder, and use its points with pi, pac or random");
    if (given)
        call_remark(self,
                    "--precoder is ignored, because a front describes randomly precoded codes");
    else if (edited && edited->now->design->precoder.kind == FLOE_PRECODER_CRC)
        call_remark(self, "the points have the design's K but no CRC; optimise keeps a CRC");
    return true;
}

/* The caller frees the pins, even on failure. */
static bool read_settings(const call *self, floe_front_settings *settings, floe_error *error)
{
    int length = 0, dimension = 0;
    floe_settings bounds;
    if (!call_size(self, 0, &length, &dimension, &bounds, error))
        return false;
    *settings = floe_front_settings_default(
        length, dimension, (floe_front_method)call_choice(self, "method", FLOE_FRONT_TRELLIS));
    settings->settings = bounds;
    settings->objective = (floe_front_objective)call_choice(self, "objective", FLOE_OBJECTIVE_TSB);
    return check_precoder(self, error) && check_method_options(self, settings->method, error) &&
           read_genalg(self, &settings->genalg, error) &&
           call_count(self, "seed", &settings->seed, error) &&
           call_int(self, "min-weight", 1, length, &settings->min_weight, error) &&
           read_pins(self, "pin-frozen", FLOE_PIN_FROZEN, settings, error) &&
           read_pins(self, "pin-info", FLOE_PIN_INFO, settings, error);
}

/* Keeps, stores and draws each point as it comes, so that an interrupted search loses none. */
typedef struct {
    floe_front_listener listener;
    const call *call;
    floe_front *front;
    char *name;        /* "" if it is not to be stored */
    front_saver saver; /* zeroed in that case */
    double drawn_at;
} collector;

static bool collect(floe_front_listener *listener, const floe_front_point *point, floe_error *error)
{
    collector *self = (collector *)listener;
    floe_front_add(self->front, point);
    if (self->call->host->show_plot && floe_now() - self->drawn_at > SECONDS_BETWEEN_PLOTS) {
        present_progress_plot(self->call,
                              front_plot(&(named_front){self->name, self->front}, 1, NULL, 0));
        self->drawn_at = floe_now();
    }
    return !self->saver.into || self->saver.listener.found(&self->saver.listener, point, error);
}

/* The workbench always stores a front, since its Fronts view shows what the catalogue holds. */
static bool prepare_storing(collector *self, floe_error *error)
{
    const char *given = call_option(self->call, "save");
    if (!given && self->call->session->mode != SESSION_WORKBENCH) {
        self->name = floe_strdup("");
        return true;
    }
    if (given && !name_check(given, "name", error))
        return false;
    catalogue *store = session_catalogue(self->call->session, error);
    if (!store)
        return false;
    const floe_front_settings *settings = &self->front->settings;
    char *stem = floe_sprintf("front-%d-%d", settings->length, settings->dimension);
    self->name = given ? floe_strdup(given) : saved_free_front_name(store, stem);
    free(stem);
    self->saver = fronts_saver(store, self->name, &self->front->settings);
    return true;
}

static bool present_front(const collector *self, floe_error *error)
{
    const front_receipt *receipt = &self->saver.receipt;
    const floe_front *front = self->front;
    const named_front named = {self->name, front};
    present_table(self->call, front_table(&named, 1, false), front_json(named));
    const bool ok = present_plot(self->call, front_plot(&named, 1, NULL, 0), error);
    if (receipt->moved_to[0])
        call_remark(self->call, "the front that had this name is now %s", receipt->moved_to);
    if (receipt->id)
        call_remark(self->call, "saved %d point%s as %s; to use the last as a design, write %s@%g",
                    front->count, front->count == 1 ? "" : "s", self->name, self->name,
                    front->points[front->count - 1].max_d);
    return ok;
}

static bool search(collector *self, floe_error *error)
{
    floe_front_request request = {.listener = &self->listener};
    const char *limits = call_option(self->call, "max-d");
    if (!call_int(self->call, "threads", 1, FLOE_MAX_THREADS, &request.threads, error) ||
        (limits &&
         !floe_parse_range(limits, "--max-d", 0, FLOE_MAX_LENGTH, &request.limits, error)))
        return false;
    floe_front *whole = NULL;
    if (prepare_storing(self, error))
        whole = floe_front_search(&self->front->settings, &request, self->call->progress, error);
    const bool ok = whole && (!self->saver.into ||
                              fronts_finish(self->saver.into, self->saver.receipt.id, error));
    floe_front_destroy(whole);
    free(request.limits.values);
    return ok;
}

static bool run_front(call *self, floe_error *error)
{
    floe_front_settings settings = {0};
    collector points = {.listener = {collect}, .call = self};
    if (read_settings(self, &settings, error))
        points.front = floe_front_create(&settings);
    free(settings.pins);
    bool ok = points.front && search(&points, error);
    if (points.front && points.front->count > 0)
        ok = present_front(&points, ok ? error : NULL) && ok;
    floe_front_destroy(points.front);
    free(points.name);
    return ok;
}

static const option front_options[] = {
    {"max-d", "RANGE", "the limits on D_apx (default: upwards from the least that can be met)"},
    {"method", "M",
     "the search (default trellis; the others are Miloslavskaya's genetic algorithms)",
     floe_front_method_names},
    {"objective", "BOUND", "the bound by which sets are ranked (default tsb)",
     floe_front_objective_names},
    {"pin-frozen", "LIST", "bit channels that must be frozen, such as 0-15,32"},
    {"pin-info", "LIST", "bit channels that must carry information"},
    {"min-weight", "W", "freeze every unpinned bit channel whose row weight is below W"},
    {"save", "NAME", "save each point in the catalogue as it is found", .completes = WORD_FRONT},
    {"seed", "S", "the random seed of a genetic search (default 1)"},
    {"threads", "T", "the worker threads of a genetic search (default: all cores)"},
    {"runs", "R", "the number of genetic runs for each limit (default 5)"},
    {"population", "P", "how many sets survive each generation (default 5)"},
    {"patience", "G", "end a run after G generations without a gain (default: depends on N)"},
    {"genalg-s", "S",
     "genalg-ts chooses among the K + S most reliable bit channels; raise increases S in steps "
     "(default: depends on N and K)"},
    {"genalg-b", "B0,B1",
     "how many rows genalg-tb may change, among those of the least weight and of the next "
     "(default: depends on N)"},
    {"genalg-x", "X0,X1",
     "how far those rows reach past the end of the frozen rows of their weight"},
    {0},
};

const command front_command = {
    .name = "front",
    .operands = "N K",
    .summary = "find the trade-off between list size and ML errors",
    .details =
        "For each limit on D_apx, which measures the list size that a code needs, it finds the "
        "information set with the least tangential-sphere bound (TSB) on the maximum-likelihood "
        "error rate. The points form a Pareto front. Each comes with a floor: a lower bound on the "
        "TSB of any set that meets its limit, when the TSB is taken at that point's cone radius.\n"
        "A point of a saved front can be used as a DESIGN, written NAME@LIMIT. To find the best "
        "design for one list size, use tune.",
    .example = "front 512 256 --ebn0 2 --max-d 1:0.5:8 --save half",
    .topic = TOPIC_SEARCH,
    .most = 2,
    .options = front_options,
    .takes = TAKES_SETTINGS | TAKES_TABLE | TAKES_PLOT,
    .run = run_front,
};
