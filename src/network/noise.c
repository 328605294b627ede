#include "network/noise.h"

#include "base/format.h"
#include "network/measure.h"

#include <math.h>

enum { S11, S12, S21, S22 };
#define OFF_THE_SHORT 1e-4

static double squared(double complex z) {
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

void bg_pick_noise(const double complex *s, const double complex *correlation, size_t ports, const size_t *picked,
                   size_t count, double complex *result) {
    for (size_t i = 0; count && i < count * count; i++) {
        const double complex *row = s + picked[i / count] * ports, *other = s + picked[i % count] * ports;
        result[i] = correlation[picked[i / count] * ports + picked[i % count]];
        for (size_t k = 0; k < ports; k++) {
            bool is_picked = false;
            for (size_t j = 0; j < count; j++)
                is_picked |= picked[j] == k;
            result[i] += is_picked ? 0 : row[k] * conj(other[k]);
        }
    }
}

void bg_thermal_noise(const double complex *s, size_t n, double complex *scratch, double complex *correlation) {
    double complex *passive = memcpy(scratch, s, n * n * sizeof *s);
    bg_make_passive(passive, n, scratch + n * n);
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            correlation[i * n + j] = i == j;
            for (size_t k = 0; k < n; k++)
                correlation[i * n + j] -= passive[i * n + k] * conj(passive[j * n + k]);
        }
}

/* Referred to the input, the noise is a wave `in` and a wave `back`, and a source that reflects G gives the noise
 * factor 1 + |in + G back|^2 / (1 - |G|^2). That is Fmin + N |G - Gopt|^2 / (1 - |G|^2), with N = 4 rn / |1 + Gopt|^2.
 */
bg_noise bg_noise_parameters(const double complex s[4], const double complex c[4], double ohms) {
    double complex ratio = s[S11] / s[S21];
    double in = fmax(0, creal(c[S22])) / squared(s[S21]);
    double back = creal(c[S11]) - 2 * creal(conj(ratio) * c[S12]) + squared(s[S11]) * in;
    double complex cross = c[S21] / s[S21] - conj(s[S11]) * in;
    double sum = in + back, n = (sum + sqrt(fmax(0, sum * sum - 4 * squared(cross)))) / 2;
    if (!isfinite(sum))
        return (bg_noise){0, NAN, NAN, NAN, NAN};
    /* What is left of a lossless network's noise is rounding, and has no best source. */
    if (n < 1e-13)
        return (bg_noise){0};
    return (bg_noise){0, 10 * log10(1 + fmax(0, n - back)), fmin(1, cabs(cross) / n), bg_degrees(-cross),
                      ohms * fmax(0, sum - 2 * creal(cross)) / 4};
}

void bg_noise_correlation(const double complex s[4], bg_noise noise, double ohms, double complex c[4]) {
    double complex optimum = bg_polar(noise.optimum_magnitude, noise.optimum_degrees);
    double least = pow(10, noise.minimum_db / 10) - 1, n = 4 * noise.ohms / ohms / fmax(squared(1 + optimum), 1e-200);
    double in = least + n * squared(optimum), back = n - least;
    double complex cross = -n * optimum;
    c[S11] = back + squared(s[S11]) * in + 2 * creal(s[S11] * cross);
    c[S21] = s[S21] * (cross + conj(s[S11]) * in);
    c[S12] = conj(c[S21]);
    c[S22] = squared(s[S21]) * in;
}

bool bg_has_noise_at(const bg_network *network, double hz) {
    return network->noise_points && bg_within(hz, network->noise[0].hz, network->noise[network->noise_points - 1].hz);
}

bg_noise bg_noise_at(const bg_network *network, double hz) {
    const bg_noise *low = network->noise, *high = low + network->noise_points - 1;
    while (high - low > 1) {
        const bg_noise *middle = low + (high - low) / 2;
        *(middle->hz <= hz ? &low : &high) = middle;
    }
    double x = high == low ? 0 : fmin(1, fmax(0, (hz - low->hz) / (high->hz - low->hz)));
    return (bg_noise){hz, low->minimum_db + x * (high->minimum_db - low->minimum_db),
                      low->optimum_magnitude + x * (high->optimum_magnitude - low->optimum_magnitude),
                      low->optimum_degrees + x * remainder(high->optimum_degrees - low->optimum_degrees, 360),
                      low->ohms + x * (high->ohms - low->ohms)};
}

bool bg_add_correlation(bg_network *network, bg_log *log, const char *name, const bg_network *file) {
    bg_peak gain = {0};
    if (!file->noise_points && !bg_largest_gain(network, log, &gain))
        return false;
    if (gain.value > BG_ACTIVE_GAIN)
        return bg_error(log, BG_NOWHERE, "'%s' has gain, %s dB at %s, but no noise data, so its noise is not known",
                        name, bg_fixed(bg_decibels(gain.value), 1).text, bg_hertz(gain.hz).text);
    double complex *scratch = NULL;
    bool done = BG_NEW(log, network->correlation, network->points * bg_entries(network)) &&
                BG_NEW(log, scratch, BG_THERMAL_ROOM(network->ports));
    for (size_t point = 0; done && point < network->points; point++) {
        double complex *correlation = network->correlation + point * bg_entries(network);
        const double complex *s = bg_matrix_at(network, point);
        double hz = network->hz[point];
        if (!file->noise_points)
            bg_thermal_noise(s, network->ports, scratch, correlation);
        else
            bg_noise_correlation(s, bg_has_noise_at(file, hz) ? bg_noise_at(file, hz) : (bg_noise){hz, NAN},
                                 network->ohms[0], correlation);
    }
    free(scratch);
    return done;
}

/* With the best source a short, the noise resistance is 0, and the four figures no longer say how much noise there is.
 */
static void keep_off_the_short(const double complex s[4], const double complex c[4], double ohms, bg_noise *noise) {
    if (!(cabs(1 + bg_polar(noise->optimum_magnitude, noise->optimum_degrees)) < OFF_THE_SHORT))
        return;
    double excess = 1 + creal(c[S22]) / squared(s[S21]) - pow(10, noise->minimum_db / 10);
    noise->optimum_magnitude = 1 - OFF_THE_SHORT;
    noise->optimum_degrees = 180;
    noise->ohms = ohms * fmax(0, excess) * pow(OFF_THE_SHORT / noise->optimum_magnitude, 2) / 4;
}

bool bg_add_noise_data(bg_network *network, bg_log *log) {
    if (!BG_NEW(log, network->noise, network->points))
        return false;
    for (size_t point = 0; point < network->points; point++) {
        bg_noise noise =
            bg_noise_parameters(bg_matrix_at(network, point), network->correlation + 4 * point, network->ohms[0]);
        noise.hz = network->hz[point];
        keep_off_the_short(bg_matrix_at(network, point), network->correlation + 4 * point, network->ohms[0], &noise);
        if (isfinite(noise.minimum_db + noise.optimum_magnitude + noise.ohms) && noise.ohms < 1e90)
            network->noise[network->noise_points++] = noise;
    }
    if (network->noise_points < network->points)
        bg_warn(log, BG_NOWHERE,
                "nothing passes from port 1 to port 2 at %zu of the frequencies, so they have no noise data",
                network->points - network->noise_points);
    return true;
}
