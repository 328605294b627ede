/* A gap between the ends of two microstrips. */
#include "elements/junction.h"

enum { W1 = BG_AFTER_BOARD, W2, S };

BG_SCALAR_FUNCTION(gap, bg_gap, bg_two_arms_in, bg_gap_parts);

static bool build(bg_part *part) {
    bg_inputs inputs = bg_junction_inputs(part, BG_TIMELESS, W1, 2);
    bg_add_input(&inputs, bg_value(part, S));
    bg_signal parts = bg_apply_to(part, &gap, &inputs);
    bg_add_admittance(part->model, part->node[0], part->node[1], BG_ZERO, BG_SCALAR_FIELD(parts, bg_gap_parts, across));
    for (bg_signal side = 0; side < 2; side++) {
        bg_add_admittance(part->model, part->node[side], BG_GROUND, BG_ZERO,
                          BG_SCALAR_FIELD(parts, bg_gap_parts, to_ground) + side);
        bg_check_range(part, "w/h", bg_over_height(part, bg_value(part, W1 + (int)side)), 0.1, 3);
    }
    bg_check_range(part, "w2/w1", bg_over_height(part, bg_value(part, W2)) / bg_over_height(part, bg_value(part, W1)),
                   1 / 3.0, 3);
    bg_check_range(part, "s/h", bg_over_height(part, bg_value(part, S)), 0.2, 1000);
    bg_check_range(part, "er", bg_nominal(part->graph, part->board.er), 4.4,
                   13); /* published from 6, and checked on FR-4 */
    bg_check_thickness(part, 6.4);
    return true;
}

static bool draw(const bg_part *part, bg_piece *piece) {
    piece->gap = bg_size(part, S);
    bg_add_pin(piece, part->node[0], 0, -1, bg_size(part, W1));
    bg_add_pin(piece, part->node[1], piece->gap, 1, bg_size(part, W2));
    return true;
}

const bg_element bg_mgap = {
    .name = "mgap",
    .usage = "Xname a b mgap sub=NAME w1=WIDTH w2=WIDTH s=GAP",
    .fewest_nodes = 2,
    .most_nodes = 2,
    .parameters = {BG_BOARD_PARAMETERS, [W1] = BG_WIDTH("w1"), [W2] = BG_WIDTH("w2"), [S] = BG_WIDTH("s")},
    .build = build,
    .kind = BG_STRIP,
    .draw = draw,
};
