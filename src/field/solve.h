/* The S-parameters of copper over a band, by the method of moments. docs/fields.md has the method as a whole. */
#ifndef BG_FIELD_SOLVE_H
#define BG_FIELD_SOLVE_H

#include "field/problem.h"
#include "field/rational.h"

typedef struct {
    size_t threads; /* 0 for one on each core */
    const bg_progress *progress;
    bool verbose;
    bool with_currents; /* in the middle of the band */
} bg_solve_options;

/* The current on each cell of the copper, when one port has a volt across it and the others none. */
typedef struct {
    BG_ARRAY(bg_cell) cells;
    double complex *density; /* for each cell, each port, and x and y; in amperes for each metre */
} bg_cell_currents;

typedef struct {
    bg_rational s; /* against the frequency in hertz, row by row, for BG_FIELD_OHMS; it may have a trace of gain */
    bg_cell_currents currents;
} bg_field_solution;

#define BG_FIELD_OHMS 50.0

/* It returns false with no error if it was stopped. Free the solution whatever is returned. */
bool bg_solve_fields(bg_log *log, const bg_field_problem *problem, const bg_solve_options *options,
                     bg_field_solution *solution);
void bg_field_solution_free(bg_field_solution *solution);

#endif
