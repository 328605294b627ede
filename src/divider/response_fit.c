/* Least squares on a divider's split and match, whatever works out its response. */
#include "divider/synthesis.h"

enum { EVENING_ROUNDS = 8, EVENING_STEPS = 40 };

static double beyond(double size, double level) {
    return size <= level ? 0 : 1 - level / size;
}

static void evaluate(void *context, const double *values, size_t count, double *residuals) {
    bg_fitting *fitting = context;
    size_t outputs = fitting->request->outputs;
    fitting->respond(fitting->context, values, count, fitting->columns, fitting->extra_values);
    for (size_t row = 0; row < count; row++, residuals += fitting->problem.residuals) {
        const double complex *column = fitting->columns + row * BG_MOST_SECTIONS;
        bg_accuracy_of(fitting->request, column, residuals);
        for (size_t k = 0; k < outputs; k++)
            residuals[k] *= beyond(fabs(residuals[k]), fitting->level);
        double complex match = fitting->ignore_match ? 0 : BG_DB_FOR_MATCH * column[0];
        match *= beyond(cabs(match), fitting->level);
        residuals[outputs] = creal(match);
        residuals[outputs + 1] = cimag(match);
        memcpy(residuals + outputs + 2, fitting->extra_values + row * fitting->extras,
               fitting->extras * sizeof *residuals);
    }
}

bool bg_fitting_start(bg_fitting *fitting, bg_log *log) {
    size_t rows = fitting->variables + 1;
    fitting->problem = (bg_problem){fitting->variables,
                                    fitting->request->outputs + 2 + fitting->extras,
                                    fitting->lowest,
                                    fitting->highest,
                                    evaluate,
                                    fitting,
                                    NULL};
    return BG_NEW(log, fitting->columns, rows * BG_MOST_SECTIONS) &&
           BG_NEW(log, fitting->extra_values, rows * fitting->extras) &&
           (fitting->descent = bg_descent_new(log, &fitting->problem)) != NULL;
}

void bg_fitting_free(bg_fitting *fitting) {
    bg_descent_free(fitting->descent);
    free(fitting->columns);
    free(fitting->extra_values);
}

double bg_fit_exactly(bg_fitting *fitting, double *values, int most_steps) {
    fitting->level = 0;
    return bg_descend(fitting->descent, &fitting->problem, values, most_steps);
}

/* Newton's method on the level that the errors can all be brought within. It closes in from below. */
void bg_fit_evenly(bg_fitting *fitting, double *values) {
    size_t outputs = fitting->request->outputs;
    double residuals[BG_MOST_OUTPUTS + 2 + BG_EXTRA_RESIDUALS];
    fitting->level = 0;
    for (int round = 0; round < EVENING_ROUNDS; round++) {
        evaluate(fitting, values, 1, residuals);
        double sum = hypot(residuals[outputs], residuals[outputs + 1]);
        for (size_t k = 0; k < outputs; k++)
            sum += fabs(residuals[k]);
        if (!(sum > 1e-6))
            return;
        fitting->level += 0.9 * bg_sum_of_squares(residuals, outputs + 2) / sum;
        bg_descend(fitting->descent, &fitting->problem, values, EVENING_STEPS);
    }
}

bg_accuracy bg_fitted_accuracy(bg_fitting *fitting, const double *values) {
    fitting->respond(fitting->context, values, 1, fitting->columns, fitting->extra_values);
    return bg_accuracy_of(fitting->request, fitting->columns, NULL);
}
