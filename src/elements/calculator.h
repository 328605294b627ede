/* The figures of a single or coupled line at one frequency, from the same signals that a circuit uses. */
#ifndef BG_CALCULATOR_H
#define BG_CALCULATOR_H

#include "elements/section.h"
#include "elements/substrate.h"

/* The values of a .substrate card, in the order of bg_substrate's parameters; a choice is its place in the list. */
typedef struct {
    double value[BG_MAX_PARAMETERS];
    bool given[BG_MAX_PARAMETERS];
    const bg_known_laminate *laminate; /* that some of them were taken from, or NULL */
} bg_board_values;

bg_board_values bg_values_of_laminate(const bg_laminate *laminate);

typedef struct {
    bg_model model;
    bg_part part;
    bg_signal hz;
    double gap; /* to a coplanar ground, or 0; it may be set once it has started */
} bg_calculator;

/* It must not be moved afterwards. Free it whatever is returned. */
bool bg_calculator_start(bg_calculator *calculator, bg_log *log, const bg_board_values *board, double hz);
void bg_calculator_free(bg_calculator *calculator);

typedef struct {
    double z;                              /* without loss */
    double eeff, wavelength;               /* of the wave as it travels, slowed by the metal's inner inductance */
    double conductor_db, dielectric_db;    /* for each metre */
    double henries, farads, ohms, siemens; /* the same, of one strip */
} bg_line_figures;

bg_line_figures bg_calculate_line(bg_calculator *calculator, double w);
/* NaN if no width gives it. */
double bg_calculate_width(bg_calculator *calculator, double z);

void bg_calculate_pair(bg_calculator *calculator, double w, double s, bg_line_figures *even, bg_line_figures *odd);
bool bg_calculate_pair_size(bg_calculator *calculator, double z_even, double z_odd, double *w, double *s);

/* Of `w` and `s`, find the one that is NaN. */
bool bg_calculate_odd_size(bg_calculator *calculator, double z_odd, double *w, double *s);

/* Here and below, `s` is 0 for a single line. */
bg_section bg_calculated_section(bg_calculator *calculator, double w, double s);
/* Warn if these are outside the model's range. */
void bg_check_calculation(bg_calculator *calculator, double w, double s);

#endif
