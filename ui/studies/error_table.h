/* Simulated points as rows, for people and programs. */
#ifndef FLOE_UI_ERROR_TABLE_H
#define FLOE_UI_ERROR_TABLE_H

#include "ui/output/table.h"
#include "ui/studies/error_curves.h"

/* A row for each point that has frames. What all the rows share, people see once, above them. */
table *error_table(const error_curve *curves, int count);

#endif
