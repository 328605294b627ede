#include "expression/operations.h"

#include "base/constants.h"
#include "expression/complex.h"
#include "expression/quantities.h"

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

/* The name by which model/arithmetic.c, or complex.c, knows what the dialect means. */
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
    bg_speller_consider_list(&speller, BG_COMPLEX_PARTS "|conj|delay|" BG_PORT_FUNCTIONS);
    bg_suggest_function(&speller);
    return bg_error(log, name, "unknown function '%.*s'%s", BG_SHOW(name), bg_speller_hint(&speller));
}

static bool apply_to_reals(const bg_vocabulary *words, bg_span name, const bg_function *function,
                           const bg_operand *arguments, bg_operand *result) {
    bg_graph *graph = words->graph;
    bg_signal inputs[BG_MAX_INPUTS];
    for (size_t i = 0; i < function->inputs; i++) {
        inputs[i] = arguments[i].re;
        if (arguments[i].im != BG_ZERO &&
            bg_continue_function(graph, bg_split(&(bg_span){function->data, strlen(function->data)}, '|'), arguments,
                                 result))
            return true;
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

/* table(x, x1, y1, x2, y2...) joins its points by straight lines, and is level beyond them. */
static bool look_up(const bg_vocabulary *words, bg_span name, const bg_operand *arguments, size_t count,
                    bg_operand *result) {
    bg_graph *graph = words->graph;
    if (count < 3 || count % 2 == 0)
        return bg_error(words->log, name, "'%.*s' takes a value, and then pairs of x and y", BG_SHOW(name));
    *result = (bg_operand){.re = arguments[2].re};
    for (const bg_operand *pair = arguments + 3; pair < arguments + count; pair += 2) {
        if (!(bg_nominal(graph, pair[0].re) > bg_nominal(graph, pair[-2].re)))
            return bg_error(words->log, name, "the x of each pair in '%.*s' must be above the last", BG_SHOW(name));
        bg_signal share = bg_divide(graph, bg_subtract(graph, arguments[0].re, pair[-2].re),
                                    bg_subtract(graph, pair[0].re, pair[-2].re));
        share = bg_call(graph, "max", bg_call(graph, "min", share, BG_ONE), BG_ZERO);
        result->re = bg_add(graph, result->re, bg_multiply(graph, share, bg_subtract(graph, pair[1].re, pair[-1].re)));
    }
    return true;
}

static bool choose_complex(const bg_vocabulary *words, bg_span name, const bg_operand *arguments, bg_operand *result) {
    const bg_function *choose = bg_named_function(name);
    *result = (bg_operand){.re = BG_APPLY(words->graph, choose, arguments[0].re, arguments[1].re, arguments[2].re),
                           .im = BG_APPLY(words->graph, choose, arguments[0].re, arguments[1].im, arguments[2].im)};
    return true;
}

static bool operate(const bg_vocabulary *words, bg_span name, const bg_operand *arguments, size_t count,
                    bg_operand *result) {
    if (name.length == 1 && bg_has(bg_span_of("+-*/"), name.at[0])) {
        *result = bg_combine(words->graph, arguments[0], name.at[0], arguments[1]);
        result->has_percent = arguments[0].has_percent || arguments[1].has_percent;
        return true;
    }
    if (bg_is_one_of(name, "table|tbl"))
        return look_up(words, name, arguments, count, result);
    if (count == 3 && bg_is_one_of(name, "if|?") && arguments[0].im == BG_ZERO && (arguments[1].im || arguments[2].im))
        return choose_complex(words, name, arguments, result);
    if (words->readings && bg_is_one_of(name, BG_PORT_FUNCTIONS))
        return bg_read_port_function(words, name, arguments, count, result);
    if (words->dialect == BG_XYCE_OR_HSPICE)
        warn_if_ambiguous(words, name, arguments, count);

    bool is_level = (arguments[0].is_complex_to_qucs || arguments[0].im != BG_ZERO) && bg_is(name, "db");
    bg_span meaning = is_level ? name : meaning_of(words->dialect, name, count);
    const bg_function *function = bg_named_function(meaning);
    if (!function && !bg_is_one_of(meaning, BG_COMPLEX_PARTS "|conj"))
        return unknown_function(words->log, name);
    size_t wanted = function ? function->inputs : 1;
    if (count != wanted)
        return bg_error(words->log, name, "'%.*s' takes %zu argument%s", BG_SHOW(name), wanted, wanted > 1 ? "s" : "");
    if (function)
        return apply_to_reals(words, name, function, arguments, result);
    if (bg_is(meaning, "conj"))
        *result = (bg_operand){arguments[0].re, bg_subtract(words->graph, BG_ZERO, arguments[0].im), arguments[0].unit};
    else
        *result = bg_complex_part(words->graph, meaning, arguments[0]);
    return true;
}

/* A root of a negative number is NaN here, and complex in Qucs. It must not pass for a number through a comparison. */
static void follow_qucs_types(const bg_vocabulary *words, bg_span name, const bg_operand *arguments, size_t count,
                              bg_operand *result) {
    bool has_complex = false, has_negative = false;
    for (size_t i = 0; i < count; i++) {
        double value = bg_nominal(words->graph, arguments[i].re);
        has_complex = has_complex || arguments[i].is_complex_to_qucs;
        has_negative = has_negative || value < 0;
        if (isnan(value) && bg_stage_of(words->graph, arguments[i].re) < BG_SWEPT && (i == 0 || !bg_is(name, "?")))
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
    for (size_t i = 0; i < count; i++)
        if (arguments[i].matrix)
            return bg_error(words->log, name, "'%.*s' takes numbers, and not a whole matrix", BG_SHOW(name));
    if (!operate(words, name, arguments, count, result))
        return false;
    if (words->dialect == BG_QUCS)
        follow_qucs_types(words, name, arguments, count, result);
    return true;
}

bool bg_named_constant(bg_graph *graph, bg_dialect dialect, bg_span name, bg_operand *value) {
    /* The last two have the values that Qucs gives them. */
    static const double values[] = {BG_PI, 2.71828182845904523536, 1.380650524e-23, 1.6021765314e-19};
    if (dialect == BG_QUCS && (bg_identical(name, bg_span_of("j")) || bg_identical(name, bg_span_of("i")))) {
        *value = (bg_operand){.im = BG_ONE};
        return true;
    }
    int place = bg_choice(name, dialect == BG_QUCS ? "pi|e|kB|q" : "pi");
    if (place >= 2 && !bg_identical(name, bg_span_of("kB")) && !bg_identical(name, bg_span_of("q")))
        return false; /* an undefined Q is no charge */
    if (place >= 0)
        *value = (bg_operand){.re = bg_constant(graph, values[place])};
    return place >= 0;
}
