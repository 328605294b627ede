/* A microstrip cross. */
#include "elements/junction.h"

enum { W1 = BG_AFTER_BOARD, W2, W3, W4 };

BG_SCALAR_FUNCTION(cross, bg_fit_cross, bg_junction_in, bg_star_fit);

static bool build(bg_part *part) {
    const bg_junction junction = {
        &cross, 4, {bg_value(part, W1), bg_value(part, W2), bg_value(part, W3), bg_value(part, W4)}};
    bg_signal star = bg_fitted_star(part, &junction);
    bg_unknown centre[2];
    for (size_t axis = 0; axis < 2; axis++) {
        centre[axis] = bg_add_inner_unknown(part->model);
        bg_add_admittance(part->model, centre[axis], BG_GROUND, BG_ZERO,
                          bg_scale(part->graph, BG_SCALAR_FIELD(star, bg_star, farads), 0.5));
    }
    for (size_t i = 0; i < 4; i++)
        bg_add_spoke(part, part->node[i], i, junction.width[i], star, centre[i % 2]);
    bg_add_impedance(part->model, centre[0], centre[1], BG_ZERO, BG_SCALAR_FIELD(star, bg_star, henries));
    bg_check_junction(part, &junction, BG_TOP_OF_TEE);
    return true;
}

/* The arms go clockwise. */
static bool draw(const bg_part *part, bg_piece *piece) {
    double height = fmax(bg_size(part, W1), bg_size(part, W3)), length = fmax(bg_size(part, W2), bg_size(part, W4));
    bg_xy outwards = -1;
    for (int arm = 0; arm < 4; arm++, outwards *= -I)
        bg_add_pin(piece, part->node[arm], outwards * (arm % 2 ? height : length) / 2, outwards,
                   bg_size(part, W1 + arm));
    bg_add_bar(part->log, &piece->outline, -length / 2, length / 2, height);
    return true;
}

const bg_element bg_mcross = {
    .name = "mcross",
    .usage = "Xname a b c d mcross sub=NAME w1=WIDTH w2=WIDTH w3=WIDTH w4=WIDTH",
    .fewest_nodes = 4,
    .most_nodes = 4,
    .parameters = {BG_BOARD_PARAMETERS, [W1] = BG_WIDTH("w1"), [W2] = BG_WIDTH("w2"), [W3] = BG_WIDTH("w3"),
                   [W4] = BG_WIDTH("w4")},
    .build = build,
    .kind = BG_STRIP,
    .draw = draw,
};
