/* What a scope returns: data, which the host draws in the window and into a PNG alike.
 *
 * A scope's stream is data of type BP_DATA_PLOT. Each plane of a frame is a density image of
 * uint16_t hit counts, row 0 at the bottom, and the side data below says what it means. All
 * positions are in the units of the two axes, with y upwards.
 *
 * A scope may return pictures instead, with a legend. */
#ifndef BACKPORCH_PLOT_H
#define BACKPORCH_PLOT_H

#include <stdint.h>

#define BP_DATA_PLOT "plot"

typedef struct bp_axis {
    double minimum, maximum;
    char unit[16];
} bp_axis;

#define BP_RECORD_PLOT "backporch.plot/1"
typedef struct bp_plot {
    bp_axis x, y;
    int32_t square; /* The axes keep one scale. */
    int32_t reserved;
    char caption[96];
} bp_plot;

/* An array, one for each plane. */
#define BP_RECORD_PLOT_LAYERS "backporch.plot-layers/1"
typedef struct bp_plot_layer {
    double left, bottom, right, top; /* The outer edges of the outer cells. */
    double full_count;               /* The hits in a cell that deserve full brightness. */
    uint32_t colour;                 /* 0xRRGGBB */
    float spot;                      /* How many times wider than the finest its beam is; 0 is 1. */
} bp_plot_layer;

enum {
    BP_MARK_LINE = 0,
    BP_MARK_BOX = 1,
    BP_MARK_ELLIPSE = 2, /* Inside the box. */
    BP_MARK_LABEL = 3,   /* Centred on x0, y0. */
    BP_MARK_X_TICK = 4,  /* A label under the plot, at x0. */
    BP_MARK_Y_TICK = 5   /* A label left of the plot, at y0. */
};
enum { BP_MARK_MINOR = 0, BP_MARK_MAJOR = 1, BP_MARK_LIMIT = 2 };

/* An array: the graticule. */
#define BP_RECORD_PLOT_MARKS "backporch.plot-marks/1"
typedef struct bp_plot_mark {
    int32_t shape;
    int32_t weight;
    double x0, y0, x1, y1;
    char text[24];
    uint32_t colour; /* 0xRRGGBB; 0 for that of its weight. */
    uint32_t reserved;
} bp_plot_mark;

/* An array: what a scope's pictures show, which the host writes in their corner. */
#define BP_RECORD_LEGEND "backporch.legend/1"
typedef struct bp_legend_entry {
    uint32_t colour; /* Of a swatch before the text; 0 for none. */
    char text[60];
} bp_legend_entry;

#endif
