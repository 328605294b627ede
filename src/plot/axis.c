#include "plot/axis.h"

#include <math.h>
#include <stdio.h>

/* A deep null would flatten all else, so the axis stops this far below the bulk of the lowest curve. */
#define NOTCH_DB 15.0
#define USUAL_VSWR 10.0
#define POLE_FACTOR 20.0

/* 1, 2 or 5 times a power of ten, for at most about this many intervals. */
static double round_step(double range, double intervals) {
    double rough = range / intervals, power = pow(10, floor(log10(rough))), first = rough / power * (1 - 1e-9);
    return power * (first <= 1 ? 1 : first <= 2 ? 2 : first <= 5 ? 5 : 10);
}

static void add_ticks(bg_axis *axis, double step) {
    int decimals = (int)fmin(fmax(0, -floor(log10(step / axis->unit_size) + 1e-9)), 15);
    double first = ceil(axis->low / step - 1e-6);
    for (axis->ticks = 0; axis->ticks < BG_MOST_TICKS; axis->ticks++) {
        double value = (first + (double)axis->ticks) * step;
        if (value > axis->high + 1e-6 * step)
            break;
        axis->tick[axis->ticks].value = value;
        axis->tick[axis->ticks].label = bg_fixed(value / axis->unit_size, decimals);
    }
}

static void add_decades(bg_axis *axis) {
    double decades = log10(axis->high / axis->low);
    int stride = (int)(decades / 8) + 1, first = (int)floor(log10(axis->low));
    for (int decade = first; decade <= first + decades + 1; decade++)
        for (int digit = 1; digit <= (decades < 8 ? 9 : 1) && axis->ticks < BG_MOST_TICKS; digit++) {
            double value = digit * pow(10, decade);
            if (!bg_within(value, axis->low, axis->high))
                continue;
            bool labelled = digit == 1 ? decade % stride == 0 : decades < 2.5 && (digit == 2 || digit == 5);
            axis->tick[axis->ticks].value = value;
            axis->tick[axis->ticks++].label = labelled ? bg_hertz(value) : (bg_text){""};
        }
}

static void set_unit(bg_axis *axis, const char *quantity, double size, const char *unit) {
    axis->unit_size = size;
    axis->unit = unit;
    snprintf(axis->title.text, sizeof axis->title.text, unit[0] ? "%s (%s)" : "%s%s", quantity, unit);
}

static void set_time_unit(bg_axis *axis, const char *quantity) {
    static const char *const times[] = {"s", "ms", "\xC2\xB5s", "ns", "ps"};
    int thousands = (int)fmin(fmax(-floor(log10(fmax(fabs(axis->low), fabs(axis->high)) + 1e-15) / 3), 0), 4);
    set_unit(axis, quantity, pow(1000, -thousands), times[thousands]);
}

/* What has no unit may still be nanohenries. Below the last of these it is rounding noise. */
static void set_plain_unit(bg_axis *axis) {
    static const char *const scales[] = {"", "\xC3\x97 1e-3", "\xC3\x97 1e-6", "\xC3\x97 1e-9", "\xC3\x97 1e-12"};
    double size = fmax(fabs(axis->low), fabs(axis->high));
    int thousands = size < 1e-2 && size > 1e-14 ? (int)fmin(-floor(log10(size) / 3), 4) : 0;
    set_unit(axis, "Value", pow(1000, -thousands), scales[thousands]);
}

void bg_time_axis(const bg_panel *panel, bg_axis *axis) {
    axis->low = panel->first_seconds;
    axis->high = panel->last_seconds;
    set_time_unit(axis, "Time there and back");
    add_ticks(axis, round_step(axis->high - axis->low, 10));
}

void bg_frequency_axis(const bg_figure *figure, bg_axis *axis) {
    static const char *const units[] = {"Hz", "kHz", "MHz", "GHz", "THz"};
    axis->low = figure->first_hz;
    axis->high = figure->last_hz;
    axis->ticks = 0;
    if (figure->logarithmic && axis->high >= 10 * axis->low) {
        set_unit(axis, "Frequency", 1, "");
        add_decades(axis);
        return;
    }
    int thousands = (int)fmin(fmax(floor(log10(axis->high) / 3), 0), 4);
    set_unit(axis, "Frequency", pow(1000, thousands), units[thousands]);
    add_ticks(axis, round_step(axis->high - axis->low, axis->high - axis->low < 1e-4 * axis->high ? 5 : 10));
}

static void find_range(const bg_panel *panel, bg_axis *axis) {
    axis->low = INFINITY;
    axis->high = -INFINITY;
    for (size_t i = 0; i < panel->traces.count; i++) {
        const bg_points *points = &panel->traces.items[i].points;
        for (size_t j = 0; j < points->count; j++) {
            axis->low = fmin(axis->low, points->items[j].value);
            axis->high = fmax(axis->high, points->items[j].value);
        }
    }
}

/* The level that no more than a tenth of a curve's points lie below, found by halving. Every marker counts. */
static double bulk_of(const bg_trace *trace, const bg_axis *axis) {
    size_t count = trace->points.count;
    size_t spared = trace->form == BG_MARKERS || count < 3 ? 0 : (count + 9) / 10;
    double low = axis->low, high = axis->high;
    for (int round = 0; round < 16; round++) {
        double middle = (low + high) / 2;
        size_t below = 0;
        for (size_t j = 0; j < count; j++)
            below += trace->points.items[j].value < middle;
        if (below <= spared)
            low = middle;
        else
            high = middle;
    }
    return low;
}

static void cut_off_nulls(const bg_panel *panel, bg_axis *axis) {
    double lowest = axis->high;
    for (size_t i = 0; i < panel->traces.count; i++) {
        double bulk = bulk_of(&panel->traces.items[i], axis);
        if (bulk > BG_SILENCE_DB * 0.6) /* lower than that is rounding noise throughout */
            lowest = fmin(lowest, bulk);
    }
    if (axis->low < lowest - 2 * NOTCH_DB)
        axis->low = lowest - NOTCH_DB;
}

/* A pole, or an open end, would flatten all else. What is cut off is far beyond the usual size of the values. */
static void cut_off_poles(const bg_panel *panel, bg_axis *axis) {
    double usual = 0;
    for (const bg_trace *trace = panel->traces.items; trace < panel->traces.items + panel->traces.count; trace++) {
        double sum = 0, count = 1e-9;
        for (size_t j = 0; j < trace->points.count; j++) {
            double size = fabs(trace->points.items[j].value);
            sum += size > 0 ? log(size) : 0;
            count += size > 0;
        }
        usual = fmax(usual, panel->kind == BG_PLOT_ECHOES ? trace->points.items[0].value / 4 : exp(sum / count));
    }
    axis->high = fmin(axis->high, POLE_FACTOR * usual);
    axis->low = fmax(axis->low, -POLE_FACTOR * usual);
}

static void take_in_masks(const bg_panel *panel, bg_axis *axis) {
    for (size_t i = 0; i < 2 * panel->masks.count; i++) {
        double limit = i % 2 ? panel->masks.items[i / 2].highest : panel->masks.items[i / 2].lowest;
        double room = 0.05 * (fmax(axis->high, limit) - fmin(axis->low, limit));
        if (isfinite(limit) && (limit < axis->low || limit > axis->high)) {
            axis->low = fmin(axis->low, limit - room);
            axis->high = fmax(axis->high, limit + room);
        }
    }
}

static void scale_to_kind(const bg_panel *panel, bg_axis *axis) {
    find_range(panel, axis);
    if (panel->kind == BG_PLOT_DB || panel->unit == BG_DECIBELS) {
        set_unit(axis, panel->unit ? "Level" : "Magnitude", 1, "dB");
        cut_off_nulls(panel, axis);
    } else if (panel->kind == BG_PLOT_PHASE || panel->unit == BG_DEGREES) {
        set_unit(axis, "Phase", 1, "\xC2\xB0");
    } else if (panel->kind == BG_PLOT_VSWR) {
        set_unit(axis, "VSWR", 1, "");
        axis->high = fmin(axis->high, fmax(USUAL_VSWR, 2 * axis->low));
        axis->low = 1;
    } else if (panel->kind == BG_PLOT_DELAY || panel->unit == BG_SECONDS) {
        set_time_unit(axis, "Group delay");
    } else if (panel->kind == BG_PLOT_ECHOES || panel->unit == BG_OHMS) {
        set_unit(axis, "Impedance", 1, "\xCE\xA9");
        cut_off_poles(panel, axis);
    } else {
        cut_off_poles(panel, axis);
        if (panel->unit == BG_SIEMENS)
            set_unit(axis, "Admittance", 1e-3, "mS");
        else
            set_plain_unit(axis);
    }
    take_in_masks(panel, axis);
}

void bg_value_axis(const bg_figure *figure, const bg_panel *panel, bg_axis *axis) {
    scale_to_kind(panel, axis);
    bool fixed = figure->bottom < figure->top;
    if (fixed) {
        axis->low = figure->bottom;
        axis->high = figure->top;
    } else if (axis->high - axis->low < 1e-4 * fmax(axis->unit_size, fabs(axis->high))) {
        double half = fmax(axis->unit_size, fabs(axis->high) / 10);
        axis->low -= panel->kind == BG_PLOT_VSWR ? 0 : half;
        axis->high += half;
    }
    double range = axis->high - axis->low;
    double step =
        panel->kind == BG_PLOT_PHASE && range > 160 && range <= 720 ? 45 * ceil(range / 360) : round_step(range, 8);
    if (!fixed) { /* a hair's breadth past a tick is not worth another */
        axis->low = floor(axis->low / step + 0.01) * step;
        axis->high = ceil(axis->high / step - 0.01) * step;
    }
    add_ticks(axis, step);
}
