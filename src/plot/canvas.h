/* What the parts of a panel's drawing share: where things go, and in what colour. */
#ifndef BG_CANVAS_H
#define BG_CANVAS_H

#include "base/markup.h"
#include "plot/axis.h"
#include "plot/trace.h"

typedef struct {
    bg_page *page;
    const bg_figure *figure; /* as the panel sees it */
    const bg_panel *panel;
    bool interactive;
    double width, height;
    bg_axis across, up;
} bg_canvas;

enum { BG_COLOURS = 7 };

#define PX(value) bg_fixed(value, 1).text

static inline bool bg_is_round(const bg_panel *panel) {
    return panel->kind == BG_PLOT_SMITH || panel->kind == BG_PLOT_CIRCLES;
}

double bg_height_of(const bg_canvas *c, double value);
/* What is off the scale is drawn just outside the frame, where it is cut off. */
void bg_locate(const bg_canvas *c, bg_point point, double *x, double *y);
void bg_put_on_canvas(const bg_canvas *c, double x, double y, const char *anchor, const char *text);
bg_text bg_colour_of(const bg_trace *trace);
/* No font is at hand to measure with, so this is generous. */
double bg_text_width(const char *text, double size);

/* marks.c: goals' masks, below the traces; and the markers above them, with a table that starts at `top`. */
void bg_put_masks(const bg_canvas *c);
void bg_put_markers(const bg_canvas *c, double top);
double bg_marker_table_width(const bg_figure *figure, const bg_panel *panel);
double bg_marker_table_height(const bg_figure *figure, const bg_panel *panel);

#endif
