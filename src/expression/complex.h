/* Arithmetic and functions on complex values. */
#ifndef BG_EXPRESSION_COMPLEX_H
#define BG_EXPRESSION_COMPLEX_H

#include "expression/expression.h"

/* `symbol` is one of + - * and /. */
bg_operand bg_combine(bg_graph *graph, bg_operand a, char symbol, bg_operand b);

/* Those that make a real number of a complex one. */
#define BG_COMPLEX_PARTS "db|mag|abs|phase|ph|re|real|im|imag|vswr"
bg_operand bg_complex_part(bg_graph *graph, bg_span function, bg_operand x);
static inline bg_operand bg_part_of(bg_graph *graph, const char *function, bg_operand x) {
    return bg_complex_part(graph, bg_span_of(function), x);
}

/* A function of the netlist language that goes on to complex arguments: a root, a power, exp and the like. False if
 * this one does not. */
bool bg_continue_function(bg_graph *graph, bg_span function, const bg_operand *arguments, bg_operand *result);

#endif
