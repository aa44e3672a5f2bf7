#include "plugins/recipe.h"
#include "ui/commands/common/present.h"
#include "ui/output/json.h"

enum {
    BEST_FIRST,
    BEST_LAST
};

static const char *const ends[] = {[BEST_FIRST] = "first", [BEST_LAST] = "last", NULL};

/* People get bare indices, which other programs and `floe import` read as they are. */
static void present(const call *self, const floe_construction *made, int best)
{
    const int length = made->design->length;
    const bool is_text = present_form(self) == FORM_TEXT;
    table *rows = table_create();
    table_column(rows, "rank", NULL);
    table_column(rows, "index", NULL);
    json_t *indices = json_array();
    if (is_text)
        call_remark(self, "%s, the best channel %s", made->recipe, ends[best]);
    for (int place = 0; place < length; place++) {
        const int index = made->sequence[best == BEST_FIRST ? place : length - 1 - place];
        if (is_text) {
            call_print(self, "%d", index);
        } else {
            table_integer(rows, place);
            table_integer(rows, index);
            json_array_append_new(indices, json_integer(index));
        }
    }
    present_table(self, rows,
                  json_with_matching(json_pack("{si ss ss so}", "N", length, "recipe", made->recipe,
                                               "best", ends[best], "sequence", indices),
                                     made->design));
}

static bool run_sequence(call *self, floe_error *error)
{
    const char *recipe = call_operand(self, 0);
    const floe_recipe_options options = {.progress = self->progress};
    floe_construction made;
    if (!floe_recipe_sequence(self->session->methods, recipe, &options, &made, error))
        return false;
    if (made.remark[0])
        call_remark(self, "%s: %s", recipe, made.remark);
    present(self, &made, call_choice(self, "best", BEST_FIRST));
    floe_construction_clear(&made);
    return true;
}

static const option options[] = {
    {.name = "best",
     .value = "END",
     .help = "whether the most reliable bit channel comes first (the default) or last",
     .choices = ends},
    {0},
};

const command sequence_command = {
    .name = "sequence",
    .operands = "RECIPE",
    .summary = "print a method's ranking of all N bit channels",
    .details = "K only sets the code rate for the design Eb/N0, and is N/2 if it is left out. "
               "'methods' says which methods have a sequence.",
    .example = "sequence mwd:16",
    .topic = TOPIC_DESIGN,
    .least = 1,
    .most = 1,
    .completes = WORD_DESIGN,
    .options = options,
    .takes = TAKES_TABLE,
    .run = run_sequence,
};
