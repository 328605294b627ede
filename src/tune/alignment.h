/* Space mapping (Bandler and others, 2004): trials of a quick model are made to agree, at one point, with a slow and
 * true one. Near that point they then stand in for it. */
#ifndef BG_ALIGNMENT_H
#define BG_ALIGNMENT_H

#include "tune/trials.h"

/* `truth` is at the trials' own frequencies, for these values of the variables. The tuned variables are shifted until
 * the model comes nearest to it, which moves a resonance to its true place; what is left is added to the S-matrix. */
bool bg_align_trials(bg_log *log, bg_trials *trials, const double *values, const bg_network *truth);

#endif
