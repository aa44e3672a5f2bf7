/* Plots and charts as files fit for a paper. */
#ifndef FLOE_UI_PLOT_FILES_H
#define FLOE_UI_PLOT_FILES_H

#include "ui/plot/chart.h"
#include "ui/plot/plot.h"

/* The name's ending picks the format: .svg, .tex (pgfplots), and for a plot .csv or .json. */
bool plot_check_path(const char *path, floe_error *error);

/* Each writes the file whole or not at all, and over another only with `overwrite`. */
bool plot_save(const plot *source, const char *path, bool overwrite, floe_error *error);
bool chart_save(const chart_stack *stack, const char *path, bool overwrite, floe_error *error);

#endif
