/* Passive models form a convex set, which each pair of unit vectors u and v bounds at each frequency: Re(u^H S v) <= 1.
 * Such a cut is made wherever the gain peaks, and the model moves as little as keeps all the cuts so far. What is left
 * at the end is scaled away, and the Hamiltonian test then proves the result. */
#include "macromodel/fitter.h"

#include "base/grid.h"
#include "network/measure.h"

#include <math.h>

enum { MOST_ROUNDS = 60, MOST_CUTS = 1200, EVEN_POINTS = 40, MOST_PROOFS = 40, GOLDEN_STEPS = 25 };
/* The gain that is aimed at stays this far below 1, whatever the slack. */
#define LEAST_MARGIN 1e-7
/* Above the data, a cut goes deeper with the distance, up to this: it costs little there, and saves many rounds. */
#define DEEPEST_CUT 0.05

typedef struct {
    const bg_blas *blas;
    bg_macromodel *model;
    const double *lower;
    double slack;
    size_t entries, terms;
    double *original, *changes;
    bg_cuts cuts;
    /* A cut's normal is Re(direction * shape), for each entry and each term, where lengths are errors of the fit. */
    double complex *directions, *shapes;
    bg_doubles scanned;
    double complex *at, *s, *scratch;
    bg_arena arena;
} enforcer;

static double gain_at(enforcer *e, double frequency, double floor) {
    bg_terms_at(e->model->poles, e->model->order, frequency, e->at);
    bg_sum_terms(e->model, e->at, e->s);
    return bg_gain_above(floor, e->s, e->model->ports, e->scratch);
}

static double aim_at(const enforcer *e, double frequency) {
    return 1 - fmax(LEAST_MARGIN, e->slack / 2) - DEEPEST_CUT * pow(fmin(1, fmax(0, frequency - 1)), 2);
}

static double product_of(const enforcer *e, size_t a, size_t b) {
    double complex directions[2] = {0, 0}, shapes[2] = {0, 0};
    for (size_t i = 0; i < e->entries; i++) {
        directions[0] += e->directions[a * e->entries + i] * creal(e->directions[b * e->entries + i]);
        directions[1] += e->directions[a * e->entries + i] * cimag(e->directions[b * e->entries + i]);
    }
    for (size_t k = 0; k < e->terms; k++) {
        shapes[0] += e->shapes[a * e->terms + k] * creal(e->shapes[b * e->terms + k]);
        shapes[1] += e->shapes[a * e->terms + k] * cimag(e->shapes[b * e->terms + k]);
    }
    return creal(directions[0] * shapes[0] - directions[1] * shapes[1]);
}

/* For the input vector v, at the frequency that was last evaluated. */
static void add_cut(enforcer *e, const double complex *v, size_t stride, double gain, double aim) {
    bg_cuts *cuts = &e->cuts;
    size_t n = e->model->ports, number = cuts->count++;
    double complex *direction = e->directions + number * e->entries, *shape = e->shapes + number * e->terms,
                   u[BG_MAX_MODEL_PORTS];
    for (size_t i = 0; i < n; i++) {
        u[i] = 0;
        for (size_t j = 0; j < n; j++)
            u[i] += e->s[i * n + j] * v[j * stride] / gain;
    }
    cuts->excess[number] = -aim;
    cuts->forces[number] = 0;
    for (size_t entry = 0; entry < e->entries; entry++) {
        size_t i = entry / n, j = entry % n;
        direction[entry] = conj(u[i]) * v[j * stride];
        if (e->model->is_symmetric)
            direction[entry] = (direction[entry] + conj(u[j]) * v[i * stride]) / 2;
        double complex before = 0;
        for (size_t k = 0; k < e->terms; k++)
            before += e->at[k] * e->original[entry * e->terms + k];
        cuts->excess[number] += creal(direction[entry] * before);
    }
    for (size_t k = 0; k < e->terms; k++) {
        shape[k] = e->at[k];
        for (size_t j = 0; j < k; j++)
            shape[k] -= e->lower[j * e->terms + k] * shape[j];
        shape[k] /= e->lower[k * e->terms + k];
    }
    for (size_t other = 0; other <= number; other++)
        cuts->products[number * cuts->room + other] = cuts->products[other * cuts->room + number] =
            product_of(e, number, other);
}

static void cut_at(enforcer *e, double frequency) {
    size_t n = e->model->ports;
    const double *gains;
    double aim = aim_at(e, frequency);
    gain_at(e, frequency, INFINITY);
    const double complex *inputs = bg_singular_inputs(e->s, n, e->scratch, &gains);
    for (size_t k = 0; k < n && e->cuts.count < e->cuts.room; k++)
        if (gains[k] > (1 + aim) / 2)
            add_cut(e, inputs + k, n, gains[k], aim);
}

/* Cut at each peak of the gain that is above 1. Returns the highest. */
static double cut_peaks(enforcer *e) {
    const double *frequency = e->scanned.items;
    double before = 0, here = gain_at(e, frequency[0], 1), highest = here;
    for (size_t i = 0; i < e->scanned.count; i++) {
        double next = i + 1 < e->scanned.count ? gain_at(e, frequency[i + 1], 1) : 0;
        if (here > 1 && here >= before && here > next)
            cut_at(e, frequency[i]);
        highest = fmax(highest, next);
        before = here;
        here = next;
    }
    return highest;
}

static void apply_forces(enforcer *e) {
    size_t terms = e->terms;
    memset(e->changes, 0, e->entries * terms * sizeof *e->changes);
    for (size_t cut = 0; cut < e->cuts.count; cut++)
        for (size_t entry = 0; e->cuts.forces[cut] > 0 && entry < e->entries; entry++) {
            double complex push = e->cuts.forces[cut] * e->directions[cut * e->entries + entry];
            for (size_t k = 0; k < terms; k++)
                e->changes[entry * terms + k] +=
                    creal(push) * creal(e->shapes[cut * terms + k]) - cimag(push) * cimag(e->shapes[cut * terms + k]);
        }
    bg_solve_triangle(e->blas, "T", e->lower, terms, terms, e->changes, e->entries, terms);
    for (size_t i = 0; i < e->entries * terms; i++)
        e->model->matrices[i] = e->original[i] - e->changes[i];
}

/* To make room, forget the cuts that bear no force. */
static void forget_idle_cuts(enforcer *e) {
    bg_cuts *cuts = &e->cuts;
    size_t kept = 0, from[MOST_CUTS];
    for (size_t cut = 0; cut < cuts->count; cut++)
        if (cuts->forces[cut] > 0)
            from[kept++] = cut;
    for (size_t i = 0; i < kept; i++) {
        cuts->excess[i] = cuts->excess[from[i]];
        cuts->forces[i] = cuts->forces[from[i]];
        memmove(e->directions + i * e->entries, e->directions + from[i] * e->entries,
                e->entries * sizeof *e->directions);
        memmove(e->shapes + i * e->terms, e->shapes + from[i] * e->terms, e->terms * sizeof *e->shapes);
        for (size_t j = 0; j < kept; j++)
            cuts->products[i * cuts->room + j] = cuts->products[from[i] * cuts->room + from[j]];
    }
    cuts->count = kept;
}

/* Round each pole by its width, evenly over the data, and on out to infinity. */
static bool list_scanned(enforcer *e) {
    static const double widths[] = {-2, -0.8, 0, 0.8, 2};
    bg_log *log = e->blas->log;
    for (size_t i = 0; i <= EVEN_POINTS; i++) {
        (void)BG_PUSH(log, e->scanned, 1.2 * (double)i / EVEN_POINTS);
        (void)BG_PUSH(log, e->scanned, i < EVEN_POINTS ? 1.2 * pow(1.15, (double)i) : INFINITY);
    }
    for (size_t k = 0; k < e->model->order; k++)
        for (size_t i = 0; cimag(e->model->poles[k]) >= 0 && i < BG_COUNT(widths); i++)
            (void)BG_PUSH(log, e->scanned, fabs(cimag(e->model->poles[k]) + widths[i] * creal(e->model->poles[k])));
    if (bg_has_memory(log))
        e->scanned.count = bg_sort_distinct(e->scanned.items, e->scanned.count);
    return bg_has_memory(log);
}

static double find_peak(enforcer *e, double low, double high, double *frequency) {
    const double golden = 0.381966;
    double best = gain_at(e, *frequency = (low + high) / 2, 1);
    for (int step = 0; best > 1 && step < GOLDEN_STEPS; step++) {
        double tried =
            *frequency + golden * (high - *frequency > *frequency - low ? high - *frequency : low - *frequency);
        double gain = gain_at(e, tried, 1);
        if (gain > best) {
            *(tried > *frequency ? &low : &high) = *frequency;
            *frequency = tried;
            best = gain;
        } else {
            *(tried > *frequency ? &high : &low) = tried;
        }
    }
    return best;
}

/* The highest gain that is found between the crossings; 1 proves the model passive. Its peaks join the scan. */
static bool prove(enforcer *e, double *highest) {
    bg_log *log = e->blas->log;
    bg_doubles crossings = {0};
    bool done = BG_PUSH(log, crossings, 0) && bg_find_crossings(e->blas, e->model, &crossings);
    crossings.count = done ? bg_sort_distinct(crossings.items, crossings.count) : 0;
    *highest = gain_at(e, 0, 1);
    for (size_t i = 0; done && i < crossings.count; i++) {
        double low = crossings.items[i], frequency;
        double gain = find_peak(e, low, i + 1 < crossings.count ? crossings.items[i + 1] : 2 * low + 1, &frequency);
        *highest = fmax(*highest, gain);
        done = gain <= 1 || BG_PUSH(log, e->scanned, frequency);
    }
    e->scanned.count = bg_sort_distinct(e->scanned.items, e->scanned.count);
    free(crossings.items);
    return done;
}

static void scale_down(enforcer *e, double gain) {
    for (size_t i = 0; i < e->entries * e->terms; i++)
        e->model->matrices[i] /= gain * (1 + LEAST_MARGIN);
}

static bool enforce(enforcer *e) {
    double highest = 1;
    for (int round = 0; round < MOST_ROUNDS && !bg_is_stopped(e->blas->progress); round++) {
        if (e->cuts.count > e->cuts.room / 2)
            forget_idle_cuts(e);
        if ((highest = cut_peaks(e)) <= 1 + e->slack / 2) {
            double scale = fmax(highest > 1 ? highest + e->slack / 8 : 1, gain_at(e, INFINITY, 0));
            scale_down(e, scale);
            if (!prove(e, &highest))
                return false;
            if (highest <= 1)
                return true;
            if ((highest *= scale) <= 1 + e->slack) {
                highest /= scale;
                break;
            }
        }
        if (e->cuts.count && !bg_solve_cuts(e->blas->log, &e->cuts))
            return false;
        apply_forces(e);
        highest = 1;
    }
    for (size_t i = 0; i < e->scanned.count; i++)
        highest = gain_at(e, e->scanned.items[i], highest);
    for (int proof = 0; proof < MOST_PROOFS && isfinite(highest); proof++) {
        scale_down(e, highest * (1 + e->slack / 8));
        if (!prove(e, &highest))
            return false;
        if (highest <= 1)
            return true;
    }
    return bg_fail(e->blas->log, BAGLEY_NO_ANSWER, BG_NOWHERE,
                   "the model could not be made passive\ntry another --tol");
}

bool bg_make_model_passive(const bg_blas *blas, const double *lower, double slack, bg_macromodel *model) {
    bg_log *log = blas->log;
    enforcer e = {blas, model, lower, slack, model->ports * model->ports, model->order + 1, .cuts.room = MOST_CUTS};
    BG_ARENA_ALLOCATE(log, &e.arena, e.original, e.entries * e.terms);
    BG_ARENA_ALLOCATE(log, &e.arena, e.changes, e.entries * e.terms);
    BG_ARENA_ALLOCATE(log, &e.arena, e.cuts.products, (size_t)MOST_CUTS * MOST_CUTS);
    BG_ARENA_ALLOCATE(log, &e.arena, e.cuts.excess, MOST_CUTS);
    BG_ARENA_ALLOCATE(log, &e.arena, e.cuts.forces, MOST_CUTS);
    BG_ARENA_ALLOCATE(log, &e.arena, e.directions, MOST_CUTS * e.entries);
    BG_ARENA_ALLOCATE(log, &e.arena, e.shapes, MOST_CUTS * e.terms);
    BG_ARENA_ALLOCATE(log, &e.arena, e.at, e.terms);
    BG_ARENA_ALLOCATE(log, &e.arena, e.s, e.entries);
    BG_ARENA_ALLOCATE(log, &e.arena, e.scratch, BG_PASSIVITY_ROOM(model->ports));
    bool done = bg_has_memory(log) && list_scanned(&e);
    if (done)
        memcpy(e.original, model->matrices, e.entries * e.terms * sizeof *e.original);
    done = done && enforce(&e);
    free(e.scanned.items);
    bg_arena_free(&e.arena);
    return done;
}
