#include "ui/commands/common/call.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "code/matching.h"
#include "store/crc_spelling.h"
#include "store/escape.h"
#include "ui/commands/common/options.h"

typedef struct {
    char text[48];
} option_name;

const char *call_operand(const call *self, int i)
{
    return i < self->operand_count ? self->operands[i] : NULL;
}

char *call_operands_text(const call *self, int first)
{
    char *text = floe_strdup("");
    for (int i = first; i < self->operand_count; i++)
        floe_append(&text, " ", "%s", self->operands[i]);
    return text;
}

/* Of an option given twice, the last counts. */
static const given_option *find_given(const call *self, const char *name)
{
    for (int i = self->option_count - 1; i >= 0; i--)
        if (strcmp(self->options[i].option->name, name) == 0)
            return &self->options[i];
    return NULL;
}

static option_name name_of(const given_option *given)
{
    option_name name;
    snprintf(name.text, sizeof name.text, "%s%s", option_dashes(given->option),
             given->option->name);
    return name;
}

const char *call_option(const call *self, const char *name)
{
    const given_option *given = find_given(self, name);
    return given ? given->value : NULL;
}

bool call_flag(const call *self, const char *name)
{
    return find_given(self, name) != NULL;
}

bool call_int(const call *self, const char *name, int least, int most, int *value,
              floe_error *error)
{
    const given_option *given = find_given(self, name);
    return !given || floe_parse_int(given->value, name_of(given).text, least, most, value, error);
}

bool call_real(const call *self, const char *name, double least, double most, double *value,
               floe_error *error)
{
    const given_option *given = find_given(self, name);
    return !given || floe_parse_real(given->value, name_of(given).text, least, most, value, error);
}

bool call_count(const call *self, const char *name, uint64_t *value, floe_error *error)
{
    const given_option *given = find_given(self, name);
    return !given || floe_parse_count(given->value, name_of(given).text, value, error);
}

int call_choice(const call *self, const char *name, int otherwise)
{
    const given_option *given = find_given(self, name);
    int choice = otherwise;
    if (given)
        floe_parse_choice(given->value, name, given->option->choices, &choice, NULL);
    return choice;
}

bool call_snr_range(const call *self, double rate, floe_range *ebn0, floe_error *error)
{
    const given_option *per_symbol = find_given(self, "esn0");
    const given_option *given = per_symbol ? per_symbol : find_given(self, "ebn0");
    *ebn0 = (floe_range){0};
    if (!given)
        return true;
    bool ok = floe_parse_range(given->value, name_of(given).text, FLOE_LEAST_SNR, FLOE_MOST_SNR,
                               ebn0, error);
    for (int i = 0; ok && per_symbol && i < ebn0->count; i++)
        ok = overrides_ebn0_of_esn0(ebn0->values[i], rate, &ebn0->values[i], error);
    if (!ok) {
        free(ebn0->values);
        *ebn0 = (floe_range){0};
    }
    return ok;
}

static bool read_size(const call *self, int first, int *length, int *dimension,
                      floe_settings *settings, floe_error *error)
{
    const document *edited = self->session->document;
    if (self->operand_count <= first && edited) {
        *length = floe_design_sent_length(edited->now->design);
        *dimension = floe_design_dimension(edited->now->design);
        *settings = edited->now->settings;
        return overrides_apply_to_design(&self->overrides, edited->now->design, settings, error);
    }
    if (self->operand_count < first + 2)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "%s needs N and K; write: %s 128 64",
                         self->command->name, self->command->name);
    if (!floe_parse_int(self->operands[first], "N", 2, FLOE_MAX_LENGTH, length, error) ||
        !floe_parse_int(self->operands[first + 1], "K", 1, *length, dimension, error))
        return false;
    floe_design *usual = floe_pattern_create(FLOE_MATCH_NONE, *length, *dimension, error);
    if (!usual)
        return false;
    for (int i = 0; usual->size > *dimension; i++)
        floe_design_put(usual, i, false);
    *settings = floe_settings_for(usual);
    floe_design_destroy(usual);
    return overrides_apply(&self->session->defaults, *length, *dimension, settings, error) &&
           overrides_apply(&self->overrides, *length, *dimension, settings, error);
}

bool call_size(const call *self, int first, int *length, int *dimension, floe_settings *settings,
               floe_error *error)
{
    return read_size(self, first, length, dimension, settings, error) &&
           floe_check_length(*length, error);
}

bool call_sent_size(const call *self, int *length, int *dimension, floe_match *match,
                    floe_settings *settings, floe_error *error)
{
    const document *edited = self->operand_count ? NULL : self->session->document;
    *match = edited ? edited->now->design->matching.kind : FLOE_MATCH_NONE;
    *match = *match == FLOE_MATCH_CUSTOM ? FLOE_MATCH_NONE : *match;
    if (!read_size(self, 0, length, dimension, settings, error))
        return false;
    settings->lambda = FLOE_MIN(settings->lambda, *length);
    return true;
}

void call_make_room(const call *self)
{
    if (self->host->make_room)
        self->host->make_room(self->host);
}

static void print_line(const call *self, FILE *stream, const char *format, va_list arguments)
    FLOE_PRINTF(3, 0);

static void print_line(const call *self, FILE *stream, const char *format, va_list arguments)
{
    char *line = floe_vsprintf(format, arguments);
    call_make_room(self);
    fflush(self->out);
    escape_write(stream, line, ESCAPE_TERMINAL);
    fputc('\n', stream);
    fflush(stream);
    free(line);
}

void call_remark(const call *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line(self, self->host->err, format, arguments);
    va_end(arguments);
}

void call_print(const call *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line(self, self->out, format, arguments);
    va_end(arguments);
}

void call_warn_of_crc(const call *self, const char *precoder)
{
    floe_precoder parsed;
    char *warning = precoder && floe_precoder_parse(precoder, &parsed, NULL)
                        ? crc_spelling_warning(parsed)
                        : NULL;
    if (warning)
        call_remark(self, "warning: %s", warning);
    free(warning);
}
