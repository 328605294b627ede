/* From a netlist or a file to the spectrum that its echoes are worked out from. */
#ifndef BG_ECHOES_JOB_H
#define BG_ECHOES_JOB_H

#include "jobs/subject.h"

/* On even steps from 0 Hz to its last frequency. A netlist is simulated there, unless a block's data stops short. */
bool bg_subject_from_dc(bg_log *log, bg_subject *subject, bg_network *result);

#endif
