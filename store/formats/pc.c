/* AFF3CT's .pc: N, the channel, its noise (or *), then all the indices, most reliable first. */
#include "base/memory.h"
#include "store/formats/arrays/values.h"
#include "store/formats/format.h"
#include "store/formats/meaning/choice.h"

/* The channel's name, with or without the line of N before it. */
static const token *channel_in(const token_list *tokens)
{
    const token *channel = tokens->items + (tokens->items->kind == TOKEN_NUMBER);
    if (!token_is(channel, "awgn bec bsc rayleigh"))
        return NULL;
    return channel[1].kind == TOKEN_NUMBER || token_is(channel + 1, "*") ? channel : NULL;
}

static bool recognises(const read_input *input)
{
    return channel_in(&input->tokens) != NULL;
}

static bool read_pc(const read_input *input, floe_error *error)
{
    const token_list *tokens = &input->tokens;
    const token *channel = channel_in(tokens);
    const int rest = (int)(tokens->items + tokens->count - channel) - 1;
    const bool lacks_noise = is_power_of_two(rest) && token_is_count(channel + 1);
    file_arrays file = {
        .given = input->options,
        .result = input->result,
        .format = "the AFF3CT file",
        .stated = {.as = READ_AS_SEQUENCE, .base = READ_BASE_0, .best = READ_BEST_FIRST}};
    cell_run run = {.about.name = floe_strdup("")};
    for (const token *at = channel + 2 - lacks_noise; at->kind != TOKEN_END;)
        at = cells_take(&run, at, false, &file);
    const int count = run.count;
    cells_finish(&run, &file);

    bool ok = false;
    if (channel == tokens->items)
        result_warn(input->result, "its first line, which gives N, is missing; N = %d is the count",
                    count);
    if (channel > tokens->items && tokens->items->value != count &&
        !(count && file.count && file.items[0]->fault))
        floe_error_set(error, FLOE_ERROR_DATA,
                       "line %d says N = %g, but %d indices follow; is it cut short?",
                       tokens->items->line, tokens->items->value, count);
    else
        ok = choose_designs(&file, error);
    arrays_release(&file);
    return ok;
}

const format_reader pc_reader = {FROM_TOKENS, recognises, read_pc};

static void write_pc(FILE *out, const record *source)
{
    const int length = source->design->length;
    int *sequence = sequence_of(source->design);
    fprintf(out, "%d\nawgn\n*\n", length);
    for (int i = length - 1; i >= 0; i--)
        fprintf(out, "%d%c", sequence[i], i ? ' ' : '\n');
    free(sequence);
}

const file_format pc_format = {
    .name = "pc",
    .extension = "pc",
    .help = "a sequence for AFF3CT, with the information set first; it does not record K",
    .is_readable = true,
    .write = write_pc,
};
