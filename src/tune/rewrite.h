/* A netlist's own bytes with new values for its tuned parameters: comments, layout and encoding stay. */
#ifndef BG_REWRITE_H
#define BG_REWRITE_H

#include "circuit/circuit.h"

/* Whether each is defined in the main file, where it can be changed. */
bool bg_check_rewritable(bg_log *log, const bg_circuit *circuit);
bool bg_rewrite(bg_log *log, const bg_circuit *circuit, const double *values, int digits, bg_bytes *bytes);

/* A value with the suffix that the variable was written with. */
bg_text bg_write_value(const bg_variable *variable, double value, int digits);

#endif
