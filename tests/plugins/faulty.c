/* A plugin that goes wrong on request. The macros make versions whose descriptor is at fault. */
#include <math.h>

#include <floe/plugins/method.h>

#ifndef NAME
#define NAME "faulty"
#endif
#ifndef ABI
#define ABI FLOE_METHOD_ABI
#endif
#ifndef DEFAULT_FAULT
#define DEFAULT_FAULT NONE
#endif

enum {
    NONE,
    SHORT,
    REPEAT,
    OUTSIDE,
    NOT_A_NUMBER,
    SILENT,
    MUTE,
    TWICE,
    LATE_TERM,
    NOT_FROZEN,
    STRAY_VALUE,
    REFUSAL,
};

static const char *const faults[] = {"none",        "short",   "repeat", "outside",   "nan",
                                     "silent",      "mute",    "twice",  "late-term", "not-frozen",
                                     "stray-value", "refusal", NULL};

/* As a later release's header might have it: with a field more. */
static const struct {
    floe_parameter known;
    double added;
} parameters[] = {
    {{.name = "fault",
      .help = "what to do wrong",
      .type = FLOE_PARAMETER_CHOICE,
      .default_value = DEFAULT_FAULT,
      .choices = faults},
     1},
    {{.name = "list", .help = "only echoed", .default_value = 4, .least = 2, .most = 64}, 1},
};

/* For N = 4 and two channels. It ignores what Floe answers, as a careless plugin would. */
static bool construct(floe_request *request)
{
    const int fault = (int)request->value[0];
    const int set[] = {3, fault == REPEAT ? 3 : fault == OUTSIDE ? 4 : 1};
    if (fault == SILENT || fault == MUTE)
        return fault == SILENT;
    if (fault == REFUSAL)
        return request->refuse(request, "not at N = %d\nsecond line", request->length);
    if (fault == NOT_A_NUMBER)
        request->give_scores(request, (const double[]){0, NAN, 2, 3}, 4);
    for (int times = fault == TWICE ? 2 : 1; times; times--)
        request->give_set(request, set, fault == SHORT ? 1 : 2);
    request->give_expression(request, fault == NOT_FROZEN ? 3 : 2, &set[fault != LATE_TERM], 1);
    request->remark(request, "u2 repeats u1");
    if (fault == STRAY_VALUE)
        request->value[0] = 99;
    return true;
}

const floe_method floe_plugin = {
    .abi = ABI,
    .size = sizeof(floe_method),
    .parameter_size = sizeof parameters[0],
    .name = NAME,
    .help = "goes wrong on request",
    .parameters = &parameters[0].known,
    .parameter_count = 2,
    .construct = construct,
};
