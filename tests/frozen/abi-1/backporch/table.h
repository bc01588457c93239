/* What a scope returns to show data as it is: a map of its parts, and tables of the chosen part.
 *
 * Its stream is data of type BP_DATA_TABLE. A frame has no planes, only the side data below and
 * a BP_RECORD_LEGEND for the colours of the map. */
#ifndef BACKPORCH_TABLE_H
#define BACKPORCH_TABLE_H

#include <stdint.h>

#define BP_DATA_TABLE "table"

#define BP_RECORD_MAP "backporch.map/1"
typedef struct bp_map {
    int32_t columns;
    int32_t chosen;     /* The cell that the tables are about; negative for none. */
    char parameter[24]; /* A click on a cell sets this parameter to the cell's number. */
    char caption[160];
} bp_map;

/* An array, row after row. */
#define BP_RECORD_MAP_CELLS "backporch.map-cells/1"
typedef struct bp_map_cell {
    uint32_t colour;
    /* The sample of the picture that it stands for, or -1. A click on it pins that sample, and the
     * pin reaches the scope as its parameters `line` and `sample`. */
    int16_t column, row;
} bp_map_cell;

/* An array. A labelled row starts a group of rows. */
#define BP_RECORD_MAP_LABELS "backporch.map-labels/1"
typedef struct bp_map_label {
    int32_t is_of_row;
    int32_t index;
    char text[24];
} bp_map_label;

enum {
    BP_CELL_TITLE = 0, /* Starts a table. */
    BP_CELL_NAME = 1,  /* Starts a row. */
    BP_CELL_TEXT = 2,
    BP_CELL_FIGURE = 3 /* Set in even digits, to the right of its column. */
};

/* An array, in reading order. */
#define BP_RECORD_TABLE_CELLS "backporch.table-cells/1"
typedef struct bp_table_cell {
    int32_t role;
    uint32_t colour; /* 0xRRGGBB; 0 for that of its role. */
    char text[120];
} bp_table_cell;

#endif
