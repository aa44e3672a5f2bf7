#include "search/precoding/parity_table.h"

#include <string.h>

#include "base/bits.h"
#include "base/memory.h"

static bool is_row(floe_relaxed_word word, unsigned pattern)
{
    return word.syndrome == 0 || word.syndrome == pattern;
}

static void put_row(floe_parity_table *table, int row, const uint64_t *message)
{
    for (int w = 0; w < floe_words(table->columns); w++) {
        for (uint64_t rest = message[w]; rest; rest &= rest - 1) {
            const int column = 64 * w + __builtin_ctzll(rest);
            if (column < table->columns)
                floe_bit_flip(floe_parity_column(table, column), row);
            table->steps++;
        }
    }
}

floe_parity_table floe_parity_table_create(const floe_relaxed_words *list, unsigned pattern,
                                           int columns, const int64_t *value, int up_to)
{
    floe_parity_table table = {.columns = columns, .steps = list->size + 500};
    int *next_row = FLOE_NEW(int, up_to + 1);
    for (int w = 0; w < list->size; w++)
        if (is_row(list->words[w], pattern))
            next_row[list->words[w].weight]++;
    for (int weight = 0; weight <= up_to; weight++) {
        const int first = table.blocks;
        table.blocks += floe_words(next_row[weight]);
        next_row[weight] = 64 * first;
    }
    table.stride = table.blocks + floe_words(columns);
    table.value = FLOE_NEW(int64_t, table.blocks);
    table.cells = FLOE_NEW(uint64_t, (size_t)columns * (size_t)table.stride);
    table.state = FLOE_NEW(uint64_t, table.stride);
    for (int w = 0; w < list->size; w++) {
        const floe_relaxed_word word = list->words[w];
        if (!is_row(word, pattern))
            continue;
        const int row = next_row[word.weight]++;
        table.value[row / 64] = value[word.weight];
        floe_bit_put(table.state, row, word.syndrome == 0);
        put_row(&table, row, floe_relaxed_message(list, w));
    }
    for (int c = 0; c < columns; c++)
        floe_bit_flip(floe_parity_column(&table, c) + table.blocks, c);
    free(next_row);
    return table;
}

void floe_parity_table_release(floe_parity_table *table)
{
    free(table->value);
    free(table->cells);
    free(table->state);
}

static inline int64_t weigh(const floe_parity_table *table, const uint64_t *change)
{
    int64_t cost = 0;
    for (int b = 0; b < table->blocks; b++)
        cost += table->value[b] * __builtin_popcountll(table->state[b] ^ (change ? change[b] : 0));
    return cost;
}

#ifdef __x86_64__
__attribute__((target("popcnt"), flatten)) static int64_t
weigh_with_popcnt(const floe_parity_table *table, const uint64_t *change)
{
    return weigh(table, change);
}
#endif

int64_t floe_parity_cost(floe_parity_table *table, const uint64_t *change)
{
    table->steps += 3 * table->blocks / 4 + 4;
#ifdef __x86_64__
    if (__builtin_cpu_supports("popcnt"))
        return weigh_with_popcnt(table, change);
#endif
    return weigh(table, change);
}

/* ---- The search ---- */

static bool moves_nothing(const floe_parity_table *table, int column)
{
    const uint64_t *cells = floe_parity_column(table, column);
    for (int b = 0; b < table->blocks; b++)
        if (cells[b])
            return false;
    return true;
}

static void drop_column(floe_parity_table *table, int column)
{
    memmove(floe_parity_column(table, column), floe_parity_column(table, --table->columns),
            (size_t)table->stride * sizeof *table->cells);
}

/* One of the most valuable words that the column would let in, or -1. */
static int choose_pivot(const floe_parity_table *table, int column, floe_random *random)
{
    const uint64_t *cells = floe_parity_column(table, column);
    int first = 0;
    while (first < table->blocks && !(cells[first] & ~table->state[first]))
        first++;
    if (first == table->blocks)
        return -1;
    int end = first;
    while (end < table->blocks && table->value[end] == table->value[first])
        end++;
    const uint64_t luck = floe_random_bits(random);
    int block = first + (int)((luck >> 6) % (uint64_t)(end - first));
    while (!(cells[block] & ~table->state[block]))
        block = block + 1 < end ? block + 1 : first;
    const uint64_t choices = cells[block] & ~table->state[block];
    const uint64_t later = choices & ~(uint64_t)0 << (luck & 63);
    return 64 * block + __builtin_ctzll(later ? later : choices);
}

/* Leaves the column as the only one that moves its pivot. */
static void reduce_by(floe_parity_table *table, int column, floe_random *random)
{
    const int pivot = choose_pivot(table, column, random);
    for (int c = 0; pivot >= 0 && c < table->columns; c++) {
        if (c == column || !floe_bit(floe_parity_column(table, c), pivot))
            continue;
        floe_bits_xor(floe_parity_column(table, c), floe_parity_column(table, column),
                      table->stride);
        table->steps += table->stride / 2 + 4;
    }
    table->steps += table->columns + 20;
}

static void prepare_columns(floe_parity_table *table, bool pivots, floe_random *random)
{
    for (int c = table->columns - 1; c >= 0; c--) {
        if (moves_nothing(table, c))
            drop_column(table, c);
        else if (pivots)
            reduce_by(table, c, random);
    }
}

int64_t floe_parity_search(floe_parity_table *table, int moves, bool pivots, floe_random *random,
                           uint64_t *terms)
{
    prepare_columns(table, pivots, random);
    const int64_t start = floe_parity_cost(table, NULL);
    int *free_from = FLOE_NEW(int, table->columns);
    uint64_t *first_state = FLOE_COPY(uint64_t, table->state, table->stride);
    const size_t row_bytes = (size_t)table->blocks * sizeof *first_state;
    int64_t best = -1;
    for (int move = 0; move < moves && table->columns; move++) {
        int chosen = -1;
        int64_t least = INT64_MAX;
        const int first = floe_random_below(random, table->columns);
        for (int k = 0; k < table->columns; k++) {
            const int c = first + k < table->columns ? first + k : first + k - table->columns;
            const int64_t cost = floe_parity_cost(table, floe_parity_column(table, c));
            if (cost < least && (free_from[c] <= move || cost < FLOE_MIN(best, start))) {
                least = cost;
                chosen = c;
            }
        }
        if (chosen < 0)
            continue;
        floe_bits_xor(table->state, floe_parity_column(table, chosen), table->stride);
        free_from[chosen] =
            move + 2 + floe_random_below(random, FLOE_MIN(table->columns / 3, 10) + 1);
        if ((best < 0 || least < best) && memcmp(table->state, first_state, row_bytes) != 0) {
            best = least;
            memcpy(terms, table->state + table->blocks,
                   (size_t)(table->stride - table->blocks) * sizeof *terms);
        }
        if (pivots)
            reduce_by(table, chosen, random);
    }
    free(free_from);
    free(first_state);
    return best;
}
