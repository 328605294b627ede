/* A divider's netlist, solved for its first column over the band, for many values of its variables. */
#ifndef BG_SIMULATOR_H
#define BG_SIMULATOR_H

#include "divider/synthesis.h"
#include "tune/trials.h"

typedef struct {
    size_t sections, points;
    bg_trials trials;
    bg_worker worker;
    double *results;
    bg_trial_fault faults[BG_MOST_VARIABLES + 1];
} bg_simulator;

/* It must not be moved afterwards. Free it whatever is returned. */
bool bg_simulator_start(bg_simulator *s, bg_log *log, const bg_request *request, const bg_circuit *circuit,
                        size_t points);
void bg_simulator_free(bg_simulator *s);
/* For each of up to one more rows of values than there are variables: a row of BG_MOST_SECTIONS for each point. */
void bg_simulate_columns(bg_simulator *s, const double *values, size_t count, double complex *columns);

#endif
