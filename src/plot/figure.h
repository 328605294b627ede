/* A figure: panels of traces, already thinned to what can be seen. chart.c fills it, and svg.c draws it. */
#ifndef BG_FIGURE_H
#define BG_FIGURE_H

#include "network/ports.h"

typedef enum { BG_PLOT_DB, BG_PLOT_PHASE, BG_PLOT_DELAY, BG_PLOT_VSWR, BG_PLOT_SMITH } bg_plot_kind;
#define BG_PLOT_KINDS "db|phase|delay|vswr|smith"

/* On a Smith chart the value is the real part. */
typedef struct {
    double hz, value, imaginary;
} bg_point;

typedef BG_ARRAY(bg_point) bg_points;

typedef enum { BG_CURVE, BG_MARKERS, BG_BAND } bg_trace_form;

typedef struct {
    bg_trace_form form;
    size_t colour, pattern; /* the pattern is of dashes, or a marker's shape */
    bool is_on_ramp;
    double ramp;           /* a step's colour instead, from 0 to 1 */
    bg_bytes group, label; /* the legend has a group's name once, above its labels; it may be empty */
    bg_points points;      /* a band's are its upper edge, and then its lower edge backwards */
} bg_trace;

typedef struct {
    bg_plot_kind kind;
    const char *heading;
    BG_ARRAY(bg_trace) traces;
} bg_panel;

typedef struct {
    const char *title;
    bool logarithmic;
    double first_hz, last_hz;         /* if first_hz > last_hz, bg_chart takes them from the data */
    double bottom, top;               /* of the vertical axes, if bottom < top */
    const bg_port_list *device_ports; /* if not NULL, labels have these numbers for the ports */
    BG_ARRAY(bg_panel) panels;
} bg_figure;

/* A network or a table; with `lowest` and `highest`, the spread about a network, as levels in the real parts. */
typedef struct {
    const char *name; /* empty if it is the only one */
    const char *step; /* the values that it has, if it is one of a netlist's steps; or NULL */
    double ramp;      /* its place among those, from 0 to 1 */
    const bg_network *network, *lowest, *highest;
    const bg_spots *spots;
} bg_plot_input;

/* Add the panels of one kind. With no entries given, it chooses those that suit the number of ports. */
bool bg_chart(bg_log *log, bg_figure *figure, bg_plot_kind kind, const bg_plot_input *inputs, size_t count,
              const bg_entries_list *entries);
void bg_figure_free(bg_figure *figure);

/* SVG, or HTML if the name ends in .html. */
bool bg_check_figure_path(bg_log *log, const char *path);
bool bg_write_figure(bg_log *log, const bg_figure *figure, const char *path);

#endif
