/* An ideal transformer, which also works at 0 Hz: the primary's voltage is n times the secondary's. */
#include "elements/element.h"

enum { TURNS };

static bool build(bg_part *part) {
    bg_add_transformer(part->model, (bg_pair){part->node[0], part->node[1]}, (bg_pair){part->node[2], part->node[3]},
                       bg_value(part, TURNS));
    return true;
}

const bg_element bg_transformer = {
    .name = "transformer",
    .usage = "Xname p+ p- s+ s- transformer n=RATIO",
    .fewest_nodes = 4,
    .most_nodes = 4,
    .parameters = {[TURNS] = {"n", BG_UNITLESS, BG_ANY_VALUE, BG_REQUIRED}},
    .build = build,
};
