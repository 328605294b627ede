/* Seeded starts are fitted over the band by least squares. The nearest have their errors evened out, and those with
 * room to spare trade some of it for size. */
#include "divider/searcher.h"

enum { STARTS = 200, STEPS = 25, EVENED = 10 };
/* What a board does to all lines alike: the error in their angles and in their impedances. */
#define ANGLE_ERROR 0.01
#define IMPEDANCE_ERROR 0.02
/* A ring that fails with those errors counts as at least so many times its size. */
#define FRAGILE_PENALTY 2.0

static const bg_tier cautious_tier = {2, true};

typedef struct {
    bg_searcher searcher;
    bg_candidate found;
} band_worker;

typedef struct {
    band_worker *workers;
    bg_candidate nearest[EVENED], best[BG_BAND_CANDIDATES];
} band_search;

static double badness_with_errors(const bg_request *request, const bg_ring *ring) {
    double worst = 0;
    for (int corner = 0; corner < 4; corner++) {
        double longer = 1 + (corner & 1 ? ANGLE_ERROR : -ANGLE_ERROR);
        double higher = 1 + (corner & 2 ? IMPEDANCE_ERROR : -IMPEDANCE_ERROR);
        bg_ring made = *ring;
        for (size_t k = 0; k < ring->sections; k++) {
            made.degrees[k] *= longer;
            made.z[k] *= higher;
        }
        for (size_t k = 0; k < ring->matching; k++) {
            made.match[k].degrees *= longer;
            made.match[k].z *= higher;
        }
        worst = fmax(worst, bg_badness(request, bg_ring_accuracy(request, &made)));
    }
    return worst;
}

/* Below 1 if it keeps the limits: then by its size, with a heavy penalty if a board's errors would break them. */
static double score_of(bg_searcher *s, const double *values) {
    const bg_ring *ring = bg_ring_at(s, values);
    double badness = bg_badness(s->request, bg_ring_accuracy(s->request, ring)) +
                     10 * fmax(0, bg_tightness(s->spacing, ring) - 0.02);
    double degrees = bg_total_degrees(ring);
    if (badness > 1) /* a ring twice the size must be clearly nearer to be worth it */
        return badness * pow(degrees, 0.05);
    double as_made = badness_with_errors(s->request, ring);
    double size = as_made > 1 ? FRAGILE_PENALTY * degrees * pow(as_made, 4) : degrees;
    return size / (size + 360);
}

static void descend_from_start(void *context, size_t worker, size_t start) {
    band_worker *w = &((band_search *)context)->workers[worker];
    bg_draw_start(&w->searcher, start, w->found.values);
    double cost = bg_fit_within(&w->searcher.fitting, 0, w->found.values, STEPS);
    /* Among rings that are all but exact, size decides. */
    w->found.score = (cost + BG_SPARE * BG_SPARE) * bg_total_degrees(bg_ring_at(&w->searcher, w->found.values));
}

static bool keep_nearest(void *context, size_t worker, size_t start) {
    band_search *search = context;
    (void)start;
    bg_keep_among(search->nearest, EVENED, &search->workers[worker].found);
    return true;
}

static void shrink(bg_searcher *s, bg_candidate *candidate) {
    static const double squeezes[] = {1, 0.3, 0.1};
    bg_candidate smaller = *candidate;
    for (size_t stage = 0; stage < BG_COUNT(squeezes); stage++) {
        s->squeeze = squeezes[stage];
        bg_fit_within(&s->fitting, BG_SPARE, smaller.values, STEPS);
    }
    s->squeeze = 0;
    smaller.score = score_of(s, smaller.values);
    if (smaller.score < candidate->score)
        *candidate = smaller;
}

static void refine(void *context, size_t worker, size_t place) {
    band_search *search = context;
    bg_searcher *s = &search->workers[worker].searcher;
    bg_candidate *found = &search->workers[worker].found;
    *found = search->nearest[place];
    if (!isfinite(found->score))
        return;
    bg_fit_evenly(&s->fitting, found->values);
    found->score = score_of(s, found->values);
    if (bg_badness(s->request, bg_ring_accuracy(s->request, bg_ring_at(s, found->values))) < BG_SPARE)
        shrink(s, found);
}

static bool keep_best(void *context, size_t worker, size_t place) {
    band_search *search = context;
    (void)place;
    bg_keep_among(search->best, BG_BAND_CANDIDATES, &search->workers[worker].found);
    return true;
}

bool bg_search_band(bg_log *log, const bg_request *request, const bg_spacing *spacing, const bg_ring *shape,
                    bool cautious, bg_band_rings *found) {
    size_t threads = bg_thread_count(request->threads, STARTS);
    band_search search;
    for (size_t i = 0; i < EVENED; i++)
        search.nearest[i].score = INFINITY;
    for (size_t i = 0; i < BG_BAND_CANDIDATES; i++)
        search.best[i].score = INFINITY;
    if (!BG_NEW(log, search.workers, threads))
        return false;
    bool done = true;
    for (size_t i = 0; done && i < threads; i++)
        done = bg_searcher_start(&search.workers[i].searcher, log, request, spacing, shape,
                                 cautious ? &cautious_tier : NULL);
    done = done &&
           bg_run_job(&(bg_job){STARTS, threads, &search, descend_from_start, keep_nearest, request->progress}) &&
           bg_run_job(&(bg_job){EVENED, threads < EVENED ? threads : EVENED, &search, refine, keep_best, NULL});
    for (found->count = 0; done && found->count < BG_BAND_CANDIDATES && isfinite(search.best[found->count].score);
         found->count++)
        found->ring[found->count] = *bg_ring_at(&search.workers[0].searcher, search.best[found->count].values);
    for (size_t i = 0; i < threads; i++)
        bg_searcher_free(&search.workers[i].searcher);
    free(search.workers);
    return done;
}

bool bg_best_split(bg_log *log, const bg_request *request, const bg_spacing *spacing, const bg_ring *ring,
                   double *split_db) {
    bg_ring bare = *ring;
    bg_searcher s;
    bare.matching = 0;
    bool done = bg_searcher_start(&s, log, request, spacing, &bare, NULL);
    if (done) {
        bg_candidate own;
        s.fitting.ignore_match = true;
        bg_values_of_ring(&s, &bare, own.values);
        bg_fit_evenly(&s.fitting, own.values);
        *split_db = bg_ring_accuracy(request, bg_ring_at(&s, own.values)).split_db;
    }
    bg_searcher_free(&s);
    return done;
}
