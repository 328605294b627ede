/* One frequency at a time, choosing pivots afresh: densely with GSL, or sparsely with KLU. */
#ifndef BG_PIVOTING_H
#define BG_PIVOTING_H

#include "network/lu.h"
#include "sweep/matrix.h"

#include <klu.h>

typedef enum {
    BG_SOLVED_WELL,
    BG_UNBOUNDED,    /* the equations contradict each other */
    BG_UNDETERMINED, /* they leave a port's voltage open */
    BG_NOT_FINITE,   /* an element has no value here */
    BG_OUT_OF_RANGE, /* a variable has left the range of a parameter */
    BG_OUT_OF_MEMORY,
} bg_verdict;

typedef struct {
    bg_verdict verdict;
    bg_unknown culprit;
} bg_outcome;

/* One thread's workspace. */
typedef struct {
    const bg_model *model;
    const bg_matrix *matrix;
    klu_symbolic *ordering; /* NULL for the dense solver */
    klu_common common;
    klu_numeric *factors;
    bg_lu dense;
    double complex *values; /* to be filled before each solve, in the matrix's order */
    double complex *diagonal, *drive, *x, *residual;
    double *row_scale;
    double complex *solutions; /* if not NULL, it gets all the unknowns for each port in turn */
} bg_pivoting;

bool bg_pivoting_start(bg_pivoting *solver, bg_log *log, bg_arena *arena, const bg_model *model,
                       const bg_matrix *matrix, klu_symbolic *ordering);
void bg_pivoting_free(bg_pivoting *solver);

/* Gives the voltage at each port for a unit current into each, in the kernel's normalisation. */
bg_outcome bg_pivoting_solve(bg_pivoting *solver, double complex *response);

/* Factor with KLU, keeping a diagonal pivot that is at least `threshold` of its column's largest. The row and
 * column of each pivot are then in `factors->Pnum` and `ordering->Q`. */
bg_verdict bg_pivoting_choose(bg_pivoting *solver, double threshold);

void bg_klu_defaults(klu_common *common);

#endif
