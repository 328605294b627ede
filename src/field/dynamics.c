/* The Sommerfeld integrals of a grounded slab in mixed-potential form (Mosig 1989). With s the wavenumber along the
 * board, u0 = sqrt(s^2 - k^2) and u = sqrt(s^2 - er k^2), a current's kernel is A = 1 / (u0 + u coth u), and a charge's
 * V = A (u0 + u tanh u) / (er u0 + u tanh u).
 *
 * An even upright current is a parallel-plate wave less the level current that would feed that. So it couples to a
 * charge by -C = (er V - A) / u^2, and to another upright current by (1 - A + er k^2 C) / u^2. */
#include "field/dynamics.h"

#include "field/gauss.h"
#include "lines/microstrip.h"

enum { KERNELS = 4, POINTS_IN_A_PANEL = 8 };

/* The integrand is faded out from here to twice as far, in radians of the Bessel function. */
#define FADE_FROM 12.0
#define FURTHEST_WAVENUMBER 150.0

typedef struct {
    double complex s, weight;
} path_point;

typedef struct {
    bg_dynamics *dynamics;
    BG_ARRAY(path_point) path;
    double arch_end;
    double complex *spectra; /* for each point of the path, each node and each kernel, with the point's weight */
} integrator;

double bg_wavenumber(const bg_laminate *laminate, double hz) {
    return 2 * BG_PI * hz * laminate->h / BG_LIGHT_SPEED;
}

double complex bg_permittivity(const bg_laminate *laminate, double k) {
    bg_dielectric dielectric = {bg_splat(laminate->er), bg_splat(laminate->tand)};
    if (laminate->causal)
        dielectric = bg_djordjevic(&bg_choose_kernel(true)->math,
                                   &(bg_djordjevic_in){bg_splat(k / bg_wavenumber(laminate, 1)), dielectric.er,
                                                       dielectric.tand, bg_splat(laminate->fref)});
    return dielectric.er[0] * CMPLX(1, -dielectric.tand[0]);
}

/* Of the surface wave, roughly, against that in air. */
static double slowness(const bg_laminate *laminate, double k) {
    return fmin(sqrt(laminate->er), hypot(1, 2 * k * (1 - 1 / laminate->er)));
}

size_t bg_count_nodes(const bg_laminate *laminate, double lowest_k, double highest_k, double furthest) {
    double radians = (highest_k - lowest_k) / 2 * slowness(laminate, highest_k) * furthest;
    return (size_t)fmin(1e6, ceil(radians + 2 + 2 * (1 - lowest_k / highest_k) + 2 * highest_k * sqrt(laminate->er)));
}

/* By its series, or by Hankel's expansion (Abramowitz and Stegun 9.1.12 and 9.2.5), to 1e-9. GSL has no complex one. */
static double complex bessel_j0(double complex z) {
    double complex term = 1, sum = 1;
    if (creal(z) < 12) {
        double complex ratio = -z * z / 4;
        for (int n = 1; fabs(creal(term)) + fabs(cimag(term)) > 1e-12; n++)
            sum += term *= ratio / (n * n);
        return sum;
    }
    double complex odd = 0, inverse = 1 / (8 * z);
    for (int n = 1; n < 12; n += 2) {
        odd += term *= inverse * ((2.0 * n - 1) * (2 * n - 1) / n);
        sum += term *= -inverse * ((2.0 * n + 1) * (2 * n + 1) / (n + 1));
    }
    return csqrt(16 * inverse / BG_PI) * (sum * ccos(z - BG_PI / 4) + odd * csin(z - BG_PI / 4));
}

static void find_kernels(double complex s, double k, double complex er, double complex kernels[KERNELS]) {
    double complex in_air = csqrt(s * s - k * k), squared = s * s - er * k * k, u = csqrt(squared), t = ctanh(u);
    double complex a = 1 / (in_air + u / t), v = a * (in_air + u * t) / (er * in_air + u * t),
                   c = (a - er * v) / squared;
    kernels[0] = a;
    kernels[1] = v;
    kernels[2] = -c;
    kernels[3] = (1 - a + er * k * k * c) / squared;
}

static void add_panel(integrator *in, bg_log *log, const bg_rule *rule, double complex from, double complex to) {
    for (size_t i = 0; i < rule->count; i++)
        (void)BG_PUSH(log, in->path, (path_point){from + (to - from) * rule->at[i], (to - from) * rule->weight[i]});
}

/* It rises from 0, arches over the branch point and the poles, and then follows the real axis. */
static bool plan_path(integrator *in, bg_log *log, double lowest_k, double highest_pole, double furthest) {
    bg_rule rule = bg_gauss_rule(POINTS_IN_A_PANEL);
    double height = fmin(highest_pole / 2, 2 / furthest), x = height;
    while (x > lowest_k / 4) {
        add_panel(in, log, &rule, CMPLX(x / 2, x / 2), CMPLX(x, x));
        x /= 2;
    }
    add_panel(in, log, &rule, 0, CMPLX(x, x));
    x = height;
    while (x < 1.1 * highest_pole) {
        add_panel(in, log, &rule, CMPLX(x, height), CMPLX(x + 1.5 * height, height));
        x += 1.5 * height;
    }
    in->arch_end = x + height;
    add_panel(in, log, &rule, CMPLX(x, height), in->arch_end);
    x = in->arch_end;
    while (x < fmax(FURTHEST_WAVENUMBER, 3 * in->arch_end)) {
        double step = x < 3 * in->arch_end ? fmin(x / 4, 6 / furthest) : x / 4;
        add_panel(in, log, &rule, x, x + step);
        x += step;
    }
    return bg_has_memory(log);
}

static double fade(double share) {
    if (share <= 0 || share >= 1)
        return share <= 0;
    return 1 / (1 + exp(1.5 / (1 - share) - 1.5 / share));
}

static void integrate_one_distance(void *context, size_t worker, size_t step) {
    const integrator *in = context;
    bg_dynamics *dynamics = in->dynamics;
    double distance = pow((double)step / dynamics->steps_in_a_root, 2);
    double fade_from = fmax(1.5 * in->arch_end, FADE_FROM / fmax(distance, 1e-9));
    (void)worker;
    for (size_t p = 0; p < in->path.count && creal(in->path.items[p].s) < 2 * fade_from; p++) {
        double complex s = in->path.items[p].s, bessel = bessel_j0(s * distance) * fade(creal(s) / fade_from - 1);
        for (size_t node = 0; node < dynamics->nodes; node++) {
            const double complex *spectra = in->spectra + (p * dynamics->nodes + node) * KERNELS;
            bg_float4 *tables[2] = {dynamics->level, dynamics->upright};
            for (size_t pair = 0; pair < 2; pair++) {
                double complex first = bessel * spectra[2 * pair], second = bessel * spectra[2 * pair + 1];
                tables[pair][node * dynamics->steps + step] +=
                    (bg_float4){(float)creal(first), (float)cimag(first), (float)creal(second), (float)cimag(second)};
            }
        }
    }
}

static bool fill_spectra(integrator *in, bg_log *log, const bg_laminate *laminate, double least_k) {
    size_t nodes = in->dynamics->nodes;
    if (!BG_NEW(log, in->spectra, in->path.count * nodes * KERNELS))
        return false;
    for (size_t node = 0; node < nodes; node++) {
        double k = fmax(least_k, in->dynamics->k[node]);
        double complex er = bg_permittivity(laminate, in->dynamics->k[node]);
        for (size_t p = 0; p < in->path.count; p++) {
            path_point point = in->path.items[p];
            double complex *spectra = in->spectra + (p * nodes + node) * KERNELS, still[KERNELS];
            find_kernels(point.s, k, er, spectra);
            find_kernels(point.s, 0, er, still);
            for (size_t i = 0; i < KERNELS; i++)
                spectra[i] = (spectra[i] - still[i]) * point.s * point.weight / (2 * BG_PI);
            spectra[1] /= -k * k;
        }
    }
    return true;
}

bool bg_dynamics_start(bg_dynamics *dynamics, const bg_blas *blas, const bg_laminate *laminate, double lowest_k,
                       double highest_k, bg_extent extent) {
    bg_log *log = blas->log;
    double furthest = extent.furthest;
    size_t nodes = bg_count_nodes(laminate, lowest_k, highest_k, extent.radiating);
    double steps = fmax(24 * sqrt(furthest), 20 * highest_k * slowness(laminate, highest_k) * furthest);
    *dynamics = (bg_dynamics){nodes, (size_t)steps + 3, .steps_in_a_root = steps / sqrt(furthest)};
    if (!BG_NEW(log, dynamics->k, nodes) || !BG_NEW(log, dynamics->level, 2 * nodes * dynamics->steps))
        return false;
    dynamics->upright = dynamics->level + nodes * dynamics->steps;
    for (size_t node = 0; node < nodes; node++)
        dynamics->k[node] =
            lowest_k + (highest_k - lowest_k) * (1 - cos(BG_PI * ((double)node + 0.5) / (double)nodes)) / 2;
    /* Far below this the tables no longer change, and their differences would be lost in rounding. */
    double least_k = fmin(1e-4, 0.01 / furthest);
    integrator in = {dynamics};
    bool done = plan_path(&in, log, fmax(least_k, dynamics->k[0]),
                          fmax(least_k, highest_k) * sqrt(cabs(bg_permittivity(laminate, highest_k))), furthest) &&
                fill_spectra(&in, log, laminate, least_k) &&
                bg_share_out(blas, dynamics->steps, integrate_one_distance, &in);
    free(in.path.items);
    free(in.spectra);
    return done;
}

void bg_dynamics_free(bg_dynamics *dynamics) {
    free(dynamics->k);
    free(dynamics->level);
    *dynamics = (bg_dynamics){0};
}

double bg_node_weight(const bg_dynamics *dynamics, size_t node, double k) {
    double weight = 1;
    for (size_t other = 0; other < dynamics->nodes; other++)
        if (other != node)
            weight *= (k - dynamics->k[other]) / (dynamics->k[node] - dynamics->k[other]);
    return weight;
}
