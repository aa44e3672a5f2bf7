/*
 * An example plugin: GA, tilted towards heavy rows. To try it:
 *
 *     cc -shared -fPIC -o tilted.so tilted.c
 *     FLOE_PLUGIN_PATH=$PWD floe eval tilted:128,64,tilt=2
 */
#include <stdlib.h>

#include <floe/plugins/method.h>

enum {
    EBN0,
    TILT
};

static const floe_parameter parameters[] = {
    [EBN0] = FLOE_PARAMETER_EBN0,
    [TILT] = {.name = "tilt",
              .help = "factor on the mean LLR for each doubling of the row weight",
              .type = FLOE_PARAMETER_REAL,
              .default_value = 1.5,
              .least = 1,
              .most = 1000},
};

static bool construct(floe_request *request)
{
    double *scores = malloc((size_t)request->length * sizeof *scores);
    if (!scores)
        return request->refuse(request, "memory ran out; take a smaller N");
    request->ga_means(request, request->value[EBN0], scores);
    for (int i = 0; i < request->length; i++)
        for (int bit = 0; bit < request->levels; bit++)
            if (i >> bit & 1)
                scores[i] *= request->value[TILT];
    const bool ok = request->give_scores(request, scores, request->length);
    free(scores);
    return ok;
}

const floe_method floe_plugin = {
    FLOE_METHOD_INIT,
    .name = "tilted",
    .help = "GA, tilted towards heavy rows",
    FLOE_METHOD_PARAMETERS(parameters),
    .ranks_all = true,
    .construct = construct,
};
