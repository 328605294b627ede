/* In the spectral domain a charge on the slab has the potential 1 / (k (1 + er coth k)). Metal of thickness t adds a
 * layer of air in which the potential does not vary with height, and so k t to that bracket; this is right to first
 * order in t, across narrow gaps too. A current is the same with er = 1.
 *
 * k times each kernel is fitted, to about 1e-7, by a sum of 1 - exp(-k z): sources at depths z, whose fields are known
 * in closed form (as in Chow, Yang, Fang and Howard 1991, but with real depths). */
#include "field/statics.h"

#include "base/constants.h"

enum { MOST_DEPTHS = 64, SAMPLES = 400 };

typedef struct {
    size_t count;
    double depth[MOST_DEPTHS];
    bg_lanes strength[MOST_DEPTHS];
} images;

static bg_lanes spectrum_times_k(double k, double er, double thickness) {
    double coth = 1 / tanh(k), electric = 1 / (1 + er * coth + k * thickness);
    bg_lanes values = bg_splat(0);
    values[BG_MAGNETIC] = 1 / (1 + coth + k * thickness);
    values[BG_ELECTRIC] = electric;
    values[BG_PERMITTIVITY] = -coth * electric * electric;
    values[BG_SKIN] = k * (exp(-2 * k) + exp(-4 * k) / 2);
    return values;
}

static bool fit_images(images *fit, const bg_blas *blas, double er, double thickness) {
    double shallowest = thickness > 0 ? fmin(0.1, fmax(thickness, 1e-5) / 1000) : 0.1;
    double depth = 200;
    while (depth > shallowest) {
        fit->depth[fit->count++] = depth;
        depth /= depth > 20 || depth < 0.3 ? 1.9 : 1.3;
    }
    double *matrix;
    if (!BG_NEW(blas->log, matrix, SAMPLES * (fit->count + BG_LANES)))
        return false;
    double *wanted = matrix + SAMPLES * fit->count;
    for (size_t i = 0; i < SAMPLES; i++) {
        double k = 1e-4 * pow(1e5 / shallowest, (double)i / (SAMPLES - 1)), weight = 1 + 1 / k;
        for (size_t n = 0; n < fit->count; n++)
            matrix[n * SAMPLES + i] = -weight * expm1(-k * fit->depth[n]);
        bg_lanes values = spectrum_times_k(k, er, thickness);
        for (size_t lane = 0; lane < BG_LANES; lane++)
            wanted[lane * SAMPLES + i] = weight * values[lane];
    }
    bool done = bg_least_squares(blas, matrix, SAMPLES, fit->count, wanted, BG_LANES);
    for (size_t n = 0; n < fit->count; n++)
        for (size_t lane = 0; lane < BG_LANES; lane++)
            fit->strength[n][lane] = wanted[lane * SAMPLES + n] / (2 * BG_PI);
    free(matrix);
    return done;
}

bool bg_statics_start(bg_statics *statics, const bg_blas *blas, double er, double thickness, double furthest) {
    uint64_t first = bg_bits_of(BG_NEAREST_SQUARED);
    *statics =
        (bg_statics){.count = ((bg_bits_of(2 * furthest * furthest + 1) - first) >> BG_STEP_SHIFT) + 2, .er = er};
    images fit = {0};
    if (!fit_images(&fit, blas, er, thickness) || !BG_NEW(blas->log, statics->kernel, 3 * statics->count))
        return false;
    statics->within = statics->kernel + statics->count;
    statics->spread = statics->within + statics->count;
    for (size_t i = 0; i < statics->count; i++) {
        uint64_t bits = first + ((uint64_t)i << BG_STEP_SHIFT);
        double squared;
        memcpy(&squared, &bits, sizeof squared);
        double distance = sqrt(squared);
        for (size_t n = 0; n < fit.count; n++) {
            double z = fit.depth[n], slant = sqrt(squared + z * z), longer = z * z / (slant + distance);
            statics->kernel[i] += fit.strength[n] * (longer / (distance * slant));
            statics->within[i] += fit.strength[n] * (distance - squared / (slant + z));
            statics->spread[i] += fit.strength[n] * (z * log(z + slant) - longer);
        }
    }
    return true;
}

void bg_statics_free(bg_statics *statics) {
    free(statics->kernel);
    *statics = (bg_statics){0};
}
