/* Counted and estimated points as rows, for people and programs. */
#ifndef FLOE_UI_ERROR_TABLE_H
#define FLOE_UI_ERROR_TABLE_H

#include "ui/output/table.h"
#include "ui/reports/error_curves.h"

/*
 * A row for each point that has a rate. What all the rows share, people see once, above them. With
 * `tells_estimates`, programs also get the keys estimated, converged and floor_unknown.
 */
table *error_table(const error_curve *curves, int count, bool tells_estimates);

/* A line above the table with the design's name, size, CRC and rate. */
void error_table_heading(table *rows, const error_curve *curve);

/* What a table's points need columns for. Start it zeroed, and add each curve. */
typedef struct {
    unsigned channels; /* bit k for the channel of kind k */
    bool coarse, systematic;
} error_places;

void error_places_add(error_places *places, const error_curve *curve);

/* The columns from design to ebn0, hidden from people, and a point's cells for them. */
void error_table_place_columns(table *rows, error_places places);
void error_table_place(table *rows, error_places places, const error_curve *curve,
                       const result_point *point);

#endif
