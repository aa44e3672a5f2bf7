/* The editor's pane on the bit channel under the cursor, or on the two of a suggested swap. */
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "code/matching.h"
#include "code/roles.h"
#include "ui/tui/background/live_fer.h"
#include "ui/tui/background/live_figures.h"
#include "ui/tui/views/edit/editor.h"
#include "ui/tui/views/edit/fer_text.h"
#include "ui/tui/widgets/figure_text.h"

enum {
    FACT_ROWS = 5,
    LEAST_PARTNER_ROWS = 3,
    VALUE_WIDTH = 10,
};

static int draw_state(const editor *self, area line)
{
    const document *edited = editor_document(self);
    const floe_design *design = edited->now->design;
    int i = self->cursor;
    static const char *const role_names[] = {[FLOE_ROLE_FROZEN] = "frozen",
                                             [FLOE_ROLE_MESSAGE] = "information",
                                             [FLOE_ROLE_CRC] = "CRC",
                                             [FLOE_ROLE_PADDING] = "padding",
                                             [FLOE_ROLE_PARITY] = "parity check"};
    floe_role *roles = floe_design_roles(design);
    const char *state = floe_design_is_barred(design, i) ? "barred" : role_names[roles[i]];
    free(roles);
    int x = draw_text(line, 0, 0, (design->set[i] ? TONE_INFO : TONE_FROZEN) | STYLE_BOLD, state);
    if (edited->pins[i] != FLOE_PIN_FREE)
        return draw_text(line, x, 0, TONE_SERIES + 3, ", pinned");
    if (design->set[i] != edited->saved->design->set[i])
        return draw_text(line, x, 0, TONE_WARNING, ", changed");
    return x;
}

static int draw_fact(area line, int x, int y, const char *name, const char *value)
{
    return draw_text(line, draw_text(line, x, y, TONE_FAINT, name) + 1, y, TONE_PLAIN, value) + 2;
}

static number_text probability(long double number)
{
    return number_for_people(number, FLOE_UNIT_PROBABILITY, 2);
}

static number_text bits(double number)
{
    return number_for_people(number, FLOE_UNIT_BITS, 3);
}

typedef struct {
    const char *label, *long_label;
    double value;
} profile_point;

/* D_apx, or D_low for a design that has none. */
static profile_point profile_at(floe_evaluator *evaluator, const floe_design *design, int i)
{
    if (floe_figure_obstacle(FLOE_D_APX, design))
        return (profile_point){"D_low", "D_low here",
                               floe_evaluator_profile(evaluator, FLOE_D_LOW)[i]};
    return (profile_point){"D_apx", "D_apx here", floe_evaluator_profile(evaluator, FLOE_D_APX)[i]};
}

static void draw_briefly(const floe_channel_facts *facts, profile_point d, area inside)
{
    int x = draw_fact(inside, 0, 1, "p", probability(facts->error_probability).text);
    x = draw_fact(inside, x, 1, "H", bits(facts->entropy).text);
    draw_fact(inside, x, 1, d.label, bits(d.value).text);
}

static void draw_fully(const floe_channel_facts *facts, profile_point d, area inside)
{
    bool wide = inside.width >= 50;
    const struct {
        const char *name, *short_name;
        number_text value;
    } cells[] = {
        {"error prob.", "p", probability(facts->error_probability)},
        {"entropy", "H", bits(facts->entropy)},
        {"Bhattacharyya", "z", probability(facts->bhattacharyya)},
        {"entropy for D", "H for D", bits(facts->profile_entropy)},
        {"mean LLR", "mean LLR", bits(facts->mean)},
        {d.long_label, d.label, bits(d.value)},
    };
    for (int c = 0; c < FLOE_COUNT(cells); c++) {
        int half = inside.width / 2;
        area cell = area_part(inside, c % 2 * (half + 2), 1 + c / 2, half - 2 * (c % 2), 1);
        draw_text(cell, 0, 0, TONE_FAINT, wide ? cells[c].name : cells[c].short_name);
        draw_right(cell, cell.width, 0, TONE_PLAIN, cells[c].value.text);
    }
}

static void draw_partners(const editor *self, area inside)
{
    const partners *found = &self->partners;
    if (found->channel == NO_CHANNEL) {
        draw_wrapped(inside, TONE_FAINT, "Press x to mark it and see what each swap would do.");
        return;
    }
    const advice_goal aim = found->aim;
    draw_format(area_take_top(&inside, 1), 0, 0, TONE_FAINT, "best swaps of %d: %s%s",
                found->channel, goal_about(aim)->label,
                !aim.is_figure                             ? ", forecast"
                : floe_swap_effect_is_estimate(aim.figure) ? ", estimated"
                                                           : "");
    if (found->best_count == 0)
        draw_text(inside, 0, 0, TONE_FAINT, found->complete ? "none" : "pending");
    int half = inside.width / 2, across = half >= 24 ? 2 : 1;
    int rows = FLOE_MIN(inside.height, BEST_PARTNERS / 2);
    for (int rank = 0; rank < FLOE_MIN(found->best_count, rows * across); rank++) {
        const floe_swap_effect *effect = &found->effects[found->best[rank]];
        area cell = area_part(inside, rank / rows * (half + 2), rank % rows, inside.width, 1);
        int x = draw_format(cell, 0, 0, TONE_PLAIN, "with %-6d", found->best[rank]);
        /* Only decoding earns the FER a tick. */
        const number_text value = aim.is_figure
                                      ? figure_text(aim.figure, effect->value, VALUE_WIDTH)
                                      : fer_text_of_forecast((double)effect->value.number);
        draw_format(cell, x, 0, verdict_style(effect->verdict), "%*s %s", VALUE_WIDTH, value.text,
                    aim.is_figure ? verdict_mark(effect->verdict) : "");
    }
}

static area draw_frame(const editor *self, area box)
{
    char title[48];
    int used = snprintf(title, sizeof title, "bit channel %d = ", self->cursor);
    for (int bit = editor_document(self)->now->design->levels - 1; bit >= 0; bit--)
        title[used++] = (char)('0' + (self->cursor >> bit & 1));
    snprintf(title + used, 2, "b");
    /* The binary digits of a long code matter more than the first word. */
    return draw_box(box, false, used + 1 > box.width - 4 ? strchr(title, ' ') + 1 : title);
}

/* False if the sent path is not known to be lost there. */
static bool draw_losses(const editor *self, area box)
{
    const fer_entry *rate = live_fer_of(self->view.bench->live_fer, ROLE_NOW);
    const double *lost_at = rate && fer_is_decoded(rate) ? rate->result.lost_at : NULL;
    if (!lost_at || lost_at[self->cursor] < 0.005)
        return false;
    char note[48];
    snprintf(note, sizeof note, "%.0f %% of lost paths end here", 100 * lost_at[self->cursor]);
    draw_box_note(box, true, TONE_WARNING, note);
    return true;
}

/* One line, in the same columns for both bit channels of a swap. */
static void draw_swapped(const editor *self, int channel, area line)
{
    const floe_design *design = editor_document(self)->now->design;
    floe_evaluator *evaluator = live_figures_evaluator(self->view.bench->live_figures);
    char weight[32];
    snprintf(weight, sizeof weight, "%-4d", floe_design_row_weight(design, channel));
    int x = draw_format(line, 0, 0, (design->set[channel] ? TONE_INFO : TONE_FROZEN) | STYLE_BOLD,
                        "%-6d", channel);
    x = draw_fact(line, x, 0, "row weight", weight) - 1;
    if (!evaluator)
        return;
    const floe_channel_facts facts = floe_evaluator_channel(evaluator, channel);
    x = draw_fact(line, x, 0, "p", probability(facts.error_probability).text);
    if (line.width >= 50)
        draw_fact(line, x, 0, "H", bits(facts.entropy).text);
}

static void draw_swap(const editor *self, int freeze, int unfreeze, area box)
{
    char title[64];
    snprintf(title, sizeof title, "freeze %d, unfreeze %d", freeze, unfreeze);
    area inside = draw_box(box, false, title);
    draw_swapped(self, freeze, area_take_top(&inside, 1));
    draw_swapped(self, unfreeze, area_take_top(&inside, 1));
}

void channel_pane_draw(editor *self, area box)
{
    int freeze, unfreeze;
    if (self->focus == PANE_SUGGESTIONS && editor_considered_swap(self, &freeze, &unfreeze)) {
        self->lists_partners = false;
        draw_swap(self, freeze, unfreeze, box);
        return;
    }
    area inside = draw_frame(self, box);
    const floe_design *design = editor_document(self)->now->design;
    char weight[32];
    snprintf(weight, sizeof weight, "%d", floe_design_row_weight(design, self->cursor));
    int x = draw_state(self, inside) + 2;
    draw_fact(inside, x, 0, inside.width - x >= 16 ? "row weight" : "weight", weight);

    floe_evaluator *evaluator = live_figures_evaluator(self->view.bench->live_figures);
    if (floe_design_is_barred(design, self->cursor)) {
        draw_text(inside, 0, 1, TONE_FAINT, "Rate matching keeps it frozen.");
    } else if (evaluator) {
        floe_channel_facts facts = floe_evaluator_channel(evaluator, self->cursor);
        const profile_point d = profile_at(evaluator, design, self->cursor);
        (inside.height >= FACT_ROWS - 1 ? draw_fully : draw_briefly)(&facts, d, inside);
        if (!draw_losses(self, box) && facts.violates_order)
            draw_box_note(box, true, TONE_WARNING, "a better bit channel is frozen");
    } else {
        draw_text(inside, 0, 1, TONE_FAINT, "pending");
    }
    area_take_top(&inside, FACT_ROWS);
    bool has_room = inside.height >= LEAST_PARTNER_ROWS;
    if (has_room != self->lists_partners)
        terminal_wake(self->view.bench->terminal);
    self->lists_partners = has_room;
    if (has_room)
        draw_partners(self, inside);
}
