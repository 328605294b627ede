/* A microstrip line, given by its size or by its impedance and angle. */
#include "elements/strip.h"

enum { W = BG_AFTER_BOARD, L, Z0, ANGLE, HZ };

#define USAGE "Xname a b mlin sub=NAME w=WIDTH l=LENGTH, or z0=OHMS for w, e=DEGREES for l, with f=FREQUENCY"

/* The board that dimensions are solved on. */
static bg_board drawing_board(const bg_part *part) {
    bg_board board = part->board;
    bg_signal *values[] = {&board.er, &board.h, &board.t, &board.tand, &board.rho, &board.rough, &board.fref};
    for (size_t i = 0; part->model->keep_dimensions && i < BG_COUNT(values); i++)
        *values[i] = bg_constant(part->graph, bg_nominal(part->graph, *values[i]));
    return board;
}

static bool build(bg_part *part) {
    bg_graph *graph = part->graph;
    if (bg_given(part, W) == bg_given(part, Z0))
        return bg_misused(part, "needs one of w= and z0=", USAGE);
    if (bg_given(part, L) == bg_given(part, ANGLE))
        return bg_misused(part, "needs one of l= and e=", USAGE);
    if ((bg_given(part, Z0) || bg_given(part, ANGLE)) && !bg_given(part, HZ))
        return bg_misused(part, "needs f=, the frequency to solve its dimensions at", USAGE);

    bg_board board = drawing_board(part);
    bg_signal w = bg_value(part, W), length = bg_value(part, L), hz = bg_value(part, HZ);
    if (bg_given(part, Z0)) {
        w = bg_width_for(graph, &board, bg_value(part, Z0), hz);
        if (isnan(bg_nominal(graph, w)))
            return bg_error(part->log, part->argument[Z0].text, "no strip on this substrate has an impedance of %s",
                            bg_in_unit(bg_nominal(graph, bg_value(part, Z0)), BG_OHMS).text);
    }
    if (bg_given(part, ANGLE)) {
        bg_signal drawn = part->model->keep_dimensions ? bg_constant(graph, bg_nominal(graph, w)) : w;
        bg_signal wave = bg_wave_at(graph, &board, drawn, bg_strip_at(graph, &board, drawn, hz), hz);
        length = bg_length_for(graph, wave, bg_value(part, ANGLE));
    }
    bg_check_strip(part, w);
    bg_add_strip(part, part->node[0], part->node[1], w, length);
    return true;
}

const bg_element bg_mlin = {
    .name = "mlin",
    .usage = USAGE,
    .fewest_nodes = 2,
    .most_nodes = 2,
    .may_end_open = true,
    .parameters = {BG_BOARD_PARAMETERS, [W] = {"w", BG_METRES, BG_DIMENSION, 0},
                   [L] = {"l", BG_METRES, BG_NOT_NEGATIVE, 0}, [Z0] = {"z0|zo", BG_OHMS, BG_POSITIVE, 0},
                   [ANGLE] = {"e", BG_DEGREES, BG_NOT_NEGATIVE, 0}, [HZ] = {"f", BG_HERTZ, BG_POSITIVE, 0}},
    .build = build,
};
