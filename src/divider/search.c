/* Seeded starts, each brought to an exact ring by least squares and then, if it has freedom left, shrunk. */
#include "divider/searcher.h"

enum { STEPS = 60, SHRUNK = 6, EVENED = 6, FEWEST_STARTS = 60 };

#define EXACT 1e-12

/* On a board, rings are preferred whose tees the model is surest of: each tier is tried only if the one before it
 * gives no exact ring. */
static const bg_tier tiers[] = {{1.6, true}, {2, false}, {INFINITY, false}};

typedef struct {
    bg_candidate exact[SHRUNK], inexact[EVENED]; /* the best so far, in order */
} shortlist;

/* Its length, with a heavy penalty for a narrow band. */
static double size_of(bg_searcher *s, const double *values) {
    const bg_ring *ring = bg_ring_at(s, values);
    return bg_total_degrees(ring) * pow(fmax(1, bg_fragility(s->request, ring)), 4);
}

/* Descend from each start, and keep the smallest of the exact rings and the nearest of the others. */
static void try_starts(bg_searcher *s, shortlist *list) {
    for (size_t i = 0; i < SHRUNK; i++)
        list->exact[i].score = INFINITY;
    for (size_t i = 0; i < EVENED; i++)
        list->inexact[i].score = INFINITY;
    /* The freest shape is the last resort, so it gets more tries before it gives up. */
    size_t starts = FEWEST_STARTS + 1200 / s->fitting.variables,
           most = s->ring.symmetric || s->ring.uniform ? starts : 3 * starts;
    for (size_t start = 0; start < (isfinite(list->exact[0].score) ? starts : most); start++) {
        bg_candidate found;
        bg_show_progress(s->request->progress, start, most);
        bg_draw_start(s, start, found.values);
        double cost = bg_fit_within(&s->fitting, 0, found.values, STEPS),
               degrees = bg_total_degrees(bg_ring_at(s, found.values));
        /* A ring and its complement are equally good at the design frequency: the shorter is better elsewhere. */
        found.score = cost < EXACT ? size_of(s, found.values) : cost * (1 + 1e-5 * degrees);
        bg_keep_among(cost < EXACT ? list->exact : list->inexact, cost < EXACT ? SHRUNK : EVENED, &found);
    }
}

/* An exact ring may have freedom to spare. Weigh its length in the fit, ever less, so that it slides to a shorter
 * ring and ends exact again. */
static void shrink(bg_searcher *s, const shortlist *list, bg_candidate *best) {
    static const double squeezes[] = {1, 0.3, 0.05, 0};
    for (size_t i = 0; i < SHRUNK && isfinite(list->exact[i].score); i++)
        for (size_t first = 0; first < 2; first++) {
            bg_candidate smaller = list->exact[i];
            double cost = 0;
            for (size_t stage = first; stage < BG_COUNT(squeezes); stage++) {
                s->squeeze = squeezes[stage];
                cost = bg_fit_within(&s->fitting, 0, smaller.values, 3 * STEPS);
            }
            smaller.score = size_of(s, smaller.values);
            if (cost < EXACT && smaller.score < best->score)
                *best = smaller;
        }
}

/* With no exact ring, even out the errors of the nearest ones, and take the least bad. */
static void compromise(bg_searcher *s, const shortlist *list, bg_candidate *best) {
    *best = list->inexact[0];
    best->score = INFINITY;
    for (size_t i = 0; i < EVENED && isfinite(list->inexact[i].score); i++) {
        bg_candidate evened = list->inexact[i];
        bg_fit_evenly(&s->fitting, evened.values);
        const bg_ring *ring = bg_ring_at(s, evened.values);
        /* A ring twice the size must be clearly better to be worth it. */
        evened.score =
            (bg_badness(s->request, bg_ring_accuracy(s->request, ring)) + fmax(0, bg_tightness(s->spacing, ring))) *
            pow(bg_total_degrees(ring), 0.05);
        if (evened.score < best->score)
            *best = evened;
    }
}

/* Try starts in each tier until one gives an exact ring; then shrink that, or else settle for a compromise. */
bool bg_search_ring(bg_log *log, const bg_request *request, const bg_spacing *spacing, bg_ring *ring, bool *exact) {
    bg_searcher s;
    shortlist list;
    bool done = bg_searcher_start(&s, log, request, spacing, ring, spacing->on_board && !ring->uniform ? tiers : NULL);
    if (done) {
        try_starts(&s, &list);
        while (!isfinite(list.exact[0].score) && s.tier && s.tier + 1 < tiers + BG_COUNT(tiers)) {
            s.tier++;
            try_starts(&s, &list);
        }
        bg_candidate best = list.exact[0];
        *exact = isfinite(best.score);
        if (*exact)
            shrink(&s, &list, &best);
        else
            compromise(&s, &list, &best);
        *ring = *bg_ring_at(&s, best.values);
    }
    bg_searcher_free(&s);
    return done;
}
