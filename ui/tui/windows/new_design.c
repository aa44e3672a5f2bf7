#include "ui/tui/windows/new_design.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/bits.h"
#include "base/memory.h"
#include "base/parse.h"
#include "plugins/parameter.h"
#include "ui/tui/workbench.h"

typedef enum {
    FIELD_LENGTH,
    FIELD_DIMENSION,
    FIELD_METHOD,
    FIELD_PRECODER,
    FIELD_LIST,
    FIELD_EBN0,
    FIELD_COUNT
} field;

enum {
    WIDTH = 72,
    NAME_WIDTH = 10,
    VALUE_WIDTH = 14,
    HELP_ROWS = 2,
    MOST_DIGITS = 7,
    MOST_TYPED = 31,
};

static const double EBN0_STEP = 0.25;

static const struct {
    const char *name, *help;
} fields[] =
    {
        [FIELD_LENGTH] = {"N", "The number of bits that are sent. Type any length; if it is not a "
                               "power of two, the code is rate-matched."},
        [FIELD_DIMENSION] = {"K", "The number of message bits."},
        [FIELD_METHOD] = {"method"},
        [FIELD_PRECODER] = {"precoder"},
        [FIELD_LIST] = {"L", "The list size of the decoder."},
        [FIELD_EBN0] =
            {"Eb/N0",
             "The SNR in dB at which the code will be used. It is also the method's design SNR."},
},
  precoders[] = {
      {"none", "Every frozen bit is 0."},
      {"pi", "Each frozen bit is a pseudo-random sum of earlier bits, which leaves fewer "
             "low-weight codewords."},
      {"pac", "The convolutional precoder of a polarization-adjusted convolutional (PAC) code."},
      {"crc:crc6", "A CRC of 6 bits selects the codeword from the list."},
      {"crc:crc11", "A CRC of 11 bits selects the codeword from the list."},
      {"crc:crc16", "A CRC of 16 bits selects the codeword from the list."},
      {"crc:crc24c", "A CRC of 24 bits selects the codeword from the list."},
};

typedef struct {
    view view;
    field cursor;
    int length, dimension, list;
    int method, precoder; /* places in the registry, and in `precoders` */
    double ebn0;
    char typed[MOST_TYPED + 1]; /* in the cursor's field, and not yet taken */
    char remark[40];            /* why K is not what the user last gave, or "" */
    area rows;                  /* as last drawn */
} form;

typedef struct {
    char text[160];
} form_text;

static const floe_method *method_of(const form *self)
{
    return floe_registry_method(self->view.bench->session->methods, self->method);
}

static form_text command_of(const form *self)
{
    char snr[32] = "";
    if (floe_parameter_position(method_of(self), "ebn0") >= 0)
        snprintf(snr, sizeof snr, ",ebn0=%g", self->ebn0);
    form_text line;
    snprintf(line.text, sizeof line.text, "open %s:%d,%d%s --precoder %s --list %d --ebn0 %g",
             method_of(self)->name, self->length, self->dimension, snr,
             precoders[self->precoder].name, self->list, self->ebn0);
    return line;
}

/* The rate stays. */
static void set_length(form *self, int length)
{
    const int before = self->dimension;
    self->dimension = FLOE_MAX((int)((int64_t)self->dimension * length / self->length), 1);
    self->length = length;
    if (self->dimension != before)
        snprintf(self->remark, sizeof self->remark, "K follows N, at this rate");
}

static bool parse_dimension(form *self, floe_error *error)
{
    const bool ok = floe_parse_int(self->typed, "K", 1, self->length, &self->dimension, error);
    *self->remark = '\0';
    if (!ok)
        snprintf(self->remark, sizeof self->remark, "%.7s is not from 1 to N", self->typed);
    return ok;
}

static bool parse_typed(form *self, floe_error *error)
{
    int length = 0;
    switch (self->cursor) {
    case FIELD_DIMENSION:
        return parse_dimension(self, error);
    case FIELD_METHOD:
    case FIELD_PRECODER:
        return true; /* each letter has chosen already */
    case FIELD_LIST:
        return floe_parse_int(self->typed, "L", 1, FLOE_MAX_LIST, &self->list, error);
    case FIELD_EBN0:
        return floe_parse_real(self->typed, "Eb/N0 in dB", FLOE_LEAST_SNR, FLOE_MOST_SNR,
                               &self->ebn0, error);
    default:
        if (!floe_parse_int(self->typed, "N", 2, FLOE_MAX_LENGTH, &length, error))
            return false;
        set_length(self, length);
        return true;
    }
}

/* False, with the reason in the status line, if what was typed does not suit its field. */
static bool take_typed(form *self)
{
    floe_error error;
    const bool ok = !*self->typed || parse_typed(self, &error);
    *self->typed = '\0';
    if (!ok)
        bench_fail(self->view.bench, &error);
    return ok;
}

static void step_value(form *self, int step)
{
    const int methods = floe_registry_count(self->view.bench->session->methods);
    const int stride = FLOE_MAX(self->length / 16, 1);
    switch (self->cursor) {
    case FIELD_LENGTH:
        set_length(self, FLOE_CLAMP(step > 0 ? 2 << floe_log2(self->length)
                                             : 1 << floe_log2(self->length - 1),
                                    2, FLOE_MAX_LENGTH));
        break;
    case FIELD_DIMENSION:
        self->dimension = FLOE_CLAMP(
            stride * (step > 0 ? self->dimension / stride + 1 : (self->dimension - 1) / stride), 1,
            self->length);
        *self->remark = '\0';
        break;
    case FIELD_METHOD:
        self->method = (self->method + methods + step) % methods;
        break;
    case FIELD_PRECODER:
        self->precoder = (self->precoder + FLOE_COUNT(precoders) + step) % FLOE_COUNT(precoders);
        break;
    case FIELD_LIST:
        self->list = FLOE_CLAMP(step > 0 ? self->list * 2 : self->list / 2, 1, FLOE_MAX_LIST);
        break;
    default:
        self->ebn0 = FLOE_CLAMP(EBN0_STEP * (round(self->ebn0 / EBN0_STEP) + step) + 0.0,
                                FLOE_LEAST_SNR, FLOE_MOST_SNR);
    }
}

static void navigate(view *base, motion where)
{
    form *self = (form *)base;
    if (!take_typed(self))
        return;
    if (where == MOVE_LEFT || where == MOVE_RIGHT)
        step_value(self, where == MOVE_RIGHT ? 1 : -1);
    else
        self->cursor = (field)motion_apply(where, (int)self->cursor, FIELD_COUNT, FIELD_COUNT);
}

static bool point(view *base, const mouse_event *mouse)
{
    form *self = (form *)base;
    if (mouse->action != MOUSE_PRESS || !area_holds(self->rows, mouse->column, mouse->row))
        return false;
    const int x = mouse->column - self->rows.left;
    if (take_typed(self))
        self->cursor = (field)(mouse->row - self->rows.top);
    if (x >= NAME_WIDTH)
        step_value(self, x <= NAME_WIDTH + 1 ? -1 : 1);
    return true;
}

static form_text value_of(const form *self, field which)
{
    const int numbers[FIELD_COUNT] = {[FIELD_LENGTH] = self->length,
                                      [FIELD_DIMENSION] = self->dimension,
                                      [FIELD_LIST] = self->list};
    form_text value;
    if (which == FIELD_METHOD || which == FIELD_PRECODER)
        snprintf(value.text, sizeof value.text, "%s",
                 which == FIELD_METHOD ? method_of(self)->name : precoders[self->precoder].name);
    else if (which == self->cursor && *self->typed)
        snprintf(value.text, sizeof value.text, "%s_", self->typed);
    else if (which == FIELD_EBN0)
        snprintf(value.text, sizeof value.text, "%.2f dB", self->ebn0);
    else
        snprintf(value.text, sizeof value.text, "%d", numbers[which]);
    return value;
}

static void draw_field(const form *self, field which, area line)
{
    const bool chosen = which == self->cursor;
    draw_text(line, 0, 0, chosen ? STYLE_BOLD : TONE_PLAIN, fields[which].name);
    draw_text(line, NAME_WIDTH, 0, TONE_ACCENT, chosen ? "‹" : "");
    int x = draw_format(line, NAME_WIDTH + 1, 0, chosen ? TONE_SELECTED | STYLE_BOLD : TONE_PLAIN,
                        " %-*s", VALUE_WIDTH, value_of(self, which).text);
    draw_text(line, x, 0, TONE_ACCENT, chosen ? "›" : "");
    if (which != FIELD_DIMENSION)
        return;
    x = draw_format(line, x + 3, 0, TONE_FAINT, "rate %.3g",
                    floe_rate_of_size(self->length, self->dimension));
    draw_text(line, x + 2, 0, TONE_WARNING, self->remark);
}

static void draw(view *base, area body)
{
    form *self = (form *)base;
    area box = area_centre(body, WIDTH, FIELD_COUNT + HELP_ROWS + 6);
    area inside = draw_box(box, true, "a new design");
    draw_box_note(box, true, TONE_FAINT, "or type a recipe, a saved design's name or a file");
    self->rows = area_take_top(&inside, FIELD_COUNT);
    /* The form as it would be if what is being typed were taken. */
    form taken = *self;
    if (*taken.typed)
        parse_typed(&taken, NULL);
    for (int f = 0; f < FIELD_COUNT; f++)
        draw_field(&taken, (field)f, area_part(self->rows, 0, f, inside.width, 1));
    area_take_top(&inside, 1);
    draw_wrapped(area_take_top(&inside, HELP_ROWS), TONE_PLAIN,
                 self->cursor == FIELD_METHOD     ? method_of(self)->help
                 : self->cursor == FIELD_PRECODER ? precoders[self->precoder].help
                                                  : fields[self->cursor].help);
    area_take_top(&inside, 1);
    draw_wrapped(inside, TONE_FAINT, command_of(&taken).text);
}

static void open_design(view *base, int unused)
{
    (void)unused;
    form *self = (form *)base;
    if (!take_typed(self))
        return;
    base->closed = true;
    bench_run(base->bench, "%s", command_of(self).text);
}

static void type(view *base, int character)
{
    form *self = (form *)base;
    const size_t used = strlen(self->typed);
    if (used < MOST_DIGITS)
        snprintf(self->typed + used, 2, "%c", character);
}

static void erase(view *base, int unused)
{
    (void)unused;
    char *typed = ((form *)base)->typed;
    if (*typed)
        typed[strlen(typed) - 1] = '\0';
}

static void begin_name(view *base, int character)
{
    base->closed = true;
    bench_prompt(base->bench, "open %c", character);
}

static const char *choice_name(const form *self, int place)
{
    const floe_registry *methods = self->view.bench->session->methods;
    if (self->cursor == FIELD_PRECODER)
        return place < FLOE_COUNT(precoders) ? precoders[place].name : NULL;
    return place < floe_registry_count(methods) ? floe_registry_method(methods, place)->name : NULL;
}

/* The choice with the shortest name that begins as typed, or -1. A CRC also goes by "crc11". */
static int typed_choice(const form *self)
{
    const size_t length = strlen(self->typed);
    int best = -1;
    for (int place = 0; choice_name(self, place); place++) {
        const char *name = choice_name(self, place), *colon = strchr(name, ':');
        if ((strncasecmp(name, self->typed, length) == 0 ||
             (colon && strncasecmp(colon + 1, self->typed, length) == 0)) &&
            (best < 0 || strlen(name) < strlen(choice_name(self, best))))
            best = place;
    }
    return best;
}

/* What turns out to be no choice's name is a recipe, a saved design or a file after all. */
static void spell_choice(view *base, int character)
{
    form *self = (form *)base;
    const size_t used = strlen(self->typed);
    if (used < MOST_TYPED)
        snprintf(self->typed + used, 2, "%c", character);
    const int place = typed_choice(self);
    if (place >= 0) {
        *(self->cursor == FIELD_METHOD ? &self->method : &self->precoder) = place;
        return;
    }
    base->closed = true;
    bench_prompt(base->bench, "open %s", self->typed);
}

static bool takes_digits(const view *base)
{
    const field cursor = ((const form *)base)->cursor;
    return cursor != FIELD_METHOD && cursor != FIELD_PRECODER;
}

static bool takes_letters(const view *base)
{
    return !takes_digits(base);
}

static bool is_spelling(const view *base)
{
    return takes_letters(base) && *((const form *)base)->typed;
}

static bool takes_real(const view *base)
{
    return ((const form *)base)->cursor == FIELD_EBN0;
}

static const binding keys[] = {
    {{PRESS_ENTER}, "open", "open the design", open_design, 0, NULL},
    {{PRESS_DOWN, PRESS_TAB}, "next", "the next field", view_navigate, MOVE_DOWN, NULL},
    {{PRESS_UP, PRESS_BACK_TAB}, NULL, "the field before", view_navigate, MOVE_UP, NULL},
    {{PRESS_RIGHT, ' '}, "change", "the next value", view_navigate, MOVE_RIGHT, NULL},
    {{'!', KEYS_THROUGH, '~'}, NULL, "go on with a name", spell_choice, '!', is_spelling},
    {{PRESS_ESCAPE, 'q', CONTROL('c')}, "cancel", "close", view_close, 0, NULL},
    {{'0', KEYS_THROUGH, '9'}, NULL, "type a number", type, '0', takes_digits},
    {{'-', KEYS_THROUGH, '.'}, NULL, "type a sign or a point", type, '-', takes_real},
    {{PRESS_BACKSPACE}, NULL, "take a digit back", erase, 0, NULL},
    {{'a', KEYS_THROUGH, 'z'}, NULL, "choose by name", spell_choice, 'a', takes_letters},
    {{'a', KEYS_THROUGH, 'z'}, NULL, "type a name", begin_name, 'a', NULL},
    {{'A', KEYS_THROUGH, 'Z'}, NULL, "type a name", begin_name, 'A', NULL},
    {{'.', KEYS_THROUGH, '9'}, NULL, "type a path", begin_name, '.', NULL},
    {{0}},
};

static const view_class new_design_window = {
    .name = "New",
    .bindings = keys,
    .size = sizeof(form),
    .draw = draw,
    .navigate = navigate,
    .point = point,
};

void new_design_open(workbench *bench)
{
    const document *edited = bench->session->document;
    const record *now = edited->now;
    form *self = (form *)bench_open_window(bench, &new_design_window);
    self->length = floe_design_sent_length(now->design);
    self->dimension = edited->target;
    self->list = now->settings.list;
    self->ebn0 = now->settings.ebn0;
    for (int m = 0; m < floe_registry_count(bench->session->methods); m++) {
        const char *name = floe_registry_method(bench->session->methods, m)->name;
        const size_t length = strlen(name);
        const bool made_it = strncmp(now->origin, name, length) == 0 && now->origin[length] == ':';
        if (made_it)
            self->method = m;
    }
    for (int p = 0; p < FLOE_COUNT(precoders); p++) {
        floe_precoder offered;
        if (floe_precoder_parse(precoders[p].name, &offered, NULL) &&
            floe_precoder_equal(offered, now->design->precoder))
            self->precoder = p;
    }
}
