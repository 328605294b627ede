#include "expression/complex.h"

#include "base/constants.h"

/* In the order of BG_COMPLEX_PARTS. */
enum { DB, MAG, ABS, PHASE, PH, RE, REAL, IM, IMAG, VSWR };

/* A total reflection has no finite VSWR; this stands for it. */
#define LARGEST_VSWR 1e9

static bg_operand multiply(bg_graph *g, bg_operand a, bg_operand b) {
    return (bg_operand){.re = bg_subtract(g, bg_multiply(g, a.re, b.re), bg_multiply(g, a.im, b.im)),
                        .im = bg_add(g, bg_multiply(g, a.re, b.im), bg_multiply(g, a.im, b.re))};
}

bg_operand bg_combine(bg_graph *g, bg_operand a, char symbol, bg_operand b) {
    bg_unit unit = a.unit ? a.unit : b.unit;
    if (symbol == '+')
        return (bg_operand){.re = bg_add(g, a.re, b.re), .im = bg_add(g, a.im, b.im), .unit = unit};
    if (symbol == '-')
        return (bg_operand){.re = bg_subtract(g, a.re, b.re), .im = bg_subtract(g, a.im, b.im), .unit = unit};
    if (a.im == BG_ZERO && b.im == BG_ZERO)
        return (bg_operand){.re = (symbol == '*' ? bg_multiply : bg_divide)(g, a.re, b.re)};
    if (symbol == '*')
        return multiply(g, a, b);
    bg_operand conjugate = {.re = b.re, .im = bg_subtract(g, BG_ZERO, b.im)}, above = multiply(g, a, conjugate);
    bg_signal below = multiply(g, b, conjugate).re;
    return (bg_operand){.re = bg_divide(g, above.re, below), .im = bg_divide(g, above.im, below)};
}

bg_operand bg_complex_part(bg_graph *g, bg_span name, bg_operand x) {
    int function = bg_choice(name, BG_COMPLEX_PARTS);
    if (function >= RE && function <= IMAG)
        return (bg_operand){.re = function <= REAL ? x.re : x.im, .unit = x.unit};
    if (function == PHASE || function == PH)
        return (bg_operand){.re = bg_scale(g, bg_call(g, "atan2", x.im, x.re), 1 / BG_RADIANS_PER_DEGREE),
                            .unit = BG_DEGREES};
    bg_signal magnitude = bg_call(g, "hypot", x.re, x.im);
    if (function == DB) {
        bg_signal audible = bg_call(g, "max", magnitude, bg_constant(g, pow(10, BG_SILENCE_DB / 20)));
        return (bg_operand){.re = bg_scale(g, bg_call(g, "log10", audible, BG_ZERO), 20), .unit = BG_DECIBELS};
    }
    if (function == VSWR)
        return (bg_operand){
            .re = bg_divide(g, bg_add(g, BG_ONE, magnitude),
                            bg_call(g, "max", bg_subtract(g, BG_ONE, magnitude), bg_constant(g, 2 / LARGEST_VSWR)))};
    return (bg_operand){.re = magnitude, .unit = x.unit == BG_DEGREES ? BG_ANY_UNIT : x.unit};
}

/* A whole power is multiplied out, so that it is exact, and 0 to any of them is 0. */
static double complex raised(double complex base, double complex power) {
    if (cimag(power) != 0 || creal(power) != floor(creal(power)) || cabs(power) > 64)
        return base == 0 && creal(power) > 0 ? 0 : cpow(base, power);
    double complex result = 1;
    for (int i = 0; i < (int)cabs(power); i++)
        result *= base;
    return creal(power) < 0 ? 1 / result : result;
}

#define CONTINUED_FUNCTIONS(F)                                                                                         \
    F(sqrt, "sqrt", 1, csqrt(z[0]))                                                                                    \
    F(sqr, "sqr", 1, z[0] * z[0])                                                                                      \
    F(exp, "exp", 1, cexp(z[0]))                                                                                       \
    F(ln, "ln|log", 1, clog(z[0]))                                                                                     \
    F(log10, "log10", 1, clog(z[0]) / log(10))                                                                         \
    F(sin, "sin", 1, csin(z[0]))                                                                                       \
    F(cos, "cos", 1, ccos(z[0]))                                                                                       \
    F(tan, "tan", 1, ctan(z[0]))                                                                                       \
    F(sinh, "sinh", 1, csinh(z[0]))                                                                                    \
    F(cosh, "cosh", 1, ccosh(z[0]))                                                                                    \
    F(tanh, "tanh", 1, ctanh(z[0]))                                                                                    \
    F(pow, "pow|pwr|^|**|power of the size", 2, raised(z[0], z[1]))

#define DEFINE_FUNCTION(id, names, arguments, value)                                                                   \
    static void evaluate_##id(const bg_function *self, const void *in, void *out) {                                    \
        double complex z[arguments], result;                                                                           \
        memcpy(z, in, sizeof z);                                                                                       \
        result = (value);                                                                                              \
        memcpy(out, &result, self->outputs * sizeof(double));                                                          \
    }
CONTINUED_FUNCTIONS(DEFINE_FUNCTION)

#define LIST_FUNCTION(id, names, arguments, value) {(size_t)2 * (arguments), 2, NULL, evaluate_##id, names},
static const bg_function continued_functions[] = {CONTINUED_FUNCTIONS(LIST_FUNCTION)};

bool bg_continue_function(bg_graph *graph, bg_span name, const bg_operand *arguments, bg_operand *result) {
    for (const bg_function *f = continued_functions; f < continued_functions + BG_COUNT(continued_functions); f++) {
        if (!bg_is_one_of(name, f->data))
            continue;
        const bg_operand *last = &arguments[f->inputs / 2 - 1];
        bg_signal first =
            bg_apply(graph, f, (const bg_signal[]){arguments[0].re, arguments[0].im, last->re, last->im}, f->inputs);
        *result = (bg_operand){.re = first, .im = first + 1};
        return true;
    }
    return false;
}
