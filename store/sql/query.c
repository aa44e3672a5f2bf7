/* Prepared statements, their parameters and their rows. */
#include <math.h>

#include "base/memory.h"
#include "store/sql/connection.h"

static sqlite3_stmt *prepare(catalogue *self, const char *text)
{
    for (int p = 0; p < self->prepared_count; p++) {
        if (self->prepared[p].text == text) {
            sqlite3_reset(self->prepared[p].statement);
            return self->prepared[p].statement;
        }
    }
    sqlite3_stmt *statement = NULL;
    if (!sql_check(self, sqlite3_prepare_v2(self->db, text, -1, &statement, NULL)))
        return NULL;
    self->prepared = FLOE_RESIZE(sql_prepared, self->prepared, self->prepared_count + 1);
    self->prepared[self->prepared_count++] = (sql_prepared){text, statement};
    return statement;
}

static int bind(sqlite3_stmt *statement, int parameter, sql_value value)
{
    if (value.kind == SQL_INTEGER)
        return sqlite3_bind_int64(statement, parameter, value.integer);
    if (value.kind == SQL_REAL)
        return sqlite3_bind_double(statement, parameter, value.real);
    return sqlite3_bind_text(statement, parameter, value.text, -1, SQLITE_TRANSIENT);
}

static int count_values(const sql_value *values)
{
    int count = 0;
    while (values && values[count].kind != SQL_END)
        count++;
    return count;
}

sql_rows sql_query(catalogue *self, const char *text, const sql_value *values)
{
    const sql_rows rows = {self, sql_ok(self) ? prepare(self, text) : NULL};
    for (int v = 0, count = count_values(values); v < count && sql_ok(self); v++)
        sql_check(self, bind(rows.statement, v + 1, values[v]));
    return rows;
}

bool sql_next(sql_rows *rows)
{
    if (!rows->statement || !sql_ok(rows->from))
        return false;
    const int code = sqlite3_step(rows->statement);
    if (code == SQLITE_ROW)
        return true;
    sql_check(rows->from, code);
    sqlite3_reset(rows->statement);
    rows->statement = NULL;
    return false;
}

int64_t sql_integer(const sql_rows *row, int column)
{
    return sqlite3_column_int64(row->statement, column);
}

bool sql_is_null(const sql_rows *row, int column)
{
    return sqlite3_column_type(row->statement, column) == SQLITE_NULL;
}

double sql_real(const sql_rows *row, int column)
{
    return sql_is_null(row, column) ? (double)NAN : sqlite3_column_double(row->statement, column);
}

const char *sql_text(const sql_rows *row, int column)
{
    const unsigned char *text = sqlite3_column_text(row->statement, column);
    return text ? (const char *)text : "";
}

int sql_run(catalogue *self, const char *text, const sql_value *values)
{
    sql_rows rows = sql_query(self, text, values);
    sql_next(&rows);
    return sql_ok(self) ? sqlite3_changes(self->db) : 0;
}

int64_t sql_insert(catalogue *self, const char *text, const sql_value *values)
{
    return sql_run(self, text, values) ? sqlite3_last_insert_rowid(self->db) : 0;
}

int sql_run_row(catalogue *self, const char *text, const sql_value *values, const sql_rows *row,
                int first_column)
{
    sql_rows insert = sql_query(self, text, values);
    int parameter = count_values(values);
    for (int c = first_column; c < sqlite3_column_count(row->statement) && sql_ok(self); c++)
        sql_check(self, sqlite3_bind_value(insert.statement, ++parameter,
                                           sqlite3_column_value(row->statement, c)));
    sql_next(&insert);
    return sql_ok(self) ? sqlite3_changes(self->db) : 0;
}

int64_t sql_insert_row(catalogue *self, const char *text, const sql_value *values,
                       const sql_rows *row, int first_column)
{
    return sql_run_row(self, text, values, row, first_column) ? sqlite3_last_insert_rowid(self->db)
                                                              : 0;
}

int64_t sql_lookup(catalogue *self, const char *text, const sql_value *values)
{
    sql_rows rows = sql_query(self, text, values);
    const int64_t found = sql_next(&rows) ? sql_integer(&rows, 0) : 0;
    sqlite3_reset(rows.statement);
    return found;
}

void sql_script(catalogue *self, const char *text)
{
    if (sql_ok(self))
        sql_check(self, sqlite3_exec(self->db, text, NULL, NULL, NULL));
}
