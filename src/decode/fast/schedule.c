#include "decode/fast/schedule.h"

#include "base/bits.h"
#include "base/memory.h"

/* Gives each check a slot, and returns how many slots there are. */
static int assign_slots(const floe_checks *checks, int length, const bool *is_deferred,
                        int *slot_of)
{
    const floe_check **starting_at = FLOE_NEW(const floe_check *, length);
    for (int c = 0; c < checks->count; c++)
        starting_at[checks->check[c].first] = &checks->check[c];
    int *vacant = FLOE_NEW(int, checks->count);
    int slots = 0, vacancies = 0, ending = 0;
    for (int i = 0; i < length; i++) {
        if (starting_at[i])
            slot_of[starting_at[i] - checks->check] = vacancies ? vacant[--vacancies] : slots++;
        if (ending == checks->count || checks->check[ending].last != i)
            continue;
        if (!is_deferred[i])
            vacant[vacancies++] = slot_of[ending];
        ending++;
    }
    free(vacant);
    free(starting_at);
    return slots;
}

static void enter_check(floe_schedule *schedule, const floe_check *check, int slot)
{
    for (int i = check->first; i <= check->last; i++) {
        i = floe_check_term_from(check, i);
        schedule
            ->toggles[(size_t)i * (size_t)schedule->syndrome_words + (size_t)slot / FLOE_CHUNK] |=
            (uint16_t)(1 << slot % FLOE_CHUNK);
    }
}

static void enter_checks(floe_schedule *schedule, const floe_checks *checks,
                         const bool *is_deferred)
{
    int *slot_of = FLOE_NEW(int, checks->count);
    const int slots = assign_slots(checks, schedule->length, is_deferred, slot_of);
    schedule->syndrome_words = (slots + FLOE_CHUNK - 1) / FLOE_CHUNK;
    schedule->toggles = FLOE_NEW(uint16_t, schedule->length * schedule->syndrome_words);
    for (int i = 0; i < schedule->length; i++)
        schedule->slot[i] = -1;
    for (int c = 0; c < checks->count; c++) {
        enter_check(schedule, &checks->check[c], slot_of[c]);
        if (!is_deferred[checks->check[c].last])
            schedule->slot[checks->check[c].last] = slot_of[c];
    }
    free(slot_of);
}

static bool is_frozen(floe_node_kind kind)
{
    return kind == FLOE_NODE_KNOWN || kind == FLOE_NODE_FROZEN;
}

static floe_node_kind joined_kind(floe_node_kind left, floe_node_kind right, int level,
                                  bool has_list)
{
    if (left == right && (is_frozen(left) || left == FLOE_NODE_FREE))
        return left;
    if (level == 1 && is_frozen(left) && right == FLOE_NODE_FREE)
        return has_list ? FLOE_NODE_REPEAT : FLOE_NODE_PARITY;
    if (is_frozen(left) && right == FLOE_NODE_REPEAT && level <= FLOE_CHUNK_LEVEL)
        return FLOE_NODE_REPEAT;
    return left == FLOE_NODE_PARITY && right == FLOE_NODE_FREE ? FLOE_NODE_PARITY : FLOE_NODE_SPLIT;
}

static bool is_in_checks(const floe_schedule *schedule, int leaf)
{
    const uint16_t *toggles = schedule->toggles + (size_t)leaf * (size_t)schedule->syndrome_words;
    for (int s = 0; s < schedule->syndrome_words; s++)
        if (toggles[s])
            return true;
    return false;
}

static floe_node *create_nodes(const floe_schedule *schedule, const floe_constraints *constraints,
                               const bool *is_deferred, bool has_list)
{
    const int length = schedule->length;
    floe_node *nodes = FLOE_NEW(floe_node, 2 * length);
    floe_node_kind frozen = FLOE_NODE_KNOWN;
    for (int i = 0; i < length; i++) {
        const floe_node_kind kind =
            constraints->is_message[i] || is_deferred[i] ? FLOE_NODE_FREE : frozen;
        nodes[length + i] = (floe_node){(uint8_t)kind, is_in_checks(schedule, i)};
        if (has_list && kind == FLOE_NODE_FREE)
            frozen = FLOE_NODE_FROZEN;
    }
    for (int i = length - 1; i >= 1; i--) {
        const floe_node left = nodes[2 * i], right = nodes[2 * i + 1];
        const int level = schedule->levels - floe_log2(i);
        nodes[i].kind = (uint8_t)joined_kind(left.kind, right.kind, level, has_list);
        nodes[i].in_checks = left.in_checks || right.in_checks;
    }
    return nodes;
}

floe_schedule floe_schedule_create(const floe_constraints *constraints, const floe_checks *checks,
                                   bool defers_crc)
{
    const int length = constraints->length;
    bool *is_deferred = FLOE_NEW(bool, length);
    for (int i = 0; defers_crc && i < length; i++)
        is_deferred[i] = constraints->is_crc[i] && constraints->row[i];
    floe_schedule schedule = {
        .length = length, .levels = floe_log2(length), .slot = FLOE_NEW(int, length)};
    enter_checks(&schedule, checks, is_deferred);
    for (int i = 0; i < length; i++)
        schedule.free_count += constraints->is_message[i] || is_deferred[i];
    schedule.single_nodes = create_nodes(&schedule, constraints, is_deferred, false);
    schedule.list_nodes = create_nodes(&schedule, constraints, is_deferred, true);
    free(is_deferred);
    return schedule;
}

void floe_schedule_release(floe_schedule *schedule)
{
    free(schedule->single_nodes);
    free(schedule->list_nodes);
    free(schedule->slot);
    free(schedule->toggles);
}
