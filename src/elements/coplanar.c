/* The ends, gaps and steps of a coplanar line, by quasi-static estimates. They hold while w + 2 gap is small beside the
 * wavelength and the laminate's height, and have not been checked against a field solver. */
#include "elements/section.h"

enum { W = BG_AFTER_BOARD, GAP, GROUND, OTHER };
#define COPLANAR_PARAMETERS(width)                                                                                     \
    BG_BOARD_PARAMETERS, [W] = BG_WIDTH(width), [GAP] = BG_WIDTH("gap"), [GROUND] = BG_GROUND_PARAMETER

static bg_strips strip_of(const bg_part *part) {
    return (bg_strips){bg_board_with_ground(part, GROUND), 1, {bg_value(part, W)}, .gap = bg_value(part, GAP)};
}

/* Beilenhoff, Klingbeil, Heinrich and Hartnagel 1993: an open end is a quarter of w + 2 gap longer, and a short an
 * eighth. */
static bool add_end(const bg_part *part, bg_unknown far, double share) {
    bg_strips strip = strip_of(part);
    bg_signal span = bg_add(part->graph, strip.width[0], bg_scale(part->graph, strip.gap, 2));
    bg_add_strips(part, &strip, (const bg_unknown[]){part->node[0], far}, bg_scale(part->graph, span, share));
    return bg_check_section(part, &strip);
}

static bool build_open(bg_part *part) {
    return add_end(part, bg_add_inner_unknown(part->model), 0.25);
}

static bool build_short(bg_part *part) {
    return add_end(part, BG_GROUND, 0.125);
}

typedef struct {
    double w, s, er;
} gap_in;

/* The series capacitance of two strips end to end on a deep laminate (Gevorgian and others 2001). */
static double gap_farads(const gap_in *in) {
    double p = in->s / (4 * in->w);
    return BG_EPSILON0 * (in->er + 1) * in->w / BG_PI * (p - hypot(1, p) + asinh(1 / p));
}
BG_SCALAR_FUNCTION(gap_function, gap_farads, gap_in, double);

static bool build_gap(bg_part *part) {
    if (part->board.mask != BG_ZERO || part->board.over != BG_ZERO || part->board.lid != BG_ZERO)
        bg_warn_of(part->log, BAGLEY_MODEL_RANGE, part->name,
                   "cgap has no model for a mask, a cover or a lid, so %.*s is taken as in air", BG_SHOW(part->name));
    bg_add_admittance(part->model, part->node[0], part->node[1], BG_ZERO,
                      BG_APPLY(part->graph, &gap_function, bg_value(part, W), bg_value(part, GAP), part->board.er));
    return true;
}

typedef struct {
    double gap[2], farads[2];
} step_in;

/* Sinclair and Nightingale 1992, from the step between parallel plates. */
static double step_farads(const step_in *in) {
    double a = fmin(fmin(in->gap[0] / in->gap[1], in->gap[1] / in->gap[0]), 1 - 1e-6);
    double shape = ((a * a + 1) / a * log((1 + a) / (1 - a)) - 2 * log(4 * a / (1 - a * a))) / BG_PI;
    return shape * (in->farads[0] * in->gap[0] + in->farads[1] * in->gap[1]) / 2;
}
BG_SCALAR_FUNCTION(step_function, step_farads, step_in, double);

static bool build_step(bg_part *part) {
    bg_graph *graph = part->graph;
    bg_strips sides[2] = {strip_of(part), strip_of(part)};
    sides[1].width[0] = bg_value(part, OTHER);
    sides[1].gap =
        bg_add(graph, sides[0].gap, bg_scale(graph, bg_subtract(graph, sides[0].width[0], sides[1].width[0]), 0.5));
    if (!bg_check_spacing(part, part->argument[OTHER].text, sides[1].gap, "strips and the coplanar ground") ||
        !bg_check_section(part, &sides[0]) || !bg_check_section(part, &sides[1]))
        return false;
    bg_signal farads = BG_APPLY(graph, &step_function, sides[0].gap, sides[1].gap,
                                bg_constants_at(graph, &sides[0], BG_ZERO) + BG_FARADS_OF,
                                bg_constants_at(graph, &sides[1], BG_ZERO) + BG_FARADS_OF);
    bg_add_impedance(part->model, part->node[0], part->node[1], BG_ZERO, BG_ZERO);
    bg_add_admittance(part->model, part->node[0], BG_GROUND, BG_ZERO, farads);
    return true;
}

const bg_element bg_copen = {"copen",    "Xname a copen sub=NAME w=WIDTH gap=GAP",
                             1,          1,
                             false,      {COPLANAR_PARAMETERS("w")},
                             build_open, .knows_layers = true};
const bg_element bg_cshort = {"cshort",    "Xname a cshort sub=NAME w=WIDTH gap=GAP",
                              1,           1,
                              false,       {COPLANAR_PARAMETERS("w")},
                              build_short, .knows_layers = true};
const bg_element bg_cgap = {"cgap",    "Xname a b cgap sub=NAME w=WIDTH s=SPACE",
                            2,         2,
                            false,     {BG_BOARD_PARAMETERS, [W] = BG_WIDTH("w"), [GAP] = BG_WIDTH("s")},
                            build_gap, .knows_layers = true};
const bg_element bg_cstep = {
    "cstep",    "Xname a b cstep sub=NAME w1=WIDTH w2=WIDTH gap=GAP, where the gap is beside w1",
    2,          2,
    false,      {COPLANAR_PARAMETERS("w1"), [OTHER] = BG_WIDTH("w2")},
    build_step, .knows_layers = true};
