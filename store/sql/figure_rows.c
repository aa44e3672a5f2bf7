#include "store/sql/figure_rows.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "store/sql/connection.h"

enum {
    /* Above the size of any binary exponent, with the 128-bit long double too. */
    EXPONENT_BIAS = 16500
};

/* A pending figure has no row. */
static const char *const status_names[] = {
    [FLOE_VALUE_PENDING] = "pending", [FLOE_VALUE_UNAVAILABLE] = "unavailable",
    [FLOE_VALUE_KNOWN] = "known",     [FLOE_VALUE_AT_LEAST] = "at-least",
    [FLOE_VALUE_AT_MOST] = "at-most", [FLOE_VALUE_OUT_OF_RANGE] = "out-of-range",
};

/* The exponent plus the mantissa: like a logarithm, but the same on every machine. */
double figure_rank(long double number)
{
    if (number == 0 || isinf(number))
        return (double)number;
    int exponent = 0;
    const long double mantissa = frexpl(fabsl(number), &exponent);
    return (double)copysignl(EXPONENT_BIAS + exponent + (2 * mantissa - 1), number);
}

static void put_value(catalogue *self, revision_id revision, const char *key, floe_value value)
{
    if (floe_value_has_number(value) && isnan(value.number))
        value.status = FLOE_VALUE_UNAVAILABLE;
    const bool has_number = floe_value_has_number(value);
    char number[64];
    snprintf(number, sizeof number, "%.*Lg", LDBL_DECIMAL_DIG, value.number);
    sql_run(self,
            "INSERT INTO figures (revision, key, status, number, rank) VALUES (?1, ?2, ?3, ?4, ?5)"
            " ON CONFLICT (revision, key) DO UPDATE SET status = ?3, number = ?4, rank = ?5"
            " WHERE ?4 IS NOT NULL AND (number IS NULL OR CASE ?3"
            "  WHEN 'at-least' THEN status = ?3 AND rank < ?5"
            "  WHEN 'at-most' THEN status = ?3 AND rank > ?5 ELSE 1 END)"
            " AND (status <> ?3 OR number IS NOT ?4)",
            WITH(INTEGER(revision), TEXT(key), TEXT(status_names[value.status]),
                 TEXT(has_number ? number : NULL),
                 has_number ? REAL(figure_rank(value.number)) : TEXT(NULL)));
}

void figure_rows_put(catalogue *self, revision_id revision, const floe_figures *figures)
{
    for (floe_figure_id id = 0; id < FLOE_FIGURE_COUNT; id++)
        if (figures->value[id].status != FLOE_VALUE_PENDING)
            put_value(self, revision, floe_figure_about(id)->key, figures->value[id]);
}

static floe_value read_value(const char *status, const char *number)
{
    for (int s = 0; s < FLOE_COUNT(status_names); s++)
        if (strcmp(status, status_names[s]) == 0)
            return (floe_value){(floe_value_status)s, strtold(number, NULL)};
    return (floe_value){FLOE_VALUE_PENDING, 0};
}

void figure_rows_get(catalogue *self, revision_id revision, floe_figures *figures)
{
    sql_rows rows = sql_query(self, "SELECT key, status, number FROM figures WHERE revision = ?",
                              WITH(INTEGER(revision)));
    while (sql_next(&rows)) {
        floe_figure_id id = 0;
        if (floe_figure_parse(sql_text(&rows, 0), &id, NULL))
            figures->value[id] = read_value(sql_text(&rows, 1), sql_text(&rows, 2));
    }
}
