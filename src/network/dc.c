/* The data is mirrored to negative frequencies, and the gap between the two halves is interpolated like any other.
 * That finds the corner of a blocking capacitor or a choke only in clean data, where its faint real part shows. In
 * other data the corner follows from the 1/f trend, and from the part being an open or a short at 0 Hz. */
#include "network/dc.h"

#include "base/constants.h"

#include <math.h>

/* The trend is taken from the first frequency up to this many times it. */
#define REACH 4.0
/* A fit that misses by less than this has found the part's own formula. */
#define EXACT_MISS 1e-8
/* A corner counts if it shrinks the squared misses this many times. */
#define CLEAR_GAIN 10.0

typedef struct {
    size_t count, point[BG_MOST_ROWS];
} sample;

/* Up to `wanted` points, spread evenly over the reach, or the first `fewest` if it holds fewer. */
static sample spread_points(const bg_network *network, size_t wanted, size_t fewest) {
    sample chosen = {1, {0}};
    double first = bg_first_hz(network);
    double last = fmin(REACH * first, bg_last_hz(network));
    for (size_t point = 1; point < network->points && chosen.count < wanted; point++) {
        double due = first + (last - first) * (double)chosen.count / (double)(wanted - 1);
        bool is_needed = network->points - point + chosen.count <= fewest;
        if (network->hz[point] > 1.001 * last && chosen.count >= fewest)
            break;
        if (network->hz[point] >= 0.999 * due || is_needed)
            chosen.point[chosen.count++] = point;
    }
    return chosen;
}

/* The phase gained from 0 Hz to the first point, at the rate that the points up to `last` show. */
static double phase_by_slope(const bg_network *network, size_t entry, size_t last) {
    double gained = 0;
    for (size_t point = 0; point < last; point++)
        gained += carg(bg_matrix_at(network, point + 1)[entry] * conj(bg_matrix_at(network, point)[entry]));
    return last ? gained * bg_first_hz(network) / (network->hz[last] - bg_first_hz(network)) : 0;
}

static double fit_mirrored(const bg_network *network, const sample *chosen, size_t entry, bg_piece *piece) {
    double complex first = network->s[entry];
    bg_window window = {.from = conj(first), .to = first, .mirrored = true, .tries = BG_MOST_TRIES};
    for (size_t k = 1; k < chosen->count; k++) {
        double u = network->hz[chosen->point[k]] / (2 * bg_first_hz(network));
        double complex value = bg_matrix_at(network, chosen->point[k])[entry];
        window.x[window.neighbours] = 0.5 + u;
        window.y[window.neighbours++] = value;
        window.x[window.neighbours] = 0.5 - u;
        window.y[window.neighbours++] = conj(value);
    }
    double phase = phase_by_slope(network, entry, chosen->point[chosen->count > 1]);
    window.delays[1].turn =
        2 * (phase + remainder(carg(first) - phase, BG_PI)); /* the nearest that ends on the real axis */
    for (size_t t = 2; t < BG_MOST_TRIES; t++)               /* a reactance may account for some of that slope */
        window.delays[t].turn = 2 * phase * (double)(BG_MOST_TRIES - t) / (BG_MOST_TRIES - 2);
    return bg_fit_piece(&window, piece);
}

/* level + slope s + loss (|s| - 1) + residue / (s + corner), with s = j f / (the first frequency) and all four real. */
enum { LEVEL, SLOPE, LOSS, RESIDUE, TERMS };

/* With fewer than TERMS, the corner is left out. Returns the squared misses. */
static double fit_trend(const bg_network *network, const sample *chosen, size_t entry, double corner, size_t terms,
                        double complex factors[TERMS]) {
    double complex column[TERMS + 1][BG_MOST_ROWS];
    for (size_t k = 0; k < chosen->count; k++) {
        double complex s = I * network->hz[chosen->point[k]] / bg_first_hz(network);
        double complex row[TERMS + 1] = {[LEVEL] = 1, [SLOPE] = s, [LOSS] = cimag(s) - 1, [RESIDUE] = 1 / (s + corner)};
        row[terms] = bg_matrix_at(network, chosen->point[k])[entry];
        for (size_t i = 0; i <= terms; i++) {
            column[i][2 * k] = creal(row[i]);
            column[i][2 * k + 1] = cimag(row[i]);
        }
    }
    return bg_small_least_squares(column, terms, 2 * chosen->count, factors);
}

/* One mode of the ports carries the residues. The corner is where that mode's reflection reaches 1 or -1 at 0 Hz.
 * Returns 0 if the data shows no such corner. */
static double find_corner(const bg_network *network, const sample *chosen) {
    double corner = 0, with = 0, without = 0;
    for (int round = 0; round < 8; round++) {
        double trace = 0, squares = 0, overlap = 0;
        with = without = 0;
        for (size_t entry = 0; entry < bg_entries(network); entry++) {
            double complex factors[TERMS] = {0};
            without += fit_trend(network, chosen, entry, corner, RESIDUE, factors);
            with += fit_trend(network, chosen, entry, corner, TERMS, factors);
            double residue = creal(factors[RESIDUE]);
            trace += entry % (network->ports + 1) ? 0 : residue;
            squares += residue * residue;
            overlap += residue * creal(factors[LEVEL]);
        }
        double swing = 1 - overlap / fabs(trace); /* from the mode's level to its reflection at 0 Hz */
        bool is_one_mode = fabs(squares / (trace * trace) - 1) < 0.2;
        if (!is_one_mode || !(swing > 0.3))
            return 0;
        corner = fabs(trace) / swing;
    }
    return corner < 1 && CLEAR_GAIN * with < without ? corner : 0;
}

/* The piece passes through the first point, so what is left of the trend is the corner's own bulge. */
static bg_piece piece_with_corner(const bg_network *network, const sample *chosen, size_t entry, double corner) {
    double complex factors[TERMS] = {0};
    fit_trend(network, chosen, entry, corner, TERMS, factors);
    double height = 4 * creal(factors[RESIDUE]) / (corner * (1 + corner * corner));
    return (bg_piece){.above = {height}, .below = {2 * I / corner}};
}

void bg_fit_through_dc(const bg_network *network, bg_piece *pieces) {
    const size_t mirrored = 1 + BG_MOST_NEIGHBOURS / 2;
    sample few = spread_points(network, mirrored, mirrored);
    bool is_exact = true;
    for (size_t entry = 0; entry < bg_entries(network); entry++)
        is_exact = fit_mirrored(network, &few, entry, &pieces[entry]) < EXACT_MISS && is_exact;
    if (is_exact || network->points < 2)
        return;
    sample many = spread_points(network, BG_MOST_ROWS / 2, 3);
    double corner = find_corner(network, &many);
    for (size_t entry = 0; corner > 0 && entry < bg_entries(network); entry++)
        pieces[entry] = piece_with_corner(network, &many, entry, corner);
}

double complex bg_below_first_point(const bg_network *network, const bg_piece *pieces, size_t entry, double hz) {
    double complex first = network->s[entry];
    double complex value = bg_piece_at(&pieces[entry], conj(first), first, 0.5 + hz / (2 * bg_first_hz(network)));
    return hz == 0 ? creal(value) : value;
}
