/* A microstrip bend, plain or mitred. */
#include "elements/junction.h"

enum { W = BG_AFTER_BOARD, ANGLE, MITRE, SIDE };

BG_SCALAR_FUNCTION(bend, bg_fit_bend, bg_junction_in, bg_star_fit);

static bool build(bg_part *part) {
    const bg_junction junction = {&bend,
                                  2,
                                  {bg_value(part, W), bg_value(part, W)},
                                  bg_value(part, ANGLE),
                                  part->argument[MITRE].choice ? BG_ONE : BG_ZERO};
    bg_add_star(part, part->node, &junction, bg_fitted_star(part, &junction));
    bg_check_junction(part, &junction, BG_TOP_OF_BEND);
    bg_check_range(part, "the angle", fabs(bg_nominal(part->graph, bg_value(part, ANGLE))), 0, 90);
    return true;
}

/* Both planes pass through the inner corner. A negative angle turns away from the side. */
static bool draw(const bg_part *part, bg_piece *piece) {
    double w = bg_size(part, W), turn = bg_size(part, ANGLE) * BG_RADIANS_PER_DEGREE;
    bg_xy inner = I * copysign(w / 2, turn), outwards = bg_heading(turn), last = inner - 2 * inner * outwards;
    bg_xy point = part->argument[MITRE].choice ? last : -inner + w * tan(fabs(turn) / 2);
    bg_add_pin(piece, part->node[0], 0, -1, w);
    bg_add_pin(piece, part->node[1], (inner + last) / 2, outwards, w);
    BG_ADD_POLYGON(part->log, &piece->outline, inner, -inner, point, last);
    piece->side = bg_side_of(part, SIDE);
    return true;
}

const bg_element bg_mbend = {
    .name = "mbend",
    .usage = "Xname a b mbend sub=NAME w=WIDTH [angle=90] [mitre=no|yes] [side=left|right]",
    .fewest_nodes = 2,
    .most_nodes = 2,
    .parameters = {BG_BOARD_PARAMETERS, [W] = BG_WIDTH("w"),
                   [ANGLE] = {"angle", BG_DEGREES, {-170, 170, "from -170 to 170 degrees"}, 90},
                   [MITRE] = {"mitre|miter", .kind = BG_CHOICE, .choices = "no|yes"}, [SIDE] = BG_SIDE_PARAMETER},
    .build = build,
    .kind = BG_STRIP,
    .draw = draw,
};
