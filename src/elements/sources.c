/* Sources: an independent one is a short or an open to small signals; a controlled one is linear, with a delay. */
#include "elements/element.h"

#include "base/constants.h"

enum { GAIN, DELAY, COPIES, CONTROL };
enum { SERIES_OHMS = 1 };

static bool build_short(bg_part *part) {
    part->current.unknown = bg_add_impedance(part->model, part->node[0], part->node[1], BG_ZERO, BG_ZERO);
    return true;
}

static bool build_voltage_source(bg_part *part) {
    part->current.unknown =
        bg_add_impedance(part->model, part->node[0], part->node[1], bg_value(part, SERIES_OHMS), BG_ZERO);
    return true;
}

static bool build_open(bg_part *part) {
    (void)part;
    return true;
}

static void add_control(bg_part *part, bg_pair rows, bg_pair columns, double scale) {
    bg_graph *graph = part->graph;
    bg_signal gain = bg_scale(graph, bg_value(part, GAIN), scale);
    if (part->current.unknown == BG_GROUND) /* voltage sources in parallel are as one */
        gain = bg_multiply(graph, gain, bg_value(part, COPIES));
    bg_signal re = gain, im = BG_ZERO;
    if (bg_value(part, DELAY) != BG_ZERO) {
        bg_signal angle = bg_multiply(graph, BG_HZ, bg_scale(graph, bg_value(part, DELAY), -2 * BG_PI));
        re = bg_multiply(graph, gain, bg_call(graph, "cos", angle, BG_ZERO));
        im = bg_multiply(graph, gain, bg_call(graph, "sin", angle, BG_ZERO));
    }
    bg_add_transfer(part->model, rows, columns, re, im);
    part->model->reciprocal = false;
}

static bg_pair output_nodes(const bg_part *part) {
    return (bg_pair){part->node[0], part->node[1]};
}

static bg_pair output_branch(bg_part *part) {
    build_short(part);
    return (bg_pair){part->current.unknown, BG_GROUND};
}

static bg_pair input_nodes(const bg_part *part) {
    return (bg_pair){part->node[2], part->node[3]};
}

static bg_pair input_current(const bg_part *part) {
    return (bg_pair){part->argument[CONTROL].current.unknown, BG_GROUND};
}

static bool build_vcvs(bg_part *part) {
    add_control(part, output_branch(part), input_nodes(part), 1);
    return true;
}

static bool build_vccs(bg_part *part) {
    add_control(part, output_nodes(part), input_nodes(part), part->model->reference_ohms);
    return true;
}

static bool build_cccs(bg_part *part) {
    add_control(part, output_nodes(part), input_current(part), 1);
    return true;
}

static bool build_ccvs(bg_part *part) {
    add_control(part, output_branch(part), input_current(part), 1 / part->model->reference_ohms);
    return true;
}

static bool build_opamp(bg_part *part) {
    bg_pair output = {bg_add_impedance(part->model, part->node[2], BG_GROUND, BG_ZERO, BG_ZERO), BG_GROUND};
    bg_add_transfer(part->model, output, (bg_pair){part->node[0], part->node[1]}, bg_value(part, GAIN), BG_ZERO);
    part->model->reciprocal = false;
    return true;
}

/* The first pair's voltage over r flows into the second pair, and the second's out of the first. */
static bool build_gyrator(bg_part *part) {
    bg_signal siemens =
        bg_divide(part->graph, bg_constant(part->graph, part->model->reference_ohms), bg_value(part, GAIN));
    bg_add_transfer(part->model, input_nodes(part), output_nodes(part), siemens, BG_ZERO);
    bg_add_transfer(part->model, output_nodes(part), input_nodes(part), bg_scale(part->graph, siemens, -1), BG_ZERO);
    part->model->reciprocal = false;
    return true;
}

const bg_element bg_opamp = {"opamp", "Xname in+ in- out opamp [gain=1e6]",       3,          3,
                             false,   {{"gain", BG_UNITLESS, BG_ANY_VALUE, 1e6}}, build_opamp};
const bg_element bg_gyrator = {
    "gyrator",    "Xname a+ a- b+ b- gyrator r=OHMS", 4, 4, false, {{"r", BG_OHMS, BG_POSITIVE, BG_REQUIRED}},
    build_gyrator};

#define GAIN_IN(unit)                                                                                                  \
    [GAIN] = {"gain", unit, BG_ANY_VALUE, BG_REQUIRED}, [DELAY] = {"td", BG_SECONDS, BG_ANY_VALUE, 0},                 \
    [COPIES] = {"m", BG_UNITLESS, BG_POSITIVE, 1}
#define BY_CURRENT [CONTROL] = {"control", .fallback = BG_REQUIRED, .kind = BG_CURRENT}

const bg_element bg_short = {"V",
                             "Vname n+ n- [dc ...] [ac ...] [portnum N z0 OHMS]",
                             2,
                             2,
                             true,
                             {BG_WAVEFORM, [SERIES_OHMS] = {"rser", BG_OHMS, BG_NOT_NEGATIVE, 0}},
                             build_voltage_source};
const bg_element bg_open = {"I", "Iname n+ n- ...", 2, 2, true, {BG_WAVEFORM}, build_open};
const bg_element bg_vcvs = {"E", "Ename out+ out- in+ in- GAIN", 4, 4, false, {GAIN_IN(BG_UNITLESS)}, build_vcvs};
const bg_element bg_vccs = {"G", "Gname out+ out- in+ in- SIEMENS", 4, 4, false, {GAIN_IN(BG_SIEMENS)}, build_vccs};
const bg_element bg_cccs = {"F",   "Fname out+ out- Vsense GAIN",      2,         2,
                            false, {GAIN_IN(BG_UNITLESS), BY_CURRENT}, build_cccs};
const bg_element bg_ccvs = {"H",   "Hname out+ out- Vsense OHMS",  2,         2,
                            false, {GAIN_IN(BG_OHMS), BY_CURRENT}, build_ccvs};
