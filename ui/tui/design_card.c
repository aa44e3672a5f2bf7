#include "ui/tui/design_card.h"

#include "base/memory.h"
#include "ui/output/rates.h"
#include "ui/tui/widgets/grid.h"

enum {
    NAME_WIDTH = 9
};

static void draw_chart(const record *saved, chart_order order, area room)
{
    const floe_design *design = saved->design;
    int *channels = FLOE_NEW(int, design->length);
    chart_arrange_design(order, design, saved->settings.ebn0, channels);
    grid_show(room, &(grid_content){design->length, channels, .set = design->set});
    free(channels);
}

/* Cuts a row off `rest`, names it, and returns the room for its value. */
static area named_row(area *rest, const char *name, int rows)
{
    area row = area_take_top(rest, rows);
    draw_text(area_take_left(&row, NAME_WIDTH), 0, 0, TONE_FAINT, name);
    return row;
}

void design_card_draw(const design_entry *entry, chart_order order, area box)
{
    const record *saved = entry->record;
    area rest = draw_box(box, false, saved->name);
    if (entry->revision_count > 1) {
        char *revisions = floe_sprintf("%d revisions", entry->revision_count);
        draw_box_note(box, true, TONE_FAINT, revisions);
        free(revisions);
    }
    draw_chart(saved, order, area_take_right(&rest, rest.width * 9 / 20));
    area_take_right(&rest, 1);
    draw_text(named_row(&rest, "origin", 1), 0, 0, TONE_PLAIN, saved->origin);
    draw_text(named_row(&rest, "precoder", 1), 0, 0, TONE_PLAIN,
              floe_precoder_label(saved->design->precoder).text);
    draw_format(named_row(&rest, "Eb/N0", 1), 0, 0, TONE_PLAIN, "%.2f dB, L %d, lambda %d",
                saved->settings.ebn0, saved->settings.list, saved->settings.lambda);
    if (result_point_has_rate(&entry->rate))
        draw_format(named_row(&rest, "FER", 1), 0, 0, TONE_PLAIN, "%s %s, %s",
                    rate_brief(&entry->rate).text, rate_margin(&entry->rate).text,
                    entry->rate.estimated ? "estimated" : "counted");
    if (saved->tag_count > 0) {
        area row = named_row(&rest, "tags", 1);
        for (int t = 0, x = 0; t < saved->tag_count; t++)
            x = draw_text(row, x, 0, TONE_ACCENT, saved->tags[t]) + 2;
    }
    if (*saved->note)
        draw_wrapped(named_row(&rest, "note", rest.height), TONE_PLAIN, saved->note);
}
