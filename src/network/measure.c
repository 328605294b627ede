#include "network/measure.h"

#include <gsl/gsl_eigen.h>
#include <math.h>

static void raise_to(bg_peak *peak, double value, double hz) {
    if (value > peak->value)
        *peak = (bg_peak){value, hz};
}

/* The lower half of S^H S, divided by the square of the scale returned, so that nothing overflows. */
static double fill_gram(const double complex *s, size_t n, double complex *gram) {
    double scale = 1e-100;
    for (size_t i = 0; i < n * n; i++)
        scale = fmax(scale, fabs(creal(s[i])) + fabs(cimag(s[i])));
    memset(gram, 0, n * n * sizeof *gram);
    for (size_t k = 0; k < n; k++)
        for (size_t i = 0; i < n; i++) {
            double complex left = conj(s[k * n + i]) / scale / scale;
            for (size_t j = 0; j <= i; j++)
                gram[i * n + j] += left * s[k * n + j];
        }
    /* GSL's iteration need not end on entries so small that their squares vanish. */
    for (size_t i = 0; i < n * n; i++)
        if (fabs(creal(gram[i])) + fabs(cimag(gram[i])) < 1e-40)
            gram[i] = 0;
    return scale;
}

/* Gershgorin's bound on the largest eigenvalue of the matrix whose lower half is given. */
static double largest_row_sum(const double complex *gram, size_t n) {
    double largest = 0;
    for (size_t i = 0; i < n; i++) {
        double sum = 0;
        for (size_t j = 0; j < n; j++)
            sum += cabs(j <= i ? gram[i * n + j] : gram[j * n + i]);
        largest = fmax(largest, sum);
    }
    return largest;
}

double bg_gain_above(double floor, const double complex *s, size_t n, double complex *scratch) {
    double scale = fill_gram(s, n, scratch);
    if (!(scale * sqrt(largest_row_sum(scratch, n)) > floor))
        return floor;
    double *after_gram = (double *)(scratch + n * n);
    gsl_matrix_complex_view gram = gsl_matrix_complex_view_array((double *)scratch, n, n);
    gsl_vector_view powers = gsl_vector_view_array(after_gram, n);
    /* gsl_eigen_herm_alloc would answer a lack of memory through the global error handler. */
    gsl_eigen_herm_workspace workspace = {
        .size = n, .d = after_gram + n, .sd = after_gram + 2 * n, .tau = after_gram + 3 * n};
    gsl_eigen_herm(&gram.matrix, &powers.vector, &workspace);
    return fmax(floor, scale * sqrt(fmax(gsl_vector_max(&powers.vector), 0)));
}

/* Once the scratch has the Gram matrix of this scale. The gains take the place of the powers. */
static const double complex *find_inputs(size_t n, double scale, double complex *scratch, const double **gains) {
    double complex *vectors = scratch + n * n;
    double *powers = (double *)(vectors + n * n);
    gsl_matrix_complex_view gram = gsl_matrix_complex_view_array((double *)scratch, n, n);
    gsl_matrix_complex_view columns = gsl_matrix_complex_view_array((double *)vectors, n, n);
    gsl_vector_view values = gsl_vector_view_array(powers, n);
    gsl_eigen_hermv_workspace workspace = {.size = n,
                                           .d = powers + n,
                                           .sd = powers + 2 * n,
                                           .gc = powers + 3 * n,
                                           .gs = powers + 4 * n,
                                           .tau = powers + 5 * n};
    gsl_eigen_hermv(&gram.matrix, &values.vector, &columns.matrix, &workspace);
    for (size_t k = 0; k < n; k++)
        powers[k] = scale * sqrt(fmax(powers[k], 0));
    *gains = powers;
    return vectors;
}

const double complex *bg_singular_inputs(const double complex *s, size_t n, double complex *scratch,
                                         const double **gains) {
    return find_inputs(n, fill_gram(s, n, scratch), scratch, gains);
}

void bg_make_passive(double complex *s, size_t n, double complex *scratch) {
    double scale = fill_gram(s, n, scratch);
    if (!(scale * sqrt(largest_row_sum(scratch, n)) > 1) || !isfinite(scale))
        return;
    const double *gains;
    const double complex *vectors = find_inputs(n, scale, scratch, &gains);
    for (size_t k = 0; k < n; k++) {
        double gain = gains[k];
        for (size_t row = 0; gain > 1 && row < n; row++) {
            double complex along = 0;
            for (size_t i = 0; i < n; i++)
                along += s[row * n + i] * vectors[i * n + k];
            for (size_t i = 0; i < n; i++)
                s[row * n + i] -= (1 - 1 / gain) * along * conj(vectors[i * n + k]);
        }
    }
}

bool bg_largest_gain(const bg_network *network, bg_log *log, bg_peak *peak) {
    size_t n = network->ports;
    double complex *scratch;
    if (!BG_NEW(log, scratch, n * n + 3 * n))
        return false;
    *peak = (bg_peak){0, bg_first_hz(network)};
    for (size_t point = 0; point < network->points; point++)
        raise_to(peak, bg_gain_above(peak->value, bg_matrix_at(network, point), n, scratch), network->hz[point]);
    free(scratch);
    return true;
}

bg_peak bg_largest_asymmetry(const bg_network *network) {
    bg_peak peak = {0, bg_first_hz(network)};
    size_t n = network->ports;
    for (size_t point = 0; point < network->points; point++) {
        const double complex *s = bg_matrix_at(network, point);
        for (size_t i = 0; i < n; i++)
            for (size_t j = 0; j < i; j++)
                raise_to(&peak, cabs(s[i * n + j] - s[j * n + i]), network->hz[point]);
    }
    return peak;
}

/* Wherever the input is matched it gets under a tenth of the power of the strongest output; and that is a null of its
 * own, or next to nothing. */
bool bg_is_isolated(const bg_network *network, size_t port) {
    size_t n = network->ports;
    double best_match = INFINITY, highest = 0, lowest_when_matched = INFINITY;
    for (size_t point = 0; point < network->points; point++) {
        best_match = fmin(best_match, cabs(bg_matrix_at(network, point)[0]));
        highest = fmax(highest, cabs(bg_matrix_at(network, point)[port * n]));
    }
    for (size_t point = 0; point < network->points; point++) {
        const double complex *s = bg_matrix_at(network, point);
        if (cabs(s[0]) > fmax(0.1, 1.2 * best_match))
            continue;
        double strongest = 0;
        for (size_t output = 1; output < n; output++)
            strongest = fmax(strongest, cabs(s[output * n]));
        if (cabs(s[port * n]) >= 0.316 * strongest)
            return false;
        lowest_when_matched = fmin(lowest_when_matched, cabs(s[port * n]));
    }
    return highest < 0.01 || (highest < 0.7 && lowest_when_matched < 0.316 * highest);
}

bool bg_summarise(const bg_network *network, bg_log *log, bg_summary *summary) {
    const double exact = 1e-9;
    if (!bg_largest_gain(network, log, &summary->gain))
        return false;
    summary->asymmetry = bg_largest_asymmetry(network);
    summary->is_passive = summary->gain.value <= 1 + exact;
    summary->is_reciprocal = summary->asymmetry.value <= exact;
    return true;
}

bg_difference bg_compare_entry(const bg_network *network, const bg_network *reference, size_t entry) {
    bg_difference difference = {.largest.hz = bg_first_hz(network), .largest_db.hz = bg_first_hz(network)};
    for (size_t point = 0; point < network->points; point++) {
        double complex ours = bg_matrix_at(network, point)[entry], theirs = bg_matrix_at(reference, point)[entry];
        double distance = cabs(ours - theirs);
        double decibels =
            fmax(bg_decibels(ours), BG_COMPARED_FLOOR_DB) - fmax(bg_decibels(theirs), BG_COMPARED_FLOOR_DB);
        raise_to(&difference.largest, distance, network->hz[point]);
        raise_to(&difference.largest_db, fabs(decibels), network->hz[point]);
        difference.rms = hypot(difference.rms, distance);
        difference.rms_magnitude = hypot(difference.rms_magnitude, cabs(ours) - cabs(theirs));
    }
    difference.rms /= sqrt((double)network->points);
    difference.rms_magnitude /= sqrt((double)network->points);
    return difference;
}
