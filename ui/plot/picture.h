/* A plot as it is drawn for the eye, on the screen or on paper, and not listed as data. */
#ifndef FLOE_UI_PICTURE_H
#define FLOE_UI_PICTURE_H

#include "ui/plot/plot.h"

/*
 * The series have their brief labels, and each tagged line is followed by a series of a few markers
 * where it stands most apart from the others. Details are kept if it is `roomy` and not crowded. It
 * borrows from the source.
 */
typedef struct {
    plot plot;
    plot_series *series;
    plot_point *tags;
} picture;

picture picture_of(const plot *source, bool roomy);
void picture_release(picture *self);

#endif
