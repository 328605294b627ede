/* Moving a circuit's .tune variables to meet its goals, or to fit data. */
#ifndef BG_OPTIMIZE_H
#define BG_OPTIMIZE_H

#include "network/ports.h"
#include "tune/trials.h"

typedef struct {
    uint64_t seed;
    size_t starts; /* the first is the netlist's own values */
    size_t threads;
    const bg_progress *progress;
} bg_search_options;

#define BG_DEFAULT_STARTS 16

typedef struct {
    double rms_before, rms_after; /* of the residuals; infinite where the circuit cannot be solved */
} bg_search_result;

/* The measures are all of goals, or all differences to be made small. `values` gets the best point found, even when
 * the search is stopped. Goals that are met are then given as much margin as they can share. */
bool bg_optimize(bg_log *log, const bg_trials *trials, const bg_search_options *options, double *values,
                 bg_search_result *result);

/* Measures for a fit. `ports` says which of the circuit's ports the data's are; empty means the same. Data outside
 * the circuit's sweep is left out. */
bool bg_measure_against_network(bg_log *log, const bg_circuit *circuit, bg_network *data, const bg_port_list *ports,
                                bool magnitudes_only, bg_measures *measures);
bool bg_measure_against_spots(bg_log *log, const bg_circuit *circuit, bg_spots *spots, const bg_port_list *ports,
                              bg_measures *measures);

#endif
