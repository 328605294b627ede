/* Bringing tuned values on to their series or grids, and losing as little as can be by it. */
#ifndef BG_ROUNDING_H
#define BG_ROUNDING_H

#include "circuit/circuit.h"

typedef struct {
    const bg_circuit *circuit;
    double *lowest, *highest; /* the bounds that `polish` works within; each rounded variable is left pinned */
    void *context;
    double (*score)(void *context, const double *values); /* lower is better */
    void (*polish)(void *context, double *values);
    size_t most_moved; /* how many variables may take a step together */
} bg_rounding;

bool bg_has_discrete_variables(const bg_circuit *circuit);
/* Whether each variable that has a series or a grid is on it. */
bool bg_is_rounded(const bg_circuit *circuit, const double *values);
void bg_round_values(const bg_rounding *rounding, double *values);

#endif
