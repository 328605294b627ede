/* A circuit over its frequencies, on several threads, into memory or straight into a Touchstone file. */
#ifndef BG_SWEEP_H
#define BG_SWEEP_H

#include "base/parallel.h"
#include "sweep/solver.h"
#include "touchstone/touchstone.h"

typedef struct {
    bg_method method;
    size_t threads; /* 0 for one on each core */
    const bg_progress *progress;
    bool verbose;     /* note which solver ran */
    bool with_delays; /* give a network the matrices beside its points, at three times the cost */
    bool with_noise;  /* and the correlation of its noise */
} bg_sweep_options;

/* These return false with no error logged if they were stopped through `progress`. */
bool bg_sweep_to_network(bg_log *log, const bg_circuit *circuit, const bg_sweep_options *options, bg_network *network);
bool bg_sweep_to_file(bg_log *log, const bg_circuit *circuit, const bg_sweep_options *options, const char *path,
                      bg_style style);

/* With a solver that is kept, and these values for its circuit's variables. */
bool bg_sweep_again(bg_log *log, const bg_solver *solver, const double *values, const bg_sweep_options *options,
                    bg_network *network);

/* Build and sweep in one step. */
bool bg_simulate(bg_log *log, const bg_netlist *netlist, const bg_build_options *build, const bg_sweep_options *options,
                 bg_network *network);

#endif
