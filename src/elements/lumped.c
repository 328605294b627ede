/* Resistors, inductors and capacitors, and the coupling between inductors. */
#include "elements/element.h"

#include "base/constants.h"

enum {
    VALUE,
    COPIES,
    SCALE,
    TC1,
    TC2,
    SIZE,
    Q,
    Q_HZ,
    Q_LAW,
    SERIES_OHMS,
    PARALLEL_OHMS,
    PARALLEL_FARADS,
    SERIES_HENRIES
};
enum { NOISY = Q };
enum { CONSTANT_Q, ROOT_Q, LINEAR_Q };

/* A resistance this small, beside the ports', has no conductance worth the name: it is a branch. */
#define SMALLEST_INVERTED_RESISTANCE 1e-3

/* The value of one copy, at the circuit's temperature. */
static bg_signal heated_value(const bg_part *part) {
    bg_graph *graph = part->graph;
    bg_signal heating = part->heating, value = bg_multiply(graph, bg_value(part, VALUE), bg_value(part, SCALE));
    if (heating == BG_ZERO)
        return value;
    bg_signal slope = bg_add(graph, bg_value(part, TC1), bg_multiply(graph, bg_value(part, TC2), heating));
    return bg_multiply(graph, value, bg_add(graph, BG_ONE, bg_multiply(graph, slope, heating)));
}

static bool build_resistor(bg_part *part) {
    if (bg_value(part, NOISY) == BG_ZERO)
        bg_set_temperature(part->model, bg_constant(part->graph, -BG_ZERO_CELSIUS));
    bg_signal ohms = bg_divide(part->graph, heated_value(part), bg_value(part, COPIES));
    if (bg_stage_of(part->graph, ohms) != BG_CONSTANT ||
        fabs(bg_nominal(part->graph, ohms)) < SMALLEST_INVERTED_RESISTANCE * part->model->reference_ohms)
        bg_add_impedance(part->model, part->node[0], part->node[1], ohms, BG_ZERO);
    else
        bg_add_admittance(part->model, part->node[0], part->node[1], bg_divide(part->graph, BG_ONE, ohms), BG_ZERO);
    return true;
}

/* The loss that goes with a reactive `value`: omega * value / Q(f), where Q(f) = q (f / fq)^(0, 1/2 or 1). */
static bool loss_of(const bg_part *part, bg_signal value, bg_signal *loss) {
    bg_graph *graph = part->graph;
    int law = part->argument[Q_LAW].choice;
    *loss = BG_ZERO;
    if (bg_value(part, Q) == BG_ZERO)
        return true;
    if (law != CONSTANT_Q && !bg_given(part, Q_HZ))
        return bg_misused(part, "needs the frequency at which its Q holds", "fq=FREQUENCY");
    bg_signal hz = law == LINEAR_Q ? bg_value(part, Q_HZ) : BG_HZ;
    if (law == ROOT_Q)
        hz = bg_call(graph, "sqrt", bg_multiply(graph, BG_HZ, bg_value(part, Q_HZ)), BG_ZERO);
    /* Without this, a Q that rises in step with frequency would leave its loss behind at 0 Hz. */
    if (law == LINEAR_Q)
        hz = bg_multiply(graph, hz, bg_call(graph, "sgn", BG_HZ, BG_ZERO));
    *loss = bg_multiply(graph, hz, bg_scale(graph, bg_divide(graph, value, bg_value(part, Q)), 2 * BG_PI));
    return true;
}

/* LTspice's Rpar and Cpar lie across the whole part. */
static void add_parallel_parasitics(const bg_part *part) {
    bg_graph *graph = part->graph;
    bg_signal ohms = bg_value(part, PARALLEL_OHMS), copies = bg_value(part, COPIES);
    bg_add_admittance(part->model, part->node[0], part->node[1],
                      ohms == BG_ZERO ? BG_ZERO : bg_divide(graph, copies, ohms),
                      bg_multiply(graph, copies, bg_value(part, PARALLEL_FARADS)));
}

static bg_signal of_all_copies(const bg_part *part, int series) {
    return bg_divide(part->graph, bg_value(part, series), bg_value(part, COPIES));
}

static bool build_inductor(bg_part *part) {
    bg_signal henries = bg_divide(part->graph, heated_value(part), bg_value(part, COPIES)), ohms;
    if (!loss_of(part, henries, &ohms))
        return false;
    ohms = bg_add(part->graph, ohms, of_all_copies(part, SERIES_OHMS));
    add_parallel_parasitics(part);
    /* ngspice takes a mutual inductance from one copy, and not from all of them in parallel. */
    bg_signal coupled = part->model->dialect == BG_NGSPICE ? heated_value(part) : henries;
    part->current =
        (bg_current){bg_add_impedance(part->model, part->node[0], part->node[1], ohms, henries), coupled, true};
    return true;
}

static bool build_capacitor(bg_part *part) {
    bg_signal farads = bg_multiply(part->graph, heated_value(part), bg_value(part, COPIES)), siemens;
    if (!loss_of(part, farads, &siemens))
        return false;
    bg_unknown plate = part->node[0];
    if (bg_value(part, SERIES_OHMS) != BG_ZERO || bg_value(part, SERIES_HENRIES) != BG_ZERO) {
        plate = bg_add_inner_unknown(part->model);
        bg_add_impedance(part->model, part->node[0], plate, of_all_copies(part, SERIES_OHMS),
                         of_all_copies(part, SERIES_HENRIES));
    }
    bg_add_admittance(part->model, plate, part->node[1], siemens, farads);
    add_parallel_parasitics(part);
    return true;
}

static bool draw(const bg_part *part, bg_piece *piece) {
    return bg_draw_as_package(part, SIZE, VALUE, piece);
}

#define SPICE_PARAMETERS                                                                                               \
    [COPIES] = {"m", BG_UNITLESS, BG_POSITIVE, 1}, [SCALE] = {"scale", BG_UNITLESS, BG_ANY_VALUE, 1},                  \
    [TC1] = {"tc1|tc", BG_UNITLESS, BG_ANY_VALUE, 0, BG_THERMAL_NUMBER},                                               \
    [TC2] = {"tc2", BG_UNITLESS, BG_ANY_VALUE, 0, BG_THERMAL_NUMBER}, [SIZE] = BG_SIZE_PARAMETER
#define Q_PARAMETERS                                                                                                   \
    [Q] = {"q", BG_UNITLESS, BG_NOT_NEGATIVE, 0}, [Q_HZ] = {"fq", BG_HERTZ, BG_NOT_NEGATIVE, 0},                       \
    [Q_LAW] = {"qlaw", .kind = BG_CHOICE, .choices = "constant|sqrt|linear"},                                          \
    [SERIES_OHMS] = {"rser", BG_OHMS, BG_ANY_VALUE, 0}, [PARALLEL_OHMS] = {"rpar", BG_OHMS, BG_ANY_VALUE, 0},          \
    [PARALLEL_FARADS] = {"cpar", BG_FARADS, BG_ANY_VALUE, 0}
#define RATINGS "v|irms|ipk|tol|pwr|mfg|pn|type"
#define NO_EFFECT                                                                                                      \
    { "ic|noisy|noise|" RATINGS, .kind = BG_IGNORED }

const bg_element bg_resistor = {
    .name = "R",
    .usage = "Rname a b OHMS",
    .fewest_nodes = 2,
    .most_nodes = 2,
    .parameters = {[VALUE] = {"r|resistance", BG_OHMS, BG_ANY_VALUE, BG_REQUIRED},
                   SPICE_PARAMETERS,
                   [NOISY] = {"noisy|noise", BG_UNITLESS, BG_ANY_VALUE, 1},
                   {"ic|" RATINGS, .kind = BG_IGNORED}},
    .build = build_resistor,
    .kind = BG_PACKAGE,
    .draw = draw,
};

const bg_element bg_inductor = {
    .name = "L",
    .usage = "Lname a b HENRIES [q=Q]",
    .fewest_nodes = 2,
    .most_nodes = 2,
    .parameters = {[VALUE] = {"l|inductance", BG_HENRIES, BG_ANY_VALUE, BG_REQUIRED},
                   SPICE_PARAMETERS,
                   Q_PARAMETERS,
                   NO_EFFECT},
    .build = build_inductor,
    .kind = BG_PACKAGE,
    .draw = draw,
};

const bg_element bg_capacitor = {
    .name = "C",
    .usage = "Cname a b FARADS [q=Q]",
    .fewest_nodes = 2,
    .most_nodes = 2,
    .parameters = {[VALUE] = {"c|capacitance", BG_FARADS, BG_ANY_VALUE, BG_REQUIRED},
                   SPICE_PARAMETERS,
                   Q_PARAMETERS,
                   [SERIES_HENRIES] = {"lser", BG_HENRIES, BG_ANY_VALUE, 0},
                   NO_EFFECT},
    .build = build_capacitor,
    .kind = BG_PACKAGE,
    .draw = draw,
};

enum { FIRST, SECOND, K };

static bool build_coupling(bg_part *part) {
    bg_graph *graph = part->graph;
    bg_current first = part->argument[FIRST].current, second = part->argument[SECOND].current;
    if (!first.is_inductor || !second.is_inductor || first.unknown == second.unknown)
        return bg_misused(part, "must couple two different inductors", bg_coupling.usage);
    bg_signal mean = bg_call(graph, "sqrt", bg_multiply(graph, first.henries, second.henries), BG_ZERO);
    if (isnan(bg_nominal(graph, mean)))
        return bg_error(part->log, part->name, "%.*s couples inductances of opposite sign", BG_SHOW(part->name));
    bg_signal mutual = bg_multiply(graph, bg_value(part, K), mean);
    bg_signal reactance = bg_multiply(graph, BG_HZ, bg_scale(graph, mutual, 2 * BG_PI / part->model->reference_ohms));
    /* The leakage is then the difference of numbers so large that their rounding shows in the result. */
    if (fabs(bg_nominal(graph, reactance)) > 1e8 && fabs(bg_nominal(graph, bg_value(part, K))) > 1 - 1e-7)
        bg_warn(part->log, part->name,
                "%.*s couples inductances so large and so tightly that digits are lost\nfor an ideal transformer, "
                "write Xname p+ p- s+ s- transformer n=RATIO",
                BG_SHOW(part->name));
    bg_pair one = {first.unknown, BG_GROUND}, other = {second.unknown, BG_GROUND};
    bg_add_transfer(part->model, one, other, BG_ZERO, reactance);
    bg_add_transfer(part->model, other, one, BG_ZERO, reactance);
    return true;
}

const bg_element bg_coupling = {
    .name = "K",
    .usage = "Kname Lfirst Lsecond COUPLING",
    .parameters = {[FIRST] = {"first", .fallback = BG_REQUIRED, .kind = BG_CURRENT},
                   [SECOND] = {"second", .fallback = BG_REQUIRED, .kind = BG_CURRENT},
                   [K] = {"k", BG_UNITLESS, {-1, 1, "from -1 to 1"}, BG_REQUIRED}},
    .build = build_coupling,
};
