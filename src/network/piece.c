#include "network/piece.h"

#include "base/span.h"

#include <math.h>

/* How many factors of P and of Q are free. A shape is taken only if noise alone would fit it as well less often than
 * `chance`. That is stricter for a resonance, which could put a spike between the points. */
static const struct shape {
    size_t above, below;
    double chance;
} shapes[] = {{0, 0, 1},    {1, 0, 1e-4}, {2, 0, 1e-4}, {4, 0, 1e-6}, {1, 1, 1e-7},
              {2, 1, 1e-7}, {3, 1, 1e-7}, {3, 2, 1e-7}, {3, 3, 1e-7}, {4, 3, 1e-7}};

/* Later delays must fit this many times better than the first. */
#define DELAY_PENALTY 2.0
#define BEAT_PENALTY 100.0
/* Noise in the two ends tilts the line, which all neighbours then miss. A root inside the interval can mimic that. */
#define ROOT_PENALTY 10.0

static double norm(double complex z) {
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* Modified Gram-Schmidt, on the stack: GSL's routines cost more to set up than this takes. */
double bg_small_least_squares(double complex column[][BG_MOST_ROWS], size_t columns, size_t rows,
                              double complex *solution) {
    double complex share[BG_MOST_COLUMNS][BG_MOST_COLUMNS + 1];
    for (size_t i = 0; i < columns; i++) {
        double size = 0;
        for (size_t k = 0; k < rows; k++)
            size += norm(column[i][k]);
        if (!(size > 1e-280))
            return INFINITY;
        for (size_t j = i + 1; j <= columns; j++) {
            double complex product = 0;
            for (size_t k = 0; k < rows; k++)
                product += conj(column[i][k]) * column[j][k];
            share[i][j] = product / size;
            for (size_t k = 0; k < rows; k++)
                column[j][k] -= share[i][j] * column[i][k];
        }
    }
    for (size_t i = columns; i--;) {
        solution[i] = share[i][columns];
        for (size_t j = i + 1; j < columns; j++)
            solution[i] -= share[i][j] * solution[j];
    }
    double residual = 0;
    for (size_t k = 0; k < rows; k++)
        residual += norm(column[columns][k]);
    return residual;
}

static double complex bulge_at(const bg_piece *piece, double u) {
    const double complex *p = piece->above, *q = piece->below;
    double complex below = 1 + u * (q[0] + u * (q[1] + u * q[2]));
    return (p[0] + u * (p[1] + u * (p[2] + u * p[3]))) * conj(below) / fmax(norm(below), 1e-200);
}

/* From 0 at x = 0 to 1 at x = 1. */
static double rise(bg_delays delays, double x) {
    return delays.beat == 0 ? x : sin(delays.beat * x) / sin(delays.beat);
}

double complex bg_piece_at(const bg_piece *piece, double complex from, double complex to, double x) {
    double turn = piece->delays.turn;
    double complex start = rise(piece->delays, 1 - x) * from + x * (1 - x) * bulge_at(piece, x - 0.5);
    double complex end = rise(piece->delays, x) * to;
    return turn == 0 ? start + end : cexp(I * turn * x) * start + cexp(I * turn * (x - 1)) * end;
}

/* What P/Q should be at each neighbour, and how much that counts: nearer ones count more. */
typedef struct {
    size_t count;
    double u[BG_MOST_NEIGHBOURS], weight[BG_MOST_NEIGHBOURS];
    double complex bulge[BG_MOST_NEIGHBOURS];
} targets;

static targets targets_of(const bg_window *window, bg_delays delays) {
    double turn = delays.turn;
    targets wanted = {.count = window->neighbours};
    double complex to = window->to * cexp(-I * turn);
    for (size_t k = 0; k < wanted.count; k++) {
        double x = window->x[k];
        double complex line = rise(delays, 1 - x) * window->from + rise(delays, x) * to;
        double span = x * (1 - x);
        wanted.u[k] = x - 0.5;
        wanted.weight[k] = fmin(fabs(span), sqrt(fabs(span)));
        wanted.bulge[k] = (window->y[k] * cexp(-I * turn * x) - line) / span;
    }
    return wanted;
}

/* P - bulge (Q - 1) = bulge is linear in the factors. Returns the true sum of squares. */
static double fit_shape(const targets *wanted, const struct shape *shape, bg_piece *piece) {
    double complex column[BG_MOST_COLUMNS + 1][BG_MOST_ROWS], factors[BG_MOST_COLUMNS];
    size_t columns = shape->above + shape->below;
    for (size_t k = 0; k < wanted->count; k++) {
        double u = wanted->u[k];
        double complex target = wanted->weight[k] * wanted->bulge[k];
        for (size_t i = 0; i < shape->above; i++)
            column[i][k] = i ? u * column[i - 1][k] : wanted->weight[k];
        for (size_t i = shape->above; i < columns; i++)
            column[i][k] = u * (i > shape->above ? column[i - 1][k] : -target);
        column[columns][k] = target;
    }
    if (!isfinite(bg_small_least_squares(column, columns, wanted->count, factors)))
        return INFINITY;
    memcpy(piece->above, factors, shape->above * sizeof *factors);
    memcpy(piece->below, factors + shape->above, shape->below * sizeof *factors);
    double squares = 0;
    for (size_t k = 0; k < wanted->count; k++)
        squares += norm(wanted->weight[k] * (wanted->bulge[k] - bulge_at(piece, wanted->u[k])));
    return squares;
}

double bg_fit_piece(const bg_window *window, bg_piece *piece) {
    double best_score = INFINITY, best_squares = INFINITY;
    double rounding = 1e-30 * (norm(window->from) + norm(window->to));
    *piece = (bg_piece){.delays = window->delays[0]};
    for (size_t t = 0; t < window->tries; t++) {
        targets wanted = targets_of(window, window->delays[t]);
        double penalty = t == 0 ? 1 : window->delays[t].beat == 0 ? DELAY_PENALTY : BEAT_PENALTY;
        for (const struct shape *shape = shapes; shape < shapes + BG_COUNT(shapes); shape++) {
            if (shape->above + shape->below >= wanted.count)
                continue;
            bg_piece candidate = {.delays = window->delays[t]};
            double squares = fit_shape(&wanted, shape, &candidate);
            /* With n complex numbers to spare, noise shrinks the squares by a factor r with a chance of about r^n. */
            double spare = (double)(wanted.count - shape->above - shape->below) / (window->mirrored ? 2 : 1);
            double score = (squares + rounding) * pow(shape->chance, -1 / spare) * penalty;
            if (shape->below)
                score *= ROOT_PENALTY;
            if (score < best_score) {
                best_score = score;
                best_squares = squares;
                *piece = candidate;
            }
        }
    }
    return window->neighbours ? sqrt(best_squares / (double)window->neighbours) : INFINITY;
}
