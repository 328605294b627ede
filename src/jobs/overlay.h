/* Subjects drawn over one another: each file, table and step of a netlist is a layer of one figure. */
#ifndef BG_OVERLAY_H
#define BG_OVERLAY_H

#include "jobs/diagrams.h"
#include "jobs/quantities.h"
#include "plot/figure.h"

typedef struct {
    bg_bytes name, step;
    size_t subject; /* the same for all steps of one netlist */
    bg_network network, harmonic;
    bg_spots spots;
    bg_plot_quantity *quantities;
    bg_goal_masks masks;
    bg_arena arena;
} bg_layer;

typedef enum { BG_GOALS_AS_MASKS, BG_GOALS_IN_PANELS, BG_GOALS_LEFT_OUT } bg_goal_showing;
#define BG_GOAL_SHOWINGS "masks|panels|no"

/* Fill in those up to the figure, and zero the rest. */
typedef struct {
    BG_ARRAY(bg_plot_kind) kinds;
    bg_port_list ports;      /* picked from each subject that has more */
    bg_entries_list entries; /* none for those that suit the number of ports */

    bg_spans expressions;
    bg_goal_showing goals;
    bg_circle_kinds circles;
    bool may_follow_diagrams; /* of a schematic, if nothing else is asked for */
    bg_figure *figure;
    size_t own_expressions;   /* any further ones are the first netlist's goals */
    bg_diagram_traces traces; /* if there are any, the expressions are theirs */
    bg_dialect *dialects;
    bg_arena arena;
    BG_ARRAY(bg_layer) layers;
    size_t subjects;
    bool is_of_device; /* the ports are a larger device's, and labels have its numbers */
} bg_overlay;

/* Simulate the subject, or take over its data. The name is for the legend. */
bool bg_overlay_add(bg_log *log, bg_overlay *overlay, bg_subject *subject, bg_span name);
bool bg_overlay_draw(bg_log *log, bg_overlay *overlay);
void bg_overlay_free(bg_overlay *overlay);

#endif
