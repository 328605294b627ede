#include "elements/mcoupled.h"

#include "elements/junction.h"
#include "elements/section.h"
#include "lines/coupled.h"

enum { W = BG_AFTER_BOARD, S, L, SIDE, GAP };

BG_LANE_FUNCTION(static_pair, bg_coupled_static, bg_pair_section, bg_static_pair);
BG_LANE_FUNCTION(dispersion, bg_coupled_dispersion, bg_pair_dispersion_in, bg_pair_modes);

bg_mode bg_pair_mode(const bg_part *part, bg_signal w, bg_signal s, bool even, bg_signal hz) {
    bg_graph *graph = part->graph;
    const bg_board *board = &part->board;
    bg_signal pair = BG_APPLY(graph, &static_pair, s, w, board->h, board->t, bg_material_at(graph, board, hz).er);
    bg_signal still =
                  even ? BG_LANE_FIELD(pair, bg_static_pair, mode[0]) : BG_LANE_FIELD(pair, bg_static_pair, mode[1]),
              line = still;
    if (board->dispersion != BG_NO_DISPERSION)
        line = BG_APPLY(graph, &dispersion, hz, pair) + (still - pair);
    bg_strip strip = {BG_LANE_FIELD(still, bg_quasi_tem, z), BG_LANE_FIELD(still, bg_quasi_tem, eeff),
                      BG_LANE_FIELD(pair, bg_static_pair, crowding) + !even, BG_LANE_FIELD(line, bg_quasi_tem, z),
                      BG_LANE_FIELD(line, bg_quasi_tem, eeff)};
    bg_strip both = strip;
    both.z = bg_scale(graph, strip.z, 2);
    return (bg_mode){strip, bg_wave_at(graph, board, bg_scale(graph, w, 0.5), both, hz)};
}

void bg_check_pair(const bg_part *part, bg_signal w, bg_signal s) {
    bg_check_range(part, "w/h", bg_over_height(part, w), 0.1, 10);
    bg_check_range(part, "s/h", bg_over_height(part, s), 0.05, 10); /* published from 0.1, and checked below */
    bg_check_range(part, "t/s", bg_over_height(part, part->board.t) / bg_over_height(part, s), 0, 2);
    bg_check_range(part, "er", bg_nominal(part->graph, part->board.er), 1, 18);
    bg_check_loss(part, w);
    bg_check_thickness(part, 20);
}

static bg_strips strips_of(const bg_part *part, bg_unknown nodes[4]) {
    static const size_t near_then_far[] = {0, 3, 1, 2};
    for (size_t i = 0; i < 4; i++)
        nodes[i] = part->node[near_then_far[i]];
    return (bg_strips){
        part->board, 2, {bg_value(part, W), bg_value(part, W)}, {bg_value(part, S)}, bg_value(part, GAP)};
}

static bool build(bg_part *part) {
    bg_unknown nodes[4];
    bg_strips strips = strips_of(part, nodes);
    if (!bg_check_spacing(part, part->argument[S].text, bg_value(part, S), "strips") || !bg_check_grounds(part, GAP))
        return false;
    if (bg_needs_section(&strips)) {
        bg_add_strips(part, &strips, nodes, bg_value(part, L));
        return bg_check_section(part, &strips);
    }
    bg_pair a = {part->node[0], part->node[3]}, b = {part->node[1], part->node[2]};
    for (int even = 0; even < 2; even++)
        bg_add_mode(part->model, a, b, even, bg_pair_mode(part, bg_value(part, W), bg_value(part, S), even, BG_HZ).wave,
                    bg_value(part, L));
    bg_check_pair(part, bg_value(part, W), bg_value(part, S));
    return true;
}

static bool draw(const bg_part *part, bg_piece *piece) {
    bg_unknown nodes[4];
    bg_strips strips = strips_of(part, nodes);
    piece->side = bg_side_of(part, SIDE);
    return bg_check_spacing(part, part->argument[S].text, bg_value(part, S), "strips") &&
           bg_draw_strips(part, &strips, nodes, bg_size(part, L), piece);
}

const bg_element bg_mcoupled = {
    .name = "mcoupled",
    .usage = "Xname a1 a2 b2 b1 mcoupled sub=NAME w=WIDTH s=SPACE l=LENGTH [gap=GAP] [side=left|right]",
    .fewest_nodes = 4,
    .most_nodes = 4,
    .may_end_open = true,
    .parameters =
        {BG_BOARD_PARAMETERS, [W] = BG_WIDTH("w"), [S] = {"s", BG_METRES, BG_SPACING, BG_REQUIRED},
         [L] = {"l", BG_METRES, BG_NOT_NEGATIVE, BG_REQUIRED}, [SIDE] = BG_SIDE_PARAMETER, [GAP] = BG_GAP_PARAMETER},
    .knows_layers = true,
    .build = build,
    .kind = BG_STRIP,
    .draw = draw,
};
