/* What the searches share: a ring of one shape as variables, its fit, and seeded starts for it. The variables are each
 * section's angle beyond the least that it may have; the logarithms of the impedances; and then those two for each
 * matching section. */
#ifndef BG_SEARCHER_H
#define BG_SEARCHER_H

#include "divider/synthesis.h"
#include "tune/random.h"

/* How far a ring on a board may go. */
typedef struct {
    double largest_step; /* as a ratio of impedances */
    bool checked_widths_only;
} bg_tier;

typedef struct {
    const bg_request *request;
    const bg_spacing *spacing;
    bg_ring ring; /* scratch, of the shape that is searched for */
    size_t angles, impedances;
    double squeeze;      /* the weight of the ring's length among the residuals */
    const bg_tier *tier; /* NULL where there is no such preference */
    bg_fitting fitting;
    gsl_rng random;
    bg_arena arena;
} bg_searcher;

/* It must not be moved afterwards. Free it whatever is returned. */
bool bg_searcher_start(bg_searcher *s, bg_log *log, const bg_request *request, const bg_spacing *spacing,
                       const bg_ring *shape, const bg_tier *tier);
void bg_searcher_free(bg_searcher *s);

/* The ring that these variables stand for, which is valid until the next call; and the way back. */
const bg_ring *bg_ring_at(bg_searcher *s, const double *values);
void bg_values_of_ring(const bg_searcher *s, const bg_ring *ring, double *values);
void bg_draw_start(bg_searcher *s, size_t start, double *values);

typedef struct {
    double values[BG_MOST_VARIABLES];
    double score; /* lower is better */
} bg_candidate;

/* Insert it into a short list that is in order of score. */
void bg_keep_among(bg_candidate *best, size_t count, const bg_candidate *found);

#endif
