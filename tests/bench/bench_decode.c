/*
 * The whole simulation chain on one thread: Floe beside its plain decoder and, when $AFF3CT is the
 * path of its binary, beside AFF3CT's fastest float decoder on the same set. The runs alternate,
 * and each figure is a median.
 */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/progress.h"
#include "decode/kernel.h"
#include "tests/support/links.h"
#include "tests/support/program.h"
#include "tests/support/recipes.h"
#include "tests/support/scratch.h"
#include "tests/support/timing.h"

enum {
    ROUNDS = 3
};
static const double run_seconds = 0.15;

typedef struct {
    const char *recipe, *decoder;
    double ebn0;
} benchmark;

static const benchmark benchmarks[] = {
    {"nr:128,64", "scl-8", 3},   {"nr:128,64", "scl-32", 3},   {"nr:512,256", "scl-32", 2},
    {"nr:1024,512", "scl-8", 2}, {"nr:1024,512", "scl-32", 2}, {"nr:1024,512", "sc", 2},
};

typedef struct {
    const char *label, *precoder;
    floe_kernel kernel;
    double target; /* times AFF3CT's rate for the code with no precoder; 0 for none */
} contender;

static const contender contenders[] = {
    {"plain", "none", FLOE_KERNEL_PLAIN, 0}, {"portable", "none", FLOE_KERNEL_PORTABLE, 0},
    {"avx2", "none", FLOE_KERNEL_AVX2, 0},   {"best", "none", FLOE_KERNEL_BEST, 4},
    {"best, pi", "pi", FLOE_KERNEL_BEST, 3}, {"best, pac", "pac", FLOE_KERNEL_BEST, 3},
};

typedef struct {
    double rates[ROUNDS]; /* frames a second */
    floe_tally tally;
} record;

static double run_floe(const benchmark *row, const contender *who, floe_tally *tally)
{
    floe_design *design = design_by_recipe(row->recipe, who->precoder);
    floe_link *link = floe_link_create(design, decoder_named(row->decoder, who->kernel),
                                       awgn_at(design, row->ebn0));
    const double start = floe_now(), before = (double)tally->frames;
    while (floe_now() - start < run_seconds)
        floe_link_run(link, 1, tally->frames, FLOE_LANES, tally);
    const double rate = ((double)tally->frames - before) / (floe_now() - start);
    floe_link_destroy(link);
    floe_design_destroy(design);
    return rate;
}

/* ---- AFF3CT ---- */

typedef struct {
    const char *program;
    char *arguments;     /* those that every run of this row has */
    const char *decoder; /* those that pick its fastest decoder */
    int dimension;
    double rate; /* as last seen */
} aff3ct;

/* As an AFF3CT file of channels, with the set's first. */
static void write_set(const floe_design *design, const char *name)
{
    FILE *file = fopen(scratch(name).text, "w");
    if (!file)
        abort();
    fprintf(file, "%d\nawgn\n1\n", design->length);
    for (int in_set = 1; in_set >= 0; in_set--)
        for (int i = design->length - 1; i >= 0; i--)
            if (design->set[i] == in_set)
                fprintf(file, "%d ", i);
    fclose(file);
}

/* Its result is the line Es/N0 | Eb/N0 || frames | bit errors | frame errors | BER | FER || Mb/s.
 */
static double run_aff3ct(const aff3ct *rival, const char *decoder, double frames, floe_tally *tally)
{
    const program_result run = program_run(
        "'%s' %s %s --sim-seed %d --sim-max-fra %.0f | grep -v '^#' | tail -n 1 | tr -d '|'",
        rival->program, rival->arguments, decoder, (int)(tally->frames % 100000), ceil(frames));
    /* It only warns of an option that it does not know, and would then simulate another code. */
    const char *line = strstr(run.err, "Unknown argument") ? "" : run.out;
    double fields[8];
    for (int f = 0; f < FLOE_COUNT(fields); f++) {
        char *end;
        fields[f] = strtod(line, &end);
        if (end == line) {
            fprintf(stderr, "%s%s gave no result; set AFF3CT to the path of an AFF3CT 3 binary\n",
                    run.err, rival->program);
            exit(1);
        }
        line = end;
    }
    tally->frames += (uint64_t)fields[2];
    tally->frame_errors += (uint64_t)fields[4];
    return fields[7] * 1e6 / rival->dimension;
}

static void pick_fastest(aff3ct *rival, bool has_list)
{
    static const char *const single[] = {"-D SC --dec-simd INTER", "-D SC --dec-simd INTRA", NULL};
    static const char *const list[] = {"-D SCL --dec-simd INTRA", "-D SCL_MEM --dec-simd INTRA",
                                       "-D SCL", "-D SCL_MEM", NULL};
    const char *const *decoders = has_list ? list : single;
    floe_tally unused = {0};
    const double frames = run_seconds * run_aff3ct(rival, *decoders, 320, &unused);
    for (; *decoders; decoders++) {
        const double rate = run_aff3ct(rival, *decoders, frames, &unused);
        if (rate > rival->rate) {
            rival->rate = rate;
            rival->decoder = *decoders;
        }
    }
}

static aff3ct prepare_aff3ct(const char *program, const benchmark *row)
{
    floe_design *design = design_by_recipe(row->recipe, NULL);
    const floe_decoder_spec spec = decoder_named(row->decoder, FLOE_KERNEL_BEST);
    write_set(design, "set.pc");
    aff3ct rival = {
        .program = program,
        .arguments = floe_sprintf(
            "-C POLAR -N %d -K %d -m %g -M %g -t 1 -e 1000000000 --ter-freq 0 --dec-implem FAST "
            "-L %d --enc-fb-gen-method FILE --enc-fb-awgn-path '%s' --src-implem FAST --chn-implem "
            "FAST "
            "--mdm-implem FAST",
            design->length, design->size, row->ebn0, row->ebn0, spec.list, scratch("set.pc").text),
        .dimension = design->size,
    };
    floe_design_destroy(design);
    pick_fastest(&rival, spec.kind != FLOE_DECODER_SC);
    return rival;
}

/* ---- The table ---- */

static double median_ratio(const record *a, const record *b)
{
    double ratios[ROUNDS];
    for (int round = 0; round < ROUNDS; round++)
        ratios[round] = a->rates[round] / b->rates[round];
    return bench_quantile(ratios, ROUNDS, 0.5);
}

static void print_record(const char *label, const record *mine, const record *plain,
                         const record *rival)
{
    record sorted = *mine;
    printf("  %-10s %9.0f frames/s   FER %.2e (%6.0f errors) %7.1f x plain", label,
           bench_quantile(sorted.rates, ROUNDS, 0.5), tally_fer(mine->tally),
           (double)mine->tally.frame_errors, median_ratio(mine, plain));
    if (rival->tally.frames)
        printf(" %6.1f x AFF3CT", median_ratio(mine, rival));
    printf("\n");
}

static void print_row(const record *records, const record *rival, const char *rival_decoder)
{
    for (int c = 0; c < FLOE_COUNT(contenders); c++)
        if (records[c].tally.frames)
            print_record(contenders[c].label, &records[c], records, rival);
    if (!rival->tally.frames)
        return;
    print_record("AFF3CT", rival, records, rival);
    for (int c = 0; c < FLOE_COUNT(contenders); c++) {
        char what[100];
        snprintf(what, sizeof what, "  %s, over AFF3CT %s", contenders[c].label, rival_decoder);
        if (contenders[c].target > 0)
            bench_at_least(what, median_ratio(&records[c], rival), contenders[c].target, "x");
    }
}

static void measure(const benchmark *row, const char *program)
{
    record records[FLOE_COUNT(contenders)] = {0}, theirs = {0};
    aff3ct rival = program ? prepare_aff3ct(program, row) : (aff3ct){0};
    for (int round = 0; round < ROUNDS; round++) {
        for (int c = 0; c < FLOE_COUNT(contenders); c++)
            if (floe_kernel_available(contenders[c].kernel))
                records[c].rates[round] = run_floe(row, &contenders[c], &records[c].tally);
        if (program)
            theirs.rates[round] =
                run_aff3ct(&rival, rival.decoder, 2 * run_seconds * rival.rate, &theirs.tally);
    }
    printf("%s, %s, %g dB\n", row->recipe, row->decoder, row->ebn0);
    print_row(records, &theirs, rival.decoder);
    free(rival.arguments);
}

/* An argument picks the rows that have that decoder. */
int main(int count, char **arguments)
{
    const char *given = getenv("AFF3CT");
    char *program = given && *given ? realpath(given, NULL) : NULL;
    bench_heading("The simulation chain, on one thread");
    printf("The best kernel here is %s.%s\n",
           floe_kernel_names[floe_kernel_resolve(FLOE_KERNEL_BEST)],
           program ? "" : " AFF3CT is not run: AFF3CT=PATH does not name a file.");
    for (int b = 0; b < FLOE_COUNT(benchmarks); b++)
        if (count < 2 || strcmp(arguments[1], benchmarks[b].decoder) == 0)
            measure(&benchmarks[b], program);
    free(program);
    return 0;
}
