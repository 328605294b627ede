/* From a cross-section to the lines that it makes, in stages that are functions of signals: its modes, its constants at
 * a frequency, and the S-matrix of a length of it. A section that cannot be solved gives NaN. */
#ifndef BG_SECTION_LINES_H
#define BG_SECTION_LINES_H

#include "lines/microstrip.h"
#include "section/section.h"

/* `sizes` is a bg_stack, then the widths, then as many spaces, of which the last is 0. */
enum { BG_STACK_SIZE = sizeof(bg_stack) / sizeof(double) };
#define BG_SECTION_SIZES(strips) (BG_STACK_SIZE + 2 * (size_t)(strips))
#define BG_STACK_FIELD(field) (offsetof(bg_stack, field) / sizeof(double))

bg_section bg_section_in_lane(const bg_lanes *sizes, size_t strips, int lane);

/* The modes are those that have the laminate's share of the field all to themselves. These matrices follow one another,
 * and then comes the crowding of each path. */
typedef enum {
    BG_MODE_VOLTAGES, /* a column for each mode, with a capacitance of 1 in air */
    BG_MODE_CURRENTS,
    BG_MODE_CAPACITANCE, /* between the modes; and its slope with each permittivity */
    BG_MODE_SLOPES,
    BG_PATH_CURRENTS = BG_MODE_SLOPES + BG_DIELECTRICS, /* paths share no resistance, either at 0 Hz or in the skin */
    BG_MODE_MATRICES
} bg_mode_matrix;
#define BG_SECTION_MODES(strips) ((BG_MODE_MATRICES * (size_t)(strips) + 1) * (strips))

/* modes.c */
void bg_find_modes(const bg_math *math, size_t strips, const bg_lanes *sizes, bg_lanes *modes);

typedef struct {
    bg_lanes hz, rho, rough, dispersion; /* the last is a bg_dispersion */
    bg_dielectric dielectric[BG_DIELECTRICS];
} bg_conditions;

/* Matrices too, each for a metre. The metal's reactance is that inside it. */
typedef enum {
    BG_HENRIES_OF,
    BG_FARADS_OF,
    BG_SIEMENS_OF,
    BG_OHMS_OF,
    BG_REACTANCE_OF,
    BG_LINE_MATRICES
} bg_line_matrix;
#define BG_LINE_CONSTANTS(strips) (BG_LINE_MATRICES * (size_t)(strips) * (strips))

/* constants.c */
void bg_find_constants(const bg_math *math, size_t strips, const bg_conditions *at, const bg_lanes *sizes,
                       const bg_lanes *modes, bg_lanes *constants);
/* The width that gives a single strip this impedance, whatever width `sizes` has; or NaN. */
void bg_find_section_width(const bg_math *math, const bg_conditions *at, const bg_lanes *sizes, const bg_lanes *z,
                           bg_lanes *width);

/* scattering.c: with the near ends as the first ports, all against this impedance. */
#define BG_LINES_REFERENCE 50.0
void bg_scatter_lines(size_t strips, const bg_lanes *hz, const bg_lanes *length, const bg_lanes *constants,
                      bg_complex_lanes *s);

#endif
