#include "lines/microstrip.h"

#include "base/constants.h"

/* Several formulas divide by er - 1. */
#define AIR (1 + 1e-9)

BG_INLINE bg_lanes square(bg_lanes x) {
    return x * x;
}

BG_INLINE bg_lanes sixth_power(bg_lanes x) {
    return square(x * x * x);
}

/* (x / scale)^power, given ln x. */
#define POWER(ln_x, scale, power) bg_exp(math, (power) * ((ln_x)-log(scale)))

/* ln((1 THz + jf) / (1 kHz + jf)) */
static bg_complex_lanes relaxation(const bg_math *math, bg_lanes hz) {
    const double low = 1e3, high = 1e12;
    return (bg_complex_lanes){bg_ln(math, (high * high + hz * hz) / (low * low + hz * hz)) / 2,
                              -bg_atan(math, hz * (high - low) / (high * low + hz * hz))};
}

bg_dielectric bg_djordjevic(const bg_math *math, const bg_djordjevic_in *in) {
    bg_complex_lanes known = relaxation(math, in->fref), here = relaxation(math, in->hz);
    bg_lanes strength = -in->tand * in->er / known.im;
    bg_lanes er = bg_max(in->er + strength * (here.re - known.re), 1);
    return (bg_dielectric){er, -strength * here.im / er};
}

static bg_lanes impedance_in_air(const bg_math *math, bg_lanes u) {
    bg_lanes f = 6 + (2 * BG_PI - 6) * bg_exp(math, -bg_pow(math, 30.666 / u, 0.7528));
    return BG_ETA0 / (2 * BG_PI) * bg_ln(math, f / u + bg_sqrt(1 + 4 / (u * u)));
}

static bg_lanes thin_strip_permittivity(const bg_math *math, bg_lanes u, bg_lanes er) {
    u = bg_max(u, 1e-4); /* far below its range, the fit's exponent changes sign */
    bg_lanes u4 = square(u * u);
    bg_lanes a = 1 + bg_ln(math, (u4 + square(u / 52)) / (u4 + 0.432)) / 49 +
                 bg_ln(math, 1 + square(u / 18.1) * (u / 18.1)) / 18.7;
    bg_lanes b = 0.564 * bg_pow(math, (er - 0.9) / (er + 3), 0.053);
    return (er + 1) / 2 + (er - 1) / 2 * bg_exp(math, -a * b * bg_ln(math, 1 + 10 / u));
}

/* Of a strip of thickness t in air, with the widening of Wheeler 1977, which unlike that of Hammerstad and Jensen
 * keeps the right slopes for narrow strips. */
static bg_lanes thick_impedance_in_air(const bg_math *math, bg_lanes w, bg_lanes h, bg_lanes t) {
    bg_lanes narrow = 1 / (BG_PI * (w / t + 1.1));
    bg_lanes widening = t / BG_PI * (1 + bg_ln(math, 4 / bg_sqrt(square(t / h) + square(narrow))));
    return impedance_in_air(math, (w + bg_max(widening, 0)) / h);
}

/* Wheeler's rule (1942): the resistance is Rs / mu0 times the inductance gained as every metal surface recedes.
 * Within 1.2 % of a field solution for 0.03 <= w/h <= 100, 0.001 <= t/h <= 1 and t <= w. Sizes are over h. */
static bg_lanes crowding_of(const bg_math *math, bg_lanes u, bg_lanes t) {
    t = bg_min(bg_max(t, 1e-6), 1);
    bg_lanes step = 0.01 * bg_select(t < u, t, u);
    bg_lanes receded = thick_impedance_in_air(math, u - step, 1 + step, t - step);
    bg_lanes advanced = thick_impedance_in_air(math, u + step, 1 - step, t + step);
    return bg_max(u * (receded - advanced) / (2 * step * BG_ETA0), 1e-3);
}

bg_static_strip bg_hammerstad_jensen(const bg_math *math, const bg_cross_section *in) {
    bg_lanes er = bg_max(in->er, AIR), u = in->w / in->h, t = bg_max(in->t / in->h, 1e-100);
    bg_lanes decay = bg_exp(math, -2 * bg_sqrt(6.517 * u)), tanh_squared = square((1 - decay) / (1 + decay));
    bg_lanes wider_in_air = t / BG_PI * bg_ln(math, 1 + 4 * exp(1.0) / t * tanh_squared);
    bg_lanes root = bg_exp(math, -bg_sqrt(er - 1)), sech = 2 * root / (1 + root * root);
    bg_lanes u_mixed = u + wider_in_air * (1 + sech) / 2;

    bg_lanes z_air = impedance_in_air(math, u + wider_in_air), z_mixed = impedance_in_air(math, u_mixed);
    bg_lanes eeff = thin_strip_permittivity(math, u_mixed, er);
    /* The rule has no limit for a thickness of 0, so there Hammerstad and Jensen's factor stands in. */
    bg_lanes any_thickness = bg_exp(math, -1.2 * bg_pow(math, z_air / BG_ETA0, 0.7));
    return (bg_static_strip){.line = {z_mixed / bg_sqrt(eeff), bg_max(eeff * square(z_air / z_mixed), 1)},
                             .crowding = bg_select(in->t > 0, crowding_of(math, u, t), any_thickness),
                             .u = u,
                             .h = in->h,
                             .er = er};
}

bg_kirschning_terms bg_kirschning_prepare(const bg_math *math, const bg_static_strip *strip) {
    return bg_kirschning_prepare_mode(math, strip, &(bg_lanes){1, 1, 1, 1});
}

bg_kirschning_terms bg_kirschning_prepare_mode(const bg_math *math, const bg_static_strip *strip, const bg_lanes *q21) {
    bg_lanes u = strip->u, er = strip->er, ln_u = bg_ln(math, u), ln_er = bg_ln(math, er);
    bg_lanes p4 = 1 + 2.751 * (1 - bg_exp(math, -POWER(ln_er, 15.916, 8)));
    bg_lanes r1 = 0.03891 * POWER(ln_er, 1, 1.4), r2 = 0.267 * sixth_power(u) * u;
    bg_lanes r3 = 4.766 * bg_exp(math, -3.228 * POWER(ln_u, 1, 0.641));
    bg_lanes r4 = 0.016 + bg_pow(math, 0.0514 * er * *q21, 4.524), r6 = 22.2 * POWER(ln_u, 1, 1.92);
    return (bg_kirschning_terms){
        .strip = *strip,
        .p1_fixed = 0.27488 + 0.6315 * u - 0.065683 * bg_exp(math, -8.7513 * u),
        .p2 = 0.33622 * (1 - bg_exp(math, -0.03442 * er)),
        .p3_p4 = 0.0363 * bg_exp(math, -4.6 * u) * p4,
        .r7 = 1.206 - 0.3144 * bg_exp(math, -r1) * (1 - bg_exp(math, -r2)),
        .r8_rate = 0.004625 * r3 * POWER(ln_er, 1, 1.674),
        .r9_size = 5.086 * r4 / (0.3838 + 0.386 * r4) * bg_exp(math, -r6) * sixth_power(er - 1) /
                   (1 + 10 * sixth_power(er - 1)),
        .r10 = 0.00044 * POWER(ln_er, 1, 2.136) + 0.0184,
        .r12 = 1 / (1 + 0.00245 * u * u),
        .r16_size = 0.0503 * er * er * (1 - bg_exp(math, -sixth_power(u / 15))),
        .ln_eeff = bg_ln(math, strip->line.eeff),
    };
}

bg_quasi_tem bg_kirschning(const bg_math *math, const bg_kirschning_in *in) {
    return bg_kirschning_mode(math, in,
                              &(bg_mode_terms){bg_splat(1), bg_splat(1), bg_splat(0), in->terms.strip.line.eeff});
}

bg_quasi_tem bg_kirschning_mode(const bg_math *math, const bg_kirschning_in *in, const bg_mode_terms *mode) {
    const bg_kirschning_terms *k = &in->terms;
    bg_lanes fn = in->hz * k->strip.h * 1e-6, ln_fn = bg_ln(math, fn); /* GHz mm */
    bg_lanes fifth = square(square(1 + 0.0157 * fn)) * (1 + 0.0157 * fn);
    bg_lanes p1 = k->p1_fixed + 0.525 / square(square(fifth)) * k->strip.u;
    bg_lanes p3_p4 = k->p3_p4 * (1 - bg_exp(math, -POWER(ln_fn, 38.7, 4.97)));
    bg_lanes p = p1 * k->p2 * bg_pow(math, (0.1844 * mode->p7 + p3_p4) * fn * mode->p15, 1.5763);
    bg_lanes eeff = k->strip.er - (k->strip.er - mode->static_eeff) / (1 + p);

    bg_lanes r5 = square(sixth_power(fn / 28.843)), r11 = sixth_power(fn / 19.47);
    bg_lanes r8 = 1 + mode->added_to_r8 + 1.275 * (1 - bg_exp(math, -k->r8_rate * POWER(ln_fn, 18.365, 2.745)));
    bg_lanes r9 = k->r9_size * r5 / (1 + 1.2992 * r5);
    bg_lanes r13 = 0.9408 * bg_exp(math, r8 * bg_ln(math, eeff)) - 0.9603;
    bg_lanes r14 = (0.9408 - r9) * bg_exp(math, r8 * k->ln_eeff) - 0.9603;
    bg_lanes r15 = 0.707 * k->r10 * POWER(ln_fn, 12.3, 1.097);
    bg_lanes r16 = 1 + k->r16_size * r11 / (1 + 0.0962 * r11);
    bg_lanes r17 = k->r7 * (1 - 1.1241 * k->r12 / r16 * bg_exp(math, -0.026 * POWER(ln_fn, 1, 1.15656) - r15));
    /* The published R13 / R14 has a pole near er = 1.03. The floor changes nothing where eeff > 1.13. */
    bg_lanes ratio = 1 + (r13 - r14) / bg_max(r14, 0.1);
    return (bg_quasi_tem){k->strip.line.z * bg_exp(math, r17 * bg_ln(math, ratio)), eeff};
}

bg_quasi_tem bg_kobayashi(const bg_math *math, const bg_kobayashi_in *in) {
    const bg_static_strip *strip = &in->strip;
    bg_lanes er = strip->er, u = strip->u, gap = bg_max(er - strip->line.eeff, 1e-30);
    bg_lanes surface_wave_hz = BG_LIGHT_SPEED * bg_atan(math, er * bg_sqrt((strip->line.eeff - 1 + 1e-30) / gap)) /
                               (2 * BG_PI * strip->h * bg_sqrt(gap));
    bg_lanes x = in->hz * (0.75 + (0.75 - 0.332 / bg_pow(math, er, 1.73)) * u) / surface_wave_hz;
    bg_lanes v = 1 / (1 + bg_sqrt(u));
    bg_lanes narrow = 1 + 1.4 / (1 + u) * (0.15 - 0.235 * bg_exp(math, -0.45 * x));
    bg_lanes m = bg_min((1 + v + 0.32 * v * v * v) * bg_select(u <= 0.7, narrow, bg_splat(1)), 2.32);
    return (bg_quasi_tem){strip->line.z, er - gap / (1 + bg_exp(math, m * bg_ln(math, x)))};
}

bg_wave bg_strip_wave(const bg_math *math, const bg_strip_loss_in *in) {
    bg_lanes direct = bg_select(in->t > 0, in->rho / (in->w * bg_max(in->t, 1e-100)), bg_splat(0));
    bg_complex_lanes series = bg_metal_impedance(math, in->hz, in->rho, in->rough, direct, 2 * in->crowding / in->w);
    bg_lanes er = bg_max(in->er, AIR), filling = bg_min((in->eeff - 1) / (er - 1), 1);
    bg_lanes beta = 2 * BG_PI / BG_LIGHT_SPEED * in->hz * bg_sqrt(in->eeff);
    bg_complex_lanes shunt = {beta / in->z * in->tand * bg_max(filling, 0) * er / in->eeff, beta / in->z};
    series.im += beta * in->z;
    return (bg_wave){bg_upper_root(bg_times(series, shunt)), series, shunt};
}

static bg_lanes impedance_error(const bg_math *math, const bg_strip_width_in *in, bg_lanes ln_u) {
    bg_static_strip strip =
        bg_hammerstad_jensen(math, &(bg_cross_section){in->h * bg_exp(math, ln_u), in->h, in->t, in->er});
    bg_lanes z = strip.line.z;
    if (in->dispersion[0] == BG_KIRSCHNING)
        z = bg_kirschning(math, &(bg_kirschning_in){in->hz, bg_kirschning_prepare(math, &strip)}).z;
    return bg_ln(math, z / in->z);
}

/* ln z falls almost linearly with ln w, so the secant method needs about six steps. */
bg_lanes bg_strip_width(const bg_math *math, const bg_strip_width_in *in) {
    bg_lanes ln_u = bg_splat(0), error = impedance_error(math, in, ln_u), slope = bg_splat(-0.6);
    bg_mask solved = bg_abs(error) < 1e-13;
    for (int step = 0; step < 40 && !(solved[0] && solved[1] && solved[2] && solved[3]); step++) {
        bg_lanes next = bg_select(solved, ln_u, bg_min(bg_max(ln_u - error / slope, log(1e-4)), log(1e3)));
        bg_lanes next_error = impedance_error(math, in, next);
        slope = bg_select(next != ln_u, bg_min((next_error - error) / (next - ln_u), -0.02), slope);
        ln_u = next;
        error = next_error;
        solved = bg_abs(error) < 1e-13;
    }
    return bg_select(bg_abs(error) < 1e-10, in->h * bg_exp(math, ln_u), bg_splat(NAN));
}
