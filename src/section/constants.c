/* L, C, G and the metal's impedance at a frequency. Each mode has the dispersion of a bare microstrip with its own
 * static permittivity, and Kirschning and Jansen's factor for each two strips, as far as they share its current: for
 * any two in opposite phase, and for neighbours in phase. So one strip and a pair have the published permittivities;
 * docs/sections.md has the range. */
#include "section/lines.h"

#include "base/constants.h"
#include "lines/coupled.h"

enum { MOST_WIDTH_STEPS = 30 };

typedef struct {
    const bg_math *math;
    size_t n;
    const bg_conditions *at;
    const bg_lanes *sizes, *width, *space, *modes;
    bg_lanes h, gap;
} line_set;

static const bg_lanes *matrix_of(const line_set *set, int which) {
    return set->modes + (size_t)which * set->n * set->n;
}

/* The logarithms of the factors for each two strips. A coplanar ground is a neighbour in opposite phase, twice as far
 * away, and has the outer strip's place on the diagonal. */
static void find_neighbours(const line_set *set, bg_pair_factors *factors) {
    size_t n = set->n;
    for (size_t i = 0; i < n; i++) {
        bg_lanes space = 2 * set->gap;
        double grounds = set->gap[0] > 0 ? (i == 0) + (i + 1 == n) : 0;
        factors[i * n + i] = (bg_pair_factors){bg_splat(0), bg_splat(0)};
        for (size_t j = grounds > 0 ? i : i + 1; j < n; j++) {
            if (j > i)
                space = j == i + 1 ? set->space[i] : space + set->width[j - 1] + set->space[j - 1];
            bg_pair_factors pair = bg_coupled_factors(
                set->math, &(bg_pair_factors_in){set->at->hz, (set->width[i] + set->width[j]) / 2, space, set->h,
                                                 set->at->dielectric[BG_OF_LAMINATE].er});
            factors[i * n + j] = (bg_pair_factors){bg_ln(set->math, pair.even),
                                                   (j == i ? grounds : 1) * bg_ln(set->math, bg_max(pair.odd, 1e-3))};
        }
    }
}

/* The impedance is over its static value. */
static bg_quasi_tem disperse_microstrip(const line_set *set, const bg_pair_factors *factors, size_t mode,
                                        bg_lanes eeff) {
    const bg_lanes *current = matrix_of(set, BG_MODE_CURRENTS) + mode;
    size_t n = set->n;
    bg_lanes power = bg_splat(0), width = power, even = power, er = set->at->dielectric[BG_OF_LAMINATE].er;
    bg_lanes odd = power;
    for (size_t i = 0; i < n; i++) {
        bg_lanes own = current[i * n] * current[i * n];
        power += own;
        width += own * set->width[i];
        odd += own * factors[i * n + i].odd;
        for (size_t j = i + 1; j < n; j++) {
            bg_lanes shared = 2 * current[i * n] * current[j * n];
            if (j == i + 1)
                even += bg_max(shared, 0) * factors[i * n + j].even;
            odd += bg_max(-shared, 0) * factors[i * n + j].odd;
        }
    }
    bg_static_strip strip = {
        {bg_splat(1), eeff}, .u = width / power / set->h, .h = set->h, .er = bg_select(er > eeff, er, eeff)};
    if (n == 1 && set->at->dispersion[0] == BG_KOBAYASHI)
        return bg_kobayashi(set->math, &(bg_kobayashi_in){set->at->hz, strip});
    bg_mode_terms terms = {bg_exp(set->math, even / power), bg_exp(set->math, odd / power), bg_splat(0), eeff};
    return bg_kirschning_mode(set->math, &(bg_kirschning_in){set->at->hz, bg_kirschning_prepare(set->math, &strip)},
                              &terms);
}

/* Frankel, Gupta, Valdmanis and Mourou 1991: 5 % for 0.1 <= w/gap, w/h <= 5 and 1.5 <= er <= 50. The inductance stays.
 */
static bg_quasi_tem disperse_coplanar(const line_set *set, bg_lanes eeff) {
    const bg_math *math = set->math;
    /* A deeper laminate than the formula's deepest adds nothing, as the field ends well within it. */
    bg_lanes er = set->at->dielectric[BG_OF_LAMINATE].er,
             h = bg_select(set->h > 10 * set->width[0], 10 * set->width[0], set->h);
    bg_lanes p = bg_ln(math, bg_min(set->width[0] / h, 5));
    bg_lanes ln_a =
        (0.54 - 0.64 * p + 0.015 * p * p) * bg_ln(math, set->width[0] / set->gap) + 0.43 - 0.86 * p + 0.54 * p * p;
    bg_lanes rise = bg_pow(math, 4 * h * bg_sqrt(bg_max(er - 1, 0)) * set->at->hz / BG_LIGHT_SPEED, 1.8);
    bg_lanes index = bg_sqrt(eeff) + bg_max(bg_sqrt(er) - bg_sqrt(eeff), 0) * rise / (rise + bg_exp(math, ln_a));
    return (bg_quasi_tem){bg_sqrt(eeff) / index, index * index};
}

/* Raise each mode's capacitance and its loss in the laminate, and give the factor on its inductance. */
static void disperse(const line_set *set, bg_lanes *capacitance, bg_lanes *loss, bg_lanes *factor) {
    const bg_dielectric *laminate = &set->at->dielectric[BG_OF_LAMINATE];
    bool has_ground = set->sizes[BG_STACK_FIELD(has_ground)][0] != 0;
    bool is_known = set->at->dispersion[0] != BG_NO_DISPERSION && (has_ground || (set->n == 1 && set->gap[0] > 0));
    bg_pair_factors factors[BG_MOST_STRIPS * BG_MOST_STRIPS];
    if (is_known && has_ground)
        find_neighbours(set, factors);
    for (size_t mode = 0; mode < set->n; mode++) {
        size_t own = mode * (set->n + 1);
        bg_lanes eeff = capacitance[own];
        factor[mode] = bg_splat(1);
        if (!is_known)
            continue;
        bg_quasi_tem line = has_ground ? disperse_microstrip(set, factors, mode, eeff) : disperse_coplanar(set, eeff);
        factor[mode] = line.z * bg_sqrt(line.eeff / eeff);
        capacitance[own] = line.eeff;
        loss[own] += bg_max(line.eeff - eeff, 0) * laminate->er / bg_max(laminate->er - 1, 0.01) * laminate->tand;
    }
}

/* scale * basis * inner * basis^T, where `inner` is a matrix or, with `is_diagonal`, a list. */
static void spread(const bg_lanes *basis, const bg_lanes *inner, bool is_diagonal, size_t n, const bg_lanes *scale,
                   bg_lanes *result) {
    for (size_t i = 0; i < n; i++) {
        bg_lanes row[BG_MOST_STRIPS];
        for (size_t k = 0; k < n; k++) {
            row[k] = is_diagonal ? basis[i * n + k] * inner[k] : bg_splat(0);
            for (size_t m = 0; !is_diagonal && m < n; m++)
                row[k] += basis[i * n + m] * inner[m * n + k];
        }
        for (size_t j = 0; j <= i; j++) {
            bg_lanes sum = bg_splat(0);
            for (size_t k = 0; k < n; k++)
                sum += row[k] * basis[j * n + k];
            result[i * n + j] = result[j * n + i] = *scale * sum;
        }
    }
}

static void find_metal(const line_set *set, bg_lanes *constants) {
    const bg_conditions *at = set->at;
    size_t n = set->n;
    bg_lanes ohms[BG_MOST_STRIPS], reactance[BG_MOST_STRIPS], one = bg_splat(1);
    bg_lanes direct = bg_select(set->sizes[BG_STACK_FIELD(t)] > 0, at->rho, bg_splat(0));
    for (size_t path = 0; path < n; path++) {
        bg_complex_lanes z =
            bg_metal_impedance(set->math, at->hz, at->rho, at->rough, direct, matrix_of(set, BG_MODE_MATRICES)[path]);
        ohms[path] = z.re;
        reactance[path] = z.im;
    }
    spread(matrix_of(set, BG_PATH_CURRENTS), ohms, true, n, &one, constants + BG_OHMS_OF * n * n);
    spread(matrix_of(set, BG_PATH_CURRENTS), reactance, true, n, &one, constants + BG_REACTANCE_OF * n * n);
}

void bg_find_constants(const bg_math *math, size_t n, const bg_conditions *at, const bg_lanes *sizes,
                       const bg_lanes *modes, bg_lanes *constants) {
    const line_set set = {math,
                          n,
                          at,
                          sizes,
                          sizes + BG_STACK_SIZE,
                          sizes + BG_STACK_SIZE + n,
                          modes,
                          sizes[BG_STACK_FIELD(h)],
                          sizes[BG_STACK_FIELD(gap)]};
    bg_lanes capacitance[BG_MOST_STRIPS * BG_MOST_STRIPS], loss[BG_MOST_STRIPS * BG_MOST_STRIPS];
    bg_lanes currents[BG_MOST_STRIPS * BG_MOST_STRIPS], factor[BG_MOST_STRIPS];
    for (size_t i = 0; i < n * n; i++) {
        capacitance[i] = matrix_of(&set, BG_MODE_CAPACITANCE)[i];
        loss[i] = bg_splat(0);
        for (int k = 0; k < BG_DIELECTRICS; k++) {
            bg_lanes slope = matrix_of(&set, BG_MODE_SLOPES + k)[i];
            capacitance[i] += slope * (at->dielectric[k].er - sizes[BG_STACK_FIELD(er) + (size_t)k]);
            loss[i] += slope * at->dielectric[k].er * at->dielectric[k].tand;
        }
    }
    disperse(&set, capacitance, loss, factor);
    for (size_t i = 0; i < n; i++)
        for (size_t mode = 0; mode < n; mode++)
            currents[i * n + mode] = matrix_of(&set, BG_MODE_CURRENTS)[i * n + mode] / bg_sqrt(factor[mode]);
    const bg_lanes mu = bg_splat(BG_MU0), epsilon = bg_splat(BG_EPSILON0), conductance = 2 * BG_PI * at->hz * epsilon;
    spread(matrix_of(&set, BG_MODE_VOLTAGES), factor, true, n, &mu, constants + BG_HENRIES_OF * n * n);
    spread(currents, capacitance, false, n, &epsilon, constants + BG_FARADS_OF * n * n);
    spread(currents, loss, false, n, &conductance, constants + BG_SIEMENS_OF * n * n);
    find_metal(&set, constants);
}

static bg_lanes impedance_error(const bg_math *math, const bg_conditions *at, bg_lanes *sizes, const bg_lanes *z,
                                const bg_lanes *ln_u) {
    bg_lanes modes[BG_SECTION_MODES(1)], constants[BG_LINE_CONSTANTS(1)];
    sizes[BG_STACK_SIZE] = sizes[BG_STACK_FIELD(h)] * bg_exp(math, *ln_u);
    bg_find_modes(math, 1, sizes, modes);
    bg_find_constants(math, 1, at, sizes, modes, constants);
    return bg_ln(math, bg_sqrt(constants[BG_HENRIES_OF] / constants[BG_FARADS_OF]) / *z);
}

/* By the secant method, on logarithms. */
void bg_find_section_width(const bg_math *math, const bg_conditions *at, const bg_lanes *given, const bg_lanes *z,
                           bg_lanes *width) {
    bg_lanes sizes[BG_SECTION_SIZES(1)], ln_u = bg_splat(0), slope = bg_splat(-0.5);
    for (size_t i = 0; i < BG_SECTION_SIZES(1); i++)
        sizes[i] = i == BG_STACK_FIELD(is_lossy) ? bg_splat(0) : given[i];
    bg_lanes error = impedance_error(math, at, sizes, z, &ln_u);
    for (int step = 0; step < MOST_WIDTH_STEPS; step++) {
        bg_mask moves = bg_abs(error) > 1e-9;
        if (!moves[0] && !moves[1] && !moves[2] && !moves[3])
            break;
        bg_lanes next = ln_u - bg_min(bg_max(error / slope, -2), 2);
        next = bg_select(moves, bg_min(bg_max(next, log(1e-3)), log(1e3)), ln_u);
        bg_lanes next_error = impedance_error(math, at, sizes, z, &next);
        slope = bg_select(next != ln_u, bg_min((next_error - error) / (next - ln_u), -0.02), slope);
        ln_u = next;
        error = next_error;
    }
    *width = bg_select(bg_abs(error) < 1e-5, sizes[BG_STACK_SIZE], bg_splat(NAN));
}
