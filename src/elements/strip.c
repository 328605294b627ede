#include "elements/strip.h"

#include "base/constants.h"

BG_LANE_FUNCTION(djordjevic, bg_djordjevic, bg_djordjevic_in, bg_dielectric);
BG_LANE_FUNCTION(static_strip, bg_hammerstad_jensen, bg_cross_section, bg_static_strip);
BG_LANE_FUNCTION(kirschning_terms, bg_kirschning_prepare, bg_static_strip, bg_kirschning_terms);
BG_LANE_FUNCTION(kirschning, bg_kirschning, bg_kirschning_in, bg_quasi_tem);
BG_LANE_FUNCTION(kobayashi, bg_kobayashi, bg_kobayashi_in, bg_quasi_tem);
BG_LANE_FUNCTION(strip_wave, bg_strip_wave, bg_strip_loss_in, bg_wave);
BG_LANE_FUNCTION(strip_width, bg_strip_width, bg_strip_width_in, bg_lanes);

bg_material bg_material_at(bg_graph *graph, const bg_board *board, bg_signal hz) {
    if (!board->causal)
        return (bg_material){board->er, board->tand};
    bg_signal first = BG_APPLY(graph, &djordjevic, hz, board->er, board->tand, board->fref);
    return (bg_material){BG_LANE_FIELD(first, bg_dielectric, er), BG_LANE_FIELD(first, bg_dielectric, tand)};
}

bg_strip bg_strip_at(bg_graph *graph, const bg_board *board, bg_signal w, bg_signal hz) {
    bg_signal still = BG_APPLY(graph, &static_strip, w, board->h, board->t, bg_material_at(graph, board, hz).er);
    bg_signal line = BG_LANE_FIELD(still, bg_static_strip, line);
    if (board->dispersion == BG_KIRSCHNING)
        line = BG_APPLY(graph, &kirschning, hz, bg_apply(graph, &kirschning_terms, &still, 1));
    else if (board->dispersion == BG_KOBAYASHI)
        line = BG_APPLY(graph, &kobayashi, hz, still);
    return (bg_strip){BG_LANE_FIELD(still, bg_static_strip, line.z), BG_LANE_FIELD(still, bg_static_strip, line.eeff),
                      BG_LANE_FIELD(still, bg_static_strip, crowding), BG_LANE_FIELD(line, bg_quasi_tem, z),
                      BG_LANE_FIELD(line, bg_quasi_tem, eeff)};
}

bg_signal bg_wave_at(bg_graph *graph, const bg_board *board, bg_signal w, bg_strip strip, bg_signal hz) {
    bg_material material = bg_material_at(graph, board, hz);
    return BG_APPLY(graph, &strip_wave, hz, strip.z, strip.eeff, strip.crowding, w, board->t, board->rho, board->rough,
                    material.er, material.tand);
}

bg_signal bg_width_for(bg_graph *graph, const bg_board *board, bg_signal z, bg_signal hz) {
    return BG_APPLY(graph, &strip_width, z, hz, board->h, board->t, bg_material_at(graph, board, hz).er,
                    bg_constant(graph, board->dispersion));
}

bg_signal bg_length_for(bg_graph *graph, bg_signal wave, bg_signal degrees) {
    return bg_divide(graph, bg_scale(graph, degrees, BG_RADIANS_PER_DEGREE), BG_LANE_FIELD(wave, bg_wave, gamma.im));
}

bg_strip bg_part_strip(const bg_part *part, bg_signal w) {
    return bg_strip_at(part->graph, &part->board, w, BG_HZ);
}

void bg_add_strip(const bg_part *part, bg_unknown a, bg_unknown b, bg_signal w, bg_signal length) {
    bg_add_line(part->model, a, b, bg_wave_at(part->graph, &part->board, w, bg_part_strip(part, w), BG_HZ), length,
                BG_ONE);
}

void bg_check_range(const bg_part *part, const char *quantity, double value, double lowest, double highest) {
    bg_model *model = part->model;
    const double slack = 1e-9;
    uint32_t range = bg_hash(0, (uint64_t)(1e6 * (value < lowest ? lowest : highest)));
    if (part->log->ignores_ranges || (value >= lowest * (1 - slack) && value <= highest * (1 + slack)) ||
        bg_names_find(&model->warned, range, bg_span_of(quantity)) ||
        !bg_names_add(part->log, &model->warned, range, bg_span_of(quantity), 0))
        return;
    bg_warn_of(part->log, BAGLEY_MODEL_RANGE, part->name,
               "%.*s is outside its model's range: %s is %s, and the model holds from %s to %s%s", BG_SHOW(part->name),
               quantity, bg_number(value, 3).text, bg_number(lowest, 3).text, bg_number(highest, 3).text,
               part->nodes && part->board.h != BG_ZERO && !bg_is_layered(&part->board)
                   ? "\n--field solves the copper's fields instead"
                   : "");
}

double bg_over_height(const bg_part *part, bg_signal size) {
    return bg_nominal(part->graph, size) / bg_nominal(part->graph, part->board.h);
}

void bg_check_loss(const bg_part *part, bg_signal w) {
    if (bg_nominal(part->graph, part->board.rho) > 0)
        bg_check_range(part, "for its loss, t/w", bg_over_height(part, part->board.t) / bg_over_height(part, w), 0, 1);
}

void bg_check_strip(const bg_part *part, bg_signal w) {
    const bg_board *board = &part->board;
    bool kirschning_range = board->dispersion == BG_KIRSCHNING;
    bg_check_range(part, "w/h", bg_over_height(part, w), board->dispersion == BG_NO_DISPERSION ? 0.01 : 0.1,
                   board->dispersion == BG_KOBAYASHI ? 10 : 100);
    bg_check_range(part, "er", bg_nominal(part->graph, board->er), 1, kirschning_range ? 20 : 128);
    bg_check_range(part, "t/h", bg_over_height(part, board->t), 0, 1);
    bg_check_loss(part, w);
    if (kirschning_range)
        bg_check_range(part, "h in wavelengths at the highest frequency",
                       bg_nominal(part->graph, board->h) * part->model->highest_hz / BG_LIGHT_SPEED, 0, 0.13);
}

bool bg_check_arc(const bg_part *part, int turn, double width, double length) {
    double least = fabs(bg_size(part, turn)) * BG_RADIANS_PER_DEGREE * width / 2;
    return length >= least * (1 - 1e-9) ||
           bg_error(part->log, part->argument[turn].text,
                    "%.*s is too short to turn so far: at its width it must be %s long\nturn less, or use mbend",
                    BG_SHOW(part->name), bg_in_unit(least, BG_METRES).text);
}
