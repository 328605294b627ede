/* The steps of a fit, and what they share. Frequencies are over the highest that is judged. */
#ifndef BG_FITTER_H
#define BG_FITTER_H

#include "algebra/blas.h"
#include "macromodel/macromodel.h"

/* Weighted samples. An entry's real parts are followed by its imaginary parts, which makes a column of real rows. */
typedef struct {
    size_t count, entries; /* those of a symmetric model are the upper half */
    double *frequency, *weight, *values;
} bg_samples;

static inline bool bg_is_fitted_entry(const bg_macromodel *model, size_t entry) {
    return !model->is_symmetric || entry % model->ports >= entry / model->ports;
}

/* vector_fit.c */
/* Move the model's poles once. */
bool bg_relocate_poles(const bg_blas *blas, const bg_samples *samples, bg_macromodel *model);
/* Give it the matrices that fit best. `lower` gets G, where the squared error grows by |G^T change|^2 for each entry.
 */
bool bg_fit_matrices(const bg_blas *blas, const bg_samples *samples, bg_macromodel *model, double *lower);

/* hamiltonian.c: the frequencies at which a singular value of S may be 1, and a few more. The last term's must be
 * below 1. */
bool bg_find_crossings(const bg_blas *blas, const bg_macromodel *model, bg_doubles *frequencies);

/* passivity.c: change the matrices as little as makes the model passive. `slack` is the error that it may add to end
 * sooner. */
bool bg_make_model_passive(const bg_blas *blas, const double *lower, double slack, bg_macromodel *model);

/* cuts.c: the shortest vector that keeps each of some linear limits, from their products with one another. */
typedef struct {
    size_t count, room;
    double *products; /* `room` apart */
    double *excess;   /* of each limit at the origin */
    /* The vector is minus the sum of these times the limits' normals. They are kept as the next start. */
    double *forces;
} bg_cuts;

bool bg_solve_cuts(bg_log *log, bg_cuts *cuts);

#endif
