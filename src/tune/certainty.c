/* The covariance of a least-squares fit is s^2 (J^T J)^-1. That takes the residuals as independent, and those of a
 * model that is a little wrong are not. So it grows by (1 + r) / (1 - r), where r is their correlation from one
 * frequency to the next (Bartlett 1935). */
#include "tune/certainty.h"

#include <gsl/gsl_linalg.h>

/* Of a variable's size or range, for the slopes. */
#define STEP 1e-5
/* Among slopes of unit length: a combination whose square is below this is none, and so is a share in one. */
#define NO_SLOPE 1e-11
#define NO_SHARE 1e-6
/* A variable has no effect if its whole range moves no measure by more. */
#define NO_EFFECT 1e-9
/* The spread of a value of which only the bounds are known, over its range: 1 / sqrt(12). */
#define IGNORANCE 0.2887
#define STRONG_CORRELATION 0.9

typedef struct {
    const bg_trials *trials;
    bg_worker worker;
    size_t n, m;
    double *residuals, *slopes, *lengths, *covariance;
    double *products, *vectors, *sizes;
    bool *is_free; /* a change in it can be made up for exactly */
} study;

static double range_of(const study *s, size_t variable) {
    const bg_variable *bounds = &s->trials->circuit->variables.items[variable];
    return bounds->highest - bounds->lowest;
}

static bool run_at(study *s, const double *values, double *residuals) {
    bg_trial_fault fault;
    bg_run_trials(s->trials, &s->worker, values, 1, residuals, &fault);
    return !fault.outcome.verdict;
}

/* Each is brought to unit length. One that cannot be had counts as none. */
static void find_slope(study *s, const double *values, size_t k, double *other) {
    const bg_circuit *circuit = s->trials->circuit;
    const bg_variable *variable = &circuit->variables.items[k];
    double moved[BG_MAX_TUNED], *slope = s->slopes + k * s->m, squares = 0, steepest = 0;
    double step = STEP * fmin(range_of(s, k), fmax(fabs(values[k]), 1e-3 * range_of(s, k)));
    double high = fmin(values[k] + step, variable->highest), low = fmax(values[k] - step, variable->lowest);
    memcpy(moved, values, circuit->variables.count * sizeof *moved);
    moved[k] = high;
    bool is_known = high > low && run_at(s, moved, slope);
    moved[k] = low;
    is_known = is_known && run_at(s, moved, other);
    for (size_t i = 0; is_known && i < s->m; i++) {
        slope[i] = (slope[i] - other[i]) / (high - low);
        squares += slope[i] * slope[i];
        steepest = fmax(steepest, fabs(slope[i]));
    }
    s->lengths[k] = isfinite(squares) && steepest * range_of(s, k) > NO_EFFECT ? sqrt(squares) : 0;
    for (size_t i = 0; i < s->m; i++)
        slope[i] = s->lengths[k] > 0 ? slope[i] / s->lengths[k] : 0;
}

/* A measure's neighbour is the last one of its kind and entry, and is never more than a matrix back. */
static double residual_variance(const study *s) {
    const bg_measure *measures = s->trials->measures.items;
    double squares = 0, products = 0, pairs = 0;
    for (size_t i = 0, back = 1; i < s->m; i++) {
        squares += s->residuals[i] * s->residuals[i];
        for (size_t tried = 0, most = 2 * bg_port_count(s->trials->circuit) * bg_port_count(s->trials->circuit);
             tried < most; tried++, back = back % most + 1) {
            if (back > i || measures[i - back].index != measures[i].index ||
                measures[i - back].kind != measures[i].kind)
                continue;
            bool follows = measures[i - back].hz < measures[i].hz;
            products += follows ? s->residuals[i] * s->residuals[i - back] : 0;
            pairs += follows;
            break;
        }
    }
    if (s->m <= s->n)
        return NAN;
    double count = (double)s->m, correlation = pairs > 0 && squares > 0 ? products / pairs / (squares / count) : 0;
    correlation = fmax(0, fmin(correlation, 1 - 1e-9));
    /* At worst, each run over frequency counts as one reading. */
    return squares / (count - (double)s->n) * fmin((1 + correlation) / (1 - correlation), count / (count - pairs));
}

static void invert_products(study *s) {
    size_t n = s->n;
    for (size_t a = 0; a < n; a++)
        for (size_t b = 0; b <= a; b++) {
            double sum = 0;
            for (size_t i = 0; i < s->m; i++)
                sum += s->slopes[a * s->m + i] * s->slopes[b * s->m + i];
            s->products[a * n + b] = s->products[b * n + a] = sum;
        }
    gsl_matrix_view products = gsl_matrix_view_array(s->products, n, n);
    gsl_matrix_view vectors = gsl_matrix_view_array(s->vectors, n, n);
    gsl_vector_view sizes = gsl_vector_view_array(s->sizes, n);
    gsl_linalg_SV_decomp_jacobi(&products.matrix, &vectors.matrix, &sizes.vector);
    for (size_t k = 0; k < n; k++)
        for (size_t a = 0; a < n; a++) {
            double share = s->vectors[a * n + k];
            s->is_free[a] = s->is_free[a] || (s->sizes[k] < NO_SLOPE && share * share > NO_SHARE);
            for (size_t b = 0; b < n; b++)
                s->covariance[a * n + b] += share * s->vectors[b * n + k] / fmax(s->sizes[k], NO_SLOPE);
        }
}

static bg_certainty certainty_of(const study *s, size_t k, double variance) {
    size_t n = s->n;
    const double *c = s->covariance;
    bg_certainty result = {sqrt(variance * c[k * n + k]) / s->lengths[k], k};
    double strongest = s->is_free[k] ? NO_SHARE : STRONG_CORRELATION;
    for (size_t other = 0; other < n; other++) {
        double correlation = fabs(c[k * n + other]) / sqrt(c[k * n + k] * c[other * n + other]);
        if (other != k && correlation > strongest && s->lengths[k] > 0) {
            strongest = correlation;
            result.partner = other;
        }
    }
    if (range_of(s, k) == 0)
        result.standard_error = 0;
    else if (s->is_free[k] || result.standard_error > IGNORANCE * range_of(s, k))
        result.standard_error = INFINITY;
    return result;
}

bool bg_find_certainties(bg_log *log, const bg_trials *trials, const double *values, bg_certainty *certainties) {
    study s = {trials, .n = trials->circuit->tuned, .m = trials->measures.count};
    bg_arena *arena = &s.worker.arena;
    bool done = bg_worker_start(&s.worker, log, &trials->solver);
    BG_ARENA_ALLOCATE(log, arena, s.residuals, s.m);
    BG_ARENA_ALLOCATE(log, arena, s.slopes, s.n * s.m);
    BG_ARENA_ALLOCATE(log, arena, s.lengths, s.n);
    BG_ARENA_ALLOCATE(log, arena, s.covariance, s.n * s.n);
    BG_ARENA_ALLOCATE(log, arena, s.products, s.n * s.n);
    BG_ARENA_ALLOCATE(log, arena, s.vectors, s.n * s.n);
    BG_ARENA_ALLOCATE(log, arena, s.sizes, s.n);
    BG_ARENA_ALLOCATE(log, arena, s.is_free, s.n);
    done = done && bg_has_memory(log);
    if (done) {
        for (size_t k = 0; k < s.n; k++)
            find_slope(&s, values, k, s.residuals);
        invert_products(&s);
        double variance = run_at(&s, values, s.residuals) ? residual_variance(&s) : NAN;
        for (size_t k = 0; k < s.n; k++)
            certainties[k] = certainty_of(&s, k, variance);
    }
    bg_worker_free(&s.worker);
    return done;
}
