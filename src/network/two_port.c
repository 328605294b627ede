#include "network/two_port.h"

#include <math.h>

enum { S11, S12, S21, S22 };

static double squared(double complex z) {
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

static double complex determinant(const double complex s[4]) {
    return s[S11] * s[S22] - s[S12] * s[S21];
}

/* Twice Rollett's factor times |S12 S21|, which stays finite in a one-way amplifier. */
static double margin_of(const double complex s[4]) {
    return 1 - squared(s[S11]) - squared(s[S22]) + squared(determinant(s));
}

bg_stability bg_find_stability(const double complex s[4]) {
    double feedback = cabs(s[S12] * s[S21]), margin = margin_of(s);
    bg_stability found = {
        margin / (2 * feedback), (1 - squared(s[S11])) / (cabs(s[S22] - determinant(s) * conj(s[S11])) + feedback),
        (1 - squared(s[S22])) / (cabs(s[S11] - determinant(s) * conj(s[S22])) + feedback), cabs(s[S21]) / cabs(s[S12])};
    if (found.mu > 1)
        found.gain = 2 * squared(s[S21]) / (margin + sqrt(fmax(0, margin * margin - 4 * feedback * feedback)));
    return found;
}

bg_circle bg_stability_circle(const double complex s[4], bool of_loads, bool *is_stable_inside) {
    double complex own = s[of_loads ? S22 : S11], other = s[of_loads ? S11 : S22];
    double below = squared(own) - squared(determinant(s));
    *is_stable_inside = below < 0;
    return (bg_circle){conj(own - determinant(s) * conj(other)) / below, cabs(s[S12] * s[S21]) / fabs(below)};
}

bg_circle bg_gain_circle(const double complex s[4], double db) {
    double gain = pow(10, db / 10) / squared(s[S21]);
    double below = 1 + gain * (squared(s[S11]) - squared(determinant(s)));
    return (bg_circle){gain * conj(s[S11] - determinant(s) * conj(s[S22])) / below,
                       sqrt(1 - margin_of(s) * gain + squared(s[S12] * s[S21]) * gain * gain) / fabs(below)};
}

bg_circle bg_noise_circle(bg_noise noise, double reference_ohms, double db) {
    double complex optimum = bg_polar(noise.optimum_magnitude, noise.optimum_degrees);
    double excess = pow(10, db / 10) - pow(10, noise.minimum_db / 10);
    double n = excess * squared(1 + optimum) * reference_ohms / (4 * noise.ohms);
    return (bg_circle){optimum / (1 + n), excess < 0 ? NAN : sqrt(n * (n + 1 - squared(optimum))) / (1 + n)};
}
