/* Steps on the table that holds both kinds of front, for use inside a transaction. */
#ifndef FLOE_STORE_SQL_FRONT_ROWS_H
#define FLOE_STORE_SQL_FRONT_ROWS_H

#include "store/fronts.h"
#include "store/sql/columns.h"

#define LIST_POINT_COLUMNS "list, rates, " RECORD_COLUMNS
#define LIST_POINT_PLACES "(?, ?, ?, ?, ?, ?, ?, ?, ?, ?)" /* for the front, and then those */

/* An unknown name is a failure. */
front_id front_rows_require(catalogue *self, const char *name);

/* Only the size, the settings and the pins of `settings` are read; `search` is JSON for the rest.
 */
front_receipt front_rows_insert(catalogue *self, const char *name,
                                const floe_front_settings *settings, const char *search,
                                bool finished);

#endif
