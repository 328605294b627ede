/* Tees, crosses, steps and bends as stars, whose values are polynomials in the logarithms of the arms' parallel-plate
 * widths. Their coefficients are FITTED to the field solver by scripts/fieldsolver/fit_junctions.py. The arms are
 * static. They hold for 2.2 <= er <= 10.2, 0.15 <= w/h <= 10, t/h <= 0.2, and the frequencies of bg_top_of_junction. */
#ifndef BG_FITTED_H
#define BG_FITTED_H

#include "lines/ends.h"

#define BG_NARROWEST_JUNCTION 0.15 /* w / h */
#define BG_WIDEST_JUNCTION 10.0
#define BG_THICKEST_JUNCTION 0.2 /* t / h */
/* The top of each one's range, as a share of its widest arm's cut-off. */
#define BG_TOP_OF_TEE 0.6
#define BG_TOP_OF_STEP 0.75
#define BG_TOP_OF_BEND 0.4

/* The frequency at which a narrow line's junction radiates too much for a circuit to follow. */
double bg_top_of_junction(const bg_site *site);

/* Each of a star's values is a quadratic in frequency, up to where it is held. */
typedef struct {
    double held_from;
    bg_star power[3];
} bg_star_fit;

typedef struct {
    bg_site site;
    bg_arm arm[4]; /* going round; a tee's branch is third */
    double t;
    double degrees, mitred; /* of a bend */
    double length;          /* of a taper, which has the share of a step that its edges' flare is of 90 degrees */
} bg_junction_in;

bg_star_fit bg_fit_tee(const bg_junction_in *in);
/* Opposite arms meet at a node; the negative inductance between the two nodes is that of Garg and Bahl 1978. */
bg_star_fit bg_fit_cross(const bg_junction_in *in);
bg_star_fit bg_fit_step(const bg_junction_in *in);
/* Past 90 degrees it grows with the corner's size. */
bg_star_fit bg_fit_bend(const bg_junction_in *in);

#endif
