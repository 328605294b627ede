/* What operators and functions do to the values of expressions, in each dialect. */
#ifndef BG_OPERATIONS_H
#define BG_OPERATIONS_H

#include "expression/expression.h"

/* `name` is the operator or function, where it was written. */
bool bg_operate(const bg_vocabulary *words, bg_span name, const bg_operand *arguments, size_t count,
                bg_operand *result);

#endif
