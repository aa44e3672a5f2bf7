/* The Catalogue view: the saved designs, to browse, sort, filter, open, rename and delete. */
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "code/matching.h"
#include "store/listing.h"
#include "ui/commands/common/words.h"
#include "ui/output/number.h"
#include "ui/output/rates.h"
#include "ui/tui/widgets/figure_text.h"
#include "ui/tui/widgets/grid.h"
#include "ui/tui/widgets/list.h"
#include "ui/tui/windows/question.h"
#include "ui/tui/workbench.h"

enum {
    NAME_WIDTH = 9,
    VALUE_WIDTH = 9,
    DAY_WIDTH = 10, /* of a date without its time */
    DATE_WIDTH = 16,
    DATE_COLUMN = 1,
    WIDE = 120,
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

/* A saved design at a glance: its settings, origin, tags, note and chart. */
static void draw_card(const design_entry *entry, chart_order order, area box)
{
    const record *saved = entry->record;
    char *title = floe_strdup(saved->name);
    if (saved->design->matching.kind != FLOE_MATCH_NONE)
        floe_append(&title, ", ", "N %d of %d", floe_design_frame_length(saved->design),
                    saved->design->length);
    area rest = draw_box(box, false, title);
    free(title);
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

static const char FILTER_HELP[] = "words, tag=paper, N=512, K>=256, L=8, fer<1e-3, d_min>=16";

typedef struct {
    view view;
    list list;
    listing_order orders[LIST_MOST_COLUMNS]; /* what each column holds */
    char *filter;
    catalogue_watch watch;
    listing *listing;
    design_entries page; /* the rows from `page_first` on */
    int page_first;
    floe_error error; /* why there is no listing */
} browser;

static void add_column(browser *self, list_column column, listing_key key, floe_figure_id figure)
{
    column.sortable = true;
    self->orders[self->list.column_count] = (listing_order){.key = key, .figure = figure};
    list_add_column(&self->list, column);
}

static void add_figure(browser *self, floe_figure_id id)
{
    const floe_figure *figure = floe_figure_about(id);
    int width = figure->unit == FLOE_UNIT_PROBABILITY ? VALUE_WIDTH : id == FLOE_D_MIN ? 5 : 7;
    add_column(self, (list_column){figure->label, width, .numeric = true}, LISTING_BY_FIGURE, id);
}

static void start(view *base)
{
    browser *self = (browser *)base;
    add_column(self, (list_column){"name", 14, .most = 40}, LISTING_BY_NAME, 0);
    self->list.sort_column = self->list.column_count;
    self->list.descending = true;
    add_column(self, (list_column){.title = "saved", .width = DAY_WIDTH}, LISTING_BY_DATE, 0);
    add_column(self, (list_column){"N", 5, .numeric = true}, LISTING_BY_LENGTH, 0);
    add_column(self, (list_column){"K", 5, .numeric = true}, LISTING_BY_DIMENSION, 0);
    add_column(self, (list_column){"Eb/N0", 5, .numeric = true}, LISTING_BY_EBN0, 0);
    add_column(self, (list_column){"L", 4, .numeric = true}, LISTING_BY_LIST, 0);
    add_column(self, (list_column){"precoder", 9, .most = 14}, LISTING_BY_PRECODER, 0);
    add_column(self, (list_column){"FER", 8, .numeric = true}, LISTING_BY_FER, 0);
    static const floe_figure_id leading[] = {FLOE_D_APX, FLOE_TSB, FLOE_D_MIN, FLOE_A_DMIN};
    for (int column = 0; column < FLOE_FIGURE_COUNT; column++)
        add_figure(self, figure_in_column(column, leading, FLOE_COUNT(leading)));
    self->filter = floe_strdup("");
}

static void close_listing(browser *self)
{
    design_entries_free(&self->page);
    self->page = (design_entries){0};
    if (self->listing)
        listing_close(self->listing);
    self->listing = NULL;
}

static void release(view *base)
{
    browser *self = (browser *)base;
    close_listing(self);
    free(self->filter);
}

static const design_entry *entry_in_row(const browser *self, int row)
{
    int index = row - self->page_first;
    return index >= 0 && index < self->page.count ? &self->page.entries[index] : NULL;
}

static const design_entry *chosen(const view *base)
{
    const browser *self = (const browser *)base;
    return entry_in_row(self, self->list.cursor);
}

static bool has_choice(const view *self)
{
    return chosen(self) != NULL;
}

/* The cursor stays on its design where that is still listed. */
static void list_again(browser *self, catalogue *store)
{
    char *name = floe_strdup(has_choice(&self->view) ? chosen(&self->view)->record->name : "");
    listing_order order = self->orders[self->list.sort_column];
    order.descending = self->list.descending;
    close_listing(self);
    self->listing = listing_open(store, self->filter, order, &self->error);
    self->list.count = self->listing ? listing_count(self->listing) : 0;
    int row =
        self->listing && *name && self->list.cursor > 0 ? listing_find(self->listing, name) : -1;
    self->list.cursor = row >= 0 ? row : self->list.cursor;
    free(name);
}

static bool poll(view *base)
{
    browser *self = (browser *)base;
    catalogue *store = bench_catalogue(base->bench, &self->error);
    if (!store || !catalogue_watch_poll(&self->watch, store))
        return false;
    list_again(self, store);
    return true;
}

static void fetch_page(browser *self)
{
    const list *rows = &self->list;
    int last = FLOE_MIN(rows->first + rows->rows, rows->count) - 1;
    if (entry_in_row(self, rows->first) && entry_in_row(self, last))
        return;
    design_entries_free(&self->page);
    self->page = (design_entries){0};
    self->page_first = rows->first;
    if (!listing_page(self->listing, rows->first, rows->rows, &self->page, &self->error))
        bench_fail(self->view.bench, &self->error);
}

static void fill(const view *base, int row, int column, list_cell *cell)
{
    const browser *self = (const browser *)base;
    const design_entry *entry = entry_in_row(self, row);
    if (!entry)
        return;
    const record *saved = entry->record;
    listing_order holds = self->orders[column];
    floe_value value = saved->figures.value[holds.figure];
    if (holds.key == LISTING_BY_NAME)
        list_cell_set(cell, TONE_PLAIN, "%s", saved->name);
    else if (holds.key == LISTING_BY_DATE)
        list_cell_set(cell, TONE_FAINT, "%.*s", self->list.columns[column].width,
                      number_of_date(entry->saved, true).text);
    else if (holds.key == LISTING_BY_LENGTH)
        list_cell_set(cell, TONE_PLAIN, "%d", floe_design_frame_length(saved->design));
    else if (holds.key == LISTING_BY_DIMENSION)
        list_cell_set(cell, TONE_PLAIN, "%d", floe_design_dimension(saved->design));
    else if (holds.key == LISTING_BY_EBN0 && saved->has_settings)
        list_cell_set(cell, TONE_PLAIN, "%.2f", saved->settings.ebn0);
    else if (holds.key == LISTING_BY_LIST && saved->has_settings)
        list_cell_set(cell, TONE_PLAIN, "%d", saved->settings.list);
    else if (holds.key == LISTING_BY_PRECODER)
        list_cell_set(cell, TONE_PLAIN, "%s", floe_precoder_describe(saved->design->precoder).text);
    else if (holds.key == LISTING_BY_FER && result_point_has_rate(&entry->rate))
        list_cell_set(cell, TONE_PLAIN, "%s%s", entry->rate.estimated ? "~" : "",
                      rate_brief(&entry->rate).text);
    else if (holds.key == LISTING_BY_FIGURE && value.status != FLOE_VALUE_PENDING)
        list_cell_set(cell, TONE_PLAIN, "%s",
                      figure_text(holds.figure, value, self->list.columns[column].width).text);
}

static const char *why_empty(const browser *self)
{
    if (!self->listing && self->error.kind != FLOE_ERROR_NOT_FOUND)
        return self->error.message;
    if (*self->filter)
        return "No design matches the filter. Press Esc to clear it.";
    return "No design is saved yet.\n\nPress w in the Edit view to save one, or type :import FILE "
           "to read one from a file.";
}

static void draw(view *base, area body)
{
    browser *self = (browser *)base;
    area card = area_take_bottom(&body, self->list.count == 0 ? 0 : body.height >= 28 ? 10 : 8);
    char *title =
        floe_sprintf("%d design%s%s%s", self->list.count, self->list.count == 1 ? "" : "s",
                     *self->filter ? " with " : "", self->filter);
    area inside = draw_box(body, true, title);
    free(title);
    if (self->list.count == 0) {
        draw_notice(inside, why_empty(self));
        return;
    }
    self->list.columns[DATE_COLUMN].width = body.width >= WIDE ? DATE_WIDTH : DAY_WIDTH;
    list_lay_out(&self->list, inside);
    fetch_page(self);
    list_draw(&self->list, inside, true, base, fill);
    draw_scrollbar(body, self->list.first, self->list.rows, self->list.count);
    if (has_choice(base))
        draw_card(chosen(base), base->bench->preferences.order, card);
}

static void open_chosen(view *self, int unused)
{
    (void)unused;
    bench_edit(self->bench, record_copy(chosen(self)->record));
}

static void compare_chosen(view *self, int unused)
{
    (void)unused;
    bench_compare(self->bench, chosen(self)->record);
}

typedef enum {
    DO_RENAME,
    DO_NOTE,
    DO_TAG,
    DO_EXPORT,
    DO_HISTORY,
    DO_DELETE,
} name_action;

static void act_on_name(view *self, int action)
{
    const design_entry *entry = chosen(self);
    const char *name = entry->record->name;
    char *quoted = words_quote(name), *note = words_quote(entry->record->note);
    /* So that a name such as -x is not taken for an option. */
    char *word = floe_sprintf("%s%s", *name == '-' ? "-- " : "", quoted);
    char *removal = floe_sprintf("rm %s", word);
    if (action == DO_RENAME)
        bench_prompt(self->bench, "rename %s ", word);
    else if (action == DO_NOTE)
        bench_prompt(self->bench, "note %s %s", word, *entry->record->note ? note : "");
    else if (action == DO_TAG)
        bench_prompt(self->bench, "tag %s ", word);
    else if (action == DO_EXPORT)
        bench_prompt(self->bench, "export %s --output ", word);
    else if (action == DO_HISTORY)
        bench_run(self->bench, "history %s", word);
    else
        question_confirm(self->bench, removal, "Delete %s%s? That cannot be undone.", name,
                         entry->revision_count > 1 ? " and its earlier revisions" : "");
    free(removal);
    free(word);
    free(note);
    free(quoted);
}

static void set_filter(view *base, const char *text)
{
    browser *self = (browser *)base;
    self->watch.current &= strcmp(text, self->filter) == 0;
    record_set_text(&self->filter, text);
}

static bool has_filter(const view *self)
{
    return *((const browser *)self)->filter;
}

static void edit_filter(view *self, int keep)
{
    if (keep)
        bench_post(self->bench,
                   (bench_request){REQUEST_FILTER, floe_strdup(((browser *)self)->filter)});
    else
        set_filter(self, "");
}

static void invert(view *base, int unused)
{
    browser *self = (browser *)base;
    (void)unused;
    self->list.descending = !self->list.descending;
    self->watch.current = false;
}

static void navigate(view *base, motion where)
{
    browser *self = (browser *)base;
    self->watch.current &= list_navigate(&self->list, where) != LIST_RESORTED;
}

static bool point(view *base, const mouse_event *mouse)
{
    browser *self = (browser *)base;
    list_change change = list_point(&self->list, mouse);
    self->watch.current &= change != LIST_RESORTED;
    if (change == LIST_CHOSEN && has_choice(base))
        open_chosen(base, 0);
    return change != LIST_UNTOUCHED;
}

static const binding keys[] = {
    {{PRESS_ENTER}, "open", "open the design in the editor", open_chosen, 0, has_choice},
    {{'/'}, "filter", "filter by words, tags, size, settings, FER or metrics", edit_filter, true},
    {{PRESS_ESCAPE}, "all", "clear the filter", edit_filter, false, has_filter},
    {{'s', '>'}, "sort", "sort by the next column", view_navigate, MOVE_RIGHT, has_choice},
    {{'S', '<'}, NULL, "sort by the previous column", view_navigate, MOVE_LEFT},
    {{'a'}, "compare", "add the design to the Compare view", compare_chosen, 0, has_choice},
    {{'r'}, "rename", "rename the design", act_on_name, DO_RENAME, has_choice},
    {{'d', PRESS_DELETE}, "delete", "delete the design", act_on_name, DO_DELETE, has_choice},
    {{'i'}, "invert", "reverse the order of the table", invert, 0, has_choice},
    {{'n'}, "note", "write a note on the design", act_on_name, DO_NOTE, has_choice},
    {{'t'}, "tag", "add a tag to the design", act_on_name, DO_TAG, has_choice},
    {{'X'}, "export", "export the design to a file", act_on_name, DO_EXPORT, has_choice},
    {{'H'}, "history", "list the design's revisions", act_on_name, DO_HISTORY, has_choice},
    {{0}},
};

static const glossary_entry glossary[] = {
    {"~", "The FER was estimated, and not counted in a simulation."},
    {"filter", "Words are looked for in the name, note, tags, origin and precoder. Terms such as "
               "tag=paper, N=512, K>=256 and fer<1e-3 test one field."},
    {0},
};

const view_class catalogue_view = {
    .name = "Catalogue",
    .about = "The table lists the saved designs, each with the frame error rate (FER) and the "
             "metrics that are stored for its own Eb/N0 and list size. Left and Right choose the "
             "column to sort by, and scroll to further metrics.",
    .glossary = glossary,
    .bindings = keys,
    .size = sizeof(browser),
    .start = start,
    .release = release,
    .poll = poll,
    .draw = draw,
    .navigate = navigate,
    .point = point,
    .filter = set_filter,
    .filter_help = FILTER_HELP,
};
