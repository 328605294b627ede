/* Turns a Gerber file's moves, draws and flashes into copper. */
#ifndef BG_PLOTTER_H
#define BG_PLOTTER_H

#include "gerber/apertures.h"

typedef enum { BG_STRAIGHT = 1, BG_CLOCKWISE, BG_ANTICLOCKWISE } bg_path_mode;

typedef struct {
    bg_apertures apertures;
    bg_span aperture; /* the number of the one in use */
    bg_path_mode mode;
    bool in_region, is_clear, in_one_quadrant;
    bg_xy at;
    double resolution; /* of a coordinate, in metres */
    bg_region *copper;
    bg_region drawn; /* since the polarity last changed */
    size_t points;
} bg_plotter;

/* `where` is the command, for messages. `offset` is from the start of an arc to its centre. */
bool bg_plot_draw(bg_plotter *plotter, bg_span where, bg_xy to, bg_xy offset);
bool bg_plot_flash(bg_plotter *plotter, bg_span where, bg_xy at);
/* It ends a region's contour. */
void bg_plot_move(bg_plotter *plotter, bg_xy to);
/* Add what has been drawn to the copper, or take it away. */
bool bg_plot_layer(bg_plotter *plotter, bg_span where);

#endif
