/* The editor's chart: what each channel looks like, and the legend. */
#include <math.h>
#include <stdio.h>

#include "base/bits.h"
#include "base/memory.h"
#include "code/matching.h"
#include "ui/tui/background/live_fer.h"
#include "ui/tui/background/live_figures.h"
#include "ui/tui/views/edit/editor.h"
#include "ui/tui/views/edit/fer_text.h"

enum {
    MOST_DECADES = 9
};

/* What the colourings go by. A pointer is NULL while that is not known. */
typedef struct {
    const double *means;
    const double *lost_at;
    double most_lost;
} colour_facts;

typedef struct {
    const char *glyphs;
    style look;
    const char *meaning;
} legend_item;

static grid_accent label(int digit, int heat)
{
    return (grid_accent){L"0123456789abcdefg"[digit], TONE_HEAT + heat, .is_label = true};
}

/* The whole decades of the error probability Q(sqrt(mean / 2)). */
static grid_accent reliability_accent(double mean)
{
    static const int heat[MOST_DECADES + 1] = {0, 1, 2, 3, 3, 4, 4, 4, 4, 5};
    double decades = mean > 100 ? MOST_DECADES : -log10(erfc(sqrt(mean) / 2) / 2);
    int digit = FLOE_CLAMP((int)decades, 0, MOST_DECADES);
    return label(digit, heat[digit]);
}

/* From 9 for the channel at which the sent path is lost most, in proportion; 0 is left plain. */
static grid_accent loss_accent(double share_of_most)
{
    int digit = (int)lround(9 * share_of_most);
    if (digit == 0)
        return (grid_accent){.look = TONE_FAINT};
    grid_accent accent = label(digit, digit > 5 ? 0 : digit > 2 ? 1 : 2);
    accent.look |= STYLE_BOLD;
    accent.urgency = 1 + digit;
    return accent;
}

static grid_accent colour_accent(const editor *self, int channel, const colour_facts *facts)
{
    const document *edited = editor_document(self);
    const floe_design *design = edited->now->design;
    colouring colour = self->view.bench->preferences.colour;
    if (colour == COLOUR_BY_LOSS && facts->most_lost > 0)
        return loss_accent(facts->lost_at[channel] / facts->most_lost);
    if (colour == COLOUR_BY_RELIABILITY && facts->means)
        return reliability_accent(facts->means[channel]);
    if (colour == COLOUR_BY_WEIGHT) {
        int weight = floe_index_weight(channel);
        return label(weight, FLOE_CLAMP(weight - design->levels / 2 + 2, 0, HEAT_STEPS - 1));
    }
    if (colour == COLOUR_BY_CHANGE && design->set[channel] != edited->saved->design->set[channel])
        return grid_change_accent(design->set[channel]);
    return (grid_accent){0};
}

static grid_accent channel_accent(const editor *self, int channel, const colour_facts *facts)
{
    const document *edited = editor_document(self);
    const bool *set = edited->now->design->set;
    if (floe_design_is_barred(edited->now->design, channel))
        return (grid_accent){L'⊘', TONE_FAINT};
    if (edited->pins[channel] != FLOE_PIN_FREE)
        return (grid_accent){set[channel] ? L'◉' : L'▣', TONE_SERIES + 3, .urgency = 1};
    if (self->mark == NO_CHANNEL)
        return colour_accent(self, channel, facts);
    if (set[channel] == set[self->mark])
        return (grid_accent){.look = TONE_FAINT};
    return partners_accent(&self->partners, channel);
}

static colour_facts gather_facts(const editor *self)
{
    const workbench *bench = self->view.bench;
    floe_evaluator *evaluator = live_figures_evaluator(bench->live_figures);
    const fer_entry *rate = live_fer_of(bench->live_fer, ROLE_NOW);
    colour_facts facts = {.means = evaluator ? floe_evaluator_means(evaluator) : NULL,
                          .lost_at = rate && fer_is_decoded(rate) ? rate->result.lost_at : NULL};
    for (int i = 0; facts.lost_at && i < rate->design->length; i++)
        facts.most_lost = fmax(facts.most_lost, facts.lost_at[i]);
    return facts;
}

static void fill_accents(editor *self, const colour_facts *facts, bool coloured)
{
    for (int i = 0; i < editor_document(self)->now->design->length; i++) {
        self->accents[i] = channel_accent(self, i, facts);
        if (editor_is_selected(self, i))
            self->accents[i].look = TONE_SELECTED | (coloured ? 0 : STYLE_UNDERLINE);
    }
}

/* Those that fit. */
static void draw_items(area line, const legend_item *items)
{
    int x = 0;
    for (; items->glyphs; items++) {
        if (x + text_width(line.theme, items->glyphs) + 1 + text_width(line.theme, items->meaning) >
            line.width)
            break;
        x = draw_text(line, x, 0, items->look, items->glyphs);
        x = draw_text(line, x + 1, 0, TONE_FAINT, items->meaning) + (line.width < 60 ? 1 : 3);
    }
}

static void draw_legend(const editor *self, const colour_facts *facts, area line)
{
    const char *pinned = "pinned";
    const legend_item by_state[] = {{"■", TONE_FROZEN, "frozen"},
                                    {"·", TONE_INFO, "information"},
                                    {"▣◉", TONE_SERIES + 3, pinned},
                                    {0}};
    const legend_item by_change[] = {
        by_state[0], by_state[1], {"◆○", TONE_WARNING | STYLE_BOLD, "changed"}, by_state[2], {0}};
    const legend_item frozen_label = {"3", (TONE_HEAT + 3) | STYLE_REVERSE, "frozen"};
    const legend_item by_reliability[] = {
        {"3", TONE_HEAT + 3, "error rate below 1e-3"}, frozen_label, by_state[2], {0}};
    const legend_item by_weight[] = {
        {"3", TONE_HEAT + 3, "row weight 2^3"}, frozen_label, by_state[2], {0}};
    const legend_item by_loss[] = {{"9", TONE_HEAT | STYLE_BOLD, "sent path lost most"},
                                   {"1", (TONE_HEAT + 2) | STYLE_BOLD, "a ninth as often"},
                                   by_state[0],
                                   {0}};
    const legend_item by_no_loss[] = {{"?", TONE_FAINT, "no lost path seen"}, by_state[0], {0}};
    const legend_item by_effect[] = {{"★", TONE_GOOD | STYLE_BOLD, "best"},
                                     {"+", TONE_GOOD | STYLE_BOLD, "better"},
                                     {"=", TONE_ACCENT, "same"},
                                     {line.width < 44 ? "-×" : "-", TONE_WARNING, "worse"},
                                     {"×", TONE_BAD, "much worse"},
                                     {"?", TONE_FAINT, "not known"},
                                     {0}};
    const legend_item *const legends[] = {[COLOUR_BY_CHANGE] = by_change,
                                          [COLOUR_BY_LOSS] =
                                              facts->most_lost > 0 ? by_loss : by_no_loss,
                                          [COLOUR_BY_RELIABILITY] = by_reliability,
                                          [COLOUR_BY_WEIGHT] = by_weight,
                                          [COLOUR_BY_STATE] = by_state};
    if (editor_document(self)->now->design->matching.barred.count) {
        draw_items(line, (legend_item[]){{"⊘", TONE_FAINT, "barred"}, {0}});
        area_take_left(&line, line.width < 60 ? 9 : 11);
    }
    draw_items(line, self->mark != NO_CHANNEL ? by_effect
                                              : legends[self->view.bench->preferences.colour]);
}

static void draw_extent(const grid *chart, area box)
{
    char text[64] = "";
    int used = 0;
    if (chart->per_cell > 1)
        used = snprintf(text, sizeof text, "%d per cell%s", chart->per_cell,
                        chart->zoomed ? "" : "; + zooms");
    if (chart->shown_columns < chart->columns)
        snprintf(text + used, sizeof text - (size_t)used, "%s%s%d-%d of %d%s", used ? ", " : "",
                 chart->first_column > 0 ? "‹ " : "", chart->first_column + 1,
                 chart->first_column + chart->shown_columns, chart->columns,
                 chart->first_column + chart->shown_columns < chart->columns ? " ›" : "");
    if (*text)
        draw_box_note(box, true, TONE_FAINT, text);
}

static area draw_frame(const editor *self, area box)
{
    static const char *const orders[] = {[CHART_BY_BHATTACHARYYA] = "Bhattacharyya value",
                                         [CHART_BY_INDEX] = "index",
                                         [CHART_BY_RELIABILITY] = "GA reliability",
                                         [CHART_BY_WEIGHT] = "row weight"};
    char title[80];
    if (self->mark == NO_CHANNEL)
        snprintf(title, sizeof title, "%schannels by %s", box.width >= 40 ? "bit " : "",
                 orders[self->order]);
    else
        snprintf(title, sizeof title, "%s %s a swap with %d%s",
                 goal_about(self->partners.aim)->label,
                 self->partners.aim.is_figure ? "after" : "forecast for", self->mark,
                 self->partners.complete ? "" : " …");
    area inside = draw_box(box, self->focus == PANE_CHART, title);
    if (box.width >= 64 && self->order != CHART_BY_INDEX)
        draw_box_note(box, false, TONE_FAINT, "worst ↓ → best");
    return inside;
}

void chart_pane_draw(editor *self, area box)
{
    const floe_design *design = editor_document(self)->now->design;
    area inside = draw_frame(self, box);
    const colour_facts facts = gather_facts(self);
    draw_legend(self, &facts, area_take_bottom(&inside, 1));
    int from = self->mark, to = self->cursor;
    bool suggested = self->focus == PANE_SUGGESTIONS && editor_considered_swap(self, &from, &to);
    if (!suggested) {
        from = self->mark;
        to = self->cursor;
    }
    fill_accents(self, &facts, box.theme->coloured);
    grid_content content = {design->length, self->channels, design->set, .accents = self->accents};
    grid_lay_out(&self->grid, inside, design->length, self->places[to]);
    grid_draw(&self->grid, &content);
    if (from != NO_CHANNEL)
        grid_draw_cursor(&self->grid, &content, self->places[from], TONE_WARNING | STYLE_BOLD,
                         "<>");
    if (from != to)
        grid_draw_cursor(&self->grid, &content, self->places[to], TONE_SELECTED | STYLE_BOLD, "[]");
    draw_extent(&self->grid, box);
}
