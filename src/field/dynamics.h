/* What the Green's functions have beyond their static parts: dispersion, radiation and surface waves. That is smooth
 * in distance and in frequency, so it is tabulated at a few Chebyshev frequencies and interpolated between them. */
#ifndef BG_DYNAMICS_H
#define BG_DYNAMICS_H

#include "algebra/blas.h"
#include "model/piece.h"

/* Two complex numbers, each of which is multiplied by j k to give an impedance. */
typedef float bg_float4 __attribute__((vector_size(16), aligned(4)));

typedef struct {
    size_t nodes, steps;
    double *k;              /* of each node */
    double steps_in_a_root; /* the tables are even in the root of the distance */
    bg_float4 *level;       /* for each node: between currents; between charges */
    bg_float4 *upright;     /* between an upright current and a charge; between two upright currents */
} bg_dynamics;

typedef struct {
    double furthest;  /* between any two points, for the tables */
    double radiating; /* between those that see each other, which sets the number of nodes */
} bg_extent;

double bg_wavenumber(const bg_laminate *laminate, double hz);
double complex bg_permittivity(const bg_laminate *laminate, double k);

size_t bg_count_nodes(const bg_laminate *laminate, double lowest_k, double highest_k, double furthest);
/* Free it whatever is returned. */
bool bg_dynamics_start(bg_dynamics *dynamics, const bg_blas *blas, const bg_laminate *laminate, double lowest_k,
                       double highest_k, bg_extent extent);
void bg_dynamics_free(bg_dynamics *dynamics);

/* The share of a node's table in the value at k. */
double bg_node_weight(const bg_dynamics *dynamics, size_t node, double k);

static inline float bg_place_in_table(const bg_dynamics *dynamics, double squared_distance) {
    return (float)dynamics->steps_in_a_root * sqrtf(sqrtf((float)squared_distance));
}

static inline bg_float4 bg_read_table(const bg_float4 *table, float place) {
    int below = (int)place;
    return table[below] + (place - (float)below) * (table[below + 1] - table[below]);
}

#endif
