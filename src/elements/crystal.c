/* A quartz crystal: a series resonance, with the capacitance of its electrodes across it. */
#include "elements/element.h"

#include "base/constants.h"

enum { HZ, L, R, CP, RP };

static bool build(bg_part *part) {
    bg_graph *graph = part->graph;
    bg_unknown inner = bg_add_inner_unknown(part->model);
    bg_signal omega = bg_scale(graph, bg_value(part, HZ), 2 * BG_PI);
    bg_signal farads =
        bg_divide(graph, BG_ONE, bg_multiply(graph, bg_multiply(graph, omega, omega), bg_value(part, L)));
    bg_add_impedance(part->model, part->node[0], inner, bg_value(part, R), bg_value(part, L));
    bg_add_admittance(part->model, inner, part->node[1], BG_ZERO, farads);
    bg_add_admittance(part->model, part->node[0], part->node[1],
                      bg_given(part, RP) ? bg_divide(graph, BG_ONE, bg_value(part, RP)) : BG_ZERO, bg_value(part, CP));
    return true;
}

const bg_element bg_crystal = {
    .name = "crystal",
    .usage = "Xname a b crystal f=FREQUENCY l=HENRIES [r=0] [cp=0] [rp=OHMS]",
    .fewest_nodes = 2,
    .most_nodes = 2,
    .parameters = {[HZ] = {"f", BG_HERTZ, BG_POSITIVE, BG_REQUIRED},
                   [L] = {"l", BG_HENRIES, BG_POSITIVE, BG_REQUIRED},
                   [R] = {"r", BG_OHMS, BG_NOT_NEGATIVE, 0},
                   [CP] = {"cp", BG_FARADS, BG_NOT_NEGATIVE, 0},
                   [RP] = {"rp", BG_OHMS, BG_POSITIVE, 0}},
    .build = build,
};
