#include "decode/type.h"

#include "base/memory.h"

#define TYPE_ROW(kind, type) [kind] = &(type),
#define NAME_ROW(kind, type) [kind] = (type).name,

static const floe_decoder_type *const types[] = {FLOE_DECODER_TYPES(TYPE_ROW)};
const char *const floe_decoder_names[] = {FLOE_DECODER_TYPES(NAME_ROW) NULL};

const floe_decoder_type *floe_decoder_type_of(floe_decoder_kind kind)
{
    return (unsigned)kind < (unsigned)FLOE_COUNT(types) ? types[kind] : NULL;
}

int *floe_decoder_parameter_of(floe_decoder_spec *spec)
{
    const floe_decoder_type *type = floe_decoder_type_of(spec->kind);
    if (!type || type->parameter == FLOE_PARAMETER_NONE)
        return NULL;
    return type->parameter == FLOE_PARAMETER_LIST ? &spec->list : &spec->iterations;
}
