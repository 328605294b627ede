/* The 2x-thru method of IEEE 370-2020, annex D, without its impedance correction. What each end reflects before a step
 * could come back from the middle belongs to that half. The rest follows, for reciprocal halves of equal transmission.
 */
#include "network/fixtures.h"

#include "base/constants.h"
#include "base/format.h"
#include "network/interpolate.h"
#include "network/lu.h"
#include "network/time.h"
#include "network/transform.h"
#include <math.h>

enum { S11, S12, S21, S22, MOST_PREDICTORS = 24 };
/* The thru should be this many periods of the highest frequency long, so that its ends can be told from its middle. */
#define SHORTEST_THRU 2.0
/* It keeps a predictor small where fewer factors would do. */
#define RIDGE 1e-10

/* The factors that best predict each of the last values from those 1, 2, 3... strides before it. */
static void fit_predictor(const double complex *s, size_t count, size_t stride, size_t order, double complex *factors) {
    double complex products[MOST_PREDICTORS * MOST_PREDICTORS] = {0};
    size_t pivots[MOST_PREDICTORS];
    bg_lu lu = {order, products, pivots};
    for (size_t i = 0; i < order; i++) {
        factors[i] = 0;
        for (size_t k = count / 2 + order * stride; k < count; k++) {
            double complex earlier = conj(s[k - (i + 1) * stride]);
            factors[i] += earlier * s[k];
            for (size_t j = 0; j < order; j++)
                products[i * order + j] += earlier * s[k - (j + 1) * stride];
        }
        products[i * order + i] = products[i * order + i] * (1 + RIDGE) + 1e-30;
    }
    if (bg_lu_factor(&lu) > 0)
        bg_lu_solve(&lu, factors);
}

/* A spectrum that just stops would spoil the gated result at its top. So it is carried on for half as far again, by
 * prediction from every so many points, and fades out there. */
static void extend_entry(const bg_network *harmonic, size_t entry, size_t stride, bg_network *extended) {
    size_t own = harmonic->points, order = (size_t)fmin(MOST_PREDICTORS, (double)own / (double)(6 * stride));
    double complex factors[MOST_PREDICTORS], *s = extended->s;
    for (size_t k = 0; k < own; k++)
        s[k] = bg_matrix_at(harmonic, k)[entry];
    fit_predictor(s, own, stride, order, factors);
    for (size_t k = own; k < extended->points; k++) {
        for (size_t j = 0; j < order; j++)
            s[k] += factors[j] * s[k - (j + 1) * stride];
        s[k] /= fmax(1, cabs(s[k]));
    }
    for (size_t k = own; k < extended->points; k++)
        s[k] *= pow(cos(BG_PI / 2 * (double)(k - own + 1) / (double)(extended->points - own)), 2);
}

/* A reflection's part before this time, at the wanted frequencies. */
static bool gate_reflection(bg_log *log, const bg_network *harmonic, size_t entry, double seconds,
                            const bg_grid *frequencies, bg_network *result) {
    bg_network extended;
    bg_impulse impulse = {0};
    /* Points so far apart still tell the echoes of three trips there and back. */
    double stride = fmin(1 / (6 * seconds * harmonic->hz[1]), (double)harmonic->points / 64);
    if (!bg_network_allocate(&extended, log, 1, harmonic->points * 3 / 2))
        return false;
    for (size_t k = 0; k < extended.points; k++)
        extended.hz[k] = (double)k * harmonic->hz[1];
    extended.ohms[0] = harmonic->ohms[0];
    extend_entry(harmonic, entry, (size_t)fmax(1, stride), &extended);
    bool done = bg_impulse_response(log, &extended, 0, 0, &impulse);
    if (done) {
        for (size_t i = 0; i < impulse.count * 3 / 4; i++)
            impulse.samples[i] *= fmax(0, fmin(1, seconds / impulse.seconds - (double)i + 0.5));
        bg_back_to_frequency(&impulse);
        for (size_t k = 0; k < extended.points; k++)
            extended.s[k] = bg_harmonic_of(&impulse, k);
    }
    bool was_muted = log->muted; /* the thru itself has been doubted, if need be */
    log->muted = true;
    done = done && bg_network_resample(&extended, log, "", frequencies, result);
    log->muted = was_muted;
    free(impulse.samples);
    bg_network_free(&extended);
    return done;
}

static bool find_delay(bg_log *log, const bg_network *harmonic, double *seconds) {
    bg_impulse impulse;
    if (!bg_impulse_response(log, harmonic, S21, BG_USUAL_WINDOW, &impulse))
        return false;
    size_t peak = 0;
    for (size_t i = 0; i < impulse.count / 2; i++)
        peak = impulse.samples[i] > impulse.samples[peak] ? i : peak;
    *seconds = (double)peak * impulse.seconds;
    free(impulse.samples);
    return true;
}

/* The mean of what a step meets there from either end. */
static bool find_middle_impedance(bg_log *log, const bg_network *harmonic, bg_thru_halves *result) {
    for (size_t port = 0; port < 2; port++) {
        bg_echoes echoes = {0};
        bool done = bg_find_echoes(log, harmonic, port, BG_USUAL_WINDOW, &echoes);
        size_t i = 0;
        while (i + 1 < echoes.count && echoes.items[i].seconds < result->seconds)
            i++;
        result->ohms += done ? echoes.items[i].ohms / 2 : 0;
        free(echoes.items);
        if (!done)
            return false;
    }
    return true;
}

/* Of the two roots for a half's transmission, the one is taken that goes on from the last with half the delay. */
static void solve_halves(const bg_network *thru, const bg_network gated[2], bg_thru_halves *result) {
    double complex last = 1;
    for (size_t point = 0; point < thru->points; point++) {
        const double complex *s = bg_matrix_at(thru, point);
        double complex *left = bg_matrix_at(&result->halves[0], point),
                       *right = bg_matrix_at(&result->halves[1], point);
        left[S11] = gated[0].s[point];
        right[S11] = gated[1].s[point];
        left[S22] = (s[S22] - right[S11]) / s[S12];
        right[S22] = (s[S11] - left[S11]) / s[S21];
        double complex loop = 1 - left[S22] * right[S22], inwards = csqrt(s[S21] * loop),
                       outwards = csqrt(s[S12] * loop);
        last *= cexp(-I * BG_PI * (thru->hz[point] - (point ? thru->hz[point - 1] : 0)) * result->seconds);
        last = left[S21] = right[S12] = creal(inwards * conj(last)) < 0 ? -inwards : inwards;
        left[S12] = right[S21] = creal(outwards * conj(last)) < 0 ? -outwards : outwards;
    }
}

static bool check_thru(bg_log *log, const char *name, const bg_network *thru) {
    double unsound_hz = -1;
    for (size_t point = 0; point < thru->points; point++) {
        const double complex *s = bg_matrix_at(thru, point);
        double passed = fmin(cabs(s[S12]), cabs(s[S21]));
        if (passed < 1e-6)
            return bg_fail(log, BAGLEY_NO_ANSWER, BG_NOWHERE,
                           "the thru '%s' is singular at %s: nothing passes through it", name,
                           bg_hertz(thru->hz[point]).text);
        if (unsound_hz < 0 && fmax(cabs(s[S11]), cabs(s[S22])) > passed)
            unsound_hz = thru->hz[point];
    }
    if (unsound_hz >= 0)
        bg_warn_of(
            log, BAGLEY_DOUBTFUL_DATA, BG_NOWHERE,
            "at %s the thru '%s' reflects more than it passes, and IEEE 370 does not trust the method from there",
            bg_hertz(unsound_hz).text, name);
    return true;
}

static bool measure_thru(bg_log *log, const char *name, const bg_network *harmonic, bg_thru_halves *result) {
    if (!find_delay(log, harmonic, &result->seconds) || !find_middle_impedance(log, harmonic, result))
        return false;
    if (result->ohms < harmonic->ohms[0] / 10 || result->ohms > harmonic->ohms[0] * 10)
        return bg_fail(log, BAGLEY_NO_ANSWER, BG_NOWHERE, "'%s' is no thru: a step meets %s ohms at its middle", name,
                       bg_number(result->ohms, 3).text);
    if (result->seconds * bg_last_hz(harmonic) < SHORTEST_THRU)
        bg_warn_of(log, BAGLEY_DOUBTFUL_DATA, BG_NOWHERE,
                   "the thru '%s' takes only %s, so its ends cannot be told well from its middle\n"
                   "up to %s it should take %s or more",
                   name, bg_quantity(result->seconds, 3, "s").text, bg_hertz(bg_last_hz(harmonic)).text,
                   bg_quantity(SHORTEST_THRU / bg_last_hz(harmonic), 3, "s").text);
    return true;
}

/* It is cut against its own impedance, so that the cut itself reflects nothing. */
bool bg_split_thru(bg_log *log, const char *name, const bg_network *thru, const bg_network *wanted,
                   bg_thru_halves *result) {
    bg_network harmonic = {0}, own = {0}, gated[2] = {{0}, {0}};
    bg_grid frequencies = bg_grid_of(wanted->hz, wanted->points);
    *result = (bg_thru_halves){0};
    bool done = check_thru(log, name, wanted) && bg_resample_from_dc(thru, log, name, &harmonic) &&
                measure_thru(log, name, &harmonic, result) && bg_network_copy(log, wanted, &own);
    const double ohms[] = {result->ohms, result->ohms};
    done = done && bg_renormalise(&harmonic, log, ohms) && bg_renormalise(&own, log, ohms);
    for (size_t side = 0; done && side < 2; side++)
        done = gate_reflection(log, &harmonic, side ? S22 : S11, result->seconds, &frequencies, &gated[side]) &&
               bg_network_copy(log, &own, &result->halves[side]);
    if (done)
        solve_halves(&own, gated, result);
    bg_network_free(&harmonic);
    bg_network_free(&own);
    bg_network_free(&gated[0]);
    bg_network_free(&gated[1]);
    return done;
}
