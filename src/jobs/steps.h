/* A netlist at every combination of its .step values. */
#ifndef BG_JOBS_STEPS_H
#define BG_JOBS_STEPS_H

#include "netlist/netlist.h"

/* The label reads "z=35 len=0.02", or is empty if nothing is stepped. False stops the steps. */
typedef bool bg_step_action(void *context, const char *label);

/* A parameter that has been set is not stepped. The netlist is left set to the last combination. */
bool bg_for_each_step(bg_log *log, bg_netlist *netlist, bg_step_action *each, void *context);

#endif
