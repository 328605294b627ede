/* How closely data fixes the variables that were fitted to it. */
#ifndef BG_CERTAINTY_H
#define BG_CERTAINTY_H

#include "tune/trials.h"

typedef struct {
    double standard_error; /* infinite if the data cannot fix the variable; NaN if none is left over to tell by */
    size_t partner;        /* the variable that can best make up for it, or itself if none can */
} bg_certainty;

/* For each tuned variable, from the fit's slopes and what it leaves over at these values. */
bool bg_find_certainties(bg_log *log, const bg_trials *trials, const double *values, bg_certainty *certainties);

#endif
