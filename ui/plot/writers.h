/* The file formats of plots and charts. ui/plot/files.c chooses among them. */
#ifndef FLOE_UI_PLOT_WRITERS_H
#define FLOE_UI_PLOT_WRITERS_H

#include <stdio.h>

#include "ui/plot/files.h"

/* As RRGGBB. PLOT_NEUTRAL is a grey. */
const char *paper_colour(int colour);

void svg_write_plot(const plot *source, FILE *out);
void svg_write_charts(const chart_stack *stack, FILE *out);
void tex_write_plot(const plot *source, FILE *out);
void tex_write_charts(const chart_stack *stack, FILE *out);

#endif
