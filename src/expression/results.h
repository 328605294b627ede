/* The names and functions that Qucs and ngspice have for the results of a simulation, as their diagrams use them. */
#ifndef BG_RESULTS_H
#define BG_RESULTS_H

#include "expression/expression.h"

bool bg_is_result(bg_dialect dialect, bg_span name);
bool bg_read_result(const bg_vocabulary *words, bg_span name, bg_operand *value);

bool bg_is_result_function(bg_dialect dialect, bg_span name);
bool bg_call_result_function(const bg_vocabulary *words, bg_span name, const bg_operand *arguments, size_t count,
                             bg_operand *value);

#endif
