/* A single microstrip, in stages: the dielectric, the static line, its dispersion, its loss.
 * Pure functions on lanes. docs/models.md has the full references. */
#ifndef BG_MICROSTRIP_H
#define BG_MICROSTRIP_H

#include "base/constants.h"
#include "kernel/kernel.h"

typedef struct {
    bg_lanes er, tand;
} bg_dielectric;

typedef struct {
    bg_lanes hz, er, tand, fref;
} bg_djordjevic_in;

/* Djordjevic and Sarkar 2001: a causal dielectric with nearly constant loss tangent from 1 kHz to 1 THz. */
bg_dielectric bg_djordjevic(const bg_math *math, const bg_djordjevic_in *in);

typedef struct {
    bg_lanes w, h, t, er;
} bg_cross_section;

typedef struct {
    bg_lanes z, eeff;
} bg_quasi_tem;

typedef struct {
    bg_quasi_tem line;
    bg_lanes crowding; /* of the current, as a factor on the surface resistance over the width */
    bg_lanes u, h, er; /* u is w / h */
} bg_static_strip;

/* Hammerstad and Jensen 1980, with metal thickness: 0.2 % for 0.01 <= w/h <= 100 and er <= 128. */
bg_static_strip bg_hammerstad_jensen(const bg_math *math, const bg_cross_section *in);

/* The parts of Kirschning and Jansen's formulas that do not depend on frequency, named as in their papers. */
typedef struct {
    bg_static_strip strip;
    bg_lanes p1_fixed, p2, p3_p4, r7, r8_rate, r9_size, r10, r12, r16_size, ln_eeff;
} bg_kirschning_terms;

typedef struct {
    bg_lanes hz;
    bg_kirschning_terms terms;
} bg_kirschning_in;

/* Kirschning and Jansen 1982 (permittivity; 0.6 % for 0.1 <= w/h <= 100, er <= 20, h <= 0.13 wavelengths in air)
 * and Jansen and Kirschning 1983 (power-current impedance). */
bg_kirschning_terms bg_kirschning_prepare(const bg_math *math, const bg_static_strip *strip);
bg_quasi_tem bg_kirschning(const bg_math *math, const bg_kirschning_in *in);

/* The same formulas, with the places where the modes of a coupled pair change them. */
typedef struct {
    bg_lanes p7, p15, added_to_r8, static_eeff;
} bg_mode_terms;

bg_kirschning_terms bg_kirschning_prepare_mode(const bg_math *math, const bg_static_strip *strip, const bg_lanes *q21);
bg_quasi_tem bg_kirschning_mode(const bg_math *math, const bg_kirschning_in *in, const bg_mode_terms *mode);

typedef struct {
    bg_lanes hz;
    bg_static_strip strip;
} bg_kobayashi_in;

/* Kobayashi 1988: 0.6 % for 0.1 <= w/h <= 10 and er <= 128. The impedance stays static. */
bg_quasi_tem bg_kobayashi(const bg_math *math, const bg_kobayashi_in *in);

/* A conductor's own impedance: `direct` at 0 Hz; at high frequency (1 + j) times the surface resistance, the crowding
 * and the roughness of Hammerstad and Jensen 1980; and passive between. */
BG_INLINE bg_complex_lanes bg_metal_impedance(const bg_math *math, bg_lanes hz, bg_lanes rho, bg_lanes rough,
                                              bg_lanes direct, bg_lanes crowding) {
    bg_lanes field = BG_PI * BG_MU0 * hz; /* rho over the square of the skin depth */
    bg_lanes roughness = 1 + 2 / BG_PI * bg_atan(math, 1.4 * rough * rough * field / bg_max(rho, 1e-100));
    bg_lanes skin = bg_sqrt(field * rho) * crowding * roughness;
    return bg_upper_root((bg_complex_lanes){direct * direct, 2 * skin * skin});
}

typedef struct {
    bg_lanes hz, z, eeff, crowding, w, t, rho, rough, er, tand;
} bg_strip_loss_in;

/* With conductor loss, and dielectric loss by the filling factor. With t = 0 the metal counts as thick. */
bg_wave bg_strip_wave(const bg_math *math, const bg_strip_loss_in *in);

typedef enum { BG_KIRSCHNING, BG_KOBAYASHI, BG_NO_DISPERSION } bg_dispersion;

typedef struct {
    bg_lanes z, hz, h, t, er, dispersion;
} bg_strip_width_in;

/* The width that has impedance z at the frequency; NaN unless 1e-4 <= w/h <= 1e3 can give it. */
bg_lanes bg_strip_width(const bg_math *math, const bg_strip_width_in *in);

#endif
