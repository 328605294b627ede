/* GSL's Levenberg-Marquardt within bounds, for residuals that are cheapest to evaluate in batches. */
#ifndef BG_LEAST_SQUARES_H
#define BG_LEAST_SQUARES_H

#include "base/memory.h"
#include "base/parallel.h"

typedef struct {
    size_t variables, residuals;
    const double *lowest, *highest; /* where they are equal, the variable is pinned */
    /* A row of residuals for each of `count` rows of values, count <= variables + 1. A row with anything that is
     * not finite is a point that cannot be solved, and is stepped away from. */
    void (*evaluate)(void *context, const double *values, size_t count, double *residuals);
    void *context;
    const bg_progress *progress;
    const double *scale; /* if not NULL: well above this size, a variable moves by ratios and not by amounts */
} bg_problem;

typedef struct bg_descent bg_descent;

/* For one thread, and for problems of this one's size. */
bg_descent *bg_descent_new(bg_log *log, const bg_problem *problem);
void bg_descent_free(bg_descent *descent);

/* The value that lies a share of the way through a variable's range. */
double bg_value_at(const bg_problem *problem, size_t variable, double share);

/* Move `values` downhill. Returns the sum of squares there, or infinity. */
double bg_descend(bg_descent *descent, const bg_problem *problem, double *values, int most_steps);

/* Infinity unless all are finite. */
double bg_sum_of_squares(const double *residuals, size_t count);

#endif
