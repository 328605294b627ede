#include "network/fixtures.h"

#include "base/constants.h"
#include "base/format.h"
#include "network/transform.h"
#include <math.h>

enum { S11, S12, S21, S22 };
/* Of the product of a fixture's two transmissions. Below the first nothing is left of the device in 12 digits, and
 * below the second the errors of the measurement grow a hundredfold. */
#define OPAQUE 1e-12
#define DIM 1e-2

/* Mason's rule for a two-port before one port, solved for what is behind it. */
static bool remove_at(double complex *s, size_t n, size_t p, const double complex *f) {
    double complex seen = s[p * n + p] - f[S11], below = f[S12] * f[S21] + f[S22] * seen;
    if (cabs(below) < OPAQUE)
        return false;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; i != p && j < n; j++)
            s[i * n + j] -= j == p ? 0 : s[i * n + p] * f[S22] * s[p * n + j] / below;
    for (size_t i = 0; i < n; i++) {
        s[i * n + p] *= f[S12] / below;
        s[p * n + i] *= f[S21] / below;
    }
    s[p * n + p] = seen / below;
    return true;
}

bool bg_remove_fixture(bg_network *network, bg_log *log, size_t port, bg_network *fixture, const char *name) {
    if (!bg_renormalise(fixture, log, (double[]){network->ohms[port], network->ohms[port]}))
        return false;
    double dimmest = INFINITY, dimmest_hz = 0;
    for (size_t point = 0; point < network->points; point++) {
        const double complex *f = bg_matrix_at(fixture, point);
        double passed = cabs(f[S12] * f[S21]), hz = network->hz[point];
        if (passed < OPAQUE)
            return bg_fail(
                log, BAGLEY_NO_ANSWER, BG_NOWHERE,
                "the fixture '%s' is singular at %s: nothing passes through it there, so it cannot be removed", name,
                bg_hertz(hz).text);
        if (!remove_at(bg_matrix_at(network, point), network->ports, port, f))
            return bg_fail(log, BAGLEY_NO_ANSWER, BG_NOWHERE,
                           "at %s no device behind the fixture '%s' could give this measurement", bg_hertz(hz).text,
                           name);
        dimmest_hz = passed < dimmest ? hz : dimmest_hz;
        dimmest = fmin(dimmest, passed);
    }
    if (dimmest < DIM)
        bg_warn_of(log, BAGLEY_DOUBTFUL_DATA, BG_NOWHERE,
                   "the fixture '%s' loses %s dB at %s, so the errors of the measurement grow %s times there", name,
                   bg_fixed(-bg_decibels(dimmest) / 2, 1).text, bg_hertz(dimmest_hz).text,
                   bg_number(1 / dimmest, 2).text);
    return true;
}

void bg_remove_delay(bg_network *network, size_t port, double seconds) {
    size_t n = network->ports;
    for (size_t point = 0; point < network->points; point++) {
        double complex *s = bg_matrix_at(network, point), turn = cexp(I * 2 * BG_PI * network->hz[point] * seconds);
        for (size_t i = 0; i < n; i++) {
            s[i * n + port] *= turn;
            s[port * n + i] *= turn;
        }
    }
}
