/* A microstrip line, given by its size or by its impedance and angle; straight, or an arc. */
#include "elements/section.h"

enum { W = BG_AFTER_BOARD, L, Z0, ANGLE, HZ, TURN, GAP, GROUND };

#define WIDE_IN_HEIGHTS 4.0
#define USAGE "Xname a b mlin sub=NAME w=WIDTH l=LENGTH, or z0=OHMS for w, e=DEGREES for l, with f=FREQUENCY"

/* The strip that dimensions are solved on, as yet without a width. */
static bg_strips drawing_strip(const bg_part *part) {
    bg_strips strip = {part->board, 1, .gap = bg_value(part, GAP)};
    for (size_t i = 0; part->model->keep_dimensions && i < BG_COUNT(strip.board.values); i++)
        strip.board.values[i] = bg_constant(part->graph, bg_nominal(part->graph, strip.board.values[i]));
    if (part->model->keep_dimensions)
        strip.gap = bg_constant(part->graph, bg_size(part, GAP));
    return strip;
}

static bool find_size(const bg_part *part, bg_signal *width, bg_signal *line_length) {
    bg_graph *graph = part->graph;
    if (bg_given(part, W) == bg_given(part, Z0))
        return bg_misused(part, "needs one of w= and z0=", USAGE);
    if (bg_given(part, L) == bg_given(part, ANGLE))
        return bg_misused(part, "needs one of l= and e=", USAGE);
    if ((bg_given(part, Z0) || bg_given(part, ANGLE)) && !bg_given(part, HZ))
        return bg_misused(part, "needs f=, the frequency to solve its dimensions at", USAGE);

    if (bg_given(part, GROUND) && !bg_given(part, GAP))
        return bg_misused(part, "can have its own ground= only with gap=", "ground=no on its substrate");
    if (!bg_check_grounds(part, GAP))
        return false;
    bg_strips strip = drawing_strip(part);
    bg_signal w = bg_value(part, W), length = bg_value(part, L), hz = bg_value(part, HZ);
    if (bg_given(part, Z0)) {
        w = bg_needs_section(&strip) ? bg_section_width_for(graph, &strip, bg_value(part, Z0), hz)
                                     : bg_width_for(graph, &strip.board, bg_value(part, Z0), hz);
        if (isnan(bg_nominal(graph, w)))
            return bg_error(part->log, part->argument[Z0].text, "no strip on this substrate has an impedance of %s",
                            bg_in_unit(bg_nominal(graph, bg_value(part, Z0)), BG_OHMS).text);
    }
    if (bg_given(part, ANGLE)) {
        bg_signal drawn = part->model->keep_dimensions ? bg_constant(graph, bg_nominal(graph, w)) : w;
        strip.width[0] = drawn;
        bg_signal wave = bg_needs_section(&strip)
                             ? bg_section_wave(graph, &strip, 0, hz)
                             : bg_wave_at(graph, &strip.board, drawn, bg_strip_at(graph, &strip.board, drawn, hz), hz);
        length = bg_length_for(graph, wave, bg_value(part, ANGLE));
    }
    *width = w;
    *line_length = length;
    return bg_check_arc(part, TURN, bg_nominal(graph, w), bg_nominal(graph, length));
}

static bool build(bg_part *part) {
    part->board = bg_board_with_ground(part, GROUND);
    bg_signal w = BG_ZERO, length = BG_ZERO;
    if (!find_size(part, &w, &length))
        return false;
    const bg_strips strip = {part->board, 1, {w}, .gap = bg_value(part, GAP)};
    if (!bg_needs_section(&strip))
        bg_check_strip(part, w);
    else if (!bg_check_section(part, &strip))
        return false;
    /* So short a line is all ends: its current has no room to spread over its width. */
    double width = bg_nominal(part->graph, w), h = bg_nominal(part->graph, part->board.h);
    if (width > WIDE_IN_HEIGHTS * h && bg_nominal(part->graph, length) > 0)
        bg_check_range(part, "a wide line's width over its length", width / bg_nominal(part->graph, length), 0, 3);
    /* An arc is modelled as a straight line. */
    double radians = fabs(bg_size(part, TURN)) * BG_RADIANS_PER_DEGREE;
    if (radians > 0)
        bg_check_range(part, "an arc's width over its radius",
                       radians * bg_nominal(part->graph, w) / bg_nominal(part->graph, length), 0, 1);
    if (bg_needs_section(&strip))
        bg_add_strips(part, &strip, part->node, length);
    else
        bg_add_strip(part, part->node[0], part->node[1], w, length);
    return true;
}

static bool draw(const bg_part *part, bg_piece *piece) {
    bg_signal w = BG_ZERO, length = BG_ZERO;
    if (!find_size(part, &w, &length))
        return false;
    bg_draw_line(part->log, piece, part->node, bg_nominal(part->graph, w), bg_nominal(part->graph, length),
                 bg_size(part, TURN) * BG_RADIANS_PER_DEGREE);
    piece->ground_gap = bg_size(part, GAP);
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
                   [ANGLE] = {"e", BG_DEGREES, BG_NOT_NEGATIVE, 0}, [HZ] = {"f", BG_HERTZ, BG_POSITIVE, 0},
                   [TURN] = BG_TURN_PARAMETER, [GAP] = BG_GAP_PARAMETER, [GROUND] = BG_GROUND_PARAMETER},
    .knows_layers = true,
    .build = build,
    .kind = BG_STRIP,
    .draw = draw,
};
