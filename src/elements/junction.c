#include "elements/junction.h"

#include "base/constants.h"

void bg_add_arm(const bg_part *part, bg_input_kind kind, bg_signal w, bg_inputs *inputs) {
    bg_strip strip = bg_part_strip(part, w);
    bg_add_input(inputs, w);
    bg_add_input(inputs, kind == BG_DISPERSIVE_ARMS ? strip.z : strip.static_z);
    bg_add_input(inputs, kind == BG_DISPERSIVE_ARMS ? strip.eeff : strip.static_eeff);
}

bg_inputs bg_junction_inputs(const bg_part *part, bg_input_kind kind, int first, int widths) {
    bg_inputs inputs = {
        {kind == BG_TIMELESS ? BG_ZERO : BG_HZ, part->board.h, bg_material_at(part->graph, &part->board, BG_HZ).er}, 3};
    for (int i = first; i < first + widths; i++)
        bg_add_arm(part, kind, bg_value(part, i), &inputs);
    return inputs;
}

void bg_add_spoke(const bg_part *part, bg_unknown node, size_t number, bg_signal w, bg_signal star, bg_unknown centre) {
    bg_graph *graph = part->graph;
    bg_signal spoke = BG_SCALAR_FIELD(star, bg_star, spoke) + (bg_signal)(number * sizeof(bg_spoke) / sizeof(double));
    bg_strip strip = bg_part_strip(part, w);
    bg_signal slowness = bg_scale(graph, bg_call(graph, "sqrt", strip.eeff, BG_ZERO), 1 / BG_LIGHT_SPEED);
    bg_signal alpha = BG_LANE_FIELD(bg_wave_at(graph, &part->board, w, strip, BG_HZ), bg_wave, gamma.re);
    bg_signal wave =
        bg_plain_wave(graph, strip.z, bg_multiply(graph, slowness, BG_SCALAR_FIELD(spoke, bg_spoke, length)),
                      bg_multiply(graph, alpha, BG_SCALAR_FIELD(spoke, bg_spoke, copper)));
    bg_add_line(part->model, node, centre, wave, BG_ONE, BG_SCALAR_FIELD(spoke, bg_spoke, turns));
}

void bg_add_star(const bg_part *part, const bg_unknown *nodes, const bg_junction *junction, bg_signal star) {
    bg_unknown centre = bg_add_inner_unknown(part->model);
    for (size_t i = 0; i < junction->arms; i++)
        bg_add_spoke(part, nodes[i], i, junction->width[i], star, centre);
    bg_add_admittance(part->model, centre, BG_GROUND, BG_ZERO, BG_SCALAR_FIELD(star, bg_star, farads));
}

enum { STAR_VALUES = sizeof(bg_star) / sizeof(double) };

typedef struct {
    bg_lanes value[STAR_VALUES];
} star_lanes;

typedef struct {
    bg_lanes hz, held_from;
    star_lanes power[3];
} star_in;

static star_lanes star_at(const bg_math *math, const star_in *in) {
    (void)math;
    bg_lanes hz = bg_select(in->hz < in->held_from, in->hz, in->held_from);
    star_lanes star;
    for (size_t i = 0; i < STAR_VALUES; i++)
        star.value[i] = in->power[0].value[i] + hz * (in->power[1].value[i] + hz * in->power[2].value[i]);
    return star;
}

BG_LANE_FUNCTION(star_function, star_at, star_in, star_lanes);

/* The polynomials do not depend on the frequency, so they are worked out once. */
bg_signal bg_fitted_star(const bg_part *part, const bg_junction *junction) {
    bg_inputs inputs = bg_junction_inputs(part, BG_TIMELESS, 0, 0);
    for (size_t i = 0; i < BG_COUNT(junction->width); i++)
        bg_add_arm(part, BG_TIMELESS, junction->width[i < junction->arms ? i : 0], &inputs);
    const bg_signal others[] = {part->board.t, junction->degrees, junction->mitred, junction->length};
    for (size_t i = 0; i < BG_COUNT(others); i++)
        bg_add_input(&inputs, others[i]);
    return BG_APPLY(part->graph, &star_function, BG_HZ, bg_apply_to(part, junction->fit, &inputs));
}

void bg_check_cutoff(const bg_part *part, bg_signal w, double top_over_cutoff) {
    const bg_site site = {part->model->highest_hz, bg_nominal(part->graph, part->board.h), 0};
    bg_arm arm = {.z = bg_nominal(part->graph, bg_part_strip(part, w).static_z)};
    bg_check_range(part, "er", bg_nominal(part->graph, part->board.er), 2.2, 10.2);
    bg_check_range(part, "the highest frequency over an arm's cut-off", bg_over_cutoff(&site, &arm), 0,
                   top_over_cutoff);
}

void bg_check_junction(const bg_part *part, const bg_junction *junction, double top_over_cutoff) {
    const bg_site site = {0, bg_nominal(part->graph, part->board.h), bg_nominal(part->graph, part->board.er)};
    for (size_t i = 0; i < junction->arms; i++) {
        bg_check_range(part, "w/h", bg_over_height(part, junction->width[i]), BG_NARROWEST_JUNCTION,
                       BG_WIDEST_JUNCTION);
        bg_check_cutoff(part, junction->width[i], top_over_cutoff);
    }
    bg_check_range(part, "t/h", bg_over_height(part, part->board.t), 0, BG_THICKEST_JUNCTION);
    bg_check_thickness(part, bg_top_of_junction(&site) * site.h * 1e-6);
}

void bg_check_thickness(const bg_part *part, double highest) {
    bg_check_range(part, "the highest frequency times h, in GHz mm,",
                   part->model->highest_hz * bg_nominal(part->graph, part->board.h) * 1e-6, 0, highest);
}
