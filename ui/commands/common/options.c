#include "ui/commands/common/options.h"

#include <string.h>

#include "sim/channel_list.h"
#include "sim/simulation.h"
#include "store/formats/import.h"

/* For FLOE_CHANNELS: a channel that is set by a probability gets an option of that name. */
#define NO_OPTION(name, title)
#define PROBABILITY_OPTION(name, title, probability)                                               \
    {#probability, "P", "use " title " with this " #probability " probability"},
#define PROBABILITIES_OPTION(name, title, probability)                                             \
    {#probability, "RANGE", "use " title " with these " #probability " probabilities"},

static const option snr_range_options[] = {
    {"ebn0", "RANGE", "the SNR points, as Eb/N0 in dB"},
    {"esn0", "RANGE", "the SNR points, as Es/N0 in dB"},
    {0},
};

static const option probability_range_options[] = {
    FLOE_CHANNELS(NO_OPTION, PROBABILITIES_OPTION){0}};

static const option settings_options[] = {
    {"precoder", "P",
     "what the frozen bits hold: none (zeros), pi or random:SEED (pseudo-random sums of earlier "
     "bits), or pac[:TAPS] (a convolution); crc:NAME and crc:0xPOLY add a CRC",
     .completes = WORD_PRECODER},
    {"ebn0", "DB", "the operating Eb/N0 (default: where SC decoding has a FER of about 0.01)"},
    {"esn0", "DB", "the operating SNR as Es/N0 instead"},
    {"list", "L", "the list size (default 32)"},
    {"entropy-ebn0", "DB",
     "the Eb/N0 at which the D metrics are computed (default: 0.313 dB above the capacity limit)"},
    {"lambda", "I", "the index below which D_apx ignores frozen bits"},
    {"exact-q", NULL, "compute D_tight and D_apx by an exact search, not the faster greedy one"},
    {"alpha", "A", "alpha in Piao's formula for the path loss, from 0 to 1 (default 0)"},
    {0},
};

static const option encoder_options[] = {
    {"systematic", NULL, "encode systematically, so that the message appears in the codeword"},
    {0},
};

static const option decoder_options[] = {
    {"decoder", "D", "the decoder (default scl, or ca-scl with a CRC)", floe_decoder_names},
    {"iterations", "I", "the iteration limit of bp (default 200)"},
    {"llr-bits", "B", "quantise the channel LLRs to B bits"},
    {"llr-step", "S", "the quantiser's step (default: chosen for the SNR)"},
    {"kernel", "NAME",
     "the instruction set (default best); plain is the slow floating-point decoder",
     floe_kernel_names},
    {0},
};

static const option simulation_options[] = {
    {"channel", "C", "the channel (default awgn)", floe_channel_names},
    FLOE_CHANNELS(NO_OPTION, PROBABILITY_OPTION) /* each brings its comma */
    {"seed", "S", "the random seed (default 1)"},
    {"threads", "T", "the number of worker threads in each process (default: all cores)"},
    {0},
};

static const option precision_options[] = {
    {"precision", "P",
     "stop when the 95 % confidence interval is within this fraction of the FER (default 0.2)"},
    {"seconds", "S", "the time limit for each estimate (default 60)"},
    {0},
};

static const option reading_options[] = {
    {"N", "N", "the code length, if the file does not give it"},
    {"K", "K", "how many message bits to take from a sequence or from scores"},
    {"as", "KIND", "what the numbers in the file are", read_as_names},
    {"base", "B", "whether indices start at 0 or 1", read_base_names},
    {"best", "END", "whether the most reliable bit channel comes first or last", read_best_names},
    {"packing", "END", "whether a packed word has its first bit channel in the msb or the lsb",
     read_packing_names},
    {"bit-reversed", NULL, "the indices are in bit-reversed order"},
    {"natural-order", NULL, "the indices are in natural order, even if they look bit-reversed"},
    {"row", "R", "which of the file's designs to take, counting from 1"},
    {"field", "NAME", "the key, variable or column that holds the design"},
    {"sheet", "NAME", "the sheet of the workbook that holds the design"},
    {0},
};

static const option table_options[] = {
    {"json", NULL, "print the result as JSON"},
    {"csv", NULL, "print the result as CSV"},
    {0},
};

static const option plot_options[] = {
    {"plot", "FILE", "write the plot as .svg, .tex, .csv or .json; with - as FILE, draw it as text",
     .completes = WORD_FILE},
    {0},
};

static const option output_options[] = {
    {"output", "FILE", "write the result to FILE (-o for short)", .completes = WORD_FILE},
    {"force", NULL, "overwrite a file that exists"},
    {0},
};

static const option general_options[] = {
    {"db", "PATH", "the catalogue to use (default: $FLOE_DB, or else one under $XDG_DATA_HOME)",
     .completes = WORD_FILE},
    {"help", NULL, "describe the command"},
    {0},
};

const option_group shared_groups[] = {
    {"SNR range", "A RANGE is one value, FROM:STEP:TO or a comma-separated list.", TAKES_SNR_RANGE,
     snr_range_options},
    {"probability range", "These take the place of an SNR range.", TAKES_SNR_RANGE | TAKES_CHANNEL,
     probability_range_options},
    {"settings", "These override the settings that are stored with a design.", TAKES_SETTINGS,
     settings_options},
    {"encoder", NULL, TAKES_ENCODER, encoder_options},
    {"decoder", NULL, TAKES_DECODER, decoder_options},
    {"simulation", NULL, TAKES_CHANNEL, simulation_options},
    {"precision", NULL, TAKES_PRECISION, precision_options},
    {"input file", "When a DESIGN is a file, these settle what Floe cannot tell from its content.",
     TAKES_READING, reading_options},
    {"table", NULL, TAKES_TABLE, table_options},
    {"plot", NULL, TAKES_PLOT, plot_options},
    {"output", NULL, TAKES_OUTPUT, output_options},
    {"general", "Every command takes these.", 0, general_options},
    {0},
};

static void add_options(option_list *list, const option *options, const option_group *group)
{
    for (const option *each = options; each && each->name && list->count < MOST_OPTIONS; each++) {
        if (options_find(list, each->name))
            continue;
        list->items[list->count] = each;
        list->groups[list->count++] = group;
    }
}

static void add_groups(option_list *list, option_groups taken)
{
    for (const option_group *group = shared_groups; group->name; group++)
        if ((group->needs & taken) == group->needs)
            add_options(list, group->options, group);
}

option_list options_of(const command *about)
{
    option_list list = {0};
    add_options(&list, about->options, NULL);
    add_groups(&list, about->takes);
    return list;
}

option_list options_shared(option_groups groups)
{
    return options_of(&(command){.takes = groups});
}

option_list options_in(option_groups groups)
{
    option_list list = options_shared(groups);
    while (list.count > 0 && !list.groups[list.count - 1]->needs)
        list.count--;
    return list;
}

const option *options_find(const option_list *list, const char *name)
{
    const char *full = strcmp(name, "o") == 0 ? "output" : strcmp(name, "h") == 0 ? "help" : name;
    for (int i = 0; i < list->count; i++)
        if (strcmp(list->items[i]->name, full) == 0)
            return list->items[i];
    return NULL;
}

const char *option_dashes(const option *about)
{
    return about->name[1] ? "--" : "-";
}
