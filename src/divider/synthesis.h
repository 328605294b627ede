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
/* How many outputs have their own feeds, and which of those an output takes. */
static inline size_t bg_own_outputs(const bg_ring *ring) {
    return ring->symmetric ? ring->sections / 2 : ring->sections - 1;
}
static inline size_t bg_own_output(const bg_ring *ring, size_t output) {
    return output < bg_own_outputs(ring) ? output : ring->sections - 2 - output;
}
/* That of the line that joins the ring at a port, from 0. */
static inline double bg_branch_width(const bg_ring *ring, size_t port) {
    return (port == 0 || port == ring->sections) && ring->matching ? ring->match[0].width : ring->feed_width;
}
/* Of a section on a board, between the centres of its two tees. */
static inline double bg_length_between_centres(const bg_ring *ring, size_t section) {
    return ring->length[section] + (bg_branch_width(ring, section) + bg_branch_width(ring, section + 1)) / 2;
}

/* A band is fitted at a few frequencies, and judged at more. They crowd towards its edges, and the middle one is the
 * design frequency. */
enum { BG_FITTED_POINTS = 9, BG_JUDGED_POINTS = 41 };
static inline size_t bg_points_for(const bg_request *request, size_t wanted) {
    return request->first_hz < request->last_hz ? wanted : 1;
}
double bg_band_hz(const bg_request *request, size_t point, size_t points);

/* S11, S21, S31... of the ring in ideal lines, with its matching sections but not its feeds. */
void bg_ring_response(const bg_request *request, const bg_ring *ring, double hz, double complex *column);
/* The worst of some rows of BG_MOST_SECTIONS, and the worst of the ring over the band. */
bg_accuracy bg_worst_accuracy(const bg_request *request, const double complex *columns, size_t points);
bg_accuracy bg_ring_accuracy(const bg_request *request, const bg_ring *ring);

/* What each error is measured against. With no limits, a compromise counts 0.1 dB of split as much as 0.01 of |S11|:
 * so 0.22 dB goes with 33 dB of return loss. */
static inline bg_accuracy bg_yardstick(const bg_request *request) {
    return bg_has_limits(request) ? request->limits : (bg_accuracy){1, 0.1};
}
/* A ring is shrunk until its errors are this share of the limits, which leaves the rest for its board. */
#define BG_SPARE 0.5
/* Up to 1 where limits are kept. */
static inline double bg_badness(const bg_request *request, bg_accuracy accuracy) {
    bg_accuracy unit = bg_yardstick(request);
    return isfinite(accuracy.split_db + accuracy.match)
               ? fmax(accuracy.split_db / unit.split_db, accuracy.match / unit.match)
               : INFINITY;
}
/* Above 1 if the ring works only through a sharp resonance, which no real board would hit. A ring a whole number of
 * wavelengths round can give almost any ratio that way. */
double bg_fragility(const bg_request *request, const bg_ring *ring);

/* response_fit.c: least squares on a divider's response, whatever works that out. */
enum { BG_MOST_VARIABLES = 2 * BG_MOST_SECTIONS };

typedef struct {
    const bg_request *request;
    /* For each row of values: S11, S21... in a row of BG_MOST_SECTIONS for each point; and `extras` residuals of its
     * own. */
    void (*respond)(void *context, const double *values, size_t count, double complex *columns, double *extras);
    void *context;
    size_t variables, extras, points;
    double lowest[BG_MOST_VARIABLES], highest[BG_MOST_VARIABLES];
    bool ignore_match;

    double level; /* errors up to this count as none */
    bg_problem problem;
    bg_descent *descent;
    double complex *columns;
    double *extra_values, *residuals;
} bg_fitting;

/* Fill in the first fields before. It must not be moved afterwards. Free it whatever is returned. */
bool bg_fitting_start(bg_fitting *fitting, bg_log *log);
void bg_fitting_free(bg_fitting *fitting);
/* Towards errors that are all within a level, which may be 0. Returns the sum of squares, extras included. */
double bg_fit_within(bg_fitting *fitting, double level, double *values, int most_steps);
/* On from there to the least largest error. */
void bg_fit_evenly(bg_fitting *fitting, double *values);

/* spacing.c: how much of a board a line of each impedance takes. */
enum { BG_SPACING_POINTS = 17 };

typedef struct {
    double lowest_z, highest_z, least_degrees;
    bool on_board, is_crowded;
    double feed_width, clearance, nepers_per_radian;
    double lowest_checked_z, highest_checked_z; /* well within the widths that the tee's model holds for */
    double widest_checked;
    double width[BG_SPACING_POINTS], wavelength[BG_SPACING_POINTS]; /* at even steps of ln z */
} bg_spacing;

bool bg_measure_spacing(bg_log *log, const bg_request *request, bg_calculator *calculator, bool is_crowded,
                        bg_spacing *spacing);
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

/* band.c: the best rings of this shape and number of matching sections. Those that keep the request's limits come
 * first, the smallest and most tolerant in front. A `cautious` search stays where the tee's model is surest. */
enum { BG_BAND_CANDIDATES = 4 };
typedef struct {
    bg_ring ring[BG_BAND_CANDIDATES];
    size_t count;
} bg_band_rings;
bool bg_search_band(bg_log *log, const bg_request *request, const bg_spacing *spacing, const bg_ring *shape,
                    bool cautious, bg_band_rings *found);
/* How well a ring like this one can hold the split alone, whatever that does to the match. */
bool bg_best_split(bg_log *log, const bg_request *request, const bg_spacing *spacing, const bg_ring *ring,
                   double *split_db);

/* feeds.c */
/* In ideal lines. Of the whole turns that a feed may have, those are taken that spread the phases least off centre. */
void bg_equalise_phases(const bg_request *request, bg_ring *ring);
/* Fold each delay that is longer than the ring is wide, as far as its neighbours leave room. */
void bg_plan_meanders(const bg_spacing *spacing, bg_ring *ring);
double bg_meander_length(const bg_meander *meander);

/* sizes.c: the numbers of a design that its netlist leaves open to tuning. */
typedef struct {
    char name[16];
    double *value;
    enum { BG_RING_LENGTH, BG_RING_WIDTH, BG_MATCHING_LENGTH, BG_MATCHING_WIDTH, BG_FEED_DELAY } kind;
    double lowest, highest;
} bg_size_to_tune;
/* Angles and impedances; or, on a board, lengths and widths. Returns how many there are. */
size_t bg_list_sizes(const bg_request *request, bg_ring *ring, bg_size_to_tune sizes[BG_MOST_VARIABLES]);
/* "", or the section's own number where the impedances differ. */
bg_text bg_impedance_suffix(const bg_ring *ring, size_t section);

/* board.c: widths and lengths, retuned with the junctions in place. */
bool bg_lay_on_board(bg_log *log, const bg_request *request, const bg_spacing *spacing, bg_calculator *calculator,
                     bool split_only, bg_design *design);

/* netlist.c and cards.c */
/* The elements. The curves of a board change no result, so a draft may leave them out. */
void bg_put_circuit(bg_page *page, const bg_request *request, const bg_ring *ring, bool curved);
void bg_put_tunes(bg_page *page, const bg_request *request, const bg_ring *ring);

/* verdict.c: say which limit a design misses, and what holds it back. */
bool bg_explain_miss(bg_log *log, const bg_request *request, const bg_spacing *spacing, const bg_ring *ideal,
                     bg_design *design);

#endif
