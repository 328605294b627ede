/* A line that is given by its constants for each metre, which may depend on the frequency. */
#include "elements/element.h"

#include "base/constants.h"

enum { R, L, C, G, LENGTH };
#define USAGE "Xname a b rlcg r= l= c= g= len=LENGTH, or with four nodes a+ a- b+ b-"

typedef struct {
    bg_lanes hz, r, l, c, g;
} line_in;

static bg_wave wave_of(const bg_math *math, const line_in *in) {
    (void)math;
    bg_complex_lanes series = {in->r, 2 * BG_PI * in->hz * in->l}, shunt = {in->g, 2 * BG_PI * in->hz * in->c};
    return (bg_wave){bg_upper_root(bg_times(series, shunt)), series, shunt};
}
BG_LANE_FUNCTION(wave_function, wave_of, line_in, bg_wave);

static bool build(bg_part *part) {
    const bg_unknown *node = part->node;
    bg_signal wave = BG_APPLY(part->graph, &wave_function, BG_HZ, bg_value(part, R), bg_value(part, L),
                              bg_value(part, C), bg_value(part, G));
    if (part->nodes == 3)
        return bg_misused(part, "has 3 nodes, but a line has 2 or 4", USAGE);
    if (part->nodes == 2)
        bg_add_line(part->model, node[0], node[1], wave, bg_value(part, LENGTH), BG_ONE);
    else
        bg_add_mode(part->model, (bg_pair){node[0], node[1]}, (bg_pair){node[2], node[3]}, false, wave,
                    bg_value(part, LENGTH));
    return true;
}

const bg_element bg_rlcg = {
    .name = "rlcg",
    .usage = USAGE,
    .fewest_nodes = 2,
    .most_nodes = 4,
    .may_end_open = true,
    .parameters = {[R] = {"r", BG_OHMS, BG_NOT_NEGATIVE, 0},
                   [L] = {"l", BG_HENRIES, BG_NOT_NEGATIVE, 0},
                   [C] = {"c", BG_FARADS, BG_NOT_NEGATIVE, 0},
                   [G] = {"g", BG_SIEMENS, BG_NOT_NEGATIVE, 0},
                   [LENGTH] = {"len", BG_METRES, BG_NOT_NEGATIVE, BG_REQUIRED},
                   {"ic", .kind = BG_IGNORED}},
    .build = build,
    .kind = BG_IDEAL_LINE,
};
