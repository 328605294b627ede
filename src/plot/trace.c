#include "plot/trace.h"

#include "base/constants.h"

#include <math.h>

enum { COLUMNS = 640, MOST_SMITH_POINTS = 6000 };

/* A total reflection has no finite VSWR; this is off any scale. */
#define ENDLESS_VSWR 1e6

double bg_across(const bg_figure *figure, double hz) {
    if (figure->logarithmic)
        return log(hz / figure->first_hz) / log(figure->last_hz / figure->first_hz);
    return (hz - figure->first_hz) / (figure->last_hz - figure->first_hz);
}

bool bg_is_shown(const bg_figure *figure, double hz) {
    return bg_within(hz, figure->first_hz, figure->last_hz);
}

double bg_vswr(double magnitude) {
    return magnitude < 1 ? fmin((1 + magnitude) / (1 - magnitude), ENDLESS_VSWR) : ENDLESS_VSWR;
}

static double group_delay(const bg_network *network, size_t entry, size_t point) {
    bg_snapshot below = bg_snapshot_at(network, point, -1), above = bg_snapshot_at(network, point, 1);
    return bg_group_delay((const double complex[]){below.s[entry], bg_matrix_at(network, point)[entry], above.s[entry]},
                          below.hz, above.hz);
}

static size_t length_of(const bg_series *series) {
    return series->echoes ? series->echoes->count : series->network->points;
}

static bg_point point_of(bg_plot_kind kind, double hz, double complex s) {
    bg_point result = {hz, creal(s), cimag(s)};
    if (kind == BG_PLOT_DB)
        result.value = bg_decibels(s);
    else if (kind == BG_PLOT_PHASE)
        result.value = bg_degrees(s);
    else if (kind == BG_PLOT_VSWR)
        result.value = bg_vswr(cabs(s));
    return result;
}

static double complex value_at(bg_plot_kind kind, const bg_series *series, size_t point) {
    if (series->values)
        return series->imaginary_part ? cimag(series->values[point]) : series->values[point];
    if (kind == BG_PLOT_DELAY)
        return group_delay(series->network, series->entry, point);
    return bg_matrix_at(series->network, point)[series->entry];
}

static bg_point point_at(bg_plot_kind kind, const bg_series *series, size_t point) {
    if (series->echoes)
        return (bg_point){series->echoes->items[point].seconds, series->echoes->items[point].ohms};
    return point_of(kind, series->network->hz[point], value_at(kind, series, point));
}

static bool is_drawn(const bg_figure *figure, const bg_series *series, size_t point) {
    if (series->echoes)
        return true;
    return bg_is_shown(figure, series->network->hz[point]) && !(series->values && isnan(creal(series->values[point])));
}

static bool keep(bg_log *log, bg_points *points, bg_point point) {
    return (points->count && points->items[points->count - 1].hz == point.hz) || BG_PUSH(log, *points, point);
}

static bool keep_extremes(bg_log *log, bg_points *points, bg_point lowest, bg_point highest) {
    return keep(log, points, lowest.hz < highest.hz ? lowest : highest) &&
           keep(log, points, lowest.hz < highest.hz ? highest : lowest);
}

static bool thin_by_column(bg_log *log, const bg_figure *figure, bg_plot_kind kind, const bg_series *series,
                           bg_points *points) {
    bg_point lowest = {0}, highest = {0}, here = {0};
    double column = 0;
    for (size_t i = 0; i < length_of(series); i++) {
        if (!is_drawn(figure, series, i))
            continue;
        here = point_at(kind, series, i);
        double here_column = floor(bg_across(figure, here.hz) * COLUMNS);
        if (!points->count || here_column != column) {
            if (!(points->count ? keep_extremes(log, points, lowest, highest) : keep(log, points, here)))
                return false;
            lowest = highest = here;
            column = here_column;
        }
        lowest = here.value < lowest.value ? here : lowest;
        highest = here.value > highest.value ? here : highest;
    }
    return !points->count || (keep_extremes(log, points, lowest, highest) && keep(log, points, here));
}

/* Keep a point each time the curve has moved a step, with longer steps until few enough are kept. */
static bool thin_by_distance(bg_log *log, const bg_figure *figure, const bg_series *series, bg_points *points) {
    double step = 0.002;
    do {
        bg_point here = {0};
        points->count = 0;
        for (size_t i = 0; i < length_of(series) && points->count <= MOST_SMITH_POINTS; i++) {
            if (!is_drawn(figure, series, i))
                continue;
            here = point_at(BG_PLOT_SMITH, series, i);
            const bg_point *last = points->count ? &points->items[points->count - 1] : NULL;
            if ((!last || hypot(here.value - last->value, here.imaginary - last->imaginary) >= step) &&
                !keep(log, points, here))
                return false;
        }
        if (points->count && !keep(log, points, here))
            return false;
        step *= 2;
    } while (points->count > MOST_SMITH_POINTS);
    return true;
}

/* Along a straight line between two points; a netlist has a point at each marker. */
static bg_point marked_at(bg_plot_kind kind, const bg_series *series, double hz) {
    if (series->echoes || !bg_network_covers(series->network, hz))
        return (bg_point){hz, NAN, NAN};
    bg_position at = bg_network_locate(series->network, hz);
    double complex value = value_at(kind, series, at.point);
    return point_of(kind, hz,
                    at.fraction == 0 ? value : value + at.fraction * (value_at(kind, series, at.point + 1) - value));
}

bool bg_trace_series(bg_log *log, const bg_figure *figure, bg_plot_kind kind, bg_series series, bg_trace *trace) {
    for (size_t i = 0; i < figure->marker_count; i++)
        trace->marked[i] = marked_at(kind, &series, figure->markers[i]);
    return kind == BG_PLOT_SMITH ? thin_by_distance(log, figure, &series, &trace->points)
                                 : thin_by_column(log, figure, kind, &series, &trace->points);
}

bool bg_keep_trace(bg_log *log, bg_panel *panel, bg_trace *trace) {
    if (!log->status && trace->points.count && BG_PUSH(log, panel->traces, *trace))
        return true;
    free(trace->points.items);
    free(trace->group.items);
    free(trace->label.items);
    return !log->status;
}

/* But for case, spaces and braces. */
static bool is_same_expression(bg_span a, bg_span b) {
    for (size_t i = 0, j = 0;; i++, j++) {
        while (i < a.length && strchr(" \t{}", a.at[i]))
            i++;
        while (j < b.length && strchr(" \t{}", b.at[j]))
            j++;
        if (i == a.length || j == b.length || bg_lower(a.at[i]) != bg_lower(b.at[j]))
            return i == a.length && j == b.length;
    }
}

bool bg_add_masks(bg_log *log, bg_panel *panel, const bg_goal_masks *masks, bg_span expression, size_t colour) {
    for (size_t i = 0; masks && i < masks->count; i++) {
        bg_goal_mask mask = masks->items[i];
        mask.colour = colour;
        if (is_same_expression(mask.expression, expression) && !BG_PUSH(log, panel->masks, mask))
            return false;
    }
    return true;
}

static void find_band(bg_figure *figure, const bg_plot_input *inputs, size_t count) {
    figure->first_hz = INFINITY;
    figure->last_hz = 0;
    for (size_t i = 0; i < count; i++) {
        const bg_plot_input *input = &inputs[i];
        for (size_t j = 0; j < (input->spots ? input->spots->count : input->network->points); j++) {
            double hz = input->spots ? input->spots->items[j].hz : input->network->hz[j];
            if (hz > 0 || !figure->logarithmic)
                figure->first_hz = fmin(figure->first_hz, hz);
            figure->last_hz = fmax(figure->last_hz, hz);
        }
    }
}

bool bg_settle_band(bg_log *log, bg_figure *figure, const bg_plot_input *inputs, size_t count) {
    if (figure->first_hz > figure->last_hz)
        find_band(figure, inputs, count);
    if (figure->logarithmic && !(figure->first_hz > 0 && isfinite(figure->first_hz)))
        return bg_error(log, BG_NOWHERE, "a logarithmic axis cannot show 0 Hz");
    if (figure->last_hz - figure->first_hz <= 1e-12 * figure->last_hz) {
        figure->first_hz *= 0.9;
        figure->last_hz = figure->last_hz > 0 ? figure->last_hz * 1.1 : 1;
    }
    for (size_t i = 0; i < figure->marker_count; i++)
        if (!bg_is_shown(figure, figure->markers[i]))
            return bg_error(log, BG_NOWHERE, "the marker at %s is outside the plot, %s to %s",
                            bg_hertz(figure->markers[i]).text, bg_hertz(figure->first_hz).text,
                            bg_hertz(figure->last_hz).text);
    return true;
}

bg_figure bg_view_of(const bg_figure *figure, const bg_panel *panel) {
    if (panel->kind != BG_PLOT_ECHOES)
        return *figure;
    return (bg_figure){.first_hz = panel->first_seconds,
                       .last_hz = panel->last_seconds,
                       .bottom = figure->bottom,
                       .top = figure->top,
                       .window = figure->window};
}
