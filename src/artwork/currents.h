/* A picture of the current on copper. */
#ifndef BG_CURRENTS_H
#define BG_CURRENTS_H

#include "base/markup.h"
#include "mesh/mesh.h"

typedef struct {
    bg_cell cell;
    double density; /* its peak, in amperes for each metre of width */
} bg_cell_current;

typedef struct {
    bg_xy at, outwards;
    size_t number;
} bg_port_mark;

typedef struct {
    BG_ARRAY(bg_cell_current) cells;
    BG_ARRAY(bg_port_mark) ports;
    double hz;
} bg_current_map;

void bg_put_currents(bg_page *page, const char *title, const bg_current_map *map);

#endif
