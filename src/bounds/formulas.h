/* How each figure follows from an evaluator. The table in figures.c gives each its formula. */
#ifndef FLOE_BOUNDS_FORMULAS_H
#define FLOE_BOUNDS_FORMULAS_H

#include "bounds/evaluator.h"

/*
 * It may read what bounds/parts.h offers; in a slow tier, that tier's parts are current. Figures
 * that come at no cost with one another share a formula, and are then always written together.
 */
typedef floe_value floe_formula(floe_evaluator *e, floe_figure_id id);

floe_formula *floe_figure_formula(floe_figure_id id);

floe_formula floe_formula_peak;
floe_formula floe_formula_entropy_sum;
floe_formula floe_formula_violations;
floe_formula floe_formula_sc;
floe_formula floe_formula_path_loss;
floe_formula floe_formula_lightest;
floe_formula floe_formula_scl_lower;
floe_formula floe_formula_ml;

#endif
