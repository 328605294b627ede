/* A microstrip bend, plain or mitred. */
#include "elements/junction.h"

enum { W = BG_AFTER_BOARD, ANGLE, MITRE };

BG_SCALAR_FUNCTION(bend, bg_bend, bg_bend_in, bg_star);

static bool build(bg_part *part) {
    bg_inputs inputs = bg_junction_inputs(part, BG_STATIC_ARMS, W, 1);
    bg_add_input(&inputs, bg_value(part, ANGLE));
    bg_add_input(&inputs, part->argument[MITRE].choice ? BG_ONE : BG_ZERO);
    bg_add_star(part, bg_apply_to(part, &bend, &inputs), W, true);
    bg_check_junction(part, W, 1, 0.4);
    bg_check_range(part, "the angle", fabs(bg_nominal(part->graph, bg_value(part, ANGLE))), 0, 90);
    return true;
}

const bg_element bg_mbend = {
    .name = "mbend",
    .usage = "Xname a b mbend sub=NAME w=WIDTH [angle=90] [mitre=no|yes]",
    .fewest_nodes = 2,
    .most_nodes = 2,
    .parameters = {BG_BOARD_PARAMETERS, [W] = BG_WIDTH("w"),
                   [ANGLE] = {"angle", BG_DEGREES, {-170, 170, "from -170 to 170 degrees"}, 90},
                   [MITRE] = {"mitre|miter", .kind = BG_CHOICE, .choices = "no|yes"}},
    .build = build,
};
