/* Expressions, read from text straight into signals. The caller says what each name means. */
#ifndef BG_EXPRESSION_H
#define BG_EXPRESSION_H

#include "base/units.h"
#include "model/arithmetic.h"
#include "network/network.h"

/* The value of an expression. Only one that reads S-parameters can be complex. */
typedef struct {
    bg_signal re, im;
    bool is_angle, has_percent;
    bool is_complex_to_qucs; /* which takes any root or logarithm for complex, even if it is real */
    bg_literal literal;      /* if it is no more than a number, so that its unit can be checked where it is used */
} bg_operand;

/* What the words of an expression mean. Each function reports its own faults. */
typedef struct {
    bg_log *log;
    bg_graph *graph;
    bg_dialect dialect;
    bool is_equation; /* of Qucs, where -6 dB is minus 6 dB; in a property it is a level of -6 dB */
    size_t *nesting;  /* shared with the expressions that its names stand for, which count towards the limit */
    void *context;
    bool (*value_of)(void *context, bg_span name, bg_operand *value);
    /* For s21 and s(2,1). NULL where they are ordinary names. */
    bool (*entry_of)(void *context, bg_span where, bg_entry entry, bg_operand *value);
    size_t ports; /* of those S-parameters */
} bg_vocabulary;

/* The value is finite, unless it reads S-parameters. */
bool bg_evaluate_expression(const bg_vocabulary *words, bg_span text, bg_operand *value);

/* pi, and Qucs's own. False if the name is none of them. */
bool bg_named_constant(bg_graph *graph, bg_dialect dialect, bg_span name, bg_operand *value);

/* Step over spaces, comments and continuation marks within a statement. */
const char *bg_skip_blank(const char *at, const char *end);

#endif
