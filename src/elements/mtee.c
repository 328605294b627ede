/* A microstrip tee. */
#include "elements/junction.h"

enum { W1 = BG_AFTER_BOARD, W2, W3, MODEL, SIDE, TURN };

BG_SCALAR_FUNCTION(fitted, bg_fit_tee, bg_junction_in, bg_star_fit);
BG_SCALAR_FUNCTION(hammerstad, bg_hammerstad_tee, bg_tee_in, bg_star);

static bool build(bg_part *part) {
    const bg_junction tee = {&fitted, 3, {bg_value(part, W1), bg_value(part, W2), bg_value(part, W3)}};
    if (part->argument[MODEL].choice == 0) {
        bg_add_star(part, part->node, &tee, bg_fitted_star(part, &tee));
        bg_check_junction(part, &tee, BG_TOP_OF_TEE);
        return true;
    }
    bg_inputs inputs = bg_junction_inputs(part, BG_DISPERSIVE_ARMS, W1, 3);
    bg_add_star(part, part->node, &tee, bg_apply_to(part, &hammerstad, &inputs));
    for (size_t i = 0; i < tee.arms; i++) {
        bg_check_range(part, "w/h", bg_over_height(part, tee.width[i]), 0.5, 5);
        bg_check_cutoff(part, tee.width[i], BG_TOP_OF_TEE);
    }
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
