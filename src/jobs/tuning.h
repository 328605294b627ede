/* Tuning a netlist to its goals, or to data, from the search to the rewritten text. */
#ifndef BG_JOBS_TUNING_H
#define BG_JOBS_TUNING_H

#include "jobs/measurements.h"
#include "tune/certainty.h"
#include "tune/optimize.h"

/* Fill in the first fields and zero the rest. It must not be moved once it is prepared. */
typedef struct {
    bg_subject *input;
    bg_placed_list data; /* to fit in place of the goals; the job owns it */
    bool magnitudes_only;
    bool centres; /* for the best yield, within the .vary spreads */
    int digits;   /* that the values are written with */
    bg_search_options search;

    bg_circuit circuit; /* its variables are the tuned parameters */
    bg_trials trials;
    double values[BG_MAX_TUNED];
    bg_grade before, after;
    bg_certainty certainties[BG_MAX_TUNED]; /* of a fit */
    size_t field_solves;                    /* of copper that is tuned */
    bg_bytes rewritten;                     /* the netlist's own bytes, with those values */
} bg_tuning;

bool bg_tuning_prepare(bg_log *log, bg_tuning *tuning);
bool bg_tuning_run(bg_log *log, bg_tuning *tuning);
void bg_tuning_free(bg_tuning *tuning);

/* -1 if a variable has ended at its lower bound, 1 at its upper, and otherwise 0. */
int bg_bound_reached(const bg_tuning *tuning, size_t variable);

enum { BG_TUNED_DIGITS = 10, BG_JUDGED_TRIALS = 2000 };

/* The goals of the netlist as its text reads, before the tuning or after it. */
typedef struct {
    bg_subject subject;
    bg_circuit circuit;
    bg_goal_result *results; /* NULL if they cannot be evaluated, which is no error */
    double yield;            /* of a design that is centred, from BG_JUDGED_TRIALS fresh trials */
} bg_judgement;

void bg_judge_tuning(bg_log *log, const bg_tuning *tuning, bool after, bg_judgement *judgement);
void bg_judgement_free(bg_judgement *judgement);

#endif
