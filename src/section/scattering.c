/* The lines are halved until a power series gives a slice's S-matrix, and that is joined to itself as often. No modes
 * are needed, so nothing is special about 0 Hz, no length, a half wave, or modes of one speed. */
#include "section/lines.h"

#include "base/constants.h"
#include <string.h>

enum { TERMS = 7, MOST_HALVINGS = 60 };
/* Of half a slice's propagation, squared; the series' next term is then below 1e-17. */
#define SMALL_PHASE 0.1

typedef double complex matrix[BG_MOST_STRIPS * BG_MOST_STRIPS];

static void multiply(const double complex *a, const double complex *b, size_t n, double complex *result) {
    matrix product;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            double re = 0, im = 0;
            for (size_t k = 0; k < n; k++) {
                re += creal(a[i * n + k]) * creal(b[k * n + j]) - cimag(a[i * n + k]) * cimag(b[k * n + j]);
                im += creal(a[i * n + k]) * cimag(b[k * n + j]) + cimag(a[i * n + k]) * creal(b[k * n + j]);
            }
            product[i * n + j] = CMPLX(re, im);
        }
    memcpy(result, product, n * n * sizeof *result);
}

/* b becomes a^-1 b, and a is spoilt. Here its Hermitian part is always definite, so it needs no pivots. */
static void divide(double complex *a, double complex *b, size_t n) {
    for (size_t k = 0; k < n; k++) {
        double complex pivot = a[k * n + k],
                       inverse = conj(pivot) / (creal(pivot) * creal(pivot) + cimag(pivot) * cimag(pivot));
        for (size_t j = 0; j < n; j++) {
            a[k * n + j] *= inverse;
            b[k * n + j] *= inverse;
        }
        for (size_t i = 0; i < n; i++) {
            double complex factor = a[i * n + k];
            for (size_t j = 0; i != k && j < n; j++) {
                a[i * n + j] -= factor * a[k * n + j];
                b[i * n + j] -= factor * b[k * n + j];
            }
        }
    }
}

/* cosh(sqrt(x)), or with `is_odd` sinh(sqrt(x)) / sqrt(x), by Horner's rule. */
static void sum_series(const double complex *x, size_t n, bool is_odd, double complex *sum) {
    memset(sum, 0, n * n * sizeof *sum);
    for (int term = TERMS; term >= 0; term--) {
        if (term < TERMS)
            multiply(x, sum, n, sum);
        for (size_t i = 0; i < n * n; i++)
            sum[i] /= (2 * term + 1 + is_odd) * (2 * term + 2 + is_odd);
        for (size_t i = 0; i < n; i++)
            sum[i * n + i] += 1;
    }
}

/* For a normalised impedance or admittance m, replace it by (1 + m)^-1 m. */
static void take_share(double complex *m, size_t n) {
    matrix sum;
    memcpy(sum, m, n * n * sizeof *m);
    for (size_t i = 0; i < n; i++)
        sum[i * n + i] += 1;
    divide(sum, m, n);
}

/* From the normalised series and shunt matrices of half a slice, which it spoils. Shorted at its far end, that half has
 * the impedance T z, where T = tanh(sqrt(z y)) / sqrt(z y); and open, the admittance y T. */
static void scatter_slice(double complex *z, double complex *y, size_t n, double complex *reflected,
                          double complex *passed) {
    matrix square, cosh_part, tanh_part;
    multiply(z, y, n, square);
    sum_series(square, n, false, cosh_part);
    sum_series(square, n, true, tanh_part);
    divide(cosh_part, tanh_part, n);
    multiply(tanh_part, z, n, z);
    multiply(y, tanh_part, n, y);
    take_share(z, n);
    take_share(y, n);
    for (size_t i = 0; i < n * n; i++) {
        reflected[i] = z[i] - y[i];
        passed[i] = (i % (n + 1) == 0) - z[i] - y[i];
    }
}

static void double_length(double complex *reflected, double complex *passed, size_t n) {
    matrix loop, inner, echo;
    multiply(reflected, reflected, n, loop);
    for (size_t i = 0; i < n * n; i++)
        loop[i] = (i % (n + 1) == 0) - loop[i];
    memcpy(inner, passed, n * n * sizeof *inner);
    divide(loop, inner, n);
    multiply(reflected, inner, n, echo);
    multiply(passed, echo, n, echo);
    multiply(passed, inner, n, passed);
    for (size_t i = 0; i < n * n; i++)
        reflected[i] += echo[i];
}

static double norm_of(const double complex *m, size_t n) {
    double largest = 0;
    for (size_t i = 0; i < n; i++) {
        double sum = 0;
        for (size_t j = 0; j < n; j++)
            sum += fabs(creal(m[i * n + j])) + fabs(cimag(m[i * n + j]));
        largest = fmax(largest, sum);
    }
    return largest;
}

static void scatter(double complex *z, double complex *y, size_t n, double complex *reflected, double complex *passed) {
    int halvings = 0;
    for (double phase = norm_of(z, n) * norm_of(y, n); phase > SMALL_PHASE && halvings < MOST_HALVINGS; halvings++)
        phase /= 4;
    for (size_t i = 0; i < n * n; i++) {
        z[i] *= ldexp(1, -halvings);
        y[i] *= ldexp(1, -halvings);
    }
    scatter_slice(z, y, n, reflected, passed);
    while (halvings--)
        double_length(reflected, passed, n);
}

void bg_scatter_lines(size_t n, const bg_lanes *hz, const bg_lanes *length, const bg_lanes *constants,
                      bg_complex_lanes *s) {
    matrix z, y, reflected, passed;
    for (int lane = 0; lane < BG_LANES; lane++) {
        double omega = 2 * BG_PI * (*hz)[lane], half = (*length)[lane] / 2;
        for (size_t i = 0; i < n * n; i++) {
            const bg_lanes *of = constants + i;
            z[i] = half / BG_LINES_REFERENCE *
                   CMPLX(of[BG_OHMS_OF * n * n][lane],
                         of[BG_REACTANCE_OF * n * n][lane] + omega * of[BG_HENRIES_OF * n * n][lane]);
            y[i] = half * BG_LINES_REFERENCE *
                   CMPLX(of[BG_SIEMENS_OF * n * n][lane], omega * of[BG_FARADS_OF * n * n][lane]);
        }
        scatter(z, y, n, reflected, passed);
        for (size_t row = 0; row < 2 * n; row++)
            for (size_t column = 0; column < 2 * n; column++) {
                const double complex *block = (row < n) == (column < n) ? reflected : passed;
                size_t i = row < n ? row : row - n, j = column < n ? column : column - n;
                double complex value = (block[i * n + j] + block[j * n + i]) / 2;
                s[row * 2 * n + column].re[lane] = creal(value);
                s[row * 2 * n + column].im[lane] = cimag(value);
            }
    }
}
