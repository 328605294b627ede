#include "elements/calculator.h"

#include "base/constants.h"
#include "elements/mcoupled.h"

/* A solved cross-section is not smooth to the last digit, so after so many steps a rougher answer will do. */
enum { PATIENT_STEPS = 20 };
#define ROUGH_ANSWER 1e-5

bg_board_values bg_values_of_laminate(const bg_laminate *laminate) {
    bg_board_values values = {{laminate->er, laminate->h, laminate->t, laminate->tand, laminate->rho, laminate->rough,
                               laminate->fref, BG_KIRSCHNING, laminate->causal}};
    values.value[BG_KEY_MASK] = laminate->mask;
    values.value[BG_KEY_ERMASK] = laminate->ermask;
    for (size_t i = 0; i <= BG_KEY_ERMASK; i++)
        values.given[i] = i < BG_KEY_LAMINATE || (i > BG_KEY_LAMINATE && laminate->mask > 0);
    return values;
}

bool bg_calculator_start(bg_calculator *calculator, bg_log *log, const bg_board_values *board, double hz) {
    bg_model *model = &calculator->model;
    if (!bg_model_start(model, log, bg_choose_kernel(false)))
        return false;
    model->lowest_hz = model->highest_hz = hz;
    calculator->gap = 0;
    calculator->hz = bg_constant(&model->graph, hz);
    calculator->part = (bg_part){.model = model, .graph = &model->graph, .log = log, .name = bg_span_of("the line")};
    for (size_t i = 0; bg_substrate.parameters[i].name; i++) {
        double value = board->given[i] ? board->value[i] : bg_substrate.parameters[i].fallback;
        calculator->part.argument[i].value = bg_constant(&model->graph, value);
        if (board->given[i] && i != BG_KEY_LAMINATE)
            calculator->part.argument[i].text = bg_span_of("");
        calculator->part.argument[i].choice = bg_substrate.parameters[i].kind == BG_CHOICE ? (int)value : 0;
    }
    return bg_substrate.build(&calculator->part);
}

void bg_calculator_free(bg_calculator *calculator) {
    bg_model_free(&calculator->model);
}

/* `strips` is how many the wave is of. */
static bg_line_figures figures_of(const bg_calculator *calculator, double z, bg_signal wave, double strips) {
    const bg_graph *graph = &calculator->model.graph;
    double alpha = bg_nominal(graph, BG_LANE_FIELD(wave, bg_wave, gamma.re));
    double beta = bg_nominal(graph, BG_LANE_FIELD(wave, bg_wave, gamma.im));
    double omega = 2 * BG_PI * bg_nominal(graph, calculator->hz);
    double siemens = bg_nominal(graph, BG_LANE_FIELD(wave, bg_wave, shunt.re)) * strips;
    double dielectric = fmin(alpha, siemens * z / 2);
    return (bg_line_figures){.z = z,
                             .eeff = pow(beta * BG_LIGHT_SPEED / omega, 2),
                             .wavelength = 2 * BG_PI / beta,
                             .conductor_db = (alpha - dielectric) * BG_DB_PER_NEPER,
                             .dielectric_db = dielectric * BG_DB_PER_NEPER,
                             .henries = bg_nominal(graph, BG_LANE_FIELD(wave, bg_wave, series.im)) / strips / omega,
                             .farads = bg_nominal(graph, BG_LANE_FIELD(wave, bg_wave, shunt.im)) * strips / omega,
                             .ohms = bg_nominal(graph, BG_LANE_FIELD(wave, bg_wave, series.re)) / strips,
                             .siemens = siemens};
}

static bg_strips strips_of(bg_calculator *calculator, double w, double s) {
    bg_graph *graph = &calculator->model.graph;
    bg_signal width = bg_constant(graph, w);
    return (bg_strips){calculator->part.board,
                       s > 0 ? 2 : 1,
                       {width, width},
                       {bg_constant(graph, s)},
                       bg_constant(graph, calculator->gap)};
}

static bg_line_figures figures_of_section(bg_calculator *calculator, const bg_strips *strips, double sign) {
    bg_graph *graph = &calculator->model.graph;
    bg_signal constants = bg_constants_at(graph, strips, calculator->hz),
              entries = (bg_signal)(strips->count * strips->count);
    bg_signal henries = constants + BG_HENRIES_OF * entries, farads = constants + BG_FARADS_OF * entries;
    double z = sqrt((bg_nominal(graph, henries) + sign * bg_nominal(graph, henries + 1)) /
                    (bg_nominal(graph, farads) + sign * bg_nominal(graph, farads + 1)));
    return figures_of(calculator, z, bg_section_wave(graph, strips, sign, calculator->hz), 1);
}

bg_line_figures bg_calculate_line(bg_calculator *calculator, double w) {
    bg_graph *graph = &calculator->model.graph;
    bg_strips strips = strips_of(calculator, w, 0);
    if (bg_needs_section(&strips))
        return figures_of_section(calculator, &strips, 0);
    bg_signal width = strips.width[0];
    bg_strip strip = bg_strip_at(graph, &calculator->part.board, width, calculator->hz);
    return figures_of(calculator, bg_nominal(graph, strip.z),
                      bg_wave_at(graph, &calculator->part.board, width, strip, calculator->hz), 1);
}

double bg_calculate_width(bg_calculator *calculator, double z) {
    bg_graph *graph = &calculator->model.graph;
    bg_strips strips = strips_of(calculator, 0, 0);
    if (bg_needs_section(&strips))
        return bg_nominal(graph, bg_section_width_for(graph, &strips, bg_constant(graph, z), calculator->hz));
    return bg_nominal(graph, bg_width_for(graph, &calculator->part.board, bg_constant(graph, z), calculator->hz));
}

void bg_calculate_pair(bg_calculator *calculator, double w, double s, bg_line_figures *even, bg_line_figures *odd) {
    bg_graph *graph = &calculator->model.graph;
    bg_strips strips = strips_of(calculator, w, s);
    if (bg_needs_section(&strips)) {
        *even = figures_of_section(calculator, &strips, 1);
        *odd = figures_of_section(calculator, &strips, -1);
        return;
    }
    for (int is_even = 0; is_even < 2; is_even++) {
        bg_mode mode =
            bg_pair_mode(&calculator->part, bg_constant(graph, w), bg_constant(graph, s), is_even, calculator->hz);
        *(is_even ? even : odd) = figures_of(calculator, bg_nominal(graph, mode.strip.z), mode.wave, 2);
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
    const double wanted[2] = {z_even, z_odd}, nudge = 1e-4,
                 h = bg_nominal(&calculator->model.graph, calculator->part.board.h);
    *w = bg_calculate_width(calculator, sqrt(z_even * z_odd));
    *s = h / 2;
    for (int step = 0; step < 60 && fmin(*w, *s) > 1e-4 * h && fmax(*w, *s) < 1e3 * h && !isnan(*w + *s); step++) {
        double here[2], wider[2], further[2];
        pair_errors(calculator, (const double[]){*w, *s}, wanted, here);
        if (fabs(here[0]) + fabs(here[1]) < (step < PATIENT_STEPS ? 1e-10 : ROUGH_ANSWER))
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

/* The impedance falls with the width and rises with the space, so by the secant method on logarithms. */
bool bg_calculate_odd_size(bg_calculator *calculator, double z_odd, double *w, double *s) {
    double *size = isnan(*w) ? w : s, sign = isnan(*w) ? -1 : 1, slope = 0.3, step = 0, before = 0;
    double h = bg_nominal(&calculator->model.graph, calculator->part.board.h);
    *size = h;
    for (int steps = 0; steps < 60 && *size > 1e-3 * h && *size < 1e3 * h; steps++) {
        bg_line_figures even, odd;
        bg_calculate_pair(calculator, *w, *s, &even, &odd);
        double error = sign * log(odd.z / z_odd);
        if (fabs(error) < (steps < PATIENT_STEPS ? 1e-10 : ROUGH_ANSWER))
            return true;
        slope = steps ? fmax((error - before) / step, 1e-4) : slope;
        step = fmax(-1, fmin(1, -error / slope));
        before = error;
        *size *= exp(step);
    }
    return false;
}

bg_section bg_calculated_section(bg_calculator *calculator, double w, double s) {
    bg_strips strips = strips_of(calculator, w, s);
    return bg_nominal_section(&calculator->model.graph, &strips);
}

void bg_check_calculation(bg_calculator *calculator, double w, double s) {
    bg_strips strips = strips_of(calculator, w, s);
    if (bg_needs_section(&strips))
        bg_check_section(&calculator->part, &strips);
    else if (s > 0)
        bg_check_pair(&calculator->part, strips.width[0], strips.space[0]);
    else
        bg_check_strip(&calculator->part, strips.width[0]);
}
