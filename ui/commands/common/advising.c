#include "ui/commands/common/advising.h"

#include "base/memory.h"
#include "ui/commands/common/estimating.h"

bool advising_goal(const call *self, floe_figure_id usual, advice_goal *aim, floe_error *error)
{
    static const option of_decoding[] = {SIMULATING_OPTIONS(LEVEL_OPTION)};
    const bool at_prompt = self->host->chosen && self->session->script_depth == 0;
    const char *named = call_option(self, "figure");
    *aim = at_prompt ? *self->host->chosen : goal_of_figure(usual);
    if (named && !goal_parse(named, aim, error))
        return false;
    for (int o = 0; aim->is_figure && o < FLOE_COUNT(of_decoding); o++)
        if (call_flag(self, of_decoding[o].name))
            return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                             "--%s is for the decoder's error rate; give --figure fer",
                             of_decoding[o].name);
    return true;
}

bool advising_rate(const call *self, const record *design, floe_fer_request *request,
                   floe_error *error)
{
    if (!estimating_read(self, design, request, error))
        return false;
    if (!call_flag(self, "seconds"))
        request->seconds = 0;
    return true;
}
