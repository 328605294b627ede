/* The junction models know nothing of their neighbours, so tees are kept a line's width and three heights apart,
 * and the ring's radius at least half as large again as its widest line. A ring that the fields will correct may
 * be crowded: it then keeps half a height between its feeds, and a radius of its widest line. */
#include "divider/synthesis.h"

#include "base/constants.h"
#include "lines/fitted.h"

#define HEIGHTS_BETWEEN_FEEDS 3.0
#define RADIUS_IN_WIDTHS 1.5
#define CROWDED_HEIGHTS 0.5
#define CROWDED_RADIUS 1.0

bool bg_measure_spacing(bg_log *log, const bg_request *request, bg_calculator *calculator, bool is_crowded,
                        bg_spacing *spacing) {
    bool fixed = request->fixed_z > 0;
    *spacing = (bg_spacing){fixed ? request->fixed_z : request->lowest_z, fixed ? request->fixed_z : request->highest_z,
                            request->least_degrees, request->board != NULL, is_crowded};
    if (fixed && bg_has_limits(request)) { /* the matching sections are still free */
        spacing->lowest_z = fmin(request->lowest_z, request->fixed_z);
        spacing->highest_z = fmax(request->highest_z, request->fixed_z);
    }
    if (!spacing->on_board)
        return true;
    double narrowest_z = bg_calculate_line(calculator, request->least_width * 1.001).z;
    spacing->highest_z = fmax(spacing->lowest_z, fmin(spacing->highest_z, narrowest_z));
    spacing->feed_width = bg_calculate_width(calculator, request->z0);
    double h = bg_nominal(calculator->part.graph, calculator->part.board.h);
    spacing->widest_checked = 0.95 * BG_WIDEST_JUNCTION * h;
    spacing->lowest_checked_z = bg_calculate_line(calculator, spacing->widest_checked).z;
    spacing->highest_checked_z = bg_calculate_line(calculator, 1.1 * BG_NARROWEST_JUNCTION * h).z;
    spacing->clearance = fmax((is_crowded ? CROWDED_HEIGHTS : HEIGHTS_BETWEEN_FEEDS) * h, 1.5 * request->least_gap);
    for (size_t i = 0; i < BG_SPACING_POINTS; i++) {
        double z = spacing->lowest_z * pow(spacing->highest_z / spacing->lowest_z, (double)i / (BG_SPACING_POINTS - 1));
        spacing->width[i] = bg_calculate_width(calculator, z);
        if (isnan(spacing->width[i] + spacing->feed_width))
            return bg_error(log, BG_NOWHERE, "no strip on this substrate has an impedance of %s",
                            bg_in_unit(isnan(spacing->width[i]) ? z : request->z0, BG_OHMS).text);
        bg_line_figures line = bg_calculate_line(calculator, spacing->width[i]);
        spacing->wavelength[i] = line.wavelength;
        spacing->nepers_per_radian += (line.conductor_db + line.dielectric_db) / BG_DB_PER_NEPER * line.wavelength /
                                      (2 * BG_PI) / BG_SPACING_POINTS;
    }
    return true;
}

static double look_up(const bg_spacing *spacing, const double *table, double z) {
    double place = spacing->highest_z > spacing->lowest_z ? (BG_SPACING_POINTS - 1) * log(z / spacing->lowest_z) /
                                                                log(spacing->highest_z / spacing->lowest_z)
                                                          : 0;
    size_t below = (size_t)fmin(fmax(place, 0), BG_SPACING_POINTS - 2);
    return table[below] + (place - (double)below) * (table[below + 1] - table[below]);
}

double bg_least_degrees(const bg_spacing *spacing, double z) {
    if (!spacing->on_board)
        return spacing->least_degrees;
    double length =
        spacing->feed_width + fmax(spacing->is_crowded ? 0 : look_up(spacing, spacing->width, z), spacing->clearance);
    return fmax(spacing->least_degrees, 360 * length / look_up(spacing, spacing->wavelength, z));
}

double bg_tightness(const bg_spacing *spacing, const bg_ring *ring) {
    double circumference = 0, widest = spacing->feed_width;
    for (size_t k = 0; spacing->on_board && k < ring->sections; k++) {
        circumference += ring->degrees[k] / 360 * look_up(spacing, spacing->wavelength, ring->z[k]);
        widest = fmax(widest, look_up(spacing, spacing->width, ring->z[k]));
    }
    double least_radius = (spacing->is_crowded ? CROWDED_RADIUS : RADIUS_IN_WIDTHS) * widest;
    return spacing->on_board ? least_radius / (circumference / (2 * BG_PI)) - 1 : -1;
}
