/* A plated hole, to ground or to another node. */
#include "elements/junction.h"

enum { D = BG_AFTER_BOARD, W };

BG_SCALAR_FUNCTION(via, bg_via, bg_via_in, bg_via_parts);

static bool build(bg_part *part) {
    bg_inputs inputs = bg_junction_inputs(part, BG_STATIC_ARMS, W, bg_given(part, W));
    for (size_t i = 0; !bg_given(part, W) && i < sizeof(bg_arm) / sizeof(double); i++)
        bg_add_input(&inputs, BG_ZERO);
    bg_add_input(&inputs, bg_value(part, D));
    bg_add_input(&inputs, part->board.t);
    bg_add_input(&inputs, part->board.rho);
    bg_signal parts = bg_apply_to(part, &via, &inputs);
    bg_add_impedance(part->model, part->node[0], part->nodes == 2 ? part->node[1] : BG_GROUND,
                     BG_SCALAR_FIELD(parts, bg_via_parts, ohms), BG_SCALAR_FIELD(parts, bg_via_parts, henries));
    bg_check_range(part, "d/h", bg_over_height(part, bg_value(part, D)), 0.1, 2);
    bg_check_thickness(part, 4.8);
    return true;
}

/* A via between two nodes leads to another layer, and a board here has only one: it is left in the circuit. */
static bool draw(const bg_part *part, bg_piece *piece) {
    bg_unknown first = part->node[0], second = part->nodes == 2 ? part->node[1] : BG_GROUND;
    if (first == BG_GROUND || second == BG_GROUND) {
        bg_draw_via(part->log, piece, first == BG_GROUND ? second : first, bg_size(part, D));
        return true;
    }
    piece->kind = BG_SHAPELESS;
    bg_add_pin(piece, first, 0, 1, 0);
    bg_add_pin(piece, second, 0, 1, 0);
    return true;
}

const bg_element bg_mvia = {
    .name = "mvia",
    .usage = "Xname a [b] mvia sub=NAME d=DIAMETER [w=WIDTH]",
    .fewest_nodes = 1,
    .most_nodes = 2,
    .parameters = {BG_BOARD_PARAMETERS, [D] = BG_WIDTH("d"), [W] = {"w", BG_METRES, BG_DIMENSION, 0}},
    .build = build,
    .kind = BG_VIA,
    .draw = draw,
};
