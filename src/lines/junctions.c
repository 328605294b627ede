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
