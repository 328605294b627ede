#include "lines/junctions.h"

#include "base/constants.h"

#include <math.h>
#include <stddef.h>

/* No junction's model survives its arms' first higher mode, so what depends on frequency is held from here on. */
#define HELD_FROM 0.9

double bg_plate_width(const bg_site *site, const bg_arm *arm) {
    return BG_ETA0 * site->h / (arm->z * sqrt(arm->eeff));
}

double bg_farads_per_metre(const bg_arm *arm) {
    return sqrt(arm->eeff) / (BG_LIGHT_SPEED * arm->z);
}

double bg_over_cutoff(const bg_site *site, const bg_arm *arm) {
    return 2 * BG_MU0 * site->h * site->hz / arm->z;
}

static void measure_arms(const bg_site *site, const bg_arm *arms, size_t count, double *plate, double *x) {
    double largest = HELD_FROM;
    for (size_t i = 0; i < count; i++)
        largest = fmax(largest, bg_over_cutoff(site, &arms[i]));
    for (size_t i = 0; i < count; i++) {
        plate[i] = bg_plate_width(site, &arms[i]);
        x[i] = bg_over_cutoff(site, &arms[i]) * HELD_FROM / largest;
    }
}

/* How much of half its width a side opening takes off a parallel-plate guide's inductive length (Marcuvitz 1951). */
static double spread(double opening) {
    return 2 / BG_PI * (atan(opening) - log1p(opening * opening) / (2 * opening));
}

bg_star bg_fitted_tee(const bg_tee_in *in) {
    const bg_arm *arm = in->arm;
    double h = in->site.h, er = in->site.er, w3 = arm[2].w, plate[3], cutoff[3];
    measure_arms(&in->site, arm, 3, plate, cutoff);
    double d = sqrt(plate[0] * plate[1]), x = sqrt(cutoff[0] * cutoff[1]), y = cutoff[2];
    double wide = fmax(arm[0].w, arm[1].w), narrow = fmin(arm[0].w, arm[1].w), step = wide - narrow;
    bg_star star = {0};
    for (size_t i = 0; i < 2; i++) {
        double w = arm[i].w, skew = (plate[i] - plate[1 - i]) / (plate[0] + plate[1]);
        /* How far the arm's line stops short of the junction's centre. */
        double back =
            w3 / 2 * spread(0.479 * (w3 + 0.784 * h) / (w + 0.678 * h)) * (1 - 0.417 * y * y) * (1 - 1.128 * skew) -
            0.034 * (wide - w) + 0.085 * (w - narrow);
        double turns = sqrt(1 + (0.666 * x * x + 0.744 * y * y) * exp(1.281 * fabs(skew) - 0.822 * skew));
        star.spoke[i] = (bg_spoke){w3 / 2 - back, w3 / 2, turns};
        star.farads += bg_farads_per_metre(&arm[i]) * back;
    }
    double back =
        0.389 * plate[2] - 0.187 * h - 0.177 * d * log(plate[2] / d) - 0.444 * h * x - 0.171 * d * y * y + 0.030 * step;
    star.spoke[2] = (bg_spoke){wide / 2 - back, 0, 1};
    /* The node makes up the main line's whole capacitance, less the fringe that the branch covers. */
    double covered = w3 * (0.787 * er + 0.551) + 1.882 * h - 1.399 * er * w3 * y -
                     er * step * (0.415 + (0.422 + 1.080 * x) * w3 / h);
    star.farads -= bg_farads_per_metre(&arm[2]) * star.spoke[2].length + BG_EPSILON0 * covered;
    return star;
}

/* As published it takes the root of a product that can be negative, and its turns can be imaginary. Here the
 * frequency is held before a displacement changes sign, and the turns have a floor. */
bg_star bg_hammerstad_tee(const bg_tee_in *in) {
    const bg_arm *arm = in->arm;
    double z3 = arm[2].z, r = sqrt(arm[0].z * arm[1].z) / z3, plate[3], x[2], back[2], reach = HELD_FROM;
    for (size_t i = 0; i < 3; i++)
        plate[i] = bg_plate_width(&in->site, &arm[i]);
    for (size_t i = 0; i < 2; i++) {
        x[i] = in->site.hz * in->site.h / (0.4e6 * arm[i].z);
        reach = fmax(reach, x[i] * sqrt(fmax(1, 2 * arm[i].z / z3)));
    }
    for (size_t i = 0; i < 2; i++) {
        x[i] *= HELD_FROM / reach;
        back[i] = 0.055 * plate[2] * arm[i].z / z3 * (1 - 2 * arm[i].z / z3 * x[i] * x[i]);
    }
    double q = x[0] * x[1],
           back3 = sqrt(plate[0] * plate[1]) * (0.5 - r * (0.05 + 0.7 * exp(-1.6 * r) + 0.25 * r * q - 0.17 * log(r)));
    bg_star star = {.spoke[2] = {fmax(arm[0].w, arm[1].w) / 2 - back3, 0, 1}};
    for (size_t i = 0; i < 2; i++) {
        double squared = 1 - BG_PI * x[i] * x[i] * (pow(arm[i].z / z3, 2) / 12 + pow(0.5 - back3 / plate[i], 2));
        star.spoke[i] = (bg_spoke){arm[2].w / 2 - back[i], arm[2].w / 2, 1 / sqrt(fmax(squared, 0.1))};
    }
    double mean_shift = sqrt(plate[0] * plate[1] * sqrt(arm[0].eeff * arm[1].eeff) * back[0] * back[1]);
    double size = 5.5 / (2 * BG_PI * BG_LIGHT_SPEED) * mean_shift * (in->site.er + 2) / in->site.er;
    double shape = 1 + 0.9 * log(r) + 4.5 * r * q - 4.4 * exp(-1.3 * r) - 20 * pow(z3 / BG_ETA0, 2);
    star.farads = size * star.spoke[0].turns * star.spoke[1].turns / (z3 * plate[2]) * shape;
    return star;
}

bg_star bg_cross(const bg_cross_in *in) {
    const bg_arm *arm = in->arm;
    double h = in->site.h, plate[4], cutoff[4], d[2], x[2], wide[2];
    measure_arms(&in->site, arm, 4, plate, cutoff);
    for (size_t axis = 0; axis < 2; axis++) {
        d[axis] = sqrt(plate[axis] * plate[axis + 2]);
        x[axis] = sqrt(cutoff[axis] * cutoff[axis + 2]);
        wide[axis] = fmax(arm[axis].w, arm[axis + 2].w);
    }
    double mean_x = sqrt(x[0] * x[1]);
    double plates = wide[0] * wide[1] / h;
    double edges = (1.230 * mean_x - 0.335) * (wide[0] + wide[1]);
    double corners = (2.854 * mean_x - 0.703) * h;
    double fringe = (0.070 - 0.132 * mean_x) * h / sqrt(d[0] * d[1]);
    double imbalance = 0.018 * pow(log(d[0] / d[1]), 2);
    bg_star star = {.farads = BG_EPSILON0 * (in->site.er * (plates + edges + corners) - 3.619 * h),
                    .henries = -BG_MU0 * h * (0.227 + fringe + imbalance)};
    for (size_t i = 0; i < 4; i++) {
        double across = wide[1 - i % 2], own = x[i % 2], y = x[1 - i % 2];
        double length =
            across / 2 * (1 - spread(1.020 * (across + 0.696 * h) / (arm[i].w + 0.728 * h)) * (1 - 0.321 * y * y));
        star.spoke[i] = (bg_spoke){length, across / 4, exp(0.137 * (own * own - y * y))};
        star.farads -= bg_farads_per_metre(&arm[i]) * length;
    }
    return star;
}

bg_star bg_bend(const bg_bend_in *in) {
    double w = in->arm.w, h = in->site.h, half = fabs(in->degrees) * BG_RADIANS_PER_DEGREE / 2, plate, x;
    measure_arms(&in->site, &in->arm, 1, &plate, &x);
    /* `size` is 1 at 90 degrees; `missing` is the capacitance that the corner lacks beside a straight line. */
    double copper = w / 2 * tan(half), size = 4 / BG_PI * half * tan(half);
    double back = 0.180 * w + 0.666 * h * w / (w + h) - 0.241 * h * x - 0.106 * w * x * x;
    double missing = 0.309 - 1.370 * x - 1.222 * x * x * w / h;
    if (in->mitred != 0) {
        copper = w / 2 * sin(half);
        size = 2 * sin(half) * sin(half);
        back = 0.626 * h * w / (w + h) - 0.134 * w * x;
        missing = 0.231 + 0.219 * w / h - 1.482 * x;
    }
    bg_spoke spoke = {copper - size * back, copper, 1};
    return (bg_star){
        size * (2 * bg_farads_per_metre(&in->arm) * back - BG_EPSILON0 * in->site.er * w * missing), 0, {spoke, spoke}};
}
