#include "elements/calculator.h"

#include "base/constants.h"
#include "elements/mcoupled.h"

bg_board_values bg_values_of_laminate(const bg_laminate *laminate) {
    bg_board_values values = {{laminate->er, laminate->h, laminate->t, laminate->tand, laminate->rho, laminate->rough,
                               laminate->fref, BG_KIRSCHNING, laminate->causal}};
    for (size_t i = 0; i < BG_MAX_PARAMETERS; i++)
        values.given[i] = true;
    return values;
}

bool bg_calculator_start(bg_calculator *calculator, bg_log *log, const bg_board_values *board, double hz) {
    bg_model *model = &calculator->model;
    if (!bg_model_start(model, log, bg_choose_kernel(false)))
        return false;
    model->lowest_hz = model->highest_hz = hz;
    calculator->hz = bg_constant(&model->graph, hz);
    calculator->part = (bg_part){.model = model, .graph = &model->graph, .log = log, .name = bg_span_of("the line")};
    for (size_t i = 0; bg_substrate.parameters[i].name; i++) {
        double value = board->given[i] ? board->value[i] : bg_substrate.parameters[i].fallback;
        calculator->part.argument[i].value = bg_constant(&model->graph, value);
        calculator->part.argument[i].choice = bg_substrate.parameters[i].kind == BG_CHOICE ? (int)value : 0;
    }
    return bg_substrate.build(&calculator->part);
}

void bg_calculator_free(bg_calculator *calculator) {
    bg_model_free(&calculator->model);
}

static bg_line_figures figures_of(const bg_calculator *calculator, bg_strip strip, bg_signal wave, double strips) {
    const bg_graph *graph = &calculator->model.graph;
    double alpha = bg_nominal(graph, BG_LANE_FIELD(wave, bg_wave, gamma.re));
    double beta = bg_nominal(graph, BG_LANE_FIELD(wave, bg_wave, gamma.im));
    double beta_in_air = 2 * BG_PI * bg_nominal(graph, calculator->hz) / BG_LIGHT_SPEED;
    double z = bg_nominal(graph, strip.z);
    double dielectric = fmin(alpha, bg_nominal(graph, BG_LANE_FIELD(wave, bg_wave, shunt.re)) * strips * z / 2);
    return (bg_line_figures){.z = z,
                             .eeff = pow(beta / beta_in_air, 2),
                             .wavelength = 2 * BG_PI / beta,
                             .conductor_db = (alpha - dielectric) * BG_DB_PER_NEPER,
                             .dielectric_db = dielectric * BG_DB_PER_NEPER};
}

bg_line_figures bg_calculate_line(bg_calculator *calculator, double w) {
    bg_graph *graph = &calculator->model.graph;
    bg_signal width = bg_constant(graph, w);
    bg_strip strip = bg_strip_at(graph, &calculator->part.board, width, calculator->hz);
    return figures_of(calculator, strip, bg_wave_at(graph, &calculator->part.board, width, strip, calculator->hz), 1);
}

double bg_calculate_width(bg_calculator *calculator, double z) {
    bg_graph *graph = &calculator->model.graph;
    return bg_nominal(graph, bg_width_for(graph, &calculator->part.board, bg_constant(graph, z), calculator->hz));
}

void bg_calculate_pair(bg_calculator *calculator, double w, double s, bg_line_figures *even, bg_line_figures *odd) {
    bg_graph *graph = &calculator->model.graph;
    for (int is_even = 0; is_even < 2; is_even++) {
        bg_mode mode =
            bg_pair_mode(&calculator->part, bg_constant(graph, w), bg_constant(graph, s), is_even, calculator->hz);
        *(is_even ? even : odd) = figures_of(calculator, mode.strip, mode.wave, 2);
    }
}

static void pair_errors(bg_calculator *calculator, const double size[2], const double wanted[2], double errors[2]) {
    bg_line_figures even, odd;
    bg_calculate_pair(calculator, size[0], size[1], &even, &odd);
    errors[0] = log(even.z / wanted[0]);
    errors[1] = log(odd.z / wanted[1]);
}

/* Newton's method on the logarithms, in steps no longer than a factor of e. */
bool bg_calculate_pair_size(bg_calculator *calculator, double z_even, double z_odd, double *w, double *s) {
    const double wanted[2] = {z_even, z_odd}, nudge = 1e-6,
                 h = bg_nominal(&calculator->model.graph, calculator->part.board.h);
    *w = bg_calculate_width(calculator, sqrt(z_even * z_odd));
    *s = h / 2;
    for (int step = 0; step < 60 && fmin(*w, *s) > 1e-4 * h && fmax(*w, *s) < 1e3 * h && !isnan(*w + *s); step++) {
        double here[2], wider[2], further[2];
        pair_errors(calculator, (const double[]){*w, *s}, wanted, here);
        if (fabs(here[0]) + fabs(here[1]) < 1e-10)
            return true;
        pair_errors(calculator, (const double[]){*w * (1 + nudge), *s}, wanted, wider);
        pair_errors(calculator, (const double[]){*w, *s * (1 + nudge)}, wanted, further);
        double a = wider[0] - here[0], b = further[0] - here[0], c = wider[1] - here[1], d = further[1] - here[1];
        double widen = nudge * (b * here[1] - d * here[0]) / (a * d - b * c),
               part = nudge * (c * here[0] - a * here[1]) / (a * d - b * c);
        double longest = fmax(1, fmax(fabs(widen), fabs(part)));
        *w *= exp(widen / longest);
        *s *= exp(part / longest);
    }
    return false;
}

void bg_check_calculation(bg_calculator *calculator, double w, double s) {
    bg_graph *graph = &calculator->model.graph;
    if (s > 0)
        bg_check_pair(&calculator->part, bg_constant(graph, w), bg_constant(graph, s));
    else
        bg_check_strip(&calculator->part, bg_constant(graph, w));
}
