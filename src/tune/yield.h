/* Monte Carlo over a circuit's .vary variables, in memory that does not grow with the trials. */
#ifndef BG_YIELD_H
#define BG_YIELD_H

#include "tune/trials.h"

typedef struct {
    size_t trials;
    uint64_t seed;
    size_t threads;
    const bg_progress *progress;
    bg_output *table; /* gets a CSV row for each trial, if not NULL */
} bg_yield_options;

enum { BG_BINS = 8 };

typedef struct {
    double count, sum, squares;
} bg_tally;

typedef struct {
    size_t trials, passed, unsolved;
    size_t variables, goals;
    size_t *failures;         /* of each goal */
    double *lowest, *highest; /* of each measure */
    /* Scores are each goal's margin, and then 1 or 0 for a pass. Each is tallied over all the solved trials, and
     * within equally likely bins of each variable. */
    bg_tally *overall, *binned;
    bg_arena arena;
} bg_yield;

/* A run that is stopped leaves the trials done so far. Free the arena whatever
 * is returned. */
bool bg_run_yield(bg_log *log, const bg_trials *trials, const bg_yield_options *options, bg_yield *yield);

/* How far a .vary variable is off at a quantile of its spread, from 0 to 1. */
double bg_deviation_at(const bg_variable *variable, double quantile);
/* Wilson's 95 % interval for the share that passes. */
void bg_yield_interval(const bg_yield *yield, double *low, double *high);
/* The goal whose margin is fewest standard deviations from failing. */
size_t bg_tightest_goal(const bg_yield *yield);

/* The shares of the variance that one variable explains on its own, straight or curved: the correlation ratio. */
typedef struct {
    size_t variable;
    double of_failures, of_margin; /* the margin is the tightest goal's */
} bg_influences;

/* One for each variable, the greatest first. They are allocated; NULL on failure. */
bg_influences *bg_rank_influences(bg_log *log, const bg_yield *yield);

#endif
