#include "network/time.h"

#include "base/constants.h"
#include "base/format.h"
#include "network/interpolate.h"

#include <gsl/gsl_fft_halfcomplex.h>
#include <gsl/gsl_fft_real.h>
#include <gsl/gsl_sf_bessel.h>
#include <math.h>

enum { FEWEST_FOR_DATA = 64, SAMPLES_IN_A_PERIOD = 16 };
/* In periods of the highest frequency: where a step is summed from, and where its echoes are given from. */
#define LEAD_IN 30.0
#define SHOWN_BEFORE 2.0
#define SHOWN_AFTER 5.0
/* A reflection within this of its last value has settled. */
#define SETTLED 0.003
/* An open circuit is given this reflection, which is two million times the reference. */
#define NEARLY_TOTAL (1 - 1e-6)

bg_grid bg_harmonic_grid(const bg_grid *own, size_t fewest) {
    size_t middle = own->count / 2;
    double step = middle ? bg_grid_value(own, middle) - bg_grid_value(own, middle - 1) : own->last;
    double steps = fmin(fmax(round(own->last / step), (double)fewest), BG_MOST_HARMONICS);
    return (bg_grid){(size_t)steps + 1, 0, own->last};
}

bool bg_resample_from_dc(const bg_network *network, bg_log *log, const char *name, bg_network *result) {
    *result = (bg_network){0};
    if (network->points < 8)
        return bg_error(log, BG_NOWHERE, "'%s' has too few frequencies to be turned into time", name);
    if (bg_first_hz(network) > BG_WIDE_GAP * bg_last_hz(network))
        bg_warn_of(
            log, BAGLEY_DOUBTFUL_DATA, BG_NOWHERE,
            "'%s' starts at %s, so its response in time rests on a guess at all below that\nmeasure from near 0 Hz",
            name, bg_hertz(bg_first_hz(network)).text);
    bg_grid own = bg_grid_of(network->hz, network->points), grid = bg_harmonic_grid(&own, FEWEST_FOR_DATA);
    return bg_network_resample(network, log, name, &grid, result);
}

double bg_kaiser_window(double beta, double share) {
    return gsl_sf_bessel_I0(beta * sqrt(fmax(0, 1 - share * share))) / gsl_sf_bessel_I0(beta);
}

/* GSL's real transforms keep the real part of harmonic k at k, and its imaginary part that far from the end. */
bool bg_impulse_response(bg_log *log, const bg_network *network, size_t entry, double window, bg_impulse *impulse) {
    size_t last = network->points - 1, count = 2;
    while (count < SAMPLES_IN_A_PERIOD * last)
        count *= 2;
    *impulse = (bg_impulse){.seconds = 1 / (network->hz[1] * (double)count), .count = count};
    if (!BG_NEW(log, impulse->samples, count))
        return false;
    impulse->samples[0] = creal(network->s[entry]);
    for (size_t k = 1; k <= last; k++) {
        double weight = bg_kaiser_window(window, (double)k / (double)last);
        impulse->samples[k] = weight * creal(bg_matrix_at(network, k)[entry]);
        impulse->samples[count - k] = weight * cimag(bg_matrix_at(network, k)[entry]);
    }
    gsl_fft_halfcomplex_radix2_inverse(impulse->samples, 1, count);
    return true;
}

void bg_back_to_frequency(bg_impulse *impulse) {
    gsl_fft_real_radix2_transform(impulse->samples, 1, impulse->count);
}

double complex bg_harmonic_of(const bg_impulse *spectrum, size_t harmonic) {
    return CMPLX(spectrum->samples[harmonic], harmonic ? spectrum->samples[spectrum->count - harmonic] : 0);
}

/* By the trapezoid rule, with the reflection where the impedance will go. */
static bool sum_step(bg_log *log, const bg_impulse *impulse, double period, bg_echoes *echoes) {
    size_t lead_in = (size_t)fmin(LEAD_IN * period / impulse->seconds, (double)impulse->count / 4);
    double sum = 0;
    for (size_t i = 0; i < lead_in + impulse->count / 2; i++) {
        double sample = impulse->samples[(i + impulse->count - lead_in) % impulse->count];
        bg_echo echo = {((double)i - (double)lead_in) * impulse->seconds, sum + sample / 2};
        sum += sample;
        if (echo.seconds >= -SHOWN_BEFORE * period && !BG_PUSH(log, *echoes, echo))
            return false;
    }
    return true;
}

bool bg_find_echoes(bg_log *log, const bg_network *harmonic, size_t port, double window, bg_echoes *echoes) {
    double period = 1 / bg_last_hz(harmonic);
    bg_impulse impulse;
    bool done = bg_impulse_response(log, harmonic, port * (harmonic->ports + 1), window, &impulse) &&
                sum_step(log, &impulse, period, echoes);
    free(impulse.samples);
    if (!done)
        return false;
    size_t unsettled = echoes->count - 1;
    while (unsettled && fabs(echoes->items[unsettled].ohms - echoes->items[echoes->count - 1].ohms) < SETTLED)
        unsettled--;
    double end = 1.25 * fmax(0, echoes->items[unsettled].seconds) + SHOWN_AFTER * period;
    while (echoes->items[echoes->count - 1].seconds > end)
        echoes->count--;
    for (bg_echo *echo = echoes->items; echo < echoes->items + echoes->count; echo++) {
        double reflection = fmax(-1, fmin(echo->ohms, NEARLY_TOTAL));
        echo->ohms = harmonic->ohms[port] * (1 + reflection) / (1 - reflection);
    }
    return true;
}
