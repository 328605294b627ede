/* The inner loops of the cross-section solver. A line charge has the potential -ln(r) / 2 pi. Its double integrals over
 * two near segments are sums of a closed form at the four pairs of their ends, one in each lane. Far segments, where
 * those would cancel, take a series in size over distance. */
#ifndef BG_KERNEL_DENSE_H
#define BG_KERNEL_DENSE_H

#include "base/constants.h"
#include "kernel/functions.h"
#include "kernel/kernel.h"

/* Two segments are far apart if their lengths add up to less than this share of their distance. */
#define FAR_RATIO 0.35

static void subtract_rows(double *row, size_t length, const double *others, size_t stride, const double *factors,
                          size_t count) {
    enum { AT_ONCE = 4 * BG_LANES };
    size_t i = 0;
    for (; i + AT_ONCE <= length; i += AT_ONCE) {
        bg_lanes *own = (bg_lanes *)(row + i), a = own[0], b = own[1], c = own[2], d = own[3];
        for (size_t k = 0; k < count; k++) {
            const bg_lanes *other = (const bg_lanes *)(others + k * stride + i);
            a -= factors[k] * other[0];
            b -= factors[k] * other[1];
            c -= factors[k] * other[2];
            d -= factors[k] * other[3];
        }
        own[0] = a;
        own[1] = b;
        own[2] = c;
        own[3] = d;
    }
    for (size_t k = 0; k < count; k++)
        for (size_t j = i; j < length; j++)
            row[j] -= factors[k] * others[k * stride + j];
}

BG_INLINE double alternating_sum(bg_lanes at_ends) {
    return at_ends[0] - at_ends[1] - at_ends[2] + at_ends[3];
}

/* The mean of ln(r), and that of the angle under which the source sees the segment. u runs along it, and v across. */
BG_INLINE void near_influence(const bg_segments *own, const bg_segments *sources, int lane, bg_lanes *logarithm,
                              bg_lanes *seen) {
    bool is_upright = own->x[0][0] == own->x[1][0];
    const bg_lanes *along = is_upright ? own->y : own->x, *across = is_upright ? own->x : own->y;
    const bg_lanes *from = is_upright ? sources->y : sources->x, *level = is_upright ? sources->x : sources->y;
    bg_lanes u = (bg_lanes){along[1][0], along[1][0], along[0][0], along[0][0]} -
                 (bg_lanes){from[0][lane], from[1][lane], from[0][lane], from[1][lane]};
    bg_lanes v = across[0] - (bg_lanes){level[0][lane], level[1][lane], level[0][lane], level[1][lane]};
    double length = along[1][0] - along[0][0], rise = level[1][lane] - level[0][lane];
    double over_source = 1 / (from[1][lane] - from[0][lane] + rise);
    bg_lanes ln = bg_max(u * u + v * v, 1e-300), angle = u / bg_select(v == 0, bg_splat(1e-200), v);
    lanes_log(&ln);
    if (v[0] != 0 || rise != 0)
        lanes_atan(&angle);
    if (rise == 0) {
        (*logarithm)[lane] =
            alternating_sum((u * u - v * v) * ln / 4 + u * v * angle - 0.75 * u * u) * over_source / length;
        (*seen)[lane] = v[0] == 0 ? 0 : alternating_sum(u * angle - v * ln / 2) * over_source;
        return;
    }
    bg_lanes complement = bg_select(angle > 0, bg_splat(BG_PI / 2), bg_splat(-BG_PI / 2)) - angle;
    (*logarithm)[lane] =
        alternating_sum(u * v * (ln - 3) + u * u * complement + v * v * angle) * over_source / (2 * length);
    (*seen)[lane] = alternating_sum(u * ln / 2 + v * angle) * over_source;
}

/* ln z - m2 / 2 z^2 - m4 / 4 z^4 and its slope, where the m are moments of the distance between two points on them.
 * Returns where that does not hold. */
BG_INLINE bg_mask far_influence(const bg_segments *own, const bg_segments *sources, bg_lanes *logarithm,
                                bg_lanes *seen) {
    bg_lanes own_width = own->x[1] - own->x[0], own_height = own->y[1] - own->y[0];
    bg_lanes width = sources->x[1] - sources->x[0], height = sources->y[1] - sources->y[0];
    bg_complex_lanes z = {own->x[0] - sources->x[0] + (own_width - width) * 0.5,
                          own->y[0] - sources->y[0] + (own_height - height) * 0.5};
    bg_lanes a = own_width * own_width - own_height * own_height, b = width * width - height * height;
    bg_lanes sum = own_width + own_height + width + height;
    bg_mask is_near = sum * sum > FAR_RATIO * FAR_RATIO * bg_norm(z);
    bg_lanes square = bg_select(is_near, bg_splat(1), bg_norm(z));
    bg_complex_lanes inverse = bg_scaled(bg_conjugate(z), 1 / square);
    bg_complex_lanes second = bg_times(inverse, inverse), fourth = bg_times(second, second);
    bg_lanes m2 = (a + b) * (1.0 / 12), m4 = (a * a + b * b) * (1.0 / 80) + a * b * (1.0 / 24);
    bg_complex_lanes slope =
        bg_times(inverse, (bg_complex_lanes){1 + m2 * second.re + m4 * fourth.re, m2 * second.im + m4 * fourth.im});
    *seen = own_height * slope.re - own_width * slope.im;
    if (logarithm) {
        lanes_log(&square);
        *logarithm = 0.5 * square - 0.5 * m2 * second.re - 0.25 * m4 * fourth.re;
    }
    return is_near;
}

static void add_influences(const bg_segments *segment, const bg_segments *sources, size_t fours, double charge,
                           bg_lanes *potentials, bg_lanes *fluxes) {
    const bg_segments own = *segment;
    for (size_t i = 0; i < fours; i++) {
        bg_lanes logarithm = bg_splat(0), seen;
        bg_mask is_near = far_influence(&own, &sources[i], potentials ? &logarithm : NULL, &seen);
        for (int lane = 0; lane < BG_LANES; lane++)
            if (is_near[lane])
                near_influence(&own, &sources[i], lane, &logarithm, &seen);
        if (potentials)
            potentials[i] -= charge / (2 * BG_PI) * logarithm;
        if (fluxes)
            fluxes[i] += charge / (2 * BG_PI) * seen;
    }
}

static const bg_dense_loops dense_loops = {subtract_rows, add_influences};

#endif
