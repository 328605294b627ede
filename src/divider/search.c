/* Seeded starts, each brought to an exact ring by least squares and then, if it has freedom left, shrunk. The
 * variables are each section's angle beyond the least that it may have, and then the logarithms of the impedances. */
#include "divider/synthesis.h"

#include "base/constants.h"
#include "tune/random.h"

enum { STEPS = 60, SHRUNK = 6, EVENED = 6, FEWEST_STARTS = 60 };

#define EXACT 1e-12

/* On a board, rings are preferred whose tees the model is surest of: each tier is tried only if the one before it
 * gives no exact ring. */
static const struct tier {
    double largest_step; /* as a ratio of impedances */
    bool checked_widths_only;
} tiers[] = {{1.6, true}, {2, false}, {INFINITY, false}};

typedef struct {
    double values[BG_MOST_VARIABLES];
    double score; /* lower is better */
} candidate;

typedef struct {
    const bg_request *request;
    const bg_spacing *spacing;
    bg_ring ring; /* scratch, of the shape that is searched for */
    size_t angles, impedances;
    double squeeze;          /* the weight of the ring's length among the residuals */
    const struct tier *tier; /* NULL where there is no such preference */
    bg_fitting fitting;
    gsl_rng random;
    candidate exact[SHRUNK], inexact[EVENED]; /* the best so far, in order */
} search;

/* The ring that these variables stand for. It is valid until the next call. */
static const bg_ring *ring_at(search *s, const double *values) {
    bg_ring *ring = &s->ring;
    for (size_t k = 0; k < s->angles; k++) {
        ring->z[k] = s->impedances ? exp(values[s->angles + (ring->uniform ? 0 : k)]) : s->spacing->lowest_z;
        ring->degrees[k] = bg_least_degrees(s->spacing, ring->z[k]) + values[k];
    }
    bg_mirror(ring);
    return ring;
}

/* Beside the split and the match, the extra residuals are: the ring's length while it is being shrunk; how much too
 * tight it is for its lines; and, for each section, how far its step in impedance and its width are past the tier. */
static void respond(void *context, const double *values, size_t count, double complex *columns, double *extras) {
    search *s = context;
    for (size_t row = 0; row < count; row++, extras += s->fitting.extras) {
        const bg_ring *ring = ring_at(s, values + row * s->fitting.variables);
        bg_ring_response(s->request, ring, columns + row * BG_MOST_SECTIONS);
        extras[0] = s->squeeze * sqrt(bg_total_degrees(ring) / 90);
        extras[1] = 3 * fmax(0, bg_tightness(s->spacing, ring));
        for (size_t k = 0; k + 2 < s->fitting.extras; k++) {
            double step = fabs(log(ring->z[k] / ring->z[(k + 1) % ring->sections]));
            double outside =
                fmax(log(s->spacing->lowest_checked_z / ring->z[k]), log(ring->z[k] / s->spacing->highest_checked_z));
            extras[2 + k] = 3 * (fmax(0, step - log(s->tier->largest_step)) +
                                 (s->tier->checked_widths_only ? fmax(0, outside) : 0));
        }
    }
}

static double draw(search *s, size_t variable) {
    return s->fitting.lowest[variable] +
           gsl_rng_uniform(&s->random) * (s->fitting.highest[variable] - s->fitting.lowest[variable]);
}

/* The shortest angle at which the voltage comes to the size wanted, or else that where it comes nearest. */
static double angle_to_reach(double least, double z, double wanted, double complex *volts, double complex *amps) {
    double best = 0, best_miss = INFINITY, last_miss = 0;
    for (int extra = 0; extra < 180; extra += 2) {
        double theta = (least + extra) * BG_RADIANS_PER_DEGREE;
        double miss = cabs(*volts * cos(theta) + I * z * sin(theta) * *amps) - wanted;
        if (fabs(miss) < best_miss || miss * last_miss < 0) {
            best = extra;
            best_miss = fabs(miss);
        }
        if (miss * last_miss < 0)
            break;
        last_miss = miss;
    }
    double theta = (least + best) * BG_RADIANS_PER_DEGREE;
    double complex before = *volts;
    *volts = before * cos(theta) + I * z * sin(theta) * *amps;
    *amps = *amps * cos(theta) + I * sin(theta) / z * before;
    return best;
}

/* From an output that takes `part` of its power from this side, back to the input. With the input matched, each
 * output's voltage is the root of its share, which fixes each angle once an impedance is drawn. */
static void walk_back(search *s, size_t port, bool forwards, double part, double *values) {
    const bg_request *request = s->request;
    size_t sections = s->ring.sections;
    double complex volts = pow(10, bg_share_db(request, port - 1) / 20), amps = part * volts;
    for (; port % sections; port = forwards ? port + 1 : port - 1) {
        size_t section = forwards ? port : port - 1, next = (forwards ? port + 1 : port - 1) % sections;
        double *ln_z = &values[s->angles + (s->ring.uniform ? 0 : section)];
        if (!next && !s->ring.uniform && s->impedances) /* a quarter-wave transformer, roughly */
            *ln_z = fmin(fmax(log(request->z0 / cabs(amps)), log(s->spacing->lowest_z)), log(s->spacing->highest_z));
        double z = s->impedances ? exp(*ln_z) : s->spacing->lowest_z;
        values[section] = angle_to_reach(bg_least_degrees(s->spacing, z), z / request->z0,
                                         next ? pow(10, bg_share_db(request, next - 1) / 20) : 1, &volts, &amps);
        amps += volts;
    }
}

/* Draw the impedances, near one another or spread out. Then pick the output at which the two ways round the ring meet,
 * and walk back from it to set the angles. */
static void draw_start(search *s, size_t start, double *values) {
    size_t outputs = s->request->outputs;
    bg_random_seed(&s->random, 1, start);
    double middle = s->impedances ? draw(s, s->angles) : 0, spread = start % 2 ? gsl_rng_uniform(&s->random) : 0;
    for (size_t i = 0; i < s->fitting.variables; i++)
        values[i] = i < s->angles ? draw(s, i) : middle + spread * (draw(s, i) - middle);
    if (start % 4 == 3)
        return; /* wholly at random, for what the walk never finds */
    size_t far = (outputs + 1) / 2;
    if (!s->ring.symmetric) { /* the mean of two draws, so most often near the middle */
        size_t first = gsl_rng_uniform_int(&s->random, outputs);
        size_t second = gsl_rng_uniform_int(&s->random, outputs + 1);
        far = 1 + (first + second) / 2 % outputs;
    }
    double part = !s->ring.symmetric ? gsl_rng_uniform(&s->random) : outputs % 2 ? 0.5 : 1;
    if (s->ring.symmetric && outputs % 2 == 0)
        values[far] *= 0.2; /* the section between the two sides carries no power */
    walk_back(s, far, false, part, values);
    if (!s->ring.symmetric)
        walk_back(s, far, true, 1 - part, values);
}

/* Its length, with a heavy penalty for a narrow band. */
static double size_of(search *s, const double *values) {
    const bg_ring *ring = ring_at(s, values);
    return bg_total_degrees(ring) * pow(fmax(1, bg_fragility(s->request, ring)), 4);
}

/* Insert it into a short list that is in order of score. */
static void keep_among(candidate *best, size_t count, const candidate *found) {
    for (size_t i = 0; i < count; i++) {
        if (fabs(found->score - best[i].score) < 1e-4 * found->score)
            return; /* the same one again */
        if (found->score < best[i].score) {
            memmove(best + i + 1, best + i, (count - 1 - i) * sizeof *best);
            best[i] = *found;
            return;
        }
    }
}

/* Descend from each start, and keep the smallest of the exact rings and the nearest of the others. */
static void try_starts(search *s) {
    for (size_t i = 0; i < SHRUNK; i++)
        s->exact[i].score = INFINITY;
    for (size_t i = 0; i < EVENED; i++)
        s->inexact[i].score = INFINITY;
    /* The freest shape is the last resort, so it gets more tries before it gives up. */
    size_t starts = FEWEST_STARTS + 1200 / s->fitting.variables,
           most = s->ring.symmetric || s->ring.uniform ? starts : 3 * starts;
    for (size_t start = 0; start < (isfinite(s->exact[0].score) ? starts : most); start++) {
        candidate found;
        bg_show_progress(s->request->progress, start, most);
        draw_start(s, start, found.values);
        double cost = bg_fit_exactly(&s->fitting, found.values, STEPS),
               degrees = bg_total_degrees(ring_at(s, found.values));
        /* A ring and its complement are equally good at the design frequency: the shorter is better elsewhere. */
        found.score = cost < EXACT ? size_of(s, found.values) : cost * (1 + 1e-5 * degrees);
        keep_among(cost < EXACT ? s->exact : s->inexact, cost < EXACT ? SHRUNK : EVENED, &found);
    }
}

/* An exact ring may have freedom to spare. Weigh its length in the fit, ever less, so that it slides to a shorter
 * ring and ends exact again. */
static void shrink(search *s, candidate *best) {
    static const double squeezes[] = {1, 0.3, 0.05, 0};
    for (size_t i = 0; i < SHRUNK && isfinite(s->exact[i].score); i++)
        for (size_t first = 0; first < 2; first++) {
            candidate smaller = s->exact[i];
            double cost = 0;
            for (size_t stage = first; stage < BG_COUNT(squeezes); stage++) {
                s->squeeze = squeezes[stage];
                cost = bg_fit_exactly(&s->fitting, smaller.values, 3 * STEPS);
            }
            smaller.score = size_of(s, smaller.values);
            if (cost < EXACT && smaller.score < best->score)
                *best = smaller;
        }
}

/* With no exact ring, even out the errors of the nearest ones, and take the least bad. */
static void compromise(search *s, candidate *best) {
    *best = s->inexact[0];
    best->score = INFINITY;
    for (size_t i = 0; i < EVENED && isfinite(s->inexact[i].score); i++) {
        candidate evened = s->inexact[i];
        bg_fit_evenly(&s->fitting, evened.values);
        const bg_ring *ring = ring_at(s, evened.values);
        /* A ring twice the size must be clearly better to be worth it. */
        evened.score = (bg_badness(bg_ring_accuracy(s->request, ring)) + fmax(0, bg_tightness(s->spacing, ring))) *
                       pow(bg_total_degrees(ring), 0.05);
        if (evened.score < best->score)
            *best = evened;
    }
}

static void set_bounds(search *s) {
    for (size_t i = 0; i < s->fitting.variables; i++) {
        s->fitting.lowest[i] = i < s->angles ? 0 : log(s->spacing->lowest_z);
        s->fitting.highest[i] = i < s->angles ? 180 : log(s->spacing->highest_z);
    }
}

/* Try starts in each tier until one gives an exact ring; then shrink that, or else settle for a compromise. */
bool bg_search_ring(bg_log *log, const bg_request *request, const bg_spacing *spacing, bg_ring *ring, bool *exact) {
    search s = {.request = request,
                .spacing = spacing,
                .ring = *ring,
                .angles = bg_own_sections(ring),
                .tier = spacing->on_board && !ring->uniform ? tiers : NULL};
    s.ring.nepers_per_radian = spacing->nepers_per_radian;
    s.impedances = spacing->highest_z == spacing->lowest_z ? 0 : ring->uniform ? 1 : s.angles;
    s.fitting = (bg_fitting){request, respond, &s, s.angles + s.impedances, 2 + (s.tier ? s.angles : 0)};
    set_bounds(&s);
    bg_arena arena = {0};
    bool done = bg_random_start(&s.random, log, &arena) && bg_fitting_start(&s.fitting, log);
    if (done) {
        try_starts(&s);
        while (!isfinite(s.exact[0].score) && s.tier && s.tier + 1 < tiers + BG_COUNT(tiers)) {
            s.tier++;
            try_starts(&s);
        }
        candidate best = s.exact[0];
        *exact = isfinite(best.score);
        if (*exact)
            shrink(&s, &best);
        else
            compromise(&s, &best);
        *ring = *ring_at(&s, best.values);
    }
    bg_fitting_free(&s.fitting);
    bg_arena_free(&arena);
    return done;
}
