/* A netlist's yield as its .vary parameters scatter, and the spread of its curves. */
#ifndef BG_SCATTER_H
#define BG_SCATTER_H

#include "jobs/subject.h"
#include "plot/figure.h"
#include "tune/yield.h"

/* Fill in the first two and zero the rest. It must not be moved once it is prepared. */
typedef struct {
    bg_subject *input;
    bool with_spread; /* the input's network becomes the nominal circuit's */

    bg_circuit circuit;
    bg_trials trials;
    size_t first_of_spread; /* among the trials' measures */
    bg_yield yield;         /* for bg_run_yield to fill */
} bg_scatter;

bool bg_scatter_prepare(bg_log *log, bg_scatter *scatter);
/* Once the trials have run. Free the figure whatever is returned. */
bool bg_chart_spread(bg_log *log, const bg_scatter *scatter, bg_figure *figure);
void bg_scatter_free(bg_scatter *scatter);

/* All of that, for no more than the share that passes. It is what `yield` gives for so many trials. */
bool bg_estimate_yield(bg_log *log, bg_subject *input, size_t trials, double *share);

#endif
