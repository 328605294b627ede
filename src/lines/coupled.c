#include "lines/coupled.h"

#include "base/constants.h"
#include "lines/pair_loss_fit.h"

enum { EVEN, ODD };

#define EXP(x) bg_exp(math, x)
#define LN(x) bg_ln(math, x)
#define POW(x, power) EXP((power)*LN(x))

/* Per metre, over epsilon 0: with the substrate taken away, and with it. */
typedef struct {
    bg_lanes air, filled;
} capacitance;

static capacitance strip_capacitance(const bg_math *math, bg_lanes u, bg_lanes t, bg_lanes er) {
    bg_quasi_tem line = bg_hammerstad_jensen(math, &(bg_cross_section){u, bg_splat(1), t, er}).line;
    bg_lanes air = BG_ETA0 / (line.z * bg_sqrt(line.eeff));
    return (capacitance){air, air * line.eeff};
}

static void thin_pair(const bg_math *math, bg_lanes u, bg_lanes g, bg_lanes er, capacitance mode[2]) {
    const bg_lanes none = bg_splat(0);
    capacitance single = strip_capacitance(math, u, none, er);
    capacitance wider = strip_capacitance(math, u * (20 + g * g) / (10 + g * g) + g * EXP(-g), none, er);
    bg_lanes eeff = single.filled / single.air, b = 0.747 * er / (0.15 + er), g10 = POW(g, 10);
    bg_lanes c = b - (b - 0.207) * EXP(-0.414 * u);
    bg_lanes d = 0.593 + 0.694 * EXP(-0.562 * u);
    bg_lanes at_no_gap = ((er + 1) / 2 - eeff) * (1 - 0.7287 * (1 - EXP(-0.179 * u)));
    bg_lanes odd_eeff = eeff + at_no_gap * EXP(-c * POW(g, d));
    bg_lanes q2 = 1 + 0.7519 * g + 0.189 * POW(g, 2.31);
    bg_lanes q3 = 0.1975 + POW(16.6 + POW(8.4 / g, 6), -0.387) + LN(g10 / (1 + POW(g / 3.4, 10))) / 241;
    bg_lanes q4 = 2 * 0.8695 * POW(u, 0.194) / q2 / (EXP(-g) * POW(u, q3) + (2 - EXP(-g)) * POW(u, -q3));
    bg_lanes q5 = 1.794 + 1.14 * LN(1 + 0.638 / (g + 0.517 * POW(g, 2.43)));
    bg_lanes q6 = 0.2305 + LN(g10 / (1 + POW(g / 5.8, 10))) / 281.3 + LN(1 + 0.598 * POW(g, 1.154)) / 5.1;
    bg_lanes q9 =
        LN((10 + 190 * g * g) / (1 + 82.3 * g * g * g)) * (EXP(-6.5 - 0.95 * LN(g) - POW(g / 0.15, 5)) + 1 / 16.5);
    mode[EVEN].air = single.air - q4;
    mode[ODD].air = mode[EVEN].air + q5 / q2 * POW(u, q6 * POW(u, -q9));
    mode[EVEN].filled = mode[EVEN].air * wider.filled / wider.air;
    mode[ODD].filled = mode[ODD].air * odd_eeff;
}

/* All sizes are over h. */
static void thick_pair(const bg_math *math, bg_lanes u, bg_lanes g, bg_lanes t, bg_lanes er, capacitance mode[2]) {
    /* Far outside their range the published fits misbehave, so there they only scale a single strip. */
    bg_lanes held_u = bg_min(bg_max(u, 0.05), 20), none = bg_splat(0);
    thin_pair(math, held_u, bg_min(bg_max(g, 0.01), 100), er, mode);
    capacitance thin = strip_capacitance(math, u, none, er), thick = strip_capacitance(math, u, t, er);
    bg_lanes scale = thin.air / strip_capacitance(math, held_u, none, er).air;
    /* In the even mode the neighbour screens the inner wall; in the odd, the inner walls are a capacitor in air. */
    bg_lanes unscreened = 1 - 0.58 * EXP(-0.58 * g);
    bg_lanes walls = 2 * t / g * (1 + 0.40 * LN(1 + 0.39 * g / bg_max(t, 1e-100))) / ((1 + 0.09 * g) * (1 + 0.09 * g));
    for (int i = EVEN; i <= ODD; i++) {
        mode[i].air = mode[i].air * scale + unscreened * (thick.air - thin.air) + (double)i * walls;
        mode[i].filled = mode[i].filled * scale + unscreened * (thick.filled - thin.filled) + (double)i * walls;
    }
}

/* Each mode's resistance is a single strip's times a FITTED ratio: within 2 % of a field solution for
 * 0.1 <= w/h <= 10, s/h >= 0.05, 0.001 <= t/h <= 0.5, t <= w and t <= 2 s. Outside that range it is held. */
static void crowd(const bg_math *math, bg_lanes u, bg_lanes g, bg_lanes t, bg_static_pair *pair) {
    bg_lanes held_u = bg_min(bg_max(u, 0.1), 10);
    bg_lanes held_g = bg_min(bg_max(g, 0.05), 10);
    bg_lanes thickest = bg_select(held_u < 2 * held_g, held_u, 2 * held_g);
    bg_lanes held_t = bg_min(bg_max(bg_select(t < thickest, t, thickest), 0.001), 0.5);
    const bg_lanes variable[3] = {LN(held_t), LN(held_u), LN(held_g)};

    bg_lanes sum[2] = {bg_splat(0), bg_splat(0)};
    for (size_t k = 0; k < sizeof pair_loss_terms / sizeof *pair_loss_terms; k++) {
        bg_lanes term = bg_splat(1);
        for (int v = 0; v < 3; v++)
            for (int power = 0; power < pair_loss_terms[k].power[v]; power++)
                term *= variable[v];
        for (int i = EVEN; i <= ODD; i++)
            sum[i] += pair_loss_terms[k].factor[i] * term;
    }
    bg_lanes apart = 1 + bg_max(g, 0.05);
    for (int i = EVEN; i <= ODD; i++)
        pair->crowding[i] = pair->single.crowding * EXP(sum[i] / (apart * apart));
}

bg_static_pair bg_coupled_static(const bg_math *math, const bg_pair_section *in) {
    bg_static_pair pair = {.g = in->s / in->strip.h, .single = bg_hammerstad_jensen(math, &in->strip)};
    bg_lanes t = in->strip.t / in->strip.h;
    capacitance mode[2];
    thick_pair(math, pair.single.u, pair.g, t, pair.single.er, mode);
    for (int i = EVEN; i <= ODD; i++)
        pair.mode[i] =
            (bg_quasi_tem){BG_ETA0 / bg_sqrt(mode[i].air * mode[i].filled), bg_max(mode[i].filled / mode[i].air, 1)};
    crowd(math, pair.single.u, pair.g, t, &pair);
    return pair;
}

/* The arguments of the paper's P and Q terms: w/h and s/h held to their range, f h in GHz mm, and x = er - 1. */
typedef struct {
    bg_lanes u, g, fn, er, x;
} arguments;

static bg_lanes p7_of(const bg_math *math, const arguments *a) {
    bg_lanes p6 = (0.334 * EXP(-3.3 * POW(a->er / 15, 3)) + 0.746) * EXP(-POW(a->fn / 18, 0.368));
    return 1 + 4.069 * p6 * POW(a->g, 0.479) * EXP(-1.347 * POW(a->g, 0.595) - 0.17 * POW(a->g, 2.5));
}

static bg_lanes p15_of(const bg_math *math, const arguments *a) {
    bg_lanes p9 = 0.7168 * (1 + 1.076 / (1 + 0.0576 * a->x)) -
                  0.7913 * (1 - EXP(-POW(a->fn / 20, 1.424))) * bg_atan(math, 2.481 * POW(a->er / 8, 0.946));
    bg_lanes p10 = 0.242 * POW(a->x, 0.55),
             p11 = 0.6366 * (EXP(-0.3401 * a->fn) - 1) * bg_atan(math, 1.263 * POW(a->u / 3, 1.629));
    bg_lanes p12 = p9 + (1 - p9) / (1 + 1.183 * POW(a->u, 1.376)), p13 = 1.695 * p10 / (0.414 + 1.605 * p10);
    bg_lanes p14 = 0.8928 + 0.1072 * (1 - EXP(-0.42 * POW(a->fn / 20, 3.215)));
    return bg_abs(1 - 0.8928 * (1 + p11) * p12 * EXP(-p13 * POW(a->g, 1.092)) / p14);
}

bg_pair_factors bg_coupled_factors(const bg_math *math, const bg_pair_factors_in *in) {
    arguments a = {bg_min(bg_max(in->w / in->h, 0.1), 10), bg_min(bg_max(in->s / in->h, 0.1), 10),
                   in->hz * in->h * 1e-6, in->er, in->er - 1};
    return (bg_pair_factors){p7_of(math, &a), p15_of(math, &a)};
}

/* Z(f) / Z(0) */
static bg_lanes even_rise(const bg_math *math, const arguments *a, const bg_static_strip *single, bg_lanes hz) {
    bg_lanes u = a->u, g = a->g, fn = a->fn, x = a->x, rise = POW(fn / 20, 4.91), er4 = POW(a->er / 15, 4);
    bg_lanes q12 = 2.121 * rise / (1 + 0.893 * (1 - 0.3 / (1 + 0.7 * x)) * rise) * EXP(-2.87 * g) * POW(g, 0.902);
    bg_lanes q13 = 1 + 0.038 * POW(a->er / 8, 5.1), q14 = 1 + 1.203 * er4 / (1 + er4);
    bg_lanes q15 = 1.887 * EXP(-1.5 * POW(g, 0.84)) * POW(g, q14) /
                   (1 + 0.41 * POW(fn / 15, 3) * POW(u, 2 / q13) / (0.125 + POW(u, 1.626 / q13)));
    bg_lanes q16 = (1 + 9 / (1 + 0.403 * x * x)) * q15;
    bg_lanes q17 = 0.394 * (1 - EXP(-1.47 * POW(u / 7, 0.672))) * (1 - EXP(-4.25 * POW(fn / 20, 1.87)));
    bg_lanes q18 = 0.61 * (1 - EXP(-2.13 * POW(u / 8, 1.593))) / (1 + 6.544 * POW(g, 4.17));
    bg_lanes q19 = 0.21 * POW(g, 4) / ((1 + 0.18 * POW(g, 4.9)) * (1 + 0.1 * u * u) * (1 + POW(fn / 24, 3)));
    bg_lanes q20 = (0.09 + 1 / (1 + 0.1 * POW(x, 2.7))) * q19;
    bg_lanes q21 = bg_abs(1 - 42.54 * POW(g, 0.133) * EXP(-0.812 * g) * POW(u, 2.5) / (1 + 0.033 * POW(u, 2.5)));
    bg_mode_terms terms = {bg_splat(1), bg_splat(1), q16 - q12 - q17 + q18 + q20, single->line.eeff};
    return bg_kirschning_mode(math, &(bg_kirschning_in){hz, bg_kirschning_prepare_mode(math, single, &q21)}, &terms).z /
           single->line.z;
}

static bg_lanes odd_impedance(const bg_math *math, const arguments *a, bg_lanes static_z, bg_lanes eeff_rise,
                              bg_lanes single_z) {
    bg_lanes u = a->u, g = a->g, fn = a->fn, x = a->x, x12 = POW(x / 13, 12), x15 = POW(x, 1.5);
    bg_lanes q26 = 30 - 22.2 * x12 / (1 + 3 * x12) - 15.16 / (1 + 0.196 * x * x);
    bg_lanes q27 = 0.4 * POW(g, 0.84) * (1 + 2.5 * x15 / (5 + x15)),
             q28 = 0.149 * x * x * x / (94.5 + 0.038 * x * x * x);
    bg_lanes q22 = 0.925 * POW(fn / q26, 1.536) / (1 + 0.3 * POW(fn / 30, 1.536));
    bg_lanes q23 = 1 + 0.005 * fn * q27 / ((1 + 0.812 * POW(fn / 15, 1.9)) * (1 + 0.025 * u * u));
    bg_lanes q24 = 2.506 * q28 * POW(u, 0.894) / (3.575 + POW(u, 0.894)) * POW((1 + 1.3 * u) * fn / 99.25, 4.29);
    bg_lanes q25 = 0.3 * fn * fn / (10 + fn * fn) * (1 + 2.333 * x * x / (5 + x * x));
    bg_lanes z = single_z + (static_z * POW(eeff_rise, q22) - single_z * q23) / (1 + q24 + POW(0.46 * g, 2.2) * q25);
    return bg_select(z > static_z / 2, z, static_z / 2);
}

bg_pair_modes bg_coupled_dispersion(const bg_math *math, const bg_pair_dispersion_in *in) {
    const bg_static_pair *pair = &in->pair;
    const bg_static_strip *single = &pair->single;
    const bg_lanes one = bg_splat(1), none = bg_splat(0);
    arguments a = {bg_min(bg_max(single->u, 0.1), 10), bg_min(bg_max(pair->g, 0.1), 10), in->hz * single->h * 1e-6,
                   single->er, single->er - 1};
    bg_kirschning_in at = {in->hz, bg_kirschning_prepare(math, single)};
    bg_mode_terms even = {p7_of(math, &a), one, none, pair->mode[EVEN].eeff},
                  odd = {one, p15_of(math, &a), none, pair->mode[ODD].eeff};
    bg_pair_modes modes = {{bg_kirschning_mode(math, &at, &even), bg_kirschning_mode(math, &at, &odd)}};

    a.fn = bg_min(a.fn, 25); /* beyond their range the impedances are held */
    at.hz = a.fn * 1e6 / single->h;
    bg_lanes single_z = bg_kirschning(math, &at).z;
    modes.mode[EVEN].z = pair->mode[EVEN].z * even_rise(math, &a, single, at.hz);
    modes.mode[ODD].z = odd_impedance(math, &a, pair->mode[ODD].z,
                                      bg_kirschning_mode(math, &at, &odd).eeff / odd.static_eeff, single_z);
    /* Beyond the widest gap of the fits, each mode tends to a single strip's rise. */
    bg_lanes coupled = bg_min(100 / (pair->g * pair->g), 1);
    for (int i = EVEN; i <= ODD; i++)
        modes.mode[i].z = coupled * modes.mode[i].z + (1 - coupled) * pair->mode[i].z * single_z / single->line.z;
    return modes;
}
