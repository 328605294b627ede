#include "field/medium.h"

/* A charge's potential goes as 1 / (er + c), with c from 0 under a wide strip to 1 under a narrow one. */
#define TYPICAL_FRINGE 0.7

bool bg_medium_start(bg_medium *medium, double lowest_hz, double highest_hz, bg_extent extent) {
    const bg_laminate *laminate = &medium->laminate;
    double furthest = extent.furthest / laminate->h;
    medium->lowest_k = bg_wavenumber(laminate, lowest_hz);
    medium->highest_k = bg_wavenumber(laminate, highest_hz);
    medium->shift = fmax(medium->highest_k, 0.5 / furthest);
    double er = creal(bg_permittivity(laminate, (medium->lowest_k + medium->highest_k) / 2));
    return bg_statics_start(&medium->statics, &medium->blas, er, laminate->t / laminate->h, furthest) &&
           bg_dynamics_start(&medium->dynamics, &medium->blas, laminate, medium->lowest_k, medium->highest_k,
                             (bg_extent){furthest, extent.radiating / laminate->h});
}

void bg_medium_free(bg_medium *medium) {
    bg_statics_free(&medium->statics);
    bg_dynamics_free(&medium->dynamics);
}

bool bg_needs_term(const bg_laminate *laminate, size_t term) {
    if (term == BG_DIELECTRIC)
        return laminate->tand > 0;
    if (term == BG_SHEET_RESISTANCE)
        return laminate->rho > 0 && laminate->t > 0;
    return term != BG_SKIN_RESISTANCE || laminate->rho > 0;
}

/* With the roughness of Hammerstad and Jensen 1980, as the line model has it. */
static double complex surface_impedance(const bg_laminate *laminate, double k) {
    double field = k * BG_ETA0 / (2 * laminate->h); /* rho over the square of the skin depth */
    double roughness = 1 + 2 / BG_PI * atan(1.4 * laminate->rough * laminate->rough * field / laminate->rho);
    return CMPLX(1, 1) * sqrt(field * laminate->rho) * roughness / BG_ETA0;
}

double complex bg_term_factor(const bg_medium *medium, size_t term, double k) {
    const bg_laminate *laminate = &medium->laminate;
    if (!bg_needs_term(laminate, term))
        return 0;
    switch (term) {
    case BG_INDUCTANCE:
        return I * k;
    case BG_ELASTANCE:
        return -I / k;
    case BG_DIELECTRIC: {
        double complex er = bg_permittivity(laminate, k);
        return -I / k * (er - medium->statics.er) * (medium->statics.er + TYPICAL_FRINGE) / (er + TYPICAL_FRINGE);
    }
    case BG_SHEET_RESISTANCE: {
        /* With the next, the line model's blend: the sheet's resistance at 0 Hz, and the skin's alone far above. */
        double complex skin = surface_impedance(laminate, k);
        return csqrt(pow(laminate->rho / laminate->t / BG_ETA0, 2) + skin * skin) - skin;
    }
    case BG_SKIN_RESISTANCE:
        return surface_impedance(laminate, k);
    default:
        term -= BG_STATIC_TERMS;
        return (term % 2 ? -k : I * k) * bg_node_weight(&medium->dynamics, term / 2, k);
    }
}
