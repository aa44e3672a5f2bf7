/*
 * The whole simulation chain on one thread: Floe beside its plain decoder and, when $AFF3CT is the
 * path of its binary, beside AFF3CT's fastest decoder on the same set at 8, 16 and 32 bits. The
 * runs alternate, and each figure is a median.
 */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/progress.h"
#include "decode/decoder.h"
#include "sim/simulation.h"
#include "tests/support/links.h"
#include "tests/support/program.h"
#include "tests/support/recipes.h"
#include "tests/support/scratch.h"
#include "tests/support/timing.h"

enum {
    ROUNDS = 5,
    FIRST_FRAMES = 320, /* on which AFF3CT's rate is first tried */
};
static const double run_seconds = 0.15;

typedef struct {
    const char *recipe, *precoder, *decoder;
    double ebn0;
    double target; /* times AFF3CT's rate */
} benchmark;

static const benchmark benchmarks[] = {
    {"nr:128,64", "none", "scl-8", 3, 4},
    {"nr:128,64", "none", "scl-32", 3, 4},
    {"nr:512,256", "none", "scl-32", 2, 4},
    {"nr:1024,512", "none", "scl-8", 2, 4},
    {"nr:1024,512", "none", "scl-32", 2, 4},
    {"nr:1024,512", "none", "sc", 2, 4},
    {"nr:1024,512", "crc:crc11", "adaptive-32", 2, 5},
};

typedef struct {
    const char *label;
    const char *precoder; /* one that AFF3CT lacks, for rows that have none; or NULL */
    floe_kernel kernel;
    double target; /* as a share of the row's; 0 for none */
} contender;

static const contender contenders[] = {
    {"plain", NULL, FLOE_KERNEL_PLAIN, 0},      {"portable", NULL, FLOE_KERNEL_PORTABLE, 0},
    {"avx2", NULL, FLOE_KERNEL_AVX2, 0},        {"best", NULL, FLOE_KERNEL_BEST, 1},
    {"best, pi", "pi", FLOE_KERNEL_BEST, 0.75}, {"best, pac", "pac", FLOE_KERNEL_BEST, 0.75},
};

enum {
    PLAIN = 0,
    BEST = 3
};

typedef struct {
    double rates[ROUNDS]; /* frames a second */
    floe_tally tally;
} record;

static double run_floe(const benchmark *row, const contender *who, floe_tally *tally)
{
    floe_design *design =
        design_by_recipe(row->recipe, who->precoder ? who->precoder : row->precoder);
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

static const int precisions[] = {8, 16, 32};

/* AFF3CT at one precision. */
typedef struct {
    const char *program;
    int bits;
    char *arguments;     /* those that every run has */
    const char *decoder; /* those that pick its fastest decoder */
    int dimension;
    double rate; /* as seen when that was picked */
    record record;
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

/* AFF3CT's variants of a decoder. */
static const char *const *variants_of(floe_decoder_kind kind)
{
    static const char *const single[] = {"-D SC --dec-simd INTER", "-D SC --dec-simd INTRA", NULL};
    static const char *const list[] = {"-D SCL --dec-simd INTRA", "-D SCL_MEM --dec-simd INTRA",
                                       "-D SCL", "-D SCL_MEM", NULL};
    static const char *const adaptive[] = {"-D ASCL --dec-simd INTRA",
                                           "-D ASCL_MEM --dec-simd INTRA",
                                           "-D ASCL",
                                           "-D ASCL_MEM",
                                           "-D ASCL --dec-simd INTRA --dec-partial-adaptive",
                                           NULL};
    return kind == FLOE_DECODER_SC ? single : kind == FLOE_DECODER_ADAPTIVE ? adaptive : list;
}

/*
 * A busy machine only slows a run, so each variant has two tries. One that the instruction set does
 * not support has a rate of 0.
 */
static void pick_fastest(aff3ct *rival, const char *const *decoders)
{
    floe_tally unused = {0};
    double frames = FIRST_FRAMES;
    for (int d = 0; decoders[d]; d++)
        frames = fmax(frames, run_seconds * run_aff3ct(rival, decoders[d], FIRST_FRAMES, &unused));
    for (int run = 0; decoders[run / 2]; run++) {
        const double rate = run_aff3ct(rival, decoders[run / 2], frames, &unused);
        if (rate > rival->rate) {
            rival->rate = rate;
            rival->decoder = decoders[run / 2];
        }
    }
}

/* Its K includes the CRC, though its Eb/N0 and its throughput count only the message. */
static aff3ct prepare_aff3ct(const char *program, const benchmark *row, int bits)
{
    floe_design *design = design_by_recipe(row->recipe, row->precoder);
    const floe_decoder_spec spec = decoder_named(row->decoder, FLOE_KERNEL_BEST);
    write_set(design, "set.pc");
    aff3ct rival = {
        .program = program,
        .bits = bits,
        .arguments = floe_sprintf(
            "-C POLAR -N %d -K %d -m %g -M %g -t 1 -e 1000000000 --ter-freq 0 --dec-implem FAST "
            "-L %d --enc-fb-gen-method FILE --enc-fb-awgn-path '%s' --src-implem FAST "
            "--chn-implem FAST --mdm-implem FAST --sim-prec %d%s%s",
            design->length, design->size, row->ebn0, row->ebn0, spec.list, scratch("set.pc").text,
            bits, bits < 32 ? " --qnt-implem FAST" : "",
            design->precoder.kind == FLOE_PRECODER_CRC ? " --crc-type 11-5G" : ""),
        .dimension = floe_design_dimension(design),
    };
    floe_design_destroy(design);
    pick_fastest(&rival, variants_of(spec.kind));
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
                         const aff3ct *rival)
{
    record sorted = *mine;
    printf("  %-10s %9.0f frames/s   FER %.2e (%6.0f errors) %7.1f x plain", label,
           bench_quantile(sorted.rates, ROUNDS, 0.5), tally_fer(mine->tally),
           (double)mine->tally.frame_errors, median_ratio(mine, plain));
    if (rival)
        printf(" %6.1f x AFF3CT", median_ratio(mine, &rival->record));
}

/* Coarse LLRs cost a little. A decoder that is shown to fail twice as often is another decoder. */
static bool is_sound(const aff3ct *rival, const record *floe)
{
    return floe_tally_fer(&rival->record.tally).low <= 2 * floe_tally_fer(&floe->tally).high;
}

/* The fastest, whether or not it is sound, so that no ratio flatters Floe. */
static const aff3ct *fastest_of(const aff3ct *rivals, int count)
{
    const aff3ct *fastest = NULL;
    for (int r = 0; r < count; r++)
        if (!fastest || median_ratio(&rivals[r].record, &fastest->record) > 1)
            fastest = &rivals[r];
    return fastest;
}

static void print_row(const benchmark *row, const record *records, const aff3ct *rivals, int count)
{
    const aff3ct *fastest = fastest_of(rivals, count);
    char label[100];
    printf("%s, precoder %s, %s, %g dB\n", row->recipe, row->precoder, row->decoder, row->ebn0);
    for (int c = 0; c < FLOE_COUNT(contenders); c++) {
        if (!records[c].tally.frames)
            continue;
        print_record(contenders[c].label, &records[c], &records[PLAIN], fastest);
        printf("\n");
    }
    for (const aff3ct *rival = rivals; rival < rivals + count; rival++) {
        snprintf(label, sizeof label, "AFF3CT %d", rival->bits);
        print_record(label, &rival->record, &records[PLAIN], fastest);
        printf("   %s%s\n", rival->decoder,
               is_sound(rival, &records[BEST]) ? "" : "; its FER is over twice Floe's");
    }
    for (int c = 0; fastest && c < FLOE_COUNT(contenders); c++) {
        snprintf(label, sizeof label, "  %s, over AFF3CT at %d bits", contenders[c].label,
                 fastest->bits);
        if (contenders[c].target > 0 && records[c].tally.frames)
            bench_at_least(label, median_ratio(&records[c], &fastest->record),
                           contenders[c].target * row->target, "x");
    }
}

static bool takes_part(const contender *who, const benchmark *row)
{
    return floe_kernel_available(who->kernel) &&
           (!who->precoder || strcmp(row->precoder, "none") == 0);
}

static void measure(const benchmark *row, const char *program)
{
    record records[FLOE_COUNT(contenders)] = {0};
    aff3ct rivals[FLOE_COUNT(precisions)];
    const int count = program ? FLOE_COUNT(precisions) : 0;
    for (int r = 0; r < count; r++)
        rivals[r] = prepare_aff3ct(program, row, precisions[r]);
    for (int round = 0; round < ROUNDS; round++) {
        for (int c = 0; c < FLOE_COUNT(contenders); c++)
            if (takes_part(&contenders[c], row))
                records[c].rates[round] = run_floe(row, &contenders[c], &records[c].tally);
        for (aff3ct *rival = rivals; rival < rivals + count; rival++)
            rival->record.rates[round] = run_aff3ct(
                rival, rival->decoder, 2 * run_seconds * rival->rate, &rival->record.tally);
    }
    print_row(row, records, rivals, count);
    for (int r = 0; r < count; r++)
        free(rivals[r].arguments);
}

/* A first argument picks the rows that have that decoder, and a second those with that recipe. */
int main(int count, char **arguments)
{
    const char *given = getenv("AFF3CT");
    char *program = given && *given ? realpath(given, NULL) : NULL;
    bench_heading("The simulation chain, on one thread");
    printf("The best kernel here is %s.%s\n",
           floe_kernel_names[floe_kernel_resolve(FLOE_KERNEL_BEST)],
           program ? "" : " AFF3CT is not run: AFF3CT=PATH does not name a file.");
    for (int b = 0; b < FLOE_COUNT(benchmarks); b++)
        if ((count < 2 || strcmp(arguments[1], benchmarks[b].decoder) == 0) &&
            (count < 3 || strcmp(arguments[2], benchmarks[b].recipe) == 0))
            measure(&benchmarks[b], program);
    free(program);
    return 0;
}
