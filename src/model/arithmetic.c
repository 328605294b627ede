#include "model/arithmetic.h"

#include "base/constants.h"

#define DEFINE_OPERATOR(name, operator)                                                                                \
    static void name##_lanes(const bg_function *self, const bg_math *math, const void *in, void *out) {                \
        (void)self;                                                                                                    \
        (void)math;                                                                                                    \
        const bg_lanes *x = in;                                                                                        \
        *(bg_lanes *)out = x[0] operator x[1];                                                                         \
    }                                                                                                                  \
    static bg_signal name(bg_graph *graph, bg_signal a, bg_signal b) {                                                 \
        static const bg_function function = {2, 1, name##_lanes, NULL, NULL};                                          \
        if (bg_stage_of(graph, a) == BG_CONSTANT && bg_stage_of(graph, b) == BG_CONSTANT)                              \
            return bg_constant(graph, bg_nominal(graph, a) operator bg_nominal(graph, b));                             \
        return BG_APPLY(graph, &function, a, b);                                                                       \
    }

DEFINE_OPERATOR(sum, +)
DEFINE_OPERATOR(difference, -)
DEFINE_OPERATOR(product, *)
DEFINE_OPERATOR(quotient, /)

bg_signal bg_add(bg_graph *graph, bg_signal a, bg_signal b) {
    return a == BG_ZERO ? b : b == BG_ZERO ? a : sum(graph, a, b);
}

bg_signal bg_subtract(bg_graph *graph, bg_signal a, bg_signal b) {
    return b == BG_ZERO ? a : difference(graph, a, b);
}

bg_signal bg_multiply(bg_graph *graph, bg_signal a, bg_signal b) {
    if ((a == BG_ZERO && isfinite(bg_nominal(graph, b))) || (b == BG_ZERO && isfinite(bg_nominal(graph, a))))
        return BG_ZERO;
    return a == BG_ONE ? b : b == BG_ONE ? a : product(graph, a, b);
}

bg_signal bg_divide(bg_graph *graph, bg_signal a, bg_signal b) {
    return b == BG_ONE ? a : quotient(graph, a, b);
}

bg_signal bg_scale(bg_graph *graph, bg_signal a, double factor) {
    if (bg_stage_of(graph, a) == BG_CONSTANT)
        return bg_constant(graph, bg_nominal(graph, a) * factor);
    return bg_multiply(graph, a, bg_constant(graph, factor));
}

/* The name, the number of arguments, and the value in terms of x[]. A name with spaces cannot be written in a
 * netlist: it is what another simulator means by one that can. */
#define NAMED_FUNCTIONS(F)                                                                                             \
    F(sqrt, "sqrt", 1, sqrt(x[0]))                                                                                     \
    F(sqr, "sqr", 1, x[0] * x[0])                                                                                      \
    F(exp, "exp", 1, exp(x[0]))                                                                                        \
    F(ln, "ln|log", 1, log(x[0]))                                                                                      \
    F(log10, "log10", 1, log10(x[0]))                                                                                  \
    F(log2, "log2", 1, log2(x[0]))                                                                                     \
    F(sin, "sin", 1, sin(x[0]))                                                                                        \
    F(cos, "cos", 1, cos(x[0]))                                                                                        \
    F(tan, "tan", 1, tan(x[0]))                                                                                        \
    F(cot, "cot", 1, 1 / tan(x[0]))                                                                                    \
    F(radians, "deg2rad", 1, x[0] * BG_RADIANS_PER_DEGREE)                                                             \
    F(degrees, "rad2deg", 1, x[0] / BG_RADIANS_PER_DEGREE)                                                             \
    F(asin, "asin|arcsin", 1, asin(x[0]))                                                                              \
    F(acos, "acos|arccos", 1, acos(x[0]))                                                                              \
    F(atan, "atan|arctan", 1, atan(x[0]))                                                                              \
    F(sinh, "sinh", 1, sinh(x[0]))                                                                                     \
    F(cosh, "cosh", 1, cosh(x[0]))                                                                                     \
    F(tanh, "tanh", 1, tanh(x[0]))                                                                                     \
    F(asinh, "asinh|arsinh", 1, asinh(x[0]))                                                                           \
    F(acosh, "acosh|arcosh", 1, acosh(x[0]))                                                                           \
    F(atanh, "atanh|artanh", 1, atanh(x[0]))                                                                           \
    F(floor, "floor", 1, floor(x[0]))                                                                                  \
    F(ceil, "ceil", 1, ceil(x[0]))                                                                                     \
    F(trunc, "int|fix", 1, trunc(x[0]))                                                                                \
    F(round, "round|nint", 1, round(x[0]))                                                                             \
    F(sign, "sgn|sign|signum", 1, (x[0] > 0) - (x[0] < 0))                                                             \
    F(pow, "pow|pwr|^|**", 2, pow(x[0], x[1]))                                                                         \
    F(min, "min", 2, x[0] < x[1] || isnan(x[0]) ? x[0] : x[1])                                                         \
    F(max, "max", 2, x[0] > x[1] || isnan(x[0]) ? x[0] : x[1])                                                         \
    F(limit, "limit", 3, fmax(fmin(x[0], x[1]), fmin(fmax(x[0], x[1]), x[2])))                                         \
    F(atan2, "atan2", 2, atan2(x[0], x[1]))                                                                            \
    F(hypot, "hypot", 2, hypot(x[0], x[1]))                                                                            \
    F(less, "<", 2, x[0] < x[1])                                                                                       \
    F(at_most, "<=", 2, x[0] <= x[1])                                                                                  \
    F(greater, ">", 2, x[0] > x[1])                                                                                    \
    F(at_least, ">=", 2, x[0] >= x[1])                                                                                 \
    F(equal, "==|=", 2, x[0] == x[1])                                                                                  \
    F(unequal, "!=|<>", 2, x[0] != x[1])                                                                               \
    F(both, "and|&&", 2, x[0] != 0 && x[1] != 0)                                                                       \
    F(either, "or", 2, x[0] != 0 || x[1] != 0)                                                                         \
    F(negation, "!", 1, x[0] == 0)                                                                                     \
    F(modulo, "%", 2, fmod(x[0], x[1]))                                                                                \
    F(choose, "if|?|ternary_fcn", 3, x[0] != 0 ? x[1] : x[2])                                                          \
    F(power_of_size, "power of the size", 2, pow(fabs(x[0]), x[1]))                                                    \
    F(round_to_even, "round to even", 1, rint(x[0]))                                                                   \
    F(whole_quotient, "whole quotient", 2, trunc(fabs(x[0] / x[1])))                                                   \
    F(rest, "what the whole quotient leaves", 2, x[0] - x[1] * trunc(x[0] / x[1]))                                     \
    F(power_db, "db of a power", 1, 10 * log10(fabs(x[0])))                                                            \
    F(hard_sign, "sign, with 0 as positive", 1, x[0] < 0 ? -1 : 1)

#define DEFINE_FUNCTION(id, names, arguments, value)                                                                   \
    static void evaluate_##id(const bg_function *self, const void *in, void *out) {                                    \
        (void)self;                                                                                                    \
        const double *x = in;                                                                                          \
        *(double *)out = (value);                                                                                      \
    }
NAMED_FUNCTIONS(DEFINE_FUNCTION)

#define LIST_FUNCTION(id, names, arguments, value) {arguments, 1, NULL, evaluate_##id, names},
static const bg_function named_functions[] = {NAMED_FUNCTIONS(LIST_FUNCTION)};

const bg_function *bg_named_function(bg_span name) {
    for (size_t i = 0; i < BG_COUNT(named_functions); i++)
        if (bg_is_one_of(name, named_functions[i].data))
            return &named_functions[i];
    return NULL;
}

void bg_suggest_function(bg_speller *speller) {
    for (size_t i = 0; i < BG_COUNT(named_functions); i++)
        bg_speller_consider_list(speller, named_functions[i].data);
}

bg_signal bg_call(bg_graph *graph, const char *name, bg_signal a, bg_signal b) {
    return BG_APPLY(graph, bg_named_function(bg_span_of(name)), a, b);
}
