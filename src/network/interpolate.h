/* A network between its points and beyond them. docs/files.md describes each method. */
#ifndef BG_INTERPOLATE_H
#define BG_INTERPOLATE_H

#include "base/grid.h"
#include "network/network.h"
#include "network/piece.h"

#include <stdatomic.h>

typedef enum { BG_ADAPTIVE, BG_POLAR, BG_LINEAR, BG_CUBIC, BG_CUBIC_POLAR } bg_interpolation;
#define BG_INTERPOLATIONS "auto|polar|linear|cubic|cubic-polar"

/* Threads may share one. */
typedef struct {
    const bg_network *network;
    bg_interpolation how;
    bool as_qucs; /* beyond the ends, go on along the tangent */

    /* The fixed methods: the values, or the magnitudes and unwrapped phases as real and imaginary parts; and a
     * spline's second derivatives. */
    const double complex *knots, *curvature;

    /* Each interval is fitted when it is first needed. Interval k ends at point k, and the first starts at 0 Hz. */
    struct bg_interval {
        atomic_int state;
        double highest_gain;
    } * intervals;
    bg_piece *pieces;
} bg_interpolator;

bool bg_interpolator_start(bg_interpolator *interpolator, bg_log *log, bg_arena *arena, const bg_network *network,
                           bg_interpolation how, bool as_qucs);

/* `matrix` must have room for BG_INTERPOLATION_ROOM numbers, since what follows the result is worked in. */
#define BG_INTERPOLATION_ROOM(ports) ((size_t)(ports) * (2 * (ports) + 3))
void bg_interpolate(const bg_interpolator *interpolator, double hz, double complex *matrix);

/* By the default method. It warns where the points are too far apart, naming the data as `name`. */
bool bg_network_resample(const bg_network *network, bg_log *log, const char *name, const bg_grid *frequencies,
                         bg_network *result);

#endif
