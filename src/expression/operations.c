#include "expression/operations.h"

#include "base/constants.h"

#define COMPLEX_FUNCTIONS "db|mag|abs|phase|ph|re|real|im|imag|vswr"
enum { DB, MAG, ABS, PHASE, PH, RE, REAL, IM, IMAG, VSWR };

/* A total reflection has no finite VSWR; this stands for it. */
#define LARGEST_VSWR 1e9

static bg_operand multiply(bg_graph *g, bg_operand a, bg_operand b) {
    return (bg_operand){.re = bg_subtract(g, bg_multiply(g, a.re, b.re), bg_multiply(g, a.im, b.im)),
                        .im = bg_add(g, bg_multiply(g, a.re, b.im), bg_multiply(g, a.im, b.re))};
}

static bg_operand arithmetic(bg_graph *g, char symbol, bg_operand a, bg_operand b) {
    bool is_angle = a.is_angle || b.is_angle, real = a.im == BG_ZERO && b.im == BG_ZERO;
    if (symbol == '+')
        return (bg_operand){.re = bg_add(g, a.re, b.re), .im = bg_add(g, a.im, b.im), .is_angle = is_angle};
    if (symbol == '-')
        return (bg_operand){.re = bg_subtract(g, a.re, b.re), .im = bg_subtract(g, a.im, b.im), .is_angle = is_angle};
    if (real)
        return (bg_operand){.re = (symbol == '*' ? bg_multiply : bg_divide)(g, a.re, b.re)};
    if (symbol == '*')
        return multiply(g, a, b);
    bg_operand conjugate = {.re = b.re, .im = bg_subtract(g, BG_ZERO, b.im)}, above = multiply(g, a, conjugate);
    bg_signal below = multiply(g, b, conjugate).re;
    return (bg_operand){.re = bg_divide(g, above.re, below), .im = bg_divide(g, above.im, below)};
}

static bg_signal complex_function(bg_graph *g, int function, bg_operand x) {
    if (function >= RE && function <= IMAG)
        return function <= REAL ? x.re : x.im;
    if (function == PHASE || function == PH)
        return bg_scale(g, bg_call(g, "atan2", x.im, x.re), 1 / BG_RADIANS_PER_DEGREE);
    bg_signal magnitude = bg_call(g, "hypot", x.re, x.im);
    if (function == DB) {
        bg_signal audible = bg_call(g, "max", magnitude, bg_constant(g, pow(10, BG_SILENCE_DB / 20)));
        return bg_scale(g, bg_call(g, "log10", audible, BG_ZERO), 20);
    }
    if (function == VSWR)
        return bg_divide(g, bg_add(g, BG_ONE, magnitude),
                         bg_call(g, "max", bg_subtract(g, BG_ONE, magnitude), bg_constant(g, 2 / LARGEST_VSWR)));
    return magnitude;
}

static bool read_numbered_entry(const bg_vocabulary *words, bg_span name, const bg_operand *ports, size_t count,
                                bg_operand *result) {
    size_t number[2] = {0, 0};
    for (size_t i = 0; count == 2 && i < 2; i++) {
        double value = bg_nominal(words->graph, ports[i].re);
        number[i] = value >= 1 && value <= 1e9 && value == floor(value) ? (size_t)value : 0;
    }
    if (!number[0] || !number[1])
        return bg_error(words->log, name, "s() takes two port numbers, as in s(12,1)");
    return words->entry_of(words->context, name, (bg_entry){number[0] - 1, number[1] - 1}, result);
}

/* The share that a port gets of all the power that leaves the other ports when port 1 is driven. */
static bool read_share(const bg_vocabulary *words, bg_span name, const bg_operand *arguments, size_t count,
                       bg_operand *result) {
    bg_graph *g = words->graph;
    double port = bg_nominal(g, arguments[0].re);
    if (count != 1 || !(port >= 2 && port <= (double)words->ports && port == floor(port)))
        return bg_error(words->log, name, "share_db() takes the number of an output, from 2 to %zu", words->ports);
    bg_signal own = BG_ZERO, total = BG_ZERO;
    for (size_t row = 1; row < words->ports; row++) {
        bg_operand s;
        if (!words->entry_of(words->context, name, (bg_entry){row, 0}, &s))
            return false;
        bg_signal size = complex_function(g, MAG, s);
        own = row + 1 == (size_t)port ? size : own;
        total = bg_call(g, "hypot", total, size);
    }
    *result = (bg_operand){.re = complex_function(g, DB, (bg_operand){.re = bg_divide(g, own, total)})};
    return true;
}

/* Where another simulator means something else by a name. The meanings are functions of model/arithmetic.c. */
static const struct {
    bg_dialect dialect;
    const char *names;
    size_t arguments;
    const char *meaning;
} other_meanings[] = {
    {BG_NGSPICE, "^|**|pwr", 2, "power of the size"},
    {BG_NGSPICE, "nint", 1, "round to even"},
    {BG_NGSPICE, "\\", 2, "whole quotient"},
    {BG_NGSPICE, "%", 2, "what the whole quotient leaves"},
    {BG_QUCS, "db", 1, "db of a power"},
    {BG_QUCS, "sign", 1, "sign, with 0 as positive"},
    {BG_QUCS, "arctan", 2, "atan2"},
};

/* The name by which model/arithmetic.c, or complex_function, knows what the dialect means. */
static bg_span meaning_of(bg_dialect dialect, bg_span name, size_t count) {
    for (size_t i = 0; i < BG_COUNT(other_meanings); i++)
        if (other_meanings[i].dialect == dialect && other_meanings[i].arguments == count &&
            bg_is_one_of(name, other_meanings[i].names))
            return bg_span_of(other_meanings[i].meaning);
    return bg_is(name, "||") ? bg_span_of("or") : name; /* a list of names cannot hold a bar */
}

/* A deck with .lin may be Xyce's or HSPICE's, and those two differ. */
static void warn_if_ambiguous(const bg_vocabulary *words, bg_span name, const bg_operand *arguments, size_t count) {
    double first = bg_nominal(words->graph, arguments[0].re);
    double last = bg_nominal(words->graph, arguments[count - 1].re);
    if (bg_is(name, "log"))
        bg_warn_of(words->log, BAGLEY_OTHER_MEANING, name,
                   "log is the natural logarithm here, as in HSPICE, but in Xyce it is base 10\nwrite ln or log10");
    if (bg_is(name, "^"))
        bg_warn_of(words->log, BAGLEY_OTHER_MEANING, name,
                   "^ is a power here, as in HSPICE, but in Xyce it is an exclusive or\nwrite **");
    if (bg_is(name, "pow") && last != floor(last))
        bg_warn_of(words->log, BAGLEY_OTHER_MEANING, name,
                   "pow keeps the fraction of its power here, as in Xyce, but HSPICE drops it\nwrite **");
    if (bg_is(name, "pwr") && first < 0)
        bg_warn_of(words->log, BAGLEY_OTHER_MEANING, name,
                   "pwr is a plain power here, as in Xyce, but HSPICE keeps the sign of the base");
}

static bool unknown_function(bg_log *log, bg_span name) {
    bg_speller speller = {.wanted = name};
    bg_speller_consider_list(&speller, COMPLEX_FUNCTIONS);
    bg_suggest_function(&speller);
    return bg_error(log, name, "unknown function '%.*s'%s", BG_SHOW(name), bg_speller_hint(&speller));
}

static bool apply_to_reals(const bg_vocabulary *words, bg_span name, const bg_function *function,
                           const bg_operand *arguments, bg_operand *result) {
    bg_graph *graph = words->graph;
    bg_signal inputs[BG_MOST_ARGUMENTS];
    for (size_t i = 0; i < function->inputs; i++) {
        inputs[i] = arguments[i].re;
        if (arguments[i].im != BG_ZERO)
            return bg_error(words->log, name, "'%.*s' takes real numbers\ntake db, mag, phase, re or im first",
                            BG_SHOW(name));
    }
    bg_signal signal = bg_apply(graph, function, inputs, function->inputs);
    if (bg_stage_of(graph, signal) == BG_CONSTANT)
        signal = bg_constant(graph, bg_nominal(graph, signal));
    *result = (bg_operand){.re = signal};
    return true;
}

static bool operate(const bg_vocabulary *words, bg_span name, const bg_operand *arguments, size_t count,
                    bg_operand *result) {
    if (name.length == 1 && bg_has(bg_span_of("+-*/"), name.at[0])) {
        *result = arithmetic(words->graph, name.at[0], arguments[0], arguments[1]);
        result->has_percent = arguments[0].has_percent || arguments[1].has_percent;
        return true;
    }
    if (words->entry_of && bg_is(name, "s"))
        return read_numbered_entry(words, name, arguments, count, result);
    if (words->entry_of && bg_is(name, "share_db"))
        return read_share(words, name, arguments, count, result);
    if (words->dialect == BG_XYCE_OR_HSPICE)
        warn_if_ambiguous(words, name, arguments, count);

    bool is_level = arguments[0].is_complex_to_qucs && bg_is(name, "db");
    bg_span meaning = is_level ? name : meaning_of(words->dialect, name, count);
    const bg_function *function = bg_named_function(meaning);
    int special = bg_choice(meaning, COMPLEX_FUNCTIONS);
    if (special < 0 && !function)
        return unknown_function(words->log, name);
    size_t wanted = function ? function->inputs : 1;
    if (count != wanted)
        return bg_error(words->log, name, "'%.*s' takes %zu argument%s", BG_SHOW(name), wanted, wanted > 1 ? "s" : "");
    if (function)
        return apply_to_reals(words, name, function, arguments, result);
    *result = (bg_operand){.re = complex_function(words->graph, special, arguments[0]),
                           .is_angle = special == PHASE || special == PH};
    return true;
}

/* We have no complex values in a circuit. What would be one must not pass for a number through a comparison. */
static void follow_qucs_types(const bg_vocabulary *words, bg_span name, const bg_operand *arguments, size_t count,
                              bg_operand *result) {
    bool has_complex = false, has_negative = false;
    for (size_t i = 0; i < count; i++) {
        double value = bg_nominal(words->graph, arguments[i].re);
        has_complex = has_complex || arguments[i].is_complex_to_qucs;
        has_negative = has_negative || value < 0;
        if (isnan(value) && (i == 0 || !bg_is(name, "?")))
            result->re = arguments[i].re;
    }
    bool compares = bg_is_one_of(name, "<|>|<=|>=|==|!=");
    if (has_complex && has_negative && (compares || bg_is_one_of(name, "%|min|max")))
        bg_warn_of(words->log, BAGLEY_OTHER_MEANING, name,
                   "qucsator takes a root or a logarithm for complex, and may go by its size here, without its sign\n"
                   "put real() round it");
    bool is_real = compares || bg_is_one_of(name, "abs|mag|real|imag|phase|db|hypot");
    result->is_complex_to_qucs = !is_real && (has_complex || bg_is_one_of(name, "sqrt|ln|log10|log2|arcosh|artanh"));
}

bool bg_operate(const bg_vocabulary *words, bg_span name, const bg_operand *arguments, size_t count,
                bg_operand *result) {
    if (!operate(words, name, arguments, count, result))
        return false;
    if (words->dialect == BG_QUCS)
        follow_qucs_types(words, name, arguments, count, result);
    return true;
}

bool bg_named_constant(bg_graph *graph, bg_dialect dialect, bg_span name, bg_operand *value) {
    /* The last two have the values that Qucs gives them. */
    static const double values[] = {BG_PI, 2.71828182845904523536, 1.380650524e-23, 1.6021765314e-19};
    int place = bg_choice(name, dialect == BG_QUCS ? "pi|e|kB|q" : "pi");
    if (place >= 2 && !bg_identical(name, bg_span_of("kB")) && !bg_identical(name, bg_span_of("q")))
        return false; /* an undefined Q is no charge */
    if (place >= 0)
        *value = (bg_operand){.re = bg_constant(graph, values[place])};
    return place >= 0;
}
