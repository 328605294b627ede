#include "lines/ends.h"

#include "base/constants.h"

#include <math.h>

double bg_open_end(const bg_open_in *in) {
    double u = in->arm.w / in->site.h, er = in->site.er, eeff = in->arm.eeff;
    double q1 = 0.434907 * (pow(eeff, 0.81) + 0.26) / (pow(eeff, 0.81) - 0.189) * (pow(u, 0.8544) + 0.236) /
                (pow(u, 0.8544) + 0.87);
    double q2 = 1 + pow(u, 0.371) / (2.358 * er + 1);
    double q3 = 1 + 0.5274 * atan(0.084 * pow(u, 1.9413 / q2)) / pow(eeff, 0.9236);
    double q4 = 1 + 0.0377 * atan(0.067 * pow(u, 1.456)) * (6 - 5 * exp(0.036 * (1 - er)));
    double q5 = 1 - 0.218 * exp(-7.5 * u);
    return in->site.h * q1 * q3 * q5 / q4 * bg_farads_per_metre(&in->arm);
}

static double open_end_of(const bg_two_arms_in *in, int side) {
    return bg_open_end(&(bg_open_in){in->site, in->arm[side]});
}

bg_gap_parts bg_gap(const bg_two_arms_in *in) {
    int wider = in->arm[1].w > in->arm[0].w;
    double u = in->arm[!wider].w / in->site.h, g = in->length / in->site.h,
           ratio = in->arm[wider].w / in->arm[!wider].w;
    double q1 = 0.04598 * (0.03 + pow(u, 1.23 / (1 + 0.12 * pow(ratio - 1, 0.9)))) * (0.272 + 0.07 * in->site.er);
    double q2 = 0.107 * (u + 9) * pow(g, 3.23) + 2.09 * pow(g, 1.05) * (1.5 + 0.3 * u) / (1 + 0.6 * u);
    bg_gap_parts gap = {.across = 500e-12 * in->site.h * exp(-1.86 * g) * q1 *
                                  (1 + 4.19 * (1 - exp(-0.785 * ratio / sqrt(u))))};
    for (int side = 0; side < 2; side++)
        gap.to_ground[side] = open_end_of(in, side) *
                              (q2 + exp(-0.5978 * pow(in->arm[!side].w / in->arm[side].w, 1.35)) - 0.55) / (q2 + 1);
    return gap;
}

bg_via_parts bg_via(const bg_via_in *in) {
    double h = in->site.h, d = in->diameter, r = d / 2, slant = hypot(r, h), wall = in->t > 0 ? fmin(in->t, r) : r;
    double size = asinh(h / r) - 1.5 * h / (r + slant);
    if (in->arm.w > 0)
        size = fmax(size, log(bg_plate_width(&in->site, &in->arm) / (BG_PI * d)) + 0.1 + 0.6 * log1p(h / in->arm.w) -
                              0.55 * fmin(2 * BG_PI * in->site.hz * sqrt(in->site.er) * h / BG_LIGHT_SPEED, 0.5));
    double direct = in->rho * h / (BG_PI * wall * (d - wall)),
           skin = sqrt(BG_PI * in->site.hz * BG_MU0 * in->rho) * h / (BG_PI * d);
    return (bg_via_parts){hypot(direct, skin), BG_MU0 * h / (2 * BG_PI) * size};
}
