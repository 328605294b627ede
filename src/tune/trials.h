/* Trials: one prepared circuit, evaluated for many values of its variables, each giving the same list of measures. */
#ifndef BG_TRIALS_H
#define BG_TRIALS_H

#include "sweep/sweep.h"

/* Stands for an infinite measure that meets its goal, such as the stability of a one-way amplifier. */
#define BG_BOUNDLESS 1e100

typedef enum { BG_OF_GOAL, BG_REAL_PART, BG_IMAGINARY_PART, BG_MAGNITUDE, BG_LEVEL } bg_measure_kind;

/* A goal's value less its target, or a part of an S-parameter; less `offset`. */
typedef struct {
    double hz;
    bg_measure_kind kind;
    size_t index; /* of the goal, or of the entry in the matrix */
    double offset;
} bg_measure;

typedef BG_ARRAY(bg_measure) bg_measures;

typedef struct {
    const bg_circuit *circuit;
    bg_solver solver;
    bg_measures measures;
    size_t points; /* distinct frequencies */
    double *hz;
    size_t *by_frequency; /* the measures in that order, */
    size_t *first;        /* and where each frequency's start among them */
    /* NULL, or what tune/alignment.h adds to the variables, and to the S-matrix at each frequency. */
    double *shift;
    double complex *residue;
} bg_trials;

static inline double complex *bg_residue_at(const bg_trials *trials, size_t point, int side) {
    return trials->residue +
           (3 * point + (size_t)(1 + side)) * bg_port_count(trials->circuit) * bg_port_count(trials->circuit);
}

/* One for each frequency of each goal, goal by goal. */
bool bg_measure_goals(bg_log *log, const bg_circuit *circuit, bg_measures *measures);

/* Two: the real and the imaginary part of an entry's difference from a value. */
bool bg_measure_entry(bg_log *log, bg_measures *measures, double hz, size_t entry, double complex value);
/* Fill in `circuit` and `measures` first. Free it whatever is returned. */
bool bg_trials_start(bg_trials *trials, bg_log *log, bg_method method);
void bg_trials_free(bg_trials *trials);

typedef struct {
    bg_outcome outcome; /* of a point that could not be solved, if any */
    double hz;
} bg_trial_fault;

/* `values` has a row of variables for each trial, and `results` gets a row of measures. */
void bg_run_trials(const bg_trials *trials, bg_worker *worker, const double *values, size_t count, double *results,
                   bg_trial_fault *faults);

/* What a goal's margin is measured against: its tolerance, or the size of its target. */
double bg_size_of_goal(const bg_circuit *circuit, const bg_goal *goal);
/* How far inside its limit a goal's measure is: negative when the goal is missed. */
double bg_margin(const bg_goal *goal, double measure);

typedef struct {
    double margin, hz; /* at the goal's worst frequency */
    double value;      /* there; less the target, if that reads S-parameters too */
} bg_goal_result;

/* Judge the goals of a circuit that has no variables. The results are allocated; NULL on failure. */
bg_goal_result *bg_judge_goals(bg_log *log, const bg_circuit *circuit, bg_method method);

#endif
