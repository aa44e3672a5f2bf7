#include "ui/commands/common/options.h"

#include <string.h>

#include "base/memory.h"
#include "store/formats/import.h"

enum {
    EVERY_COMMAND = 0,
    WRITES_OUTPUT = TAKES_TABLE | TAKES_OUTPUT,
    WRITES_FILES = WRITES_OUTPUT | TAKES_PLOT,
};

/* Of two with one name, the first that applies is taken. */
static const struct {
    unsigned groups;
    option option;
} shared[] = {
    {TAKES_SNR_RANGE, {"ebn0", "RANGE", "Eb/N0 in dB: a value, FROM:STEP:TO or a comma list"}},
    {TAKES_SNR_RANGE, {"esn0", "RANGE", "the same as Es/N0"}},
    {TAKES_SETTINGS,
     {"precoder", "P", "none, pi, random:SEED, pac[:TAPS], crc:NAME or crc:0xPOLY",
      .completes = WORD_PRECODER}},
    {TAKES_SETTINGS, {"ebn0", "DB", "operating Eb/N0 (default: where SC fails about once in 100)"}},
    {TAKES_SETTINGS, {"esn0", "DB", "the same as Es/N0"}},
    {TAKES_SETTINGS,
     {"entropy-ebn0", "DB", "Eb/N0 of the D profiles (default: the capacity limit + 0.313 dB)"}},
    {TAKES_SETTINGS, {"lambda", "I", "D_apx ignores frozen bits below this index"}},
    {TAKES_SETTINGS, {"list", "L", "list size (default 32)"}},
    {TAKES_SETTINGS, {"alpha", "A", "alpha of the path loss, from 0 to 1 (default 0)"}},
    {TAKES_SETTINGS, {"exact-q", NULL, "the best Q for D_tight and D_apx, not the greedy one"}},
    {TAKES_ENCODER, {"systematic", NULL, "put the message on positions of the codeword, not on u"}},
    {TAKES_READING, {"N", "N", "the length, where a file does not tell"}},
    {TAKES_READING, {"K", "K", "the message bits to take from a sequence or from scores"}},
    {TAKES_READING, {"as", "KIND", "what a file's numbers are", read_as_names}},
    {TAKES_READING, {"base", "B", "the number of a file's first channel", read_base_names}},
    {TAKES_READING, {"best", "END", "where a file has its most reliable channel", read_best_names}},
    {TAKES_READING,
     {"packing", "END", "the bit of a word that holds its first channel", read_packing_names}},
    {TAKES_READING, {"bit-reversed", NULL, "a file's indices are bit-reversed"}},
    {TAKES_READING, {"natural-order", NULL, "they are not, though they may look it"}},
    {TAKES_READING, {"row", "R", "which of a file's designs, from 1"}},
    {TAKES_READING, {"field", "NAME", "the key, variable or column that holds the design"}},
    {TAKES_READING, {"sheet", "NAME", "the sheet of a workbook that holds it"}},
    {TAKES_TABLE, {"json", NULL, "print JSON"}},
    {TAKES_TABLE, {"csv", NULL, "print CSV"}},
    {WRITES_OUTPUT,
     {"output", "FILE", "write the result there; -o for short", .completes = WORD_FILE}},
    {TAKES_PLOT,
     {"plot", "FILE", "write the plot as .svg, .tex, .csv or .json; - draws it as text",
      .completes = WORD_FILE}},
    {WRITES_FILES, {"force", NULL, "write over a file that is there"}},
    {EVERY_COMMAND,
     {"db", "PATH", "the catalogue (default: $FLOE_DB, else under $XDG_DATA_HOME)",
      .completes = WORD_FILE}},
    {EVERY_COMMAND, {"help", NULL, "describe the command"}},
};

static void add_shared(option_list *list, option_groups groups)
{
    for (int s = 0; s < FLOE_COUNT(shared); s++) {
        const bool applies = shared[s].groups == EVERY_COMMAND || (shared[s].groups & groups);
        if (applies && !options_find(list, shared[s].option.name) && list->count < MOST_OPTIONS)
            list->items[list->count++] = &shared[s].option;
    }
}

option_list options_of(const command *about)
{
    option_list list = {0};
    for (const option *own = about->options; own && own->name && list.count < MOST_OPTIONS; own++)
        list.items[list.count++] = own;
    list.own = list.count;
    add_shared(&list, about->takes);
    return list;
}

option_list options_shared(option_groups groups)
{
    option_list list = {0};
    add_shared(&list, groups);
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
