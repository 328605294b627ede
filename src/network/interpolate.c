#include "network/interpolate.h"

#include "base/constants.h"
#include "network/dc.h"
#include "network/doubts.h"
#include "network/measure.h"

#include <math.h>
#include <sched.h>

enum { UNFITTED, BEING_FITTED, FITTED };

/* This near an end, as a share of its frequency, the last interval goes on, so that a slope there is the data's. */
#define NEAR_END 1e-6

static bool is_polar(bg_interpolation how) {
    return how == BG_POLAR || how == BG_CUBIC_POLAR;
}

static void unwrap(const bg_network *network, double complex *knots) {
    size_t entries = bg_entries(network);
    for (size_t i = 0; i < network->points * entries; i++) {
        double before = i < entries ? 0 : cimag(knots[i - entries]);
        knots[i] = cabs(network->s[i]) + I * (before + remainder(carg(network->s[i]) - before, 2 * BG_PI));
    }
}

/* The second derivatives of a natural spline: a tridiagonal system, the same for all entries. */
static void solve_spline(const bg_network *network, const double complex *knots, double *upper,
                         double complex *curvature) {
    size_t entries = bg_entries(network);
    for (size_t k = 1; k + 1 < network->points; k++) {
        double before = network->hz[k] - network->hz[k - 1];
        double after = network->hz[k + 1] - network->hz[k];
        double pivot = 2 * (before + after) - before * upper[k - 1];
        upper[k] = after / pivot;
        for (size_t i = k * entries; i < (k + 1) * entries; i++) {
            double complex kink = (knots[i + entries] - knots[i]) / after - (knots[i] - knots[i - entries]) / before;
            curvature[i] = (6 * kink - before * curvature[i - entries]) / pivot;
        }
    }
    for (size_t i = (network->points - 1) * entries; i-- > entries;)
        curvature[i] -= upper[i / entries] * curvature[i + entries];
}

bool bg_interpolator_start(bg_interpolator *interpolator, bg_log *log, bg_arena *arena, const bg_network *network,
                           bg_interpolation how, bool as_qucs) {
    *interpolator = (bg_interpolator){.network = network, .how = how, .as_qucs = as_qucs, .knots = network->s};
    size_t values = network->points * bg_entries(network);
    if (is_polar(how)) {
        double complex *knots;
        if (!BG_ARENA_NEW(log, arena, knots, values))
            return false;
        unwrap(network, knots);
        interpolator->knots = knots;
    }
    if (how == BG_CUBIC || how == BG_CUBIC_POLAR) {
        double complex *curvature;
        double *upper;
        if (!BG_ARENA_NEW(log, arena, curvature, values) || !BG_ARENA_NEW(log, arena, upper, network->points))
            return false;
        solve_spline(network, interpolator->knots, upper, curvature);
        interpolator->curvature = curvature;
    }
    size_t intervals = how == BG_ADAPTIVE ? network->points : 1;
    return BG_ARENA_NEW(log, arena, interpolator->intervals, intervals) &&
           BG_ARENA_NEW(log, arena, interpolator->pieces, intervals * bg_entries(network));
}

/* By one of the fixed methods. Beyond the ends it follows the tangent. */
static double complex along_knots(const bg_interpolator *interpolator, bg_position position, size_t entry) {
    const bg_network *network = interpolator->network;
    size_t first = position.point * bg_entries(network) + entry;
    size_t second = first + bg_entries(network);
    double x = position.fraction;
    if (interpolator->how == BG_POLAR && !interpolator->as_qucs && (network->s[first] == 0 || network->s[second] == 0))
        return network->s[first] + x * (network->s[second] - network->s[first]); /* a zero has no phase */

    double complex value = interpolator->knots[first] + x * (interpolator->knots[second] - interpolator->knots[first]);
    if (interpolator->curvature) {
        double step = network->hz[position.point + 1] - network->hz[position.point];
        double inside = fmin(fmax(x, 0), 1);
        double sag = x < 0 ? -x : x > 1 ? x - 1 : x * (x - 1);
        value += step * step / 6 * sag *
                 ((2 - inside) * interpolator->curvature[first] + (1 + inside) * interpolator->curvature[second]);
    }
    return is_polar(interpolator->how) ? creal(value) * cexp(I * cimag(value)) : value;
}

/* The magnitude holds, and the phase keeps the slope of the last interval. */
static double complex above_last_point(const bg_network *network, bg_position position, size_t entry) {
    double complex last = bg_matrix_at(network, network->points - 1)[entry];
    if (network->points == 1)
        return last;
    double turn = carg(last * conj(bg_matrix_at(network, position.point)[entry]));
    return last * cexp(I * turn * (position.fraction - 1));
}

/* Prony's method on evenly spaced values: a sum of two delays obeys y[k + 2] = a y[k + 1] + b y[k]. */
static bool find_standing_wave(const double complex *y, size_t count, bg_delays *delays) {
    double complex column[3][BG_MOST_ROWS], factor[2];
    for (size_t k = 0; k + 2 < count; k++) {
        column[0][k] = y[k + 1];
        column[1][k] = y[k];
        column[2][k] = y[k + 2];
    }
    if (count < 6 || !isfinite(bg_small_least_squares(column, 2, count - 2, factor)))
        return false;
    double complex apart = csqrt(factor[0] * factor[0] + 4 * factor[1]);
    /* Delays turn backwards, so the angles are taken from -270 to 90 degrees. */
    double first = carg(I * (factor[0] + apart)) - BG_PI / 2;
    double second = carg(I * (factor[0] - apart)) - BG_PI / 2;
    *delays = (bg_delays){(first + second) / 2, fabs(first - second) / 2};
    return fabs(cabs(factor[1]) - 1) < 0.3 && delays->beat > 0.1 && delays->beat < 0.6 * BG_PI;
}

/* The interval that ends at a point, with the points nearest to it, and the delays that those suggest. */
static bg_window window_before(const bg_network *network, size_t end, size_t entry) {
    enum { SIZE = BG_MOST_NEIGHBOURS + 2 };
    size_t stop = end + SIZE / 2 > SIZE ? end + SIZE / 2 : SIZE;
    stop = stop < network->points ? stop : network->points;
    size_t start = stop > SIZE ? stop - SIZE : 0;
    double step = network->hz[end] - network->hz[end - 1];
    bg_window window = {.from = bg_matrix_at(network, end - 1)[entry], .to = bg_matrix_at(network, end)[entry]};
    double complex values[SIZE], turning = 0;
    bool is_even = true;
    for (size_t point = start; point < stop; point++) {
        double complex value = values[point - start] = bg_matrix_at(network, point)[entry];
        if (point + 1 != end && point != end) {
            window.x[window.neighbours] = (network->hz[point] - network->hz[end - 1]) / step;
            window.y[window.neighbours++] = value;
        }
        if (point > start && fabs(network->hz[point] - network->hz[point - 1] - step) < 0.01 * step)
            turning += value * conj(values[point - start - 1]);
        else if (point > start)
            is_even = false;
    }
    /* With no neighbours to judge by, a delay is the likeliest shape. */
    window.delays[0].turn = window.neighbours ? 0 : carg(turning);
    window.delays[1].turn = carg(turning);
    window.tries = is_even && find_standing_wave(values, stop - start, &window.delays[2]) ? 3 : 2;
    return window;
}

static void fit_interval(const bg_interpolator *interpolator, size_t end, double complex *scratch) {
    const bg_network *network = interpolator->network;
    bg_piece *pieces = interpolator->pieces + end * bg_entries(network);
    if (end == 0)
        bg_fit_through_dc(network, pieces);
    for (size_t entry = 0; end && entry < bg_entries(network); entry++) {
        bg_window window = window_before(network, end, entry);
        bg_fit_piece(&window, &pieces[entry]);
    }
    double gain = 1;
    for (size_t point = end ? end - 1 : 0; point <= end; point++)
        gain = bg_gain_above(gain, bg_matrix_at(network, point), network->ports, scratch);
    interpolator->intervals[end].highest_gain = gain;
}

/* The first thread to need an interval fits it; another waits the few microseconds that this takes. */
static const bg_piece *pieces_before(const bg_interpolator *interpolator, size_t end, double complex *scratch) {
    atomic_int *state = &interpolator->intervals[end].state;
    int expected = UNFITTED;
    if (*state == UNFITTED && atomic_compare_exchange_strong(state, &expected, BEING_FITTED)) {
        fit_interval(interpolator, end, scratch);
        *state = FITTED;
    }
    while (*state != FITTED)
        sched_yield();
    return interpolator->pieces + end * bg_entries(interpolator->network);
}

static void limit_gain(double complex *matrix, size_t ports, double highest) {
    double gain = bg_gain_above(highest, matrix, ports, matrix + ports * ports);
    for (size_t entry = 0; gain > highest && entry < ports * ports; entry++)
        matrix[entry] *= highest / gain;
}

void bg_interpolate(const bg_interpolator *interpolator, double hz, double complex *matrix) {
    const bg_network *network = interpolator->network;
    const size_t entries = bg_entries(network);
    double complex *scratch = matrix + entries;
    bg_position position = bg_network_locate(network, hz);
    bool is_below = !interpolator->as_qucs && hz < bg_first_hz(network) * (1 - NEAR_END);
    bool is_above = !interpolator->as_qucs && hz > bg_last_hz(network) * (1 + NEAR_END);

    if (is_below) {
        const bg_piece *pieces = pieces_before(interpolator, 0, scratch);
        for (size_t entry = 0; entry < entries; entry++)
            matrix[entry] = bg_below_first_point(network, pieces, entry, hz);
        limit_gain(matrix, network->ports, interpolator->intervals[0].highest_gain);
    } else if (is_above) {
        for (size_t entry = 0; entry < entries; entry++)
            matrix[entry] = above_last_point(network, position, entry);
        const double complex *last = bg_matrix_at(network, network->points - 1);
        limit_gain(matrix, network->ports, bg_gain_above(1, last, network->ports, scratch));
    } else if (position.fraction == 0) {
        memcpy(matrix, bg_matrix_at(network, position.point), entries * sizeof *matrix);
    } else if (interpolator->how == BG_ADAPTIVE) {
        const bg_piece *pieces = pieces_before(interpolator, position.point + 1, scratch);
        const double complex *from = bg_matrix_at(network, position.point);
        for (size_t entry = 0; entry < entries; entry++)
            matrix[entry] = bg_piece_at(&pieces[entry], from[entry], from[entries + entry], position.fraction);
        limit_gain(matrix, network->ports, interpolator->intervals[position.point + 1].highest_gain);
    } else {
        for (size_t entry = 0; entry < entries; entry++)
            matrix[entry] = along_knots(interpolator, position, entry);
    }
}

bool bg_network_resample(const bg_network *network, bg_log *log, const char *name, const bg_grid *frequencies,
                         bg_network *result) {
    bg_arena arena = {0};
    bg_interpolator interpolator;
    double complex *matrix;
    bool done = bg_interpolator_start(&interpolator, log, &arena, network, BG_ADAPTIVE, false) &&
                BG_ARENA_NEW(log, &arena, matrix, BG_INTERPOLATION_ROOM(network->ports)) &&
                bg_network_allocate(result, log, network->ports, frequencies->count);
    if (done) {
        bg_warn_if_coarse(log, BG_NOWHERE, name, network, frequencies);
        memcpy(result->ohms, network->ohms, network->ports * sizeof *result->ohms);
        for (size_t point = 0; point < result->points; point++) {
            result->hz[point] = bg_grid_value(frequencies, point);
            bg_interpolate(&interpolator, result->hz[point], matrix);
            memcpy(bg_matrix_at(result, point), matrix, bg_entries(network) * sizeof *matrix);
        }
    }
    bg_arena_free(&arena);
    return done;
}
