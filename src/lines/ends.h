/* Where a strip ends or goes to ground: lumped models, from static arms. */
#ifndef BG_ENDS_H
#define BG_ENDS_H

#include "lines/junctions.h"

typedef struct {
    bg_site site;
    bg_arm arm;
} bg_open_in;

/* Its capacitance, from the extension of Kirschning, Jansen and Koster 1981: 0.01 <= w/h <= 100, er <= 50. */
double bg_open_end(const bg_open_in *in);

typedef struct {
    bg_site site;
    bg_arm arm[2];
    double length; /* of a gap or a taper; 0 for a step */
} bg_two_arms_in;

typedef struct {
    double across, to_ground[2]; /* farads */
} bg_gap_parts;

/* Kirschning, Jansen and Koster 1983: 0.1 <= w/h <= 3, w2/w1 <= 3, s/h >= 0.2, 6 <= er <= 13. */
bg_gap_parts bg_gap(const bg_two_arms_in *in);

typedef struct {
    bg_site site;
    bg_arm arm; /* the strip that it stands in; a width of 0 for none */
    double diameter, t, rho;
} bg_via_in;

typedef struct {
    double ohms, henries;
} bg_via_parts;

/* Goldfarb and Pucel 1991, for h below 0.03 wavelengths; or, where that is larger, a post in the strip's
 * parallel-plate guide, with constants FITTED to openEMS at er = 4. */
bg_via_parts bg_via(const bg_via_in *in);

#endif
