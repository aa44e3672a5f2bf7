/*
 * A user's program, written against the headers of release 1.0.0, and never to be adapted to later
 * ones. fixtures/program.txt is what it printed with that release's library. Its initialisers go by
 * position where a user's might, so a field may be added only at the end of a struct.
 */
#include <floe/floe.h>
#include <floe/plugins/recipe.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static floe_error error;

static void need(bool ok)
{
    if (ok)
        return;
    puts(error.message);
    exit(1);
}

static void print_set(const char *name, const bool *set, int length)
{
    printf("%s:", name);
    for (int i = 0; i < length; i++)
        if (set[i])
            printf(" %d", i);
    putchar('\n');
}

static void print_tally(const char *name, floe_tally tally)
{
    printf("%s: %" PRIu64 " frames, %" PRIu64 " errors, %" PRIu64 " bit errors\n", name,
           tally.frames, tally.frame_errors, tally.bit_errors);
}

static floe_design *make_design(void)
{
    const floe_precoder pac = {FLOE_PRECODER_PAC, 0, 0x6D};
    floe_design *design = floe_recipe_design("ga:64,32,ebn0=2.5", &pac, &error);
    need(design != NULL);
    floe_design_put(design, 26, false);
    floe_design_put(design, 15, true);
    need(floe_design_check(design, &error));
    printf("N %d, K %d, rate %g, %s\n", design->length, floe_design_dimension(design),
           floe_design_rate(design), floe_precoder_describe(design->precoder).text);
    print_set("design", design->set, design->length);
    return design;
}

static void evaluate(const floe_design *design)
{
    const floe_settings settings = {3.0, 0.5, 8, 16, 0.5, false};
    floe_evaluator *evaluator = floe_evaluator_create();
    floe_evaluator_set(evaluator, design, &settings);
    floe_figures figures = {0};
    need(floe_evaluator_all(evaluator, 600, NULL, &figures));
    for (int id = FLOE_D_LOW; id <= FLOE_TSB; id++)
        printf("%s %.5Lg (%d)\n", floe_figure_about((floe_figure_id)id)->key,
               figures.value[id].number, (int)figures.value[id].status);
    const floe_channel_facts facts = floe_evaluator_channel(evaluator, 31);
    printf("channel 31: weight %d, mean %.5g\n", facts.row_weight, facts.mean);
    floe_evaluator_destroy(evaluator);
}

static void simulate(const floe_design *design)
{
    const floe_channel_spec channels[] = {{FLOE_CHANNEL_AWGN, 1.5, 0},
                                          floe_channel_at_ebn0(FLOE_CHANNEL_RAYLEIGH, 4, 0.5),
                                          floe_channel_at_erasure(0.4, 0.5)};
    for (int c = 0; c < 3; c++) {
        const floe_simulation simulation = {design,      {FLOE_DECODER_SCL, 4, 0, FLOE_KERNEL_BEST},
                                            channels[c], 7,
                                            100,         {0, 2000, 0},
                                            {2, NULL},   false};
        floe_outcome outcome;
        need(floe_simulate(&simulation, NULL, NULL, &outcome, &error));
        print_tally(floe_channel_names[channels[c].kind], outcome.tally);
        printf("FER at most %.5g\n", floe_tally_fer(&outcome.tally).high);
    }
}

static bool print_point(floe_front_listener *self, const floe_front_point *point, floe_error *why)
{
    (void)self;
    (void)why;
    printf("limit %g: D_apx %.5g, TSB %.5g\n", point->max_d, point->d_apx, point->tsb);
    print_set("point", point->set, 64);
    return true;
}

static void search_front(void)
{
    const floe_front_settings settings = floe_front_settings_default(64, 32, FLOE_FRONT_TRELLIS);
    double limits[] = {1, 2};
    floe_front_listener listener = {print_point};
    const floe_front_request request = {{limits, 2}, NULL, 1, &listener};
    floe_front *front = floe_front_search(&settings, &request, NULL, &error);
    need(front != NULL);
    printf("%d points\n", front->count);
    floe_front_destroy(front);
}

/* A later search may find a better design, so this prints what a caller may rely on. */
static void tune(void)
{
    floe_settings settings = floe_settings_default(32, 16);
    settings.list = 2;
    floe_design *reference = floe_recipe_design("nr:32,16", NULL, &error);
    const floe_tune_settings wanted = {
        32, 16, settings, {FLOE_PRECODER_PI, 0, 0}, FLOE_DECODER_SCL, 3, 50, 100000, reference};
    floe_tuning tuning = {0};
    need(floe_tune(&wanted, (floe_workers){1, NULL}, NULL, NULL, &tuning, &error));
    const floe_tune_candidate *leader = &tuning.candidates[tuning.leader];
    floe_design *winner = floe_tune_design(&wanted, leader);
    printf("tuned: done %d, K %d, %s under %s, bounded %d, within its frames %d\n",
           tuning.stage == FLOE_TUNE_DONE, floe_design_dimension(winner),
           floe_precoder_describe(winner->precoder).text,
           floe_decoder_describe(floe_tune_decoder(&wanted, winner->precoder)).text,
           leader->tsb > 0, tuning.frames <= wanted.frames);
    printf("counted: winner %d, reference %d, winner no worse %d\n",
           tuning.winner.tally.frame_errors > 0, tuning.reference.tally.frame_errors > 0,
           floe_tally_fer(&tuning.winner.tally).low < floe_tally_fer(&tuning.reference.tally).high);
    floe_design_destroy(winner);
    floe_design_destroy(reference);
    floe_tuning_release(&tuning);
}

static void evolve(void)
{
    floe_design *first = floe_recipe_design("nr:32,16", NULL, &error);
    floe_design *second = floe_recipe_design("rm:32,16", NULL, &error);
    const floe_design *const starts[] = {first, second};
    const floe_evolve_settings settings = {{.decoder = {FLOE_DECODER_BP, 0, 8, FLOE_KERNEL_BEST},
                                            .channel = {FLOE_CHANNEL_AWGN, 2, 0},
                                            .seed = 5,
                                            .limits = {30, 5000, 0}},
                                           FLOE_FITNESS_FER,
                                           FLOE_MUTATION_UNIFORM,
                                           3,
                                           0};
    floe_evolution *evolution = floe_evolution_create(&settings, starts, 2, &error);
    need(evolution != NULL);
    for (int g = 0; g < 3; g++) {
        need(floe_evolution_step(evolution, NULL, &error));
        print_tally("generation", evolution->history[g].tally);
    }
    floe_evolve_result result;
    need(floe_evolution_conclude(evolution, NULL, &result, &error));
    print_set("evolved", result.winner->set, 32);
    print_tally("winner", result.winner_tally);
    floe_design_destroy(result.winner);
    floe_design_destroy(result.best_start);
    floe_evolution_destroy(evolution);
    floe_design_destroy(first);
    floe_design_destroy(second);
}

int main(void)
{
    floe_design *design = make_design();
    evaluate(design);
    simulate(design);
    floe_design_destroy(design);
    search_front();
    tune();
    evolve();
    return 0;
}
