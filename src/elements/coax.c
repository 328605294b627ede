/* A coaxial line's TEM wave (Pozar, Microwave Engineering, 2.2), below its first waveguide mode. The shield is thick,
 * and has no resistance at 0 Hz. */
#include "elements/strip.h"

enum { INNER, OUTER, ER, L, TAND, RHO };

typedef struct {
    bg_lanes hz, d, dout, er, tand, rho;
} coax_in;

static bg_wave wave_of(const bg_math *math, const coax_in *in) {
    bg_lanes omega = 2 * BG_PI * in->hz, shape = bg_ln(math, in->dout / in->d) / (2 * BG_PI);
    bg_complex_lanes series = bg_metal_impedance(
        math, in->hz, in->rho, bg_splat(0), 4 * in->rho / (BG_PI * in->d * in->d), (1 / in->d + 1 / in->dout) / BG_PI);
    bg_lanes susceptance = omega * BG_EPSILON0 * in->er / shape;
    bg_complex_lanes shunt = {susceptance * in->tand, susceptance};
    series.im += omega * BG_MU0 * shape;
    return (bg_wave){bg_upper_root(bg_times(series, shunt)), series, shunt};
}
BG_LANE_FUNCTION(wave_function, wave_of, coax_in, bg_wave);

static bool build(bg_part *part) {
    const bg_range range = BG_DIMENSION;
    double inner = bg_size(part, INNER), outer = bg_size(part, OUTER);
    if (outer - inner < range.lowest)
        return bg_error(part->log, part->argument[OUTER].text, "the conductors of %.*s touch: dout must be more than d",
                        BG_SHOW(part->name));
    bg_add_guard(part->model, bg_subtract(part->graph, bg_value(part, OUTER), bg_value(part, INNER)), range.lowest,
                 range.highest);
    double cutoff = 2 * BG_LIGHT_SPEED / (BG_PI * (inner + outer) * sqrt(bg_size(part, ER)));
    bg_check_range(part, "the highest frequency over the cut-off of TE11", part->model->highest_hz / cutoff, 0, 1);
    bg_signal wave = BG_APPLY(part->graph, &wave_function, BG_HZ, bg_value(part, INNER), bg_value(part, OUTER),
                              bg_value(part, ER), bg_value(part, TAND), bg_value(part, RHO));
    bg_add_line(part->model, part->node[0], part->node[1], wave, bg_value(part, L), BG_ONE);
    return true;
}

const bg_element bg_coax = {
    .name = "coax",
    .usage = "Xname a b coax d=DIAMETER dout=DIAMETER er=PERMITTIVITY l=LENGTH [tand=0] [rho=1.72e-8]",
    .fewest_nodes = 2,
    .most_nodes = 2,
    .may_end_open = true,
    .parameters = {[INNER] = BG_WIDTH("d"),
                   [OUTER] = BG_WIDTH("dout"),
                   [ER] = {"er", BG_UNITLESS, {1, 1e5, "1 or more (up to 100000)"}, BG_REQUIRED},
                   [L] = {"l", BG_METRES, BG_NOT_NEGATIVE, BG_REQUIRED},
                   [TAND] = {"tand", BG_UNITLESS, {0, 1e3, "0 or more"}, 0},
                   [RHO] = {"rho", BG_UNITLESS, {0, 1e6, "0 or more"}, 1.72e-8}},
    .build = build,
    .kind = BG_IDEAL_LINE,
};
