#include "jobs/line.h"

#include "network/network.h"

static bool find_size(bg_log *log, bg_calculator *calculator, const bg_line_question *q, bg_line_answer *answer) {
    const bg_board *board = &calculator->part.board;
    calculator->gap = isnan(q->gap) ? 0 : q->gap;
    if (board->lacks_ground && board->lid == BG_ZERO && isnan(q->gap))
        return bg_error(log, BG_NOWHERE, "the line has no ground at all\ngive --gap for a coplanar ground, or --lid");
    if (!isnan(q->z_differential) && !bg_calculate_odd_size(calculator, q->z_differential / 2, &answer->w, &answer->s))
        return bg_error(log, BG_NOWHERE, "no %s gives this pair a differential impedance of %s",
                        isnan(q->w) ? "width" : "space", bg_in_unit(q->z_differential, BG_OHMS).text);
    if (!isnan(q->z0))
        answer->w = bg_calculate_width(calculator, q->z0);
    if (!isnan(q->z0) && isnan(answer->w))
        return bg_error(log, BG_NOWHERE, "no strip on this substrate has an impedance of %s",
                        bg_in_unit(q->z0, BG_OHMS).text);
    if (!isnan(q->z_even) && !bg_calculate_pair_size(calculator, q->z_even, q->z_odd, &answer->w, &answer->s))
        return bg_error(log, BG_NOWHERE, "no pair of strips on this substrate has those impedances");
    return true;
}

static void find_figures(bg_calculator *calculator, const bg_line_question *q, bg_line_answer *answer) {
    bg_line_figures *mode = answer->mode;
    answer->modes = isnan(answer->s) ? 1 : 2;
    if (answer->modes == 2) {
        bg_calculate_pair(calculator, answer->w, answer->s, &mode[0], &mode[1]);
        answer->coupling_db = fmax(-200, bg_decibels((mode[0].z - mode[1].z) / (mode[0].z + mode[1].z)));
        answer->coupler_ohms = sqrt(mode[0].z * mode[1].z);
    } else {
        mode[0] = bg_calculate_line(calculator, answer->w);
    }
    bg_check_calculation(calculator, answer->w, answer->modes == 2 ? answer->s : 0);
    answer->section = bg_calculated_section(calculator, answer->w, answer->modes == 2 ? answer->s : 0);
    if (!isnan(q->degrees)) /* a pair's angle is the mean of its two modes' */
        answer->length = q->degrees / 360 * 2 / (1 / mode[0].wavelength + 1 / mode[answer->modes - 1].wavelength);
}

bool bg_answer_line(bg_log *log, const bg_board_values *board, const bg_line_question *question,
                    bg_line_answer *answer) {
    bg_calculator calculator = {0};
    *answer = (bg_line_answer){.w = question->w, .s = question->s, .length = question->length};
    if (bg_calculator_start(&calculator, log, board, question->hz) && find_size(log, &calculator, question, answer))
        find_figures(&calculator, question, answer);
    bg_calculator_free(&calculator);
    return !log->status;
}
