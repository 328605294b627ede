/* Least squares on a divider's split and match, whatever works out its response. */
#include "divider/synthesis.h"

enum { EVENING_ROUNDS = 8, EVENING_STEPS = 40 };

static double beyond(double size, double level) {
    return size <= level ? 0 : 1 - level / size;
}

/* Each point has the outputs' errors, and then the two parts of the reflection. The extras follow the last. */
static void evaluate(void *context, const double *values, size_t count, double *residuals) {
    bg_fitting *fitting = context;
    size_t outputs = fitting->request->outputs;
    bg_accuracy unit = bg_yardstick(fitting->request);
    const double complex *column = fitting->columns;
    fitting->respond(fitting->context, values, count, fitting->columns, fitting->extra_values);
    for (size_t row = 0; row < count; row++, residuals += fitting->extras) {
        for (size_t point = 0; point < fitting->points; point++, column += BG_MOST_SECTIONS, residuals += outputs + 2) {
            bg_accuracy here = bg_accuracy_of(fitting->request, column, residuals);
            for (size_t k = 0; k < outputs; k++)
                residuals[k] *= beyond(fabs(residuals[k]) / unit.split_db, fitting->level) / unit.split_db;
            double weight = fitting->ignore_match ? 0 : beyond(here.match / unit.match, fitting->level) / unit.match;
            residuals[outputs] = weight * creal(column[0]);
            residuals[outputs + 1] = weight * cimag(column[0]);
        }
        memcpy(residuals, fitting->extra_values + row * fitting->extras, fitting->extras * sizeof *residuals);
    }
}

bool bg_fitting_start(bg_fitting *fitting, bg_log *log) {
    size_t rows = fitting->variables + 1;
    fitting->problem = (bg_problem){fitting->variables,
                                    fitting->points * (fitting->request->outputs + 2) + fitting->extras,
                                    fitting->lowest,
                                    fitting->highest,
                                    evaluate,
                                    fitting,
                                    NULL};
    return BG_NEW(log, fitting->columns, rows * fitting->points * BG_MOST_SECTIONS) &&
           BG_NEW(log, fitting->residuals, fitting->problem.residuals) &&
           BG_NEW(log, fitting->extra_values, rows * fitting->extras) &&
           (fitting->descent = bg_descent_new(log, &fitting->problem)) != NULL;
}

void bg_fitting_free(bg_fitting *fitting) {
    bg_descent_free(fitting->descent);
    free(fitting->columns);
    free(fitting->extra_values);
    free(fitting->residuals);
}

double bg_fit_within(bg_fitting *fitting, double level, double *values, int most_steps) {
    fitting->level = level;
    return bg_descend(fitting->descent, &fitting->problem, values, most_steps);
}

/* Newton's method on the level that the errors can all be brought within. It closes in from below. */
void bg_fit_evenly(bg_fitting *fitting, double *values) {
    size_t outputs = fitting->request->outputs;
    size_t errors = fitting->points * (outputs + 2);
    double *residuals = fitting->residuals;
    fitting->level = 0;
    for (int round = 0; round < EVENING_ROUNDS; round++) {
        evaluate(fitting, values, 1, residuals);
        double sum = 0;
        for (const double *row = residuals; row < residuals + errors; row += outputs + 2) {
            sum += hypot(row[outputs], row[outputs + 1]);
            for (size_t k = 0; k < outputs; k++)
                sum += fabs(row[k]);
        }
        if (!(sum > 1e-6))
            return;
        fitting->level += 0.9 * bg_sum_of_squares(residuals, errors) / sum;
        bg_descend(fitting->descent, &fitting->problem, values, EVENING_STEPS);
    }
}
