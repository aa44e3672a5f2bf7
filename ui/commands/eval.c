#include "bounds/evaluator.h"
#include "ui/commands/common/present.h"
#include "ui/commands/common/resolve.h"

static bool run_eval(call *self, floe_error *error)
{
    record *design = resolve_design(self, call_operand(self, 0), error);
    if (!design)
        return false;
    const bool ok =
        floe_evaluate(design->design, &design->settings, self->progress, &design->figures);
    present_evaluation(self, design, NULL);
    record_destroy(design);
    return ok || floe_cancelled(error);
}

const command eval_command = {
    .name = "eval",
    .operands = "DESIGN",
    .summary = "all the figures of a design",
    .details = "The list-size measures, the minimum weight distribution and the bounds on the "
               "error rate. 'help figures' says what each means.",
    .example = "eval nr:1024,512 --precoder pac --ebn0 2",
    .topic = TOPIC_DESIGN,
    .most = 1,
    .completes = WORD_DESIGN,
    .takes = TAKES_DESIGN | TAKES_TABLE,
    .run = run_eval,
};
