#include "ui/commands/simulating.h"

static bool is_wanted(const call *self, const result_point *point)
{
    const floe_decoder_spec decoder = point->decoder;
    const int kind = (int)decoder.kind, channel = (int)point->channel.kind;
    const bool by_list = self->choices.given[CHOICE_LIST] && floe_decoder_has_list(decoder.kind);
    return call_choice(self, "decoder", kind) == kind &&
           call_choice(self, "channel", channel) == channel &&
           (!by_list || decoder.list == self->choices.settings.list);
}

static bool load_points(const call *self, catalogue *store, error_curve *curve, floe_error *error)
{
    const code_fingerprint code = code_fingerprint_of(curve->design);
    result_points *list = &curve->points;
    if (store && !results_points(store, &code, list, error))
        return false;
    int kept = 0;
    for (int p = 0; p < list->count; p++)
        if (is_wanted(self, &list->points[p]))
            list->points[kept++] = list->points[p];
    if (kept == 0)
        call_remark(self, "%s has no %sstored results; simulate makes some", curve->label,
                    list->count ? "such " : "");
    list->count = kept;
    return true;
}

static bool run_curves(call *self, floe_error *error)
{
    catalogue *store = session_existing_catalogue(self->session, error);
    record_list designs;
    if ((!store && error->kind != FLOE_ERROR_NOT_FOUND) ||
        !resolve_designs(self, false, &designs, error))
        return false;
    error_curve *curves = simulating_curves(designs);
    bool ok = true;
    for (int d = 0; ok && d < designs.count; d++)
        ok = load_points(self, store, &curves[d], error);
    ok = ok && simulating_present(self, designs, curves, NULL, error);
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
