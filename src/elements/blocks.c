/* Ideal system blocks, each an S-matrix against its own impedances. Their nodes are ports against ground. */
#include "elements/element.h"

#include "base/constants.h"

/* The impedances come first. */
enum { LOSS = 1 };
enum { ANGLE = 1, FACTOR };
enum { GAIN_DB = 2, GAIN, FIGURE };
#define OHMS(name)                                                                                                     \
    { name, BG_OHMS, BG_POSITIVE, 50 }
#define DEGREES(fallback)                                                                                              \
    { "angle", BG_DEGREES, BG_ANY_VALUE, fallback }
#define LEVEL                                                                                                          \
    { -1000, 1000, "from -1000 to 1000 dB" }

typedef struct {
    const bg_part *part;
    size_t ports;
    bg_signal ohms[BG_MOST_GATHERED_PORTS], parts[2 * BG_MOST_GATHERED_PORTS * BG_MOST_GATHERED_PORTS];
} block;

/* `impedances` is how many of its parameters are; the last of them is that of the other ports too. */
static block start_block(const bg_part *part, size_t ports, int impedances) {
    block b = {part, ports};
    for (int i = 0; i < (int)ports; i++)
        b.ohms[i] = bg_value(part, i < impedances ? i : impedances - 1);
    return b;
}

/* Ports count from 1. */
static void pass(block *b, size_t from, size_t to, bg_signal size, bg_signal degrees) {
    bg_graph *graph = b->part->graph;
    bg_signal *entry = b->parts + 2 * ((to - 1) * b->ports + from - 1),
              radians = bg_scale(graph, degrees, BG_RADIANS_PER_DEGREE);
    entry[0] = bg_multiply(graph, size, bg_call(graph, "cos", radians, BG_ZERO));
    entry[1] = bg_multiply(graph, size, bg_call(graph, "sin", radians, BG_ZERO));
}

static void pass_both_ways(block *b, size_t one, size_t other, bg_signal size, bg_signal degrees) {
    pass(b, one, other, size, degrees);
    pass(b, other, one, size, degrees);
}

static bool add_block(const block *b, const bg_unknown *nodes, bool is_reciprocal) {
    bg_add_gathered(b->part->model, nodes, b->ports, b->ohms, b->parts);
    b->part->model->reciprocal &= is_reciprocal;
    return true;
}

static bg_signal from_decibels(const bg_part *part, int parameter, double decibels_per_decade) {
    return bg_call(part->graph, "exp", bg_scale(part->graph, bg_value(part, parameter), log(10) / decibels_per_decade),
                   BG_ZERO);
}

static bool build_attenuator(bg_part *part) {
    block b = start_block(part, 2, 1);
    pass_both_ways(&b, 1, 2, from_decibels(part, LOSS, -20), BG_ZERO);
    return add_block(&b, part->node, true);
}

static bool build_phase_shifter(bg_part *part) {
    block b = start_block(part, 2, 1);
    pass_both_ways(&b, 1, 2, BG_ONE, bg_value(part, ANGLE));
    return add_block(&b, part->node, true);
}

static bool build_isolator(bg_part *part) {
    block b = start_block(part, 2, 2);
    pass(&b, 1, 2, BG_ONE, BG_ZERO);
    return add_block(&b, part->node, false);
}

static bool build_circulator(bg_part *part) {
    block b = start_block(part, 3, 3);
    for (size_t port = 1; port <= 3; port++)
        pass(&b, port, port % 3 + 1, BG_ONE, BG_ZERO);
    return add_block(&b, part->node, false);
}

static bool add_coupler(bg_part *part, bg_signal coupled) {
    bg_graph *graph = part->graph;
    bg_signal through =
        bg_call(graph, "sqrt", bg_subtract(graph, BG_ONE, bg_multiply(graph, coupled, coupled)), BG_ZERO);
    block b = start_block(part, 4, 1);
    pass_both_ways(&b, 1, 2, through, BG_ZERO);
    pass_both_ways(&b, 3, 4, through, BG_ZERO);
    pass_both_ways(&b, 1, 3, coupled, bg_value(part, ANGLE));
    pass_both_ways(&b, 2, 4, coupled, bg_value(part, ANGLE));
    if (fabs(cos(bg_size(part, ANGLE) * BG_RADIANS_PER_DEGREE)) > 1e-6 && coupled != BG_ZERO && through != BG_ZERO)
        bg_warn(part->log, part->name, "%.*s is not passive: a symmetric coupler is so only at 90 degrees either way",
                BG_SHOW(part->name));
    return add_block(&b, part->node, true);
}

static bool build_coupler(bg_part *part) {
    return add_coupler(part, bg_value(part, FACTOR));
}

static bool build_hybrid(bg_part *part) {
    return add_coupler(part, bg_constant(part->graph, sqrt(0.5)));
}

/* Its noise is that of a hot resistor at a second, hidden input. */
static bool build_amplifier(bg_part *part) {
    bg_graph *graph = part->graph;
    if (bg_given(part, GAIN_DB) == bg_given(part, GAIN))
        return bg_misused(part, "needs one of gain= and s21=", "Xname in out amplifier gain=DB [nf=0]");
    bg_signal gain = bg_given(part, GAIN) ? bg_value(part, GAIN) : from_decibels(part, GAIN_DB, 20);
    bg_signal kelvin = bg_scale(graph, bg_subtract(graph, from_decibels(part, FIGURE, 10), BG_ONE), BG_STANDARD_KELVIN);
    const bg_unknown nodes[] = {part->node[0], part->node[1], bg_add_inner_unknown(part->model)};
    block b = start_block(part, 3, 2);
    pass(&b, 1, 2, gain, BG_ZERO);
    pass(&b, 3, 2, gain, BG_ZERO);
    bg_set_temperature(part->model, bg_subtract(graph, kelvin, bg_constant(graph, BG_ZERO_CELSIUS)));
    bg_add_admittance(part->model, nodes[2], BG_GROUND, bg_divide(graph, BG_ONE, b.ohms[2]), BG_ZERO);
    bg_set_temperature(part->model, bg_constant(graph, -BG_ZERO_CELSIUS));
    return add_block(&b, nodes, false);
}

static bool build_bias_tee(bg_part *part) {
    bg_add_impedance(part->model, part->node[0], part->node[1], BG_ZERO, BG_ZERO);
    return true;
}

const bg_element bg_attenuator = {"attenuator",
                                  "Xname a b attenuator loss=DB [z0=50]",
                                  2,
                                  2,
                                  false,
                                  {OHMS("z0"), {"loss", BG_DECIBELS, LEVEL, BG_REQUIRED}},
                                  build_attenuator};
const bg_element bg_phase_shifter = {
    "phaseshifter",     "Xname a b phaseshifter angle=DEGREES [z0=50]", 2, 2, false, {OHMS("z0"), DEGREES(BG_REQUIRED)},
    build_phase_shifter};
const bg_element bg_isolator = {
    "isolator", "Xname in out isolator [z1=50] [z2=50]", 2, 2, false, {OHMS("z1"), OHMS("z2")}, build_isolator};
const bg_element bg_circulator = {"circulator",
                                  "Xname a b c circulator [z1=50] [z2=50] [z3=50]",
                                  3,
                                  3,
                                  false,
                                  {OHMS("z1"), OHMS("z2"), OHMS("z3")},
                                  build_circulator};
const bg_element bg_coupler = {"coupler",
                               "Xname in through coupled isolated coupler k=FACTOR [angle=90] [z0=50]",
                               4,
                               4,
                               false,
                               {OHMS("z0"), DEGREES(90), {"k", BG_UNITLESS, {0, 1, "from 0 to 1"}, BG_REQUIRED}},
                               build_coupler};
const bg_element bg_hybrid = {
    "hybrid",    "Xname in through coupled isolated hybrid [angle=90] [z0=50]", 4, 4, false, {OHMS("z0"), DEGREES(90)},
    build_hybrid};
const bg_element bg_amplifier = {
    "amplifier",
    "Xname in out amplifier gain=DB [nf=0] [z1=50] [z2=50]",
    2,
    2,
    false,
    {OHMS("z1"), OHMS("z2"), [GAIN_DB] = {"gain", BG_DECIBELS, LEVEL, 0},
     [GAIN] = {"s21", BG_UNITLESS, BG_ANY_VALUE, 0}, [FIGURE] = {"nf", BG_DECIBELS, {0, 1000, "0 or more"}, 0}},
    build_amplifier};
const bg_element bg_bias_tee = {"biastee", "Xname rf both dc biastee", 3, 3, true, {{0}}, build_bias_tee};
