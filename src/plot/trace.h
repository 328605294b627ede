/* From data to the points of a trace. */
#ifndef BG_TRACE_H
#define BG_TRACE_H

#include "plot/figure.h"

/* An entry of a network, drawn as the kind says; or a part of some values at its points; or echoes. */
typedef struct {
    const bg_network *network;
    size_t entry;
    const double complex *values;
    bool imaginary_part;
    const bg_echoes *echoes;
} bg_series;

/* However many points it has, few are kept: the highest and lowest in each column of the picture. The markers are read
 * from all of them. */
bool bg_trace_series(bg_log *log, const bg_figure *figure, bg_plot_kind kind, bg_series series, bg_trace *trace);
/* Add the trace to the panel, unless it is empty or something has failed; it is then freed. */
bool bg_keep_trace(bg_log *log, bg_panel *panel, bg_trace *trace);
/* Give the panel those of the masks that are of this expression. */
bool bg_add_masks(bg_log *log, bg_panel *panel, const bg_goal_masks *masks, bg_span expression, size_t colour);
/* Take the figure's band from the data, unless it has one. */
bool bg_settle_band(bg_log *log, bg_figure *figure, const bg_plot_input *inputs, size_t count);
/* The figure as a panel sees it: with its times for frequencies, if it is of echoes. */
bg_figure bg_view_of(const bg_figure *figure, const bg_panel *panel);

/* From 0 at the left edge to 1 at the right. */
double bg_across(const bg_figure *figure, double hz);
bool bg_is_shown(const bg_figure *figure, double hz);
double bg_vswr(double magnitude);

#endif
