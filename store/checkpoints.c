#include "store/checkpoints.h"

#include <stdlib.h>

#include "store/sql/columns.h"

bool checkpoints_put(catalogue *self, const char *key, const json_t *state, floe_error *error)
{
    char *text = json_dumps(state, JSON_COMPACT);
    if (!text)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "a checkpoint must be a JSON object or array");
    sql_begin_write(self);
    sql_run(self, "REPLACE INTO checkpoints (key, written, state) VALUES (?, ?, ?)",
            WITH(TEXT(key), INTEGER(sql_now()), TEXT(text)));
    free(text);
    return sql_end(self, error);
}

bool checkpoints_get(catalogue *self, const char *key, json_t **state, floe_error *error)
{
    sql_begin_read(self);
    sql_rows row = sql_query(self, "SELECT state FROM checkpoints WHERE key = ?", WITH(TEXT(key)));
    *state = sql_next(&row) ? column_json(&row, 0) : NULL;
    if (sql_end(self, error))
        return true;
    json_decref(*state);
    *state = NULL;
    return false;
}
