#include <string.h>

#include "base/memory.h"
#include "ui/commands/common/present.h"
#include "ui/commands/common/resolve.h"
#include "ui/plot/files.h"

static const char *const captions[CHART_ORDER_COUNT] = {
    [CHART_BY_BHATTACHARYYA] = "falling Bhattacharyya value",
    [CHART_BY_INDEX] = "index",
    [CHART_BY_RELIABILITY] = "rising GA reliability",
    [CHART_BY_WEIGHT] = "row weight, then GA reliability",
};

static void print_charts(const call *self, const chart_stack *stack)
{
    static const char *const glyphs[2][TILE_KINDS] = {{".", "#", "+", "-"}, {"·", "█", "+", "▒"}};
    const char *const *glyph = glyphs[present_in_unicode()];
    const int length = stack->records[0]->design->length;
    const int rows = FLOE_MAX(chart_rows(length), length / (self->host->columns > 128 ? 128 : 64));
    for (int c = 0; c < stack->count; c++) {
        char *caption = chart_caption(stack->records[c]);
        call_print(self, "%s", caption);
        free(caption);
        for (int row = 0; row < rows; row++) {
            for (int place = row; place < length; place += rows)
                fputs(glyph[chart_tile_at(stack, c, place)], self->out);
            fputc('\n', self->out);
        }
        fputc('\n', self->out);
    }
    call_print(self, "%s", stack->order);
    for (chart_tile kind = 0; kind < chart_tile_kinds(stack); kind++)
        fprintf(self->out, "%s%s %s", kind ? "   " : "", glyph[kind], tile_looks[kind].label);
    fputc('\n', self->out);
}

static void present_places(const call *self, const chart_stack *stack)
{
    table *rows = table_create();
    table_column(rows, "design", NULL);
    table_column(rows, "place", NULL);
    table_column(rows, "index", NULL);
    table_column(rows, "info", NULL);
    for (int c = 0; c < stack->count; c++) {
        const record *shown = stack->records[c];
        for (int place = 0; place < shown->design->length; place++) {
            table_text(rows, record_label(shown));
            table_integer(rows, place);
            table_integer(rows, stack->channels[place]);
            table_integer(rows, shown->design->set[stack->channels[place]]);
        }
    }
    present_table_under(self, rows, NULL, "points");
}

static bool show_charts(const call *self, const record_list *list, floe_error *error)
{
    const record *first = list->records[0];
    const int length = first->design->length;
    for (int i = 1; i < list->count; i++)
        if (list->records[i]->design->length != length)
            return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                             "the designs have N = %d and N = %d; chart designs of one length",
                             length, list->records[i]->design->length);
    const chart_order order = (chart_order)call_choice(self, "order", CHART_BY_BHATTACHARYYA);
    int *channels = FLOE_NEW(int, length);
    chart_arrange_design(order, first->design, first->settings.ebn0, channels);
    char caption[120];
    snprintf(caption, sizeof caption,
             order == CHART_BY_INDEX ? "Column by column, by %s"
                                     : "Column by column, by %s at %g dB",
             captions[order], first->settings.ebn0);
    const chart_stack stack = {list->records, list->count, channels, caption};
    const char *path = call_option(self, "plot");
    const bool saves = path && strcmp(path, "-") != 0;
    const bool ok = !saves || chart_save(&stack, path, call_flag(self, "force"), error);
    if (ok && saves)
        call_remark(self, "wrote %s", path);
    if (ok && present_form(self) != FORM_TEXT)
        present_places(self, &stack);
    else if (ok && (!saves || call_flag(self, "output")))
        print_charts(self, &stack);
    free(channels);
    return ok;
}

static bool run_chart(call *self, floe_error *error)
{
    record_list list;
    const bool ok = resolve_designs(self, true, &list, error) && show_charts(self, &list, error);
    record_list_free(&list);
    return ok;
}

static const option chart_options[] = {
    {"order", "O", "how to order the bit channels (default bhattacharyya)", chart_order_names},
    {"plot", "FILE", "write the charts as .svg or .tex", .completes = WORD_FILE},
    {0},
};

const command chart_command = {
    .name = "chart",
    .operands = "DESIGN...",
    .summary = "draw which bit channels are frozen",
    .details = "The bit channels fill the chart column by column, from the least reliable to the "
               "most. With several designs, each chart marks where it differs from the first. JSON "
               "and CSV give the bit channel at each place.",
    .example = "chart ga:2048,1024 rm-polar:2048,1024 --plot charts.svg",
    .topic = TOPIC_DESIGN,
    .most = ANY_NUMBER,
    .completes = WORD_DESIGN,
    .options = chart_options,
    .takes = TAKES_DESIGN | TAKES_TABLE | TAKES_PLOT,
    .run = run_chart,
};
