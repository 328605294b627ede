/* What all the solves on one board and over one band share; and the terms that the impedance matrix is a sum of. Each
 * term is a real, symmetric matrix that does not depend on frequency, times a complex number that does. */
#ifndef BG_MEDIUM_H
#define BG_MEDIUM_H

#include "field/dynamics.h"
#include "field/statics.h"

/* Each terminal's source has this in series. */
#define BG_SOURCE_OHMS 50.0

typedef enum {
    BG_INDUCTANCE,
    BG_ELASTANCE,
    BG_DIELECTRIC, /* for its loss, and its change with frequency */
    BG_SHEET_RESISTANCE,
    BG_SKIN_RESISTANCE,
    BG_STATIC_TERMS /* then a real and an imaginary part for each node of the dynamics */
} bg_term;

typedef struct {
    bg_blas blas;
    bg_laminate laminate;
    double lowest_k, highest_k;
    double shift; /* the imaginary wavenumber at which the static matrix is factored */
    bg_statics statics;
    bg_dynamics dynamics;
} bg_medium;

/* Fill in `blas` and `laminate` first. `extent` is in metres. Free it whatever is returned. */
bool bg_medium_start(bg_medium *medium, double lowest_hz, double highest_hz, bg_extent extent);
void bg_medium_free(bg_medium *medium);

static inline size_t bg_term_count(const bg_medium *medium) {
    return BG_STATIC_TERMS + 2 * medium->dynamics.nodes;
}

/* A term that is not needed is always multiplied by 0. */
bool bg_needs_term(const bg_laminate *laminate, size_t term);
double complex bg_term_factor(const bg_medium *medium, size_t term, double k);

#endif
