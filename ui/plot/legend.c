#include "ui/plot/legend.h"

#include "base/memory.h"

enum {
    GAP = 2,
    AXIS_ROWS = 2,
    LEAST_DATA_ROWS = 4,
    LEAST_LABEL = 8,
};

typedef struct {
    legend_entry *entries;
    int count, width, height;
    int longest; /* labels are cut to this */
} legend;

static int width_of(const legend *self, const legend_entry *entry)
{
    return LEGEND_SAMPLE_WIDTH + FLOE_MIN(entry->width, self->longest);
}

/* Like words in lines, from row `top` on. Returns the rows. */
static int flow_below(const legend *self, int top)
{
    int rows = 0, column = 0;
    for (legend_entry *entry = self->entries; entry < self->entries + self->count; entry++) {
        if (entry->width == 0)
            continue;
        if (rows == 0 || column + width_of(self, entry) > self->width) {
            column = 1;
            rows++;
        }
        entry->column = column;
        entry->row = top + rows - 1;
        column += width_of(self, entry) + GAP;
    }
    return rows;
}

/* In as few stacks as the height allows, from column `left` on. Returns the columns. */
static int stack_beside(const legend *self, int left)
{
    int placed = 0, start = 0, end = 0;
    for (legend_entry *entry = self->entries; entry < self->entries + self->count; entry++) {
        if (entry->width == 0)
            continue;
        entry->row = placed++ % self->height;
        if (entry->row == 0)
            start = end + 1;
        entry->column = left + start;
        end = FLOE_MAX(end, start + width_of(self, entry));
    }
    return end;
}

/* Below where it is small; otherwise wherever it leaves the data more cells. */
static legend_room choose_room(const legend *self)
{
    const int data_rows = self->height - AXIS_ROWS;
    const int most_rows = data_rows - LEAST_DATA_ROWS;
    const int rows = flow_below(self, 0), columns = stack_beside(self, 0);
    if (rows <= FLOE_MAX(1, (self->height - 4) / 4))
        return (legend_room){.rows = rows};
    if (columns <= self->width / 2 &&
        (rows > most_rows || columns * data_rows < rows * self->width))
        return (legend_room){.columns = columns};
    return (legend_room){.rows = FLOE_MIN(rows, most_rows), .incomplete = rows > most_rows};
}

legend_room legend_fit(legend_entry *entries, int count, int width, int height)
{
    legend self = {entries, count, width, height, width - LEGEND_SAMPLE_WIDTH - 1};
    legend_room room = {0};
    if (height <= AXIS_ROWS + LEAST_DATA_ROWS || self.longest <= 0) {
        self.longest = 0;
    } else {
        for (room = choose_room(&self); room.incomplete && self.longest > LEAST_LABEL;
             room = choose_room(&self))
            self.longest--;
        if (room.columns > 0)
            stack_beside(&self, width - room.columns);
        else
            flow_below(&self, height - room.rows);
    }
    for (int e = 0; e < count; e++)
        entries[e].width = FLOE_MIN(entries[e].width, self.longest);
    return room;
}
