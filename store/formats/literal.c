/* A file that holds a design as it is typed on the command line: info:8:3,5-7. */
#include <string.h>

#include "base/memory.h"
#include "code/literal.h"
#include "store/formats/parsers.h"

#define BLANKS " \t\n"

/* "info:3,5,6,7", with no N, is a key and its list. */
static bool recognises(const read_input *input)
{
    const char *start = input->text + strspn(input->text, BLANKS);
    const char *end = start + strcspn(start, BLANKS);
    const char *colon = strchr(start, ':');
    return floe_is_literal(start) && !end[strspn(end, BLANKS)] &&
           (*start == 'h' || *start == 'm' || strchr(colon + 1, ':'));
}

static bool read_literal(const read_input *input, floe_error *error)
{
    const char *start = input->text + strspn(input->text, BLANKS);
    char *text = floe_sprintf("%.*s", (int)strcspn(start, BLANKS), start);
    floe_design *design = floe_literal_parse(text, error);
    free(text);
    if (!design) {
        error->kind = FLOE_ERROR_DATA;
        return false;
    }
    return result_add_exact(input, record_create(design, ""), "a set written out", error) &&
           check_row(input->options, 1, error);
}

const format_reader literal_reader = {FROM_TEXT, recognises, read_literal};
