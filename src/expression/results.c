#include "expression/results.h"

#include "base/constants.h"
#include "base/decimal.h"
#include "expression/complex.h"
#include "expression/quantities.h"

#define RESULTS "frequency|S|F|Fmin|Sopt|Rn"
enum { FREQUENCY, MATRIX, FIGURE, LEAST_FIGURE, OPTIMUM, RESISTANCE };
#define OF_MATRICES "[|stoz|stoy|Rollet|StabFactor|Mu|Mu2"
enum { ENTRY, TO_Z, TO_Y, ROLLET, STABILITY, MU, MU2 };
#define OF_NUMBERS "angle|arg|ph|cph|unwrap|v|norm|w2dbm|rtoswr|rtoz|rtoy|ztor"
enum { ANGLE, ARG, PH, CPH, UNWRAP, VOLTAGE, NORM, TO_DBM, TO_VSWR, TO_IMPEDANCE, TO_ADMITTANCE, TO_REFLECTION };
/* What Qucs refers to unless it is told otherwise. */
#define USUAL_OHMS 50.0

/* ngspice's z_2_1 and y_1_1. */
static bool is_spice_entry(bg_span name, size_t *row, size_t *column) {
    return bg_is_one_of(bg_split(&name, '_'), "z|y") && bg_parse_count(bg_split(&name, '_'), row) &&
           bg_parse_count(name, column);
}

bool bg_is_result(bg_dialect dialect, bg_span name) {
    size_t row, column;
    return dialect == BG_QUCS
               ? bg_is_one_of(name, RESULTS) && (name.at[0] < 'a' || name.length > 4)
               : dialect == BG_NGSPICE && (bg_is(name, "frequency") || is_spice_entry(name, &row, &column));
}

bool bg_read_result(const bg_vocabulary *words, bg_span name, bg_operand *value) {
    static const char *const ours[] = {"freq", NULL, "nf_db", "nfmin_db", "sopt", "rn"};
    size_t row, column;
    if (is_spice_entry(name, &row, &column)) {
        const bg_operand ports[] = {{.re = bg_constant(words->graph, (double)row)},
                                    {.re = bg_constant(words->graph, (double)column)}};
        return bg_read_port_function(words, (bg_span){name.at, 1}, ports, 2, value);
    }
    int result = bg_choice(name, RESULTS);
    *value = (bg_operand){.matrix = 's'};
    if (result == MATRIX)
        return true;
    if (!bg_read_quantity(words, bg_span_of(ours[result]), value))
        return false;
    if (result == FIGURE || result == LEAST_FIGURE)
        *value =
            (bg_operand){.re = bg_call(words->graph, "exp", bg_scale(words->graph, value->re, log(10) / 10), BG_ZERO)};
    return true;
}

bool bg_is_result_function(bg_dialect dialect, bg_span name) {
    return dialect != BG_OWN_LANGUAGE && bg_is_one_of(name, OF_MATRICES "|sdb|" OF_NUMBERS);
}

static bool call_on_matrix(const bg_vocabulary *words, bg_span name, const bg_operand *arguments, size_t count,
                           bg_operand *value) {
    static const char *const ours[] = {[ROLLET] = "rollett", [STABILITY] = "rollett", [MU] = "mu", [MU2] = "mu_source"};
    int function = bg_choice(name, OF_MATRICES);
    if (function == ENTRY)
        return bg_read_port_function(words, (bg_span){&arguments[0].matrix, 1}, arguments + 1, count - 1, value);
    if (count != 1 || arguments[0].matrix != 's')
        return bg_error(words->log, name, "%.*s() is known only of S itself", BG_SHOW(name));
    for (size_t port = 0; function <= TO_Y && port < words->readings->ports; port++)
        if (words->readings->ohms[port] != USUAL_OHMS)
            return bg_error(words->log, name, "%.*s() is known only for ports of 50 ohms", BG_SHOW(name));
    *value = (bg_operand){.matrix = function == TO_Z ? 'z' : 'y'};
    return function <= TO_Y || bg_read_quantity(words, bg_span_of(ours[function]), value);
}

static bg_operand convert(bg_graph *graph, int function, bg_operand x, bg_operand ohms) {
    const bg_operand one = {.re = BG_ONE};
    if (function == TO_REFLECTION)
        return bg_combine(graph, bg_combine(graph, x, '-', ohms), '/', bg_combine(graph, x, '+', ohms));
    bg_operand above = bg_combine(graph, ohms, '*', bg_combine(graph, one, '+', x)),
               below = bg_combine(graph, one, '-', x);
    bg_operand result =
        function == TO_IMPEDANCE ? bg_combine(graph, above, '/', below) : bg_combine(graph, below, '/', above);
    result.unit = function == TO_IMPEDANCE ? BG_OHMS : BG_SIEMENS;
    return result;
}

bool bg_call_result_function(const bg_vocabulary *words, bg_span name, const bg_operand *arguments, size_t count,
                             bg_operand *value) {
    bg_graph *graph = words->graph;
    int function = bg_choice(name, OF_NUMBERS);
    if (!count)
        return bg_error(words->log, name, "%.*s() needs an argument", BG_SHOW(name));
    if (bg_is(name, "sdb")) { /* of Xyce */
        bool is_read = bg_read_port_function(words, (bg_span){name.at, 1}, arguments, count, value);
        *value = is_read ? bg_part_of(graph, "db", *value) : *value;
        return is_read;
    }
    if (function < 0)
        return call_on_matrix(words, name, arguments, count, value);
    if (count > (function >= TO_IMPEDANCE ? 2U : 1U) || arguments[0].matrix || arguments[count - 1].matrix)
        return bg_error(words->log, name, "%.*s() is known only of one number", BG_SHOW(name));
    bg_operand x = arguments[0];
    bg_signal size = bg_part_of(graph, "mag", x).re;
    if (function <= CPH)
        *value = (bg_operand){.re = bg_call(graph, "atan2", x.im, x.re)};
    else if (function <= VOLTAGE)
        *value = x;
    else if (function == NORM)
        *value = (bg_operand){.re = bg_multiply(graph, size, size)};
    else if (function == TO_DBM)
        *value = (bg_operand){bg_scale(graph, bg_call(graph, "log10", bg_scale(graph, size, 1e3), BG_ZERO), 10),
                              .unit = BG_DECIBELS};
    else if (function == TO_VSWR)
        *value = bg_part_of(graph, "vswr", x);
    else
        *value =
            convert(graph, function, x, count > 1 ? arguments[1] : (bg_operand){.re = bg_constant(graph, USUAL_OHMS)});
    return true;
}
