#include "expression/quantities.h"

#include "expression/complex.h"
#include "network/noise.h"
#include "network/two_port.h"

/* In the order of BG_PORT_FUNCTIONS. */
enum { S, Z, Y, SDD, SDC, SCD, SCC, ZIN, SHARE, BALANCE_DB, BALANCE_DEG };
#define NAMES "freq|j|rollett|mu|mu_source|gmax_db|nf_db|nfmin_db|sopt|rn"
enum { FREQ, J, ROLLETT, MU, MU_SOURCE, GMAX, NF, NFMIN, SOPT, RN };
/* A value as small as this, such as a matched line's S11, has no phase. */
#define MERE_ROUNDING 1e-14

static bg_operand reading(const bg_vocabulary *words, bg_reading_kind kind, size_t row, size_t column) {
    static const bg_unit units[] = {[BG_READS_Z] = BG_OHMS, [BG_READS_Y] = BG_SIEMENS, [BG_READS_HZ] = BG_HERTZ};
    bg_signal signal = bg_add_reading(words->readings, words->graph, kind, (bg_entry){row, column});
    return (bg_operand){.re = signal, .im = kind == BG_READS_HZ ? BG_ZERO : signal + 1, .unit = units[kind]};
}

static bg_operand number(const bg_vocabulary *words, double value) {
    return (bg_operand){.re = bg_constant(words->graph, value)};
}

static bool check_ports(const bg_vocabulary *words, bg_span where, size_t needed) {
    size_t ports = words->readings->ports;
    return needed <= ports ||
           bg_error(words->log, where, "there is no %.*s: it needs port %zu, and the last is port %zu", BG_SHOW(where),
                    needed, ports);
}

bool bg_read_entry(const bg_vocabulary *words, bg_span where, bg_reading_kind kind, bg_entry entry, bg_operand *value) {
    if (!bg_entry_exists(entry, words->readings->ports))
        return bg_error(words->log, where, "there is no %c%s: the circuit has %zu ports", "SZY"[kind],
                        bg_name_entry(entry).text + 1, words->readings->ports);
    *value = reading(words, kind, entry.row, entry.column);
    return bg_has_memory(words->log);
}

/* Bockelman and Eisenstadt 1995, for the pairs of ports (1, 2), (3, 4) and so on. */
static bool read_mixed_mode(const bg_vocabulary *words, bg_span where, int function, bg_entry pairs,
                            bg_operand *value) {
    const double *ohms = words->readings->ohms;
    size_t row = 2 * pairs.row, column = 2 * pairs.column;
    if (!check_ports(words, where, (row > column ? row : column) + 2))
        return false;
    if (ohms[row] != ohms[row + 1] || ohms[column] != ohms[column + 1])
        return bg_error(words->log, where, "mixed mode needs the two ports of a pair to have one impedance");
    char outgoing = function == SDD || function == SDC ? '-' : '+',
         incoming = function == SDD || function == SCD ? '-' : '+';
    bg_operand sums[2];
    for (size_t i = 0; i < 2; i++)
        sums[i] = bg_combine(words->graph, reading(words, BG_READS_S, row + i, column), incoming,
                             reading(words, BG_READS_S, row + i, column + 1));
    *value = bg_combine(words->graph, bg_combine(words->graph, sums[0], outgoing, sums[1]), '*', number(words, 0.5));
    return true;
}

/* The share that a port gets of all the power that leaves the other ports when port 1 is driven. */
static bg_operand share_of(const bg_vocabulary *words, size_t port) {
    bg_graph *g = words->graph;
    bg_operand total = {0};
    for (size_t row = 1; row < words->readings->ports; row++)
        total.re = bg_call(g, "hypot", total.re, bg_part_of(g, "mag", reading(words, BG_READS_S, row, 0)).re);
    return bg_part_of(g, "db", bg_combine(g, bg_part_of(g, "mag", reading(words, BG_READS_S, port, 0)), '/', total));
}

static bool read_ports(const bg_vocabulary *words, bg_span name, int function, bg_entry ports, bg_operand *value) {
    bg_graph *g = words->graph;
    if (function <= Y)
        return bg_read_entry(words, name, (bg_reading_kind)function, ports, value);
    if (function <= SCC)
        return read_mixed_mode(words, name, function, ports, value);
    if (!check_ports(words, name, 1 + (ports.row > ports.column ? ports.row : ports.column)))
        return false;
    if (function == ZIN) {
        bg_operand s = reading(words, BG_READS_S, ports.row, ports.row), one = number(words, 1);
        *value = bg_combine(g, bg_combine(g, one, '+', s), '/', bg_combine(g, one, '-', s));
        *value = bg_combine(g, *value, '*', number(words, words->readings->ohms[ports.row]));
        value->unit = BG_OHMS;
    } else if (function == SHARE) {
        *value = share_of(words, ports.row);
    } else {
        bg_operand ratio =
            bg_combine(g, reading(words, BG_READS_S, ports.row, 0), '/', reading(words, BG_READS_S, ports.column, 0));
        *value = bg_part_of(g, function == BALANCE_DB ? "db" : "phase", ratio);
    }
    return true;
}

bool bg_read_port_function(const bg_vocabulary *words, bg_span name, const bg_operand *arguments, size_t count,
                           bg_operand *value) {
    int function = bg_choice(name, BG_PORT_FUNCTIONS);
    size_t wanted = function == ZIN || function == SHARE ? 1 : 2, port[2] = {0, 0};
    double lowest = function >= SHARE ? 2 : 1;
    bool is_valid = count == wanted;
    for (size_t i = 0; is_valid && i < count; i++) {
        double given = bg_nominal(words->graph, arguments[i].re);
        is_valid = given >= lowest && given <= 1e9 && given == floor(given) &&
                   bg_stage_of(words->graph, arguments[i].re) == BG_CONSTANT;
        port[i] = is_valid ? (size_t)given - 1 : 0;
    }
    if (!is_valid)
        return bg_error(words->log, name, "%.*s() takes %s number%s, as in %.*s(%s)", BG_SHOW(name),
                        wanted == 1         ? (function == ZIN ? "a port's" : "an output's")
                        : function >= SHARE ? "two output"
                                            : "two port",
                        wanted == 1 ? "" : "s", BG_SHOW(name),
                        wanted == 1         ? "2"
                        : function >= SHARE ? "2,3"
                                            : "12,1");
    return read_ports(words, name, function, (bg_entry){port[0], port[1]}, value);
}

/* The function that a name such as z21 is short for, or -1. */
static int split_name(bg_span name, bg_entry *entry) {
    bg_span letters = bg_leading(name, bg_is_letter), digits = bg_after(name, letters.length);
    int function = bg_choice(letters, BG_PORT_FUNCTIONS);
    if (function > SCC || digits.length != 2 || bg_leading(digits, bg_is_digit).length != 2 || bg_has(digits, '0'))
        return -1;
    *entry = (bg_entry){(size_t)(digits.at[0] - '1'), (size_t)(digits.at[1] - '1')};
    return function;
}

bool bg_is_quantity(bg_span name) {
    bg_entry entry;
    return bg_is_one_of(name, NAMES) || split_name(name, &entry) >= 0;
}

void bg_suggest_quantity(bg_speller *speller) {
    bg_speller_consider_list(speller, NAMES);
}

typedef struct {
    double complex s[4], correlation[4];
    double ohms;
} noise_in;

typedef struct {
    double figure_db;
    bg_noise parameters;
    double complex optimum;
} noise_out;

static noise_out noise_of(const noise_in *in) {
    bg_noise parameters = bg_noise_parameters(in->s, in->correlation, in->ohms);
    double added = creal(in->correlation[3]) / pow(cabs(in->s[2]), 2);
    return (noise_out){10 * log10(1 + (added < 0 ? 0 : added)), parameters,
                       isnan(parameters.ohms) ? NAN
                                              : bg_polar(parameters.optimum_magnitude, parameters.optimum_degrees)};
}

typedef struct {
    double complex s[4];
} stability_in;

static bg_stability stability_of(const stability_in *in) {
    return bg_find_stability(in->s);
}

BG_SCALAR_FUNCTION(noise_function, noise_of, noise_in, noise_out);
BG_SCALAR_FUNCTION(stability_function, stability_of, stability_in, bg_stability);

static void list_matrix(const bg_vocabulary *words, bg_reading_kind kind, const size_t ports[2], bg_signal *parts) {
    for (size_t i = 0; i < 4; i++) {
        bg_operand entry = reading(words, kind, ports[i / 2], ports[i % 2]);
        *parts++ = entry.re;
        *parts++ = entry.im;
    }
}

static const size_t first_two[] = {0, 1};

static bg_operand noise_figure(const bg_vocabulary *words, int quantity) {
    const bg_readings *readings = words->readings;
    bg_signal inputs[17];
    list_matrix(words, BG_READS_S, readings->noise_ports, inputs);
    list_matrix(words, BG_READS_NOISE, first_two, inputs + 8);
    inputs[16] = bg_constant(words->graph, readings->ohms[readings->noise_ports[0]]);
    bg_signal found = bg_apply(words->graph, &noise_function, inputs, BG_COUNT(inputs));
    bg_signal optimum = BG_SCALAR_FIELD(found, noise_out, optimum);
    if (quantity == SOPT)
        return (bg_operand){.re = optimum, .im = optimum + 1};
    if (quantity == RN)
        return (bg_operand){.re = BG_SCALAR_FIELD(found, noise_out, parameters.ohms), .unit = BG_OHMS};
    return (bg_operand){.re = quantity == NF ? found : BG_SCALAR_FIELD(found, noise_out, parameters.minimum_db),
                        .unit = BG_DECIBELS};
}

static bg_operand stability_figure(const bg_vocabulary *words, int quantity) {
    bg_signal inputs[8];
    list_matrix(words, BG_READS_S, first_two, inputs);
    bg_operand figure = {.re = bg_apply(words->graph, &stability_function, inputs, BG_COUNT(inputs)) +
                               (bg_signal)(quantity - ROLLETT)};
    if (quantity != GMAX)
        return figure;
    return bg_part_of(words->graph, "db", (bg_operand){.re = bg_call(words->graph, "sqrt", figure.re, BG_ZERO)});
}

bool bg_read_quantity(const bg_vocabulary *words, bg_span name, bg_operand *value) {
    bg_entry entry;
    int quantity = bg_choice(name, NAMES);
    if (quantity < 0) {
        int function = split_name(name, &entry);
        return function >= 0 && read_ports(words, name, function, entry, value);
    }
    if (quantity > J && !check_ports(words, name, 2))
        return false;
    *value = quantity == FREQ ? reading(words, BG_READS_HZ, 0, 0)
             : quantity == J  ? (bg_operand){.im = BG_ONE}
             : quantity < NF  ? stability_figure(words, quantity)
                              : noise_figure(words, quantity);
    return true;
}

typedef struct {
    double complex value[3];
    double lowest_hz, highest_hz;
} delay_in;

static double delay_of(const delay_in *in) {
    if (cabs(in->value[0]) + cabs(in->value[2]) < MERE_ROUNDING)
        return NAN;
    return bg_group_delay(in->value, in->lowest_hz, in->highest_hz);
}

BG_SCALAR_FUNCTION(delay_function, delay_of, delay_in, double);

bg_operand bg_delay_of(const bg_vocabulary *words, const bg_operand at[3]) {
    bg_signal hz[2];
    for (int i = 0; i < 2; i++) {
        words->readings->side = 2 * i - 1;
        hz[i] = reading(words, BG_READS_HZ, 0, 0).re;
    }
    words->readings->side = 0;
    return (bg_operand){.re = BG_APPLY(words->graph, &delay_function, at[0].re, at[0].im, at[1].re, at[1].im, at[2].re,
                                       at[2].im, hz[0], hz[1]),
                        .unit = BG_SECONDS};
}
