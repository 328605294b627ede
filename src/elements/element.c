#include "elements/element.h"

bool bg_misused(const bg_part *part, const char *problem, const char *usage) {
    return bg_error(part->log, part->name, "%.*s %s\nwrite %s", BG_SHOW(part->name), problem, usage);
}

bg_laminate bg_laminate_of(const bg_part *part) {
    const bg_graph *graph = part->graph;
    const bg_board *board = &part->board;
    return (bg_laminate){bg_nominal(graph, board->er),   bg_nominal(graph, board->h),
                         bg_nominal(graph, board->t),    bg_nominal(graph, board->tand),
                         bg_nominal(graph, board->rho),  bg_nominal(graph, board->rough),
                         bg_nominal(graph, board->fref), board->causal,
                         bg_nominal(graph, board->mask), bg_nominal(graph, board->ermask)};
}

bool bg_part_varies(const bg_part *part) {
    const bg_board *board = &part->board;
    bool varies = false;
    for (size_t i = 0; i < BG_COUNT(board->values); i++)
        varies |= bg_stage_of(part->graph, board->values[i]) != BG_CONSTANT;
    for (int i = 0; i < BG_MAX_PARAMETERS; i++)
        varies |= bg_stage_of(part->graph, bg_value(part, i)) != BG_CONSTANT;
    for (size_t i = 0; part->series && i < 2 * part->nodes; i++)
        varies |= bg_stage_of(part->graph, part->series[i].value) != BG_CONSTANT;
    return varies;
}

bool bg_draw_as_package(const bg_part *part, int size, int value, bg_piece *piece) {
    piece->size = bg_given(part, size) ? part->argument[size].choice : -1;
    piece->value = part->argument[value].text;
    for (size_t i = 0; i < part->nodes && i < BG_MOST_PADS; i++)
        bg_add_pin(piece, part->node[i], 0, 1, 0);
    if (piece->pins == 1)
        bg_add_pin(piece, BG_GROUND, 0, 1, 0);
    bg_draw_package(part->log, piece, part->argument[size].choice);
    return true;
}

bool bg_draw_part(const bg_part *part, const bg_element *element) {
    bg_piece piece = {.place = part->model->building, .kind = element->kind, .laminate = bg_laminate_of(part)};
    for (size_t i = 0; !element->draw && i < part->nodes && i < BG_MOST_PADS; i++)
        bg_add_pin(&piece, part->node[i], 0, 1, 0);
    bool drawn = !element->draw || element->draw(part, &piece);
    if (drawn && BG_PUSH(part->log, part->model->pieces, piece))
        return true;
    bg_region_free(&piece.outline);
    return false;
}
