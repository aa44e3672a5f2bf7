#include "base/memory.h"
#include "ui/commands/common/present.h"
#include "ui/commands/common/simulating.h"
#include "ui/reports/error_table.h"

static result_points counts_of(result_points all)
{
    result_points counts = {FLOE_NEW(result_point, all.count), 0};
    for (int p = 0; p < all.count; p++)
        if (!all.points[p].estimated)
            counts.points[counts.count++] = all.points[p];
    return counts;
}

static void print_counts(const call *self, record_list designs, const error_curve *curves)
{
    error_curve *counted = simulating_curves(designs);
    for (int d = 0; d < designs.count; d++) {
        counted[d].points = counts_of(curves[d].points);
        if (counted[d].points.count == 0 && curves[d].points.count > 0)
            call_remark(self, "%s has estimates but no counts; --estimates lists them",
                        curves[d].label);
    }
    present_table_under(self, error_table(counted, designs.count, false), NULL, "points");
    simulating_curves_free(counted, designs.count);
}

static bool present_curves(const call *self, record_list designs, error_curve *curves,
                           floe_error *error)
{
    if (simulating_shows_estimates(self))
        present_table_under(self, error_table(curves, designs.count, true), NULL, "points");
    else
        print_counts(self, designs, curves);
    for (int d = 0; d < designs.count && !call_flag(self, "ber"); d++)
        result_points_keep_surest(&curves[d].points);
    return simulating_plot(self, designs, curves, error);
}

static bool run_curves(call *self, floe_error *error)
{
    record_list designs;
    if (!resolve_designs(self, false, &designs, error))
        return false;
    error_curve *curves = simulating_curves(designs);
    const bool ok = simulating_load(self, POINTS_ALL, curves, designs.count, error) &&
                    present_curves(self, designs, curves, error);
    simulating_curves_free(curves, designs.count);
    record_list_free(&designs);
    return ok;
}

static const option curves_options[] = {
    {"decoder", "D", "show only this decoder, and with --list only that list size",
     floe_decoder_names},
    {"channel", "C", "show only this channel", floe_channel_names},
    {"ber", NULL, "plot the bit error rate instead of the FER"},
    {"estimates", NULL, "include the estimates in JSON and CSV, which otherwise hold only counts"},
    {0},
};

const command curves_command = {
    .name = "curves",
    .operands = "DESIGN...",
    .summary = "show the stored error rates of designs",
    .details =
        "It simulates nothing. It shows every SNR point that the catalogue holds for each code, "
        "under whatever name it was simulated, and works while a simulation runs elsewhere.\n"
        "The text output lists both the counts of simulate and the estimates of fer. Where a point "
        "has both, the plot uses the narrower confidence interval.",
    .example = "curves mine nr:128,64 --plot fer.svg",
    .topic = TOPIC_SIMULATION,
    .most = ANY_NUMBER,
    .completes = WORD_DESIGN,
    .options = curves_options,
    .takes = TAKES_DESIGN | TAKES_TABLE | TAKES_PLOT,
    .run = run_curves,
};
