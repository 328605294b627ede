/* The open end of a microstrip. */
#include "elements/junction.h"

enum { W = BG_AFTER_BOARD };

BG_SCALAR_FUNCTION(open_end, bg_open_end, bg_open_in, double);

static bool build(bg_part *part) {
    bg_inputs inputs = bg_junction_inputs(part, BG_TIMELESS, W, 1);
    bg_add_admittance(part->model, part->node[0], BG_GROUND, BG_ZERO, bg_apply_to(part, &open_end, &inputs));
    bg_check_range(part, "w/h", bg_over_height(part, bg_value(part, W)), 0.01, 100);
    bg_check_range(part, "er", bg_nominal(part->graph, part->board.er), 1, 50);
    bg_check_thickness(part, 6.4);
    return true;
}

static bool draw(const bg_part *part, bg_piece *piece) {
    bg_add_pin(piece, part->node[0], 0, -1, bg_size(part, W));
    return true;
}

const bg_element bg_mopen = {
    .name = "mopen",
    .usage = "Xname a mopen sub=NAME w=WIDTH",
    .fewest_nodes = 1,
    .most_nodes = 1,
    .parameters = {BG_BOARD_PARAMETERS, [W] = BG_WIDTH("w")},
    .build = build,
    .kind = BG_STRIP,
    .draw = draw,
};
