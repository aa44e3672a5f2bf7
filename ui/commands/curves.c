#include "ui/commands/common/simulating.h"

static bool run_curves(call *self, floe_error *error)
{
    record_list designs;
    if (!resolve_designs(self, false, &designs, error))
        return false;
    error_curve *curves = simulating_curves(designs);
    const bool ok = simulating_load(self, curves, designs.count, error) &&
                    simulating_present(self, designs, curves, NULL, error);
    simulating_curves_free(curves, designs.count);
    record_list_free(&designs);
    return ok;
}

static const option curves_options[] = {
    {"decoder", "D", "only this decoder's points, and with --list only that size's",
     floe_decoder_names},
    {"channel", "C", "only this channel's points", floe_channel_names},
    {"ber", NULL, "plot the BER, not the FER"},
    {0},
};

const command curves_command = {
    .name = "curves",
    .operands = "DESIGN...",
    .summary = "the stored error rates of designs, without simulating",
    .details = "Every point that the catalogue holds for each code, whatever name or recipe it "
               "was simulated under. It can be used while a simulation runs elsewhere.",
    .example = "curves mine nr:128,64 --plot fer.svg",
    .topic = TOPIC_SIMULATION,
    .most = ANY_NUMBER,
    .completes = WORD_DESIGN,
    .options = curves_options,
    .takes = TAKES_DESIGN | TAKES_TABLE | TAKES_PLOT,
    .run = run_curves,
};
