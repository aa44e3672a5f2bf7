#include "sim/work_order.h"

#include "base/memory.h"
#include "code/extras.h"

typedef struct {
    uint64_t run;
    floe_simulation simulation;
    floe_precoder precoder;
    int length;
    /* For each channel IN_SET, or its terms; then each extra. A list follows its count. */
    int numbers[];
} packed_order;

enum {
    IN_SET = -1
};

static floe_expression expression_in_force(const floe_design *design, int i)
{
    const bool counts =
        design->precoder.kind == FLOE_PRECODER_EXPLICIT && design->expressions && !design->set[i];
    return counts ? design->expressions[i] : (floe_expression){0};
}

static int *append(int *next, int count, const int *numbers)
{
    *next++ = count;
    for (int k = 0; k < count; k++)
        *next++ = numbers[k];
    return next;
}

void *floe_work_order_pack(const floe_simulation *simulation, uint64_t run, size_t *size)
{
    const floe_design *design = simulation->design;
    *size = sizeof(packed_order);
    for (int i = 0; i < design->length; i++)
        *size += (1 + (size_t)expression_in_force(design, i).count) * sizeof(int);
    floe_index_list *extras = FLOE_NEW(floe_index_list, floe_extra_count);
    for (int e = 0; e < floe_extra_count; e++) {
        extras[e] = floe_extra_get(design, &floe_extras[e]);
        *size += (1 + (size_t)extras[e].count) * sizeof(int);
    }

    packed_order *order = floe_allocate(*size, 1);
    order->run = run;
    order->simulation = *simulation;
    order->precoder = design->precoder;
    order->length = design->length;
    int *next = order->numbers;
    for (int i = 0; i < design->length; i++) {
        const floe_expression expression = expression_in_force(design, i);
        next = append(next, design->set[i] ? IN_SET : expression.count, expression.terms);
    }
    for (int e = 0; e < floe_extra_count; e++) {
        next = append(next, extras[e].count, extras[e].at);
        free(extras[e].at);
    }
    free(extras);
    return order;
}

uint64_t floe_work_order_send(const floe_simulation *simulation, floe_message_kind kind)
{
    const uint64_t run = floe_cluster_reserve(simulation->workers.cluster);
    if (run == 0)
        return 0;
    size_t size;
    void *order = floe_work_order_pack(simulation, run, &size);
    floe_cluster_tell_all(simulation->workers.cluster, kind, order, size);
    free(order);
    return run;
}

floe_work_order floe_work_order_unpack(const void *bytes)
{
    const packed_order *packed = bytes;
    floe_design *design = floe_design_create(packed->length, NULL);
    const int *next = packed->numbers;
    for (int i = 0; i < packed->length; i++) {
        const int count = *next++;
        if (count == IN_SET) {
            floe_design_put(design, i, true);
        } else if (count > 0) {
            floe_design_set_expression(design, i, next, count, NULL);
            next += count;
        }
    }
    floe_design_set_precoder(design, packed->precoder);
    for (int e = 0; e < floe_extra_count; e++) {
        const floe_index_list numbers = {*next, FLOE_COPY(int, next + 1, *next)};
        floe_extra_set(design, &floe_extras[e], numbers);
        next += 1 + numbers.count;
        free(numbers.at);
    }

    floe_work_order order = {packed->run, design, packed->simulation};
    order.simulation.design = design;
    order.simulation.workers.cluster = NULL;
    return order;
}
