/* A figure: panels of traces, already thinned to what can be seen. chart.c fills it, and svg.c draws it. */
#ifndef BG_FIGURE_H
#define BG_FIGURE_H

#include "base/markup.h"
#include "base/units.h"
#include "network/ports.h"
#include "network/time.h"

/* A user names those up to the echoes. */
typedef enum {
    BG_PLOT_DB,
    BG_PLOT_PHASE,
    BG_PLOT_DELAY,
    BG_PLOT_VSWR,
    BG_PLOT_SMITH,
    BG_PLOT_ECHOES,
    BG_PLOT_QUANTITY,
    BG_PLOT_CIRCLES
} bg_plot_kind;
#define BG_PLOT_KINDS "db|phase|delay|vswr|smith|tdr"

enum { BG_MOST_MARKERS = 8 };

/* On a Smith chart the value is the real part. An echo has its time in place of a frequency. */
typedef struct {
    double hz, value, imaginary;
} bg_point;

typedef BG_ARRAY(bg_point) bg_points;

typedef enum { BG_CURVE, BG_MARKERS, BG_BAND } bg_trace_form;

typedef struct {
    bg_trace_form form;
    size_t colour, pattern; /* the pattern is of dashes, or a marker's shape */
    bool is_on_ramp;
    double ramp;                      /* a step's colour instead, from 0 to 1 */
    bg_bytes group, label;            /* the legend has a group's name once, above its labels; it may be empty */
    bg_points points;                 /* a band's are its upper edge, and then its lower edge backwards */
    double ohms;                      /* the reference of a reflection on a Smith chart; or 0 */
    bg_point marked[BG_MOST_MARKERS]; /* of a curve, at the figure's markers; NaN where it has no value */
} bg_trace;

/* What a goal allows over a band; either limit may be infinite. */
typedef struct {
    bg_span expression;
    double first_hz, last_hz, lowest, highest;
    size_t colour; /* of its curve */
} bg_goal_mask;

typedef BG_ARRAY(bg_goal_mask) bg_goal_masks;

typedef struct {
    bg_plot_kind kind;
    const char *heading;
    BG_ARRAY(bg_trace) traces;
    bg_goal_masks masks;
    bg_unit unit;                       /* of a quantity */
    double first_seconds, last_seconds; /* of echoes */
} bg_panel;

typedef struct {
    const char *title;
    bool logarithmic;
    double first_hz, last_hz;         /* if first_hz > last_hz, bg_chart takes them from the data */
    double bottom, top;               /* of the vertical axes, if bottom < top */
    const bg_port_list *device_ports; /* if not NULL, labels have these numbers for the ports */
    double markers[BG_MOST_MARKERS];  /* frequencies */
    size_t marker_count;
    double window; /* that the echoes were found with */
    BG_ARRAY(bg_panel) panels;
} bg_figure;

/* An expression's values at a network's points; NaN where it has none. */
typedef struct {
    bg_span text;
    bg_unit unit;
    bool is_complex, is_on_smith;
    size_t panel; /* it shares one with the others of this number; or if that is 0, with those of its unit */
    const double complex *values;
} bg_plot_quantity;

/* A network or a table; with `lowest` and `highest`, the spread about a network, as levels in the real parts. */
typedef struct {
    const char *name; /* empty if it is the only one */
    const char *step; /* the values that it has, if it is one of a netlist's steps; or NULL */
    double ramp;      /* its place among those, from 0 to 1 */
    const bg_network *network, *lowest, *highest;
    const bg_spots *spots;
    const bg_network *harmonic;         /* the network from 0 Hz, for its echoes */
    const bg_plot_quantity *quantities; /* the same ones for all networks */
    const bg_goal_masks *masks;         /* or NULL */
} bg_plot_input;

/* Add the panels of one kind. With no entries given, it chooses those that suit the number of ports. */
bool bg_chart(bg_log *log, bg_figure *figure, bg_plot_kind kind, const bg_plot_input *inputs, size_t count,
              const bg_entries_list *entries);
/* extras.c: the panels of so many quantities; that of the
 * echoes at the ports of these entries, or at port 1; and that of two-ports' circles at the markers. */
bool bg_chart_quantities(bg_log *log, bg_figure *figure, const bg_plot_input *inputs, size_t count, size_t quantities);
bool bg_chart_echoes(bg_log *log, bg_figure *figure, const bg_plot_input *inputs, size_t count,
                     const bg_entries_list *entries);
typedef struct {
    bool stability, gain, noise;
} bg_circle_kinds;
bool bg_chart_circles(bg_log *log, bg_figure *figure, const bg_plot_input *inputs, size_t count, bg_circle_kinds kinds);
void bg_figure_free(bg_figure *figure);

/* SVG, or HTML if the name ends in .html. */
bool bg_check_figure_path(bg_log *log, const char *path);
bool bg_names_page(const char *path);
void bg_put_figure(bg_page *page, const bg_figure *figure, bool as_page);
bool bg_write_figure(bg_log *log, const bg_figure *figure, const char *path);

#endif
