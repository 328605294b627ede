/* A microstrip tee. */
#include "elements/junction.h"

enum { W1 = BG_AFTER_BOARD, W2, W3, MODEL, SIDE, TURN };

BG_SCALAR_FUNCTION(fitted, bg_fitted_tee, bg_tee_in, bg_star);
BG_SCALAR_FUNCTION(hammerstad, bg_hammerstad_tee, bg_tee_in, bg_star);

static bool build(bg_part *part) {
    bool published = part->argument[MODEL].choice == 1;
    double step = bg_nominal(part->graph, bg_value(part, W1)) / bg_nominal(part->graph, bg_value(part, W2));
    bg_inputs inputs = bg_junction_inputs(part, published ? BG_DISPERSIVE_ARMS : BG_STATIC_ARMS, W1, 3);
    bg_check_junction(part, W1, 3, !published && fmax(step, 1 / step) > 1.2 ? 0.4 : 0.6);
    bg_add_star(part, bg_apply_to(part, published ? &hammerstad : &fitted, &inputs), W1, false);
    return true;
}

/* The main line may be an arc, as in a ring. That turns the way that it is told to, whichever side the branch is on. */
static bool draw(const bg_part *part, bg_piece *piece) {
    double main_width = fmax(bg_size(part, W1), bg_size(part, W2)), branch_width = bg_size(part, W3);
    double turn = bg_size(part, TURN) * BG_RADIANS_PER_DEGREE;
    if (!bg_check_arc(part, TURN, main_width, branch_width))
        return false;
    bg_draw_line(part->log, piece, part->node, main_width, branch_width, turn);
    piece->pin[0].width = bg_size(part, W1);
    piece->pin[1].width = bg_size(part, W2);
    bg_xy along = bg_heading(turn / 2), middle = turn != 0 ? I * branch_width / turn * (1 - along) : branch_width / 2;
    bg_side side = bg_side_of(part, SIDE);
    bg_xy outwards = I * along;
    if (turn == 0) {
        piece->side = side;
    } else {
        bool on_the_right = side == BG_ON_EITHER_SIDE ? turn > 0 : side == BG_ON_THE_RIGHT;
        outwards *= on_the_right ? -1 : 1;
        bg_add_bar(part->log, &piece->outline, middle, middle + outwards * main_width / 2, branch_width);
    }
    bg_add_pin(piece, part->node[2], middle + outwards * main_width / 2, outwards, branch_width);
    return true;
}

const bg_element bg_mtee = {
    .name = "mtee",
    .usage = "Xname a b branch mtee sub=NAME w1=WIDTH w2=WIDTH w3=WIDTH [side=left|right] [turn=0] "
             "[model=fitted|hammerstad]",
    .fewest_nodes = 3,
    .most_nodes = 3,
    .parameters = {BG_BOARD_PARAMETERS, [W1] = BG_WIDTH("w1"), [W2] = BG_WIDTH("w2"), [W3] = BG_WIDTH("w3"),
                   [MODEL] = {"model", .kind = BG_CHOICE, .choices = "fitted|hammerstad"}, [SIDE] = BG_SIDE_PARAMETER,
                   [TURN] = BG_TURN_PARAMETER},
    .build = build,
    .kind = BG_STRIP,
    .draw = draw,
};
