/* A single or coupled line, from impedance to size or back. */
#ifndef BG_JOBS_LINE_H
#define BG_JOBS_LINE_H

#include "elements/calculator.h"

/* What is not given is NaN. One of z0, w, and z_even with z_odd is given; s with w makes a pair. A
 * differential impedance goes with one of w and s. */
typedef struct {
    double hz, z0, z_even, z_odd, w, s, degrees, length, z_differential, gap;
} bg_line_question;

typedef struct {
    double w, s, length; /* NaN for a single line's gap, and for a length that was not asked for */
    size_t modes;        /* a pair's are even and odd */
    bg_line_figures mode[2];
    double coupling_db, coupler_ohms; /* of a pair */
    bg_section section;
} bg_line_answer;

bool bg_answer_line(bg_log *log, const bg_board_values *board, const bg_line_question *question,
                    bg_line_answer *answer);

#endif
