/* The junctions, the board files and the field solver know only bare microstrip, and say so on any other stack-up. */
#include "elements/section.h"

static bool is_news(const bg_part *part, const char *subject) {
    bg_names *warned = &part->model->warned;
    return !part->log->ignores_ranges && !bg_names_find(warned, BG_NONE, bg_span_of(subject)) &&
           bg_names_add(part->log, warned, BG_NONE, bg_span_of(subject), 0);
}

static const char *layer_of(const bg_board *board, bool is_coplanar) {
    if (is_coplanar)
        return "a coplanar ground";
    if (board->lid != BG_ZERO)
        return "a lid";
    if (board->lacks_ground)
        return "a laminate with no ground";
    return board->over != BG_ZERO ? "a cover" : "a mask";
}

/* Each leaves its mark on its nodes, and whichever of a coplanar line and a junction comes second finds the other's. */
static void meet_at_nodes(const bg_part *part, bool is_coplanar) {
    bg_names *marks = &part->model->warned;
    bg_span own = bg_span_of(is_coplanar ? "coplanar end" : "junction's end");
    bg_span other = bg_span_of(is_coplanar ? "junction's end" : "coplanar end");
    for (const bg_unknown *node = part->node; node < part->node + part->nodes; node++) {
        if (*node == BG_GROUND)
            continue;
        if (!bg_names_find(marks, *node, own))
            (void)bg_names_add(part->log, marks, *node, own, 0);
        if (bg_names_find(marks, *node, other) && is_news(part, "coplanar junction"))
            bg_warn_of(part->log, BAGLEY_MODEL_RANGE, part->name,
                       "a coplanar line meets a junction at %.*s, and junctions are taken as bare microstrip",
                       BG_SHOW(part->name));
    }
}

void bg_mark_coplanar_ends(const bg_part *part) {
    meet_at_nodes(part, true);
}

void bg_warn_if_layered(const bg_part *part, const bg_element *element) {
    if (part->board.h != BG_ZERO)
        meet_at_nodes(part, false);
    if (bg_is_layered(&part->board) && is_news(part, element->name))
        bg_warn_of(part->log, BAGLEY_MODEL_RANGE, part->name,
                   "%s has no model for a stack-up with %s, so %.*s and its like are taken as bare microstrip",
                   element->name, layer_of(&part->board, false), BG_SHOW(part->name));
}

void bg_warn_if_not_drawn(const bg_part *part, bool is_coplanar) {
    if ((is_coplanar || bg_is_enclosed(&part->board)) && is_news(part, is_coplanar ? "coplanar" : "enclosed"))
        bg_warn(part->log, part->name,
                "%.*s has %s, which is not drawn: the board files are of microstrip on two layers\n"
                "take the copper into your own board, and add the rest there",
                BG_SHOW(part->name), layer_of(&part->board, is_coplanar));
}

bool bg_check_fields_apply(const bg_part *part, bool is_coplanar) {
    if (is_coplanar || bg_is_enclosed(&part->board))
        return bg_error(part->log, part->name,
                        "the field solver models only bare microstrip, but the stack-up of %.*s has %s\n"
                        "without --field, its cross-section is solved",
                        BG_SHOW(part->name), layer_of(&part->board, is_coplanar));
    if (part->board.mask != BG_ZERO && is_news(part, "fields"))
        bg_warn_of(part->log, BAGLEY_MODEL_RANGE, part->name,
                   "the field solver does not model a mask, so this stack-up is solved as bare microstrip");
    return true;
}
