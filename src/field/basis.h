/* Chooses the currents that the reduced model is made of. The static matrix is factored once, as G G^T. Block Lanczos
 * on that finds every resonance up to beyond the band, however narrow. Then the whole full-wave equation is tested at
 * some frequencies, and what it still lacks joins the currents (as in Davidson 1975).
 *
 * New currents are kept as G^T times their coordinates. There they are orthonormal, and split into loops and a part
 * that no loop induces; keeping the two apart rules out false resonances. */
#ifndef BG_BASIS_H
#define BG_BASIS_H

#include "field/reduced.h"

/* Orthonormal columns, over the loops' coordinates or over the charges'. */
typedef struct {
    size_t first, rows;
    bg_doubles columns;
    size_t count, projected;
} bg_directions;

typedef BG_ARRAY(float) bg_floats;

typedef struct {
    bg_system system;
    bg_reduced model;
    double *factor;
    bg_directions loops, charges;
    bg_doubles currents; /* of the model, in coordinates, with room for all the links */
    bg_floats *products; /* each term times those */
    double *drive;       /* in coordinates */
    size_t resonances, tested;
} bg_basis;

/* These return false with no error if they were stopped. Free it whatever is returned. */
bool bg_basis_start(bg_basis *basis, const bg_medium *medium, const bg_links *links, size_t terminated);
/* Add currents until the equation holds at these wavenumbers. */
bool bg_refine_basis(bg_basis *basis, const double *k, size_t count);
void bg_basis_free(bg_basis *basis);

/* directions.c */

/* Take from the columns what is known already; then add what is left of each, longest first, while its square is above
 * `least`. They are spoilt. */
bool bg_add_directions(const bg_blas *blas, bg_directions *known, double *columns, size_t count, double least);
/* The same first step alone. Returns the largest square that is left. `shares` has room for what is taken. */
double bg_remove_known(const bg_blas *blas, const bg_directions *known, double *columns, size_t count, double *shares);

/* projection.c: bring the new directions into the model. */
bool bg_project(bg_basis *basis);

#endif
