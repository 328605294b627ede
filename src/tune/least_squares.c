/* GSL sees an angle for each variable, whose sine spans the variable's range, through bg_value_at. */
#include "tune/least_squares.h"

#include <gsl/gsl_multifit_nlinear.h>
#include <math.h>

#define UNSOLVABLE 1e50
#define DIFFERENCE_STEP 1e-7
/* A faint pull towards the start gives GSL the full rank, and the count of residuals, that it insists on. */
#define ANCHOR 1e-12

struct bg_descent {
    gsl_multifit_nlinear_workspace *workspace;
    const bg_problem *problem;
    double *start, *values, *residuals;
};

bg_descent *bg_descent_new(bg_log *log, const bg_problem *problem) {
    size_t n = problem->variables;
    bg_descent *descent;
    if (!BG_NEW(log, descent, 1))
        return NULL;
    gsl_multifit_nlinear_parameters parameters = gsl_multifit_nlinear_default_parameters();
    parameters.scale = gsl_multifit_nlinear_scale_levenberg;
    if (BG_NEW(log, descent->start, n) && BG_NEW(log, descent->values, (n + 1) * n) &&
        BG_NEW(log, descent->residuals, (n + 1) * problem->residuals)) {
        descent->workspace =
            gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &parameters, problem->residuals + n, n);
        if (descent->workspace)
            return descent;
        bg_no_memory(log);
    }
    bg_descent_free(descent);
    return NULL;
}

void bg_descent_free(bg_descent *descent) {
    if (!descent)
        return;
    if (descent->workspace)
        gsl_multifit_nlinear_free(descent->workspace);
    free(descent->start);
    free(descent->values);
    free(descent->residuals);
    free(descent);
}

double bg_sum_of_squares(const double *residuals, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += residuals[i] * residuals[i];
    return sum < UNSOLVABLE ? sum : INFINITY;
}

/* asinh(value / scale) is linear near 0 and logarithmic far from it. */
static double stretched(const bg_problem *problem, size_t i, double value) {
    return problem->scale ? asinh(value / problem->scale[i]) : value;
}

double bg_value_at(const bg_problem *problem, size_t i, double share) {
    double low = stretched(problem, i, problem->lowest[i]),
           along = low + share * (stretched(problem, i, problem->highest[i]) - low);
    return fmax(problem->lowest[i],
                fmin(problem->scale ? problem->scale[i] * sinh(along) : along, problem->highest[i]));
}

static double value_at(const bg_problem *problem, size_t i, double angle) {
    return bg_value_at(problem, i, (1 + sin(angle)) / 2);
}

static bool is_free(const bg_problem *problem, size_t i) {
    return problem->lowest[i] < problem->highest[i];
}

/* The first row is at the angles. For the slopes, each further one has the angle of one free variable nudged. */
static void evaluate_rows(const bg_descent *descent, const gsl_vector *angles, bool for_slopes) {
    const bg_problem *problem = descent->problem;
    size_t n = problem->variables, rows = 1;
    for (size_t i = 0; i < n; i++)
        descent->values[i] = value_at(problem, i, gsl_vector_get(angles, i));
    for (size_t i = 0; for_slopes && i < n; i++) {
        if (!is_free(problem, i))
            continue;
        double *row = memcpy(descent->values + rows++ * n, descent->values, n * sizeof *row);
        row[i] = value_at(problem, i, gsl_vector_get(angles, i) + DIFFERENCE_STEP);
    }
    problem->evaluate(problem->context, descent->values, rows, descent->residuals);
}

static int residuals(const gsl_vector *angles, void *context, gsl_vector *f) {
    const bg_descent *descent = context;
    size_t m = descent->problem->residuals;
    evaluate_rows(descent, angles, false);
    bool solved = isfinite(bg_sum_of_squares(descent->residuals, m));
    for (size_t i = 0; i < m; i++)
        gsl_vector_set(f, i, solved ? descent->residuals[i] : UNSOLVABLE);
    for (size_t i = 0; i < angles->size; i++)
        gsl_vector_set(f, m + i, ANCHOR * (gsl_vector_get(angles, i) - descent->start[i]));
    return GSL_SUCCESS;
}

static int slopes(const gsl_vector *angles, void *context, gsl_matrix *jacobian) {
    const bg_descent *descent = context;
    size_t m = descent->problem->residuals;
    evaluate_rows(descent, angles, true);
    const double *nudged = descent->residuals;
    gsl_matrix_set_zero(jacobian);
    for (size_t j = 0; j < angles->size; j++) {
        gsl_matrix_set(jacobian, m + j, j, ANCHOR);
        if (!is_free(descent->problem, j))
            continue;
        nudged += m;
        bool solved = isfinite(bg_sum_of_squares(nudged, m) + bg_sum_of_squares(descent->residuals, m));
        for (size_t i = 0; solved && i < m; i++)
            gsl_matrix_set(jacobian, i, j, (nudged[i] - descent->residuals[i]) / DIFFERENCE_STEP);
    }
    return GSL_SUCCESS;
}

double bg_descend(bg_descent *descent, const bg_problem *problem, double *values, int most_steps) {
    size_t n = problem->variables, m = problem->residuals;
    gsl_multifit_nlinear_workspace *workspace = descent->workspace;
    descent->problem = problem;
    for (size_t i = 0; i < n; i++) { /* on a bound itself the sine is flat, and nothing would move */
        double low = stretched(problem, i, problem->lowest[i]), high = stretched(problem, i, problem->highest[i]);
        double position = is_free(problem, i) ? 2 * (stretched(problem, i, values[i]) - low) / (high - low) - 1 : 0;
        descent->start[i] = asin(fmax(fmin(position, 0.9999), -0.9999));
    }
    gsl_multifit_nlinear_fdf function = {.f = residuals, .df = slopes, .n = m + n, .p = n, .params = descent};
    gsl_vector_view start = gsl_vector_view_array(descent->start, n);
    gsl_multifit_nlinear_init(&start.vector, &function, workspace);
    double cost = bg_sum_of_squares(workspace->f->data, m);
    for (int step = 0, idle = 0;
         step < most_steps && idle < 3 && isfinite(cost) && cost > 1e-26 && !bg_is_stopped(problem->progress); step++) {
        if (gsl_multifit_nlinear_iterate(workspace) != GSL_SUCCESS)
            break;
        double lower = bg_sum_of_squares(workspace->f->data, m);
        idle = lower > cost * (1 - 1e-6) ? idle + 1 : 0;
        cost = lower;
    }
    for (size_t i = 0; i < n; i++)
        values[i] = value_at(problem, i, gsl_vector_get(workspace->x, i));
    return cost;
}
