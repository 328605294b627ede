/* Moving a circuit's .tune variables to meet its goals, or to fit data. */
#ifndef BG_OPTIMIZE_H
#define BG_OPTIMIZE_H

#include "network/ports.h"
#include "tune/trials.h"

typedef struct {
    uint64_t seed;
    size_t starts; /* the first is at the values that are given */
    size_t threads;
    const bg_progress *progress;
    double reach; /* if above 0, no variable moves by more than this share of its range */
} bg_search_options;

#define BG_DEFAULT_STARTS 16

/* How good a point is. */
typedef struct {
    double cost;   /* the mean square of the misses; infinite where the circuit cannot be solved */
    double margin; /* the least among the goals, each relative to its size; below 0 for a fit */
} bg_grade;

/* Lower is better: a wider margin if the goals are met, and otherwise a smaller cost. */
static inline double bg_score_of(bg_grade grade) {
    return grade.margin >= 0 ? -1 - grade.margin : grade.cost;
}

/* The variables as the netlist has them, brought within their bounds. False if there are too many. */
bool bg_own_values(bg_log *log, const bg_circuit *circuit, double values[BG_MAX_TUNED]);
/* The bounds of a search from these values, and the sizes above which the variables move by ratios. */
typedef struct {
    double lowest[BG_MAX_TUNED], highest[BG_MAX_TUNED], scale[BG_MAX_TUNED];
} bg_bounds;
void bg_find_bounds(const bg_circuit *circuit, const double *values, double reach, bg_bounds *bounds);

bool bg_grade_values(bg_log *log, const bg_trials *trials, const double *values, bg_grade *grade);
/* The measures are all of goals, or all differences to be made small. `values` moves to the best point found, even when
 * the search is stopped. Goals that are met are then given as much margin as they can share. */
bool bg_optimize(bg_log *log, const bg_trials *trials, const bg_search_options *options, double *values);

/* centring.c: move on from there to where the most trials pass, as the circuit's .vary variables scatter. */
bool bg_centre(bg_log *log, const bg_trials *trials, const bg_search_options *options, double *values);

/* Measures for a fit. `ports` says which of the circuit's ports the data's are; empty means the same. Data outside
 * the circuit's sweep is left out. */
bool bg_measure_against_network(bg_log *log, const bg_circuit *circuit, bg_network *data, const bg_port_list *ports,
                                bool magnitudes_only, bg_measures *measures);
bool bg_measure_against_spots(bg_log *log, const bg_circuit *circuit, bg_spots *spots, const bg_port_list *ports,
                              bg_measures *measures);

#endif
