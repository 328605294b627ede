/* Expressions, read from text straight into signals. The caller says what each name means. */
#ifndef BG_EXPRESSION_H
#define BG_EXPRESSION_H

#include "base/units.h"
#include "expression/readings.h"
#include "model/arithmetic.h"

/* The value of an expression. An element takes a complex one only where it says so. */
typedef struct {
    bg_signal re, im;
    bg_unit unit; /* where it follows from what was read of a network */
    bool has_percent;
    char matrix; /* 's', 'z' or 'y' if it stands for that whole matrix, as in Qucs's results; it is then no number */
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
    /* For s21, zin(1) and their like; both NULL where those are ordinary names. A name that is defined wins, unless it
     * is that of an S-parameter. */
    bg_readings *readings;
    bool (*is_defined)(void *context, bg_span name);
    /* For the caller's own functions, which win over ours; or both NULL. The name "[" picks an entry of its first
     * argument. */
    bool (*has_function)(void *context, bg_span name);
    bool (*call)(void *context, bg_span name, const bg_operand *arguments, size_t count, bg_operand *value);
    /* For V(a,b) and I(name), with what stands between the brackets; or NULL. */
    bool (*probe)(void *context, bg_span kind, bg_span names, bg_operand *value);
} bg_vocabulary;

/* A parameter. Its value is NaN if its text is more than a number can be made of, such as an equation on results. */
typedef struct {
    bg_span name, text;
    double value;
    bg_dialect dialect;
} bg_named_value;

typedef BG_ARRAY(bg_named_value) bg_named_values;

/* The value is finite, unless it reads S-parameters or the frequency. */
bool bg_evaluate_expression(const bg_vocabulary *words, bg_span text, bg_operand *value);

/* pi, and Qucs's own. False if the name is none of them. */
bool bg_named_constant(bg_graph *graph, bg_dialect dialect, bg_span name, bg_operand *value);

/* Step over spaces, comments and continuation marks within a statement. */
const char *bg_skip_blank(const char *at, const char *end);

#endif
