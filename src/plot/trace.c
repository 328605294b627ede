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
    if (network->delay)
        return network->delay[point * bg_entries(network) + entry];
    size_t first = point ? point - 1 : point, last = point + 1 < network->points ? point + 1 : point;
    double turn = 0;
    for (size_t i = first; i < last; i++)
        turn += carg(bg_matrix_at(network, i + 1)[entry] * conj(bg_matrix_at(network, i)[entry]));
    return last > first ? -turn / (2 * BG_PI * (network->hz[last] - network->hz[first])) : 0;
}

static bg_point point_at(bg_plot_kind kind, const bg_network *network, size_t entry, size_t point) {
    double complex s = bg_matrix_at(network, point)[entry];
    bg_point result = {network->hz[point], creal(s), cimag(s)};
    if (kind == BG_PLOT_DB)
        result.value = bg_decibels(s);
    else if (kind == BG_PLOT_PHASE)
        result.value = bg_degrees(s);
    else if (kind == BG_PLOT_DELAY)
        result.value = group_delay(network, entry, point);
    else if (kind == BG_PLOT_VSWR)
        result.value = bg_vswr(cabs(s));
    return result;
}

static bool keep(bg_log *log, bg_points *points, bg_point point) {
    return (points->count && points->items[points->count - 1].hz == point.hz) || BG_PUSH(log, *points, point);
}

static bool keep_extremes(bg_log *log, bg_points *points, bg_point lowest, bg_point highest) {
    return keep(log, points, lowest.hz < highest.hz ? lowest : highest) &&
           keep(log, points, lowest.hz < highest.hz ? highest : lowest);
}

static bool thin_by_column(bg_log *log, const bg_figure *figure, bg_plot_kind kind, const bg_network *network,
                           size_t entry, bg_points *points) {
    bg_point lowest = {0}, highest = {0}, here = {0};
    double column = 0;
    for (size_t i = 0; i < network->points; i++) {
        if (!bg_is_shown(figure, network->hz[i]))
            continue;
        here = point_at(kind, network, entry, i);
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
static bool thin_by_distance(bg_log *log, const bg_figure *figure, const bg_network *network, size_t entry,
                             bg_points *points) {
    double step = 0.002;
    do {
        bg_point here = {0};
        points->count = 0;
        for (size_t i = 0; i < network->points && points->count <= MOST_SMITH_POINTS; i++) {
            if (!bg_is_shown(figure, network->hz[i]))
                continue;
            here = point_at(BG_PLOT_SMITH, network, entry, i);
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

bool bg_trace_points(bg_log *log, const bg_figure *figure, bg_plot_kind kind, const bg_network *network, size_t entry,
                     bg_points *points) {
    return kind == BG_PLOT_SMITH ? thin_by_distance(log, figure, network, entry, points)
                                 : thin_by_column(log, figure, kind, network, entry, points);
}
