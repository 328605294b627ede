/* Bagley dividers: from a power ratio to a ring of lines, and from that to a board and its netlist. */
#ifndef BG_DIVIDER_H
#define BG_DIVIDER_H

#include "base/markup.h"
#include "base/parallel.h"

#include "elements/calculator.h"
#include "network/network.h"

#include <complex.h>

enum {
    BG_MOST_SEARCHED_OUTPUTS = 15,
    BG_MOST_OUTPUTS = 63,
    BG_MOST_SECTIONS = BG_MOST_OUTPUTS + 1,
    BG_MOST_MATCHING = 3
};

enum { BG_DESIGN_DIGITS = 6 }; /* of a size on a board, in its netlist */

typedef enum { BG_BY_SEARCH, BG_BY_PAPER, BG_CLASSIC } bg_design_method;
#define BG_DESIGN_METHODS "auto|paper|classic"

typedef struct {
    double split_db; /* the largest error of an output's share, after the loss that all have in common */
    double match;    /* |S11| */
} bg_accuracy;

typedef struct {
    size_t outputs;
    double weight[BG_MOST_OUTPUTS]; /* of each output's power */
    bool in_db;                     /* that is how they were given */
    bg_design_method method;
    double hz, z0;
    double first_hz, last_hz; /* of the band; both are `hz` if there is none */
    bg_accuracy limits;       /* to keep over it; zeros ask for an exact ring at `hz` */
    bool equal_phase;
    bool by_fields; /* its netlist will be corrected by the field solver */
    double fixed_z; /* 0 if it is free */
    bool uniform;
    double lowest_z, highest_z, least_degrees;
    const bg_board_values *board; /* NULL for ideal lines */
    const bg_progress *progress;
    size_t threads;
    double least_width, least_gap, feed_length; /* the feeds' is 0 to have one chosen */

} bg_request;

static inline bool bg_has_limits(const bg_request *request) {
    return request->limits.match > 0;
}

typedef struct {
    double z, degrees, width, length;
} bg_divider_line;

/* Each bump is two straight legs, joined by arcs. */
typedef struct {
    size_t bumps;
    double root, leg, radius; /* the first is the straight length before it */
    bool to_the_left;
} bg_meander;

/* What an output's feed has beyond the others', to bring it into phase. */
typedef struct {
    double degrees, length;
    bg_meander meander;
} bg_delay;

/* Section k runs from port k + 1 to the next one round the ring. */
typedef struct {
    size_t sections;
    bool uniform, symmetric;
    double z[BG_MOST_SECTIONS], degrees[BG_MOST_SECTIONS];
    double nepers_per_radian; /* of all its lines, roughly */
    /* On a board. A length runs along the centre line, between the edges of two feeds. */
    double width[BG_MOST_SECTIONS], length[BG_MOST_SECTIONS];
    double feed_width, feed_length;
    double narrowest, widest; /* that its lines may be tuned to */
    size_t matching;
    bg_divider_line match[BG_MOST_MATCHING]; /* from the ring towards port 1 */
    bg_delay delay[BG_MOST_OUTPUTS];
} bg_ring;

typedef struct {
    bg_ring ring;
    bg_accuracy accuracy;
    double fragility; /* above 1 for a ring that works in too narrow a band */
    bool reached;
    char remark[600]; /* why it was not reached, or what is worth knowing of it */
    bool is_lopsided; /* although its ratio is symmetric */
} bg_design;

/* A request out of reach is no failure: it gives the nearest design, not `reached`. A crowded ring has its
 * junctions closer together than their models allow for, so only the fields can vouch for it. */
bool bg_design_divider(bg_log *log, const bg_request *request, bool is_crowded, bg_design *design);
/* Of the ring and its matching sections. */
double bg_total_degrees(const bg_ring *ring);

/* Give a board's ring new sizes, in the order of its netlist's .tune cards. */
bool bg_resize_ring(bg_log *log, const bg_request *request, const double *values, bg_ring *ring);

/* One line of plain ASCII: the ratio and the frequency. */
void bg_put_summary(bg_page *page, const bg_request *request);
/* With its goals, and its sizes open to tuning. */
void bg_put_divider(bg_page *page, const bg_request *request, const bg_design *design);

double bg_share_db(const bg_request *request, size_t output);
/* From S11, S21, S31...: each output's error in dB. `errors` may be NULL. */
bg_accuracy bg_accuracy_of(const bg_request *request, const double complex *column, double *errors);

#endif
