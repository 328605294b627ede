/* The steps of a design, and what they share. */
#ifndef BG_SYNTHESIS_H
#define BG_SYNTHESIS_H

#include "divider/divider.h"
#include "tune/least_squares.h"

/* ring.c */

/* How many sections have their own values, and which of those a section takes. */
static inline size_t bg_own_sections(const bg_ring *ring) {
    return ring->symmetric ? (ring->sections + 1) / 2 : ring->sections;
}
static inline size_t bg_own_section(const bg_ring *ring, size_t section) {
    return section < bg_own_sections(ring) ? section : ring->sections - 1 - section;
}
void bg_mirror(bg_ring *ring);
double bg_total_degrees(const bg_ring *ring);
/* S11, S21, S31... of the ring in ideal lines, at the design frequency. */
void bg_ring_response(const bg_request *request, const bg_ring *ring, double complex *column);
bg_accuracy bg_ring_accuracy(const bg_request *request, const bg_ring *ring);

/* A compromise counts 0.1 dB of split as much as 0.01 of |S11|: so 0.22 dB goes with 33 dB of return loss. */
#define BG_DB_FOR_MATCH 10.0
static inline double bg_badness(bg_accuracy accuracy) {
    return isfinite(accuracy.split_db + accuracy.match) ? fmax(accuracy.split_db, BG_DB_FOR_MATCH * accuracy.match)
                                                        : INFINITY;
}

/* Above 1 if the ring works only through a sharp resonance, which no real board would hit. A ring a whole number of
 * wavelengths round can give almost any ratio that way. */
double bg_fragility(const bg_request *request, const bg_ring *ring);

/* response_fit.c: least squares on a divider's response, whatever works that out. */
enum { BG_EXTRA_RESIDUALS = BG_MOST_SECTIONS + 2, BG_MOST_VARIABLES = 2 * BG_MOST_SECTIONS };

typedef struct {
    const bg_request *request;
    /* For each row of values: S11, S21..., in a row of BG_MOST_SECTIONS; and `extras` residuals of its own. */
    void (*respond)(void *context, const double *values, size_t count, double complex *columns, double *extras);
    void *context;
    size_t variables, extras;
    double lowest[BG_MOST_VARIABLES], highest[BG_MOST_VARIABLES];
    bool ignore_match;

    double level; /* errors up to this count as none */
    bg_problem problem;
    bg_descent *descent;
    double complex *columns;
    double *extra_values;
} bg_fitting;

/* Fill in the first fields before. It must not be moved afterwards. Free it whatever is returned. */
bool bg_fitting_start(bg_fitting *fitting, bg_log *log);
void bg_fitting_free(bg_fitting *fitting);
/* Towards no error at all. Returns the sum of squares, extras included. */
double bg_fit_exactly(bg_fitting *fitting, double *values, int most_steps);
/* On from there to the least largest error. */
void bg_fit_evenly(bg_fitting *fitting, double *values);
bg_accuracy bg_fitted_accuracy(bg_fitting *fitting, const double *values);

/* spacing.c: how much of a board a line of each impedance takes. */
enum { BG_SPACING_POINTS = 17 };

typedef struct {
    double lowest_z, highest_z, least_degrees;
    bool on_board;
    double feed_width, clearance, nepers_per_radian;
    double lowest_checked_z, highest_checked_z; /* well within the widths that the tee's model holds for */
    double width[BG_SPACING_POINTS], wavelength[BG_SPACING_POINTS]; /* at even steps of ln z */
} bg_spacing;

bool bg_measure_spacing(bg_log *log, const bg_request *request, bg_calculator *calculator, bg_spacing *spacing);
/* The shortest section that leaves room between two feeds. */
double bg_least_degrees(const bg_spacing *spacing, double z);
/* Above 0 by as much as the ring is too tight for its widest line. */
double bg_tightness(const bg_spacing *spacing, const bg_ring *ring);

/* paper.c and search.c. The ring has its `sections`, `symmetric` and `uniform` already. */
void bg_classic_ring(const bg_request *request, bg_ring *ring);
/* Returns the number of an equation that has no real root, or 0. The ring is then the nearest that they give. */
int bg_paper_ring(const bg_request *request, bg_ring *ring);
/* The smallest exact ring that is found; or, with *exact false, the best compromise. */
bool bg_search_ring(bg_log *log, const bg_request *request, const bg_spacing *spacing, bg_ring *ring, bool *exact);

/* board.c: widths and lengths, retuned with the junctions in place. */
bool bg_lay_on_board(bg_log *log, const bg_request *request, const bg_spacing *spacing, bg_calculator *calculator,
                     bool split_only, bg_design *design);

/* netlist.c */
/* The circuit, with a .tune card for each length and then, unless the impedance is fixed, for each width.
 * The curve of a board's ring changes no result, so a draft may leave it out. */
void bg_put_circuit(bg_page *page, const bg_request *request, const bg_ring *ring, bool curved);

#endif
