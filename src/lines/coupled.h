/* A symmetric pair of coupled microstrips: its even mode, then its odd. */
#ifndef BG_COUPLED_H
#define BG_COUPLED_H

#include "lines/microstrip.h"

typedef struct {
    bg_lanes s;
    bg_cross_section strip;
} bg_pair_section;

typedef struct {
    bg_quasi_tem mode[2];
    bg_lanes crowding[2]; /* as that of a single strip */
    bg_lanes g;           /* s / h */
    bg_static_strip single;
} bg_static_pair;

/* Kirschning and Jansen 1984, for 0.1 <= w/h, s/h <= 10 and er <= 18. Metal thickness adds capacitance, with
 * constants fitted to a field solver for t/h <= 0.2 and t <= 2 s. */
bg_static_pair bg_coupled_static(const bg_math *math, const bg_pair_section *in);

typedef struct {
    bg_lanes hz;
    bg_static_pair pair;
} bg_pair_dispersion_in;

typedef struct {
    bg_quasi_tem mode[2];
} bg_pair_modes;

/* The same paper, up to 20 GHz mm. */
bg_pair_modes bg_coupled_dispersion(const bg_math *math, const bg_pair_dispersion_in *in);

typedef struct {
    bg_lanes hz, w, s, h, er;
} bg_pair_factors_in;

typedef struct {
    bg_lanes even, odd;
} bg_pair_factors;

/* Its P7 and P15, by which each mode's permittivity rises sooner or later than a single strip's. */
bg_pair_factors bg_coupled_factors(const bg_math *math, const bg_pair_factors_in *in);

#endif
