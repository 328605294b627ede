/* The inner loop: runs a program of stamps and pivots on four lanes. kernel.c
 * is compiled once for each instruction set.
 *
 * The matrix is that of modified nodal analysis, with impedances divided by one reference so that its entries are
 * near 1. A node's row sums the currents that leave it; a branch's row reads z*i - v = 0. With those signs, a small
 * positive number added to the diagonal is a small loss. */
#ifndef BG_KERNEL_H
#define BG_KERNEL_H

#include "base/lanes.h"

#include <stdbool.h>
#include <stddef.h>

/* A stamp is its operation, its inputs (numbers of signals), then the slot of each entry of a square block over its
 * unknowns, row by row. Entries of ground go to slot 0. */
typedef enum {
    BG_OP_END,
    BG_OP_SHUNT,      /* g, c; unknown a: admittance g + jwc to ground */
    BG_OP_ADMITTANCE, /* g, c; unknowns a, b */
    BG_OP_IMPEDANCE,  /* r, l; unknowns a, b, current: impedance r + jwl, which may be 0 */
    BG_OP_BRANCH,     /* g, c; unknowns a, b, current: an admittance too large to add to a node's row */
    BG_OP_TRANSFER,   /* re, im; unknowns row+, row-, column+, column-: added as it is */
    BG_OP_IDEAL_LINE, /* z, delay; unknowns a, b, current */
    BG_OP_LINE,       /* wave, length, turns; unknowns a, b, current: it sees turns times the voltage of b */
    BG_OP_MODE,       /* wave, length, sign; unknowns a1, a2, b1, b2, current: a line that sees v1 + sign * v2 */
    BG_OP_SCATTERING, /* N, first of 2N^2 parts of S, N impedances; unknowns N nodes, their return, N currents */
    BG_OP_PLUS_ONE,   /* slot */
    BG_OP_MINUS_ONE,  /* slot */
    BG_OP_PIVOT,      /* bg_pivot */
} bg_operation;

/* A line's medium at one frequency, as consecutive signals. Unlike its impedance, all of this is finite at 0 Hz. */
typedef struct {
    bg_complex_lanes gamma, series, shunt; /* each per metre */
} bg_wave;

/* One step of elimination. After this header come: the slots of the pivot's row, and of its column, with the ports'
 * entries last in each; the numbers of those ports, rising, for the row and for the column; and, row by row, the
 * slots to update, leaving out those between two ports. The pivot's row and column are left zero for reuse. */
typedef struct {
    uint32_t slot, row_inner, row_ports, column_inner, column_ports;
} bg_pivot;

typedef struct {
    const bg_lanes *signals;
    bg_lanes omega;
    double reference_ohms;
    bg_complex_lanes *slots;
    /* For pivots only: */
    bg_complex_lanes *response; /* ports by ports; gains the voltage at each for a unit current into each */
    size_t ports;
    bool lower_half_only;
    bg_lanes growth; /* gains the square of a bound on each update, which limits the rounding error */
} bg_machine;

/* Four straight pieces of a cross-section's surface, each level or upright. */
typedef struct {
    bg_lanes x[2], y[2]; /* of the ends, rising */
} bg_segments;

/* The inner loops of section/. */
typedef struct bg_dense_loops {
    /* Take from a row each of some others, which are `stride` apart, times its factor. */
    void (*subtract_rows)(double *row, size_t length, const double *others, size_t stride, const double *factors,
                          size_t count);
    /* For this charge on each of the sources, add the mean potential of a segment, which is in all lanes, and the flux
     * through it, upwards or to the right; both over epsilon 0. Either row may be NULL. */
    void (*add_influences)(const bg_segments *segment, const bg_segments *sources, size_t fours, double charge,
                           bg_lanes *potentials, bg_lanes *fluxes);
} bg_dense_loops;

typedef struct {
    const char *name;
    bg_math math;
    void (*run)(const uint32_t *program, bg_machine *machine);
} bg_kernel;

/* The fastest that this processor runs, or the one that any does. */
const bg_kernel *bg_choose_kernel(bool portable);

#endif
