/* A microstrip tee. */
#include "elements/junction.h"

enum { W1 = BG_AFTER_BOARD, W2, W3, MODEL };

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

const bg_element bg_mtee = {
    .name = "mtee",
    .usage = "Xname a b branch mtee sub=NAME w1=WIDTH w2=WIDTH w3=WIDTH [model=fitted|hammerstad]",
    .fewest_nodes = 3,
    .most_nodes = 3,
    .parameters = {BG_BOARD_PARAMETERS, [W1] = BG_WIDTH("w1"), [W2] = BG_WIDTH("w2"), [W3] = BG_WIDTH("w3"),
                   [MODEL] = {"model", .kind = BG_CHOICE, .choices = "fitted|hammerstad"}},
    .build = build,
};
