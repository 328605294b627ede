#include "tune/optimize.h"

#include "tune/least_squares.h"
#include "tune/random.h"
#include "tune/rounding.h"

enum { MOST_STEPS = 100, SCREENED_FOR_EACH_START = 16, MOST_HALVINGS = 12 };

/* Least squares reaches a limit from outside and never quite crosses it, so each is aimed at with a cushion: this
 * share of its own size. The rest of the list widens the margins of goals that are met. */
static const double cushions[] = {0.002, 0.02, 0.1, 0.4, 1, 3};
#define THINNEST_CUSHION 1e-7
#define FINEST_WIDENING 0.005

typedef struct {
    const bg_trials *trials;
    bg_worker solver;
    bg_bounds bounds;
    bg_problem problem;
    bg_descent *descent;
    gsl_rng random;
    double cushion;
    double rounding_cushion; /* what the other variables aim at, while some are being rounded */
    bg_trial_fault *faults;
    double *results, *candidates, *values;
    bg_grade grade;
} searcher;

typedef struct {
    const bg_search_options *options;
    const double *own_values;
    const bg_bounds *bounds;
    searcher *searchers;
    double *best_values;
    bg_grade best;
} search;

static const bg_goal *goal_of(const bg_trials *trials, size_t measure) {
    const bg_measure *m = &trials->measures.items[measure];
    return m->kind == BG_OF_GOAL ? &trials->circuit->goals.items[m->index] : NULL;
}

static double residual_of(const searcher *s, const bg_goal *goal, double measure) {
    double size = bg_size_of_goal(s->trials->circuit, goal),
           weight = sqrt(goal->weight / (double)goal->frequencies.count);
    if (isnan(measure) || goal->relation != BG_EQUAL)
        return isnan(measure) ? NAN : weight * fmax(0, s->cushion * size - bg_margin(goal, measure));
    /* While margins are being widened, an equality must not be traded away for a few more dB elsewhere. */
    if (s->cushion > cushions[0])
        weight *= fmax(1, 1 / size);
    return weight * copysign(fmax(0, fabs(measure) - goal->tolerance * fmax(0, 1 - 50 * s->cushion)), measure);
}

static void evaluate(void *context, const double *values, size_t count, double *residuals) {
    searcher *s = context;
    size_t m = s->trials->measures.count;
    bg_run_trials(s->trials, &s->solver, values, count, residuals, s->faults);
    for (size_t row = 0; row < count; row++)
        for (size_t i = 0; i < m; i++) {
            const bg_goal *goal = goal_of(s->trials, i);
            double *residual = &residuals[row * m + i];
            *residual = s->faults[row].outcome.verdict ? NAN : goal ? residual_of(s, goal, *residual) : *residual;
        }
}

static bg_grade grade_at(searcher *s, const double *values) {
    size_t m = s->trials->measures.count;
    bg_run_trials(s->trials, &s->solver, values, 1, s->results, s->faults);
    bg_grade result = {0, goal_of(s->trials, 0) ? INFINITY : -1};
    s->cushion = 0;
    for (size_t i = 0; i < m && goal_of(s->trials, i); i++) {
        const bg_goal *goal = goal_of(s->trials, i);
        result.margin = fmin(result.margin, bg_margin(goal, s->results[i]) / bg_size_of_goal(s->trials->circuit, goal));
        s->results[i] = residual_of(s, goal, s->results[i]);
    }
    /* Each complex difference is two measures. */
    result.cost =
        bg_sum_of_squares(s->results, m) / (double)(s->trials->measures.items[0].kind == BG_REAL_PART ? m / 2 : m);
    return s->faults[0].outcome.verdict || !isfinite(result.cost) ? (bg_grade){INFINITY, -INFINITY} : result;
}

/* Descend from `values` with this cushion, and keep the result only if it is better. */
static void improve(searcher *s, double cushion, double *values, bg_grade *current) {
    size_t bytes = s->problem.variables * sizeof *values;
    memcpy(s->candidates, values, bytes);
    s->cushion = cushion;
    bg_descend(s->descent, &s->problem, s->candidates, MOST_STEPS);
    bg_grade reached = grade_at(s, s->candidates);
    if (bg_score_of(reached) < bg_score_of(*current)) {
        memcpy(values, s->candidates, bytes);
        *current = reached;
    }
}

/* The best of a handful of random points makes a far better start than one of them. */
static void draw_start(searcher *s, uint64_t seed, size_t start) {
    const bg_problem *problem = &s->problem;
    size_t n = problem->variables;
    double least = INFINITY;
    bg_random_seed(&s->random, seed, start);
    s->cushion = 0;
    for (size_t drawn = 0; drawn < SCREENED_FOR_EACH_START && !(drawn && bg_is_stopped(problem->progress));
         drawn += BG_LANES) {
        for (size_t i = 0; i < BG_LANES * n; i++)
            s->candidates[i] = bg_value_at(problem, i % n, gsl_rng_uniform(&s->random));
        evaluate(s, s->candidates, BG_LANES, s->results);
        for (size_t row = 0; row < BG_LANES; row++) {
            double cost = bg_sum_of_squares(s->results + row * problem->residuals, problem->residuals);
            if (cost <= least)
                memcpy(s->values, s->candidates + row * n, n * sizeof *s->values);
            least = fmin(least, cost);
        }
    }
}

/* Aim at ever wider cushions. Aiming past what can be reached gives a compromise, not the widest margin, so then
 * halve the gap between the margin and the first cushion that was missed. */
static void widen_margins(searcher *s, double *values, bg_grade *best) {
    for (size_t i = 1; i < BG_COUNT(cushions); i++)
        improve(s, cushions[i], values, best);
    size_t missed = 0;
    while (missed < BG_COUNT(cushions) && cushions[missed] < best->margin * (1 + FINEST_WIDENING))
        missed++;
    double too_wide = missed < BG_COUNT(cushions) ? cushions[missed] : 0;
    for (int round = 0; round < MOST_HALVINGS && too_wide > best->margin * (1 + FINEST_WIDENING); round++) {
        double gap = (too_wide - best->margin) / 2;
        double aim = best->margin + gap;
        improve(s, aim, values, best);
        if (best->margin < aim - 0.1 * gap)
            too_wide = aim;
    }
}

static double score_at(void *context, const double *values) {
    return bg_score_of(grade_at(context, values));
}

static void make_up_for_rounding(void *context, double *values) {
    searcher *s = context;
    bg_grade grade = grade_at(s, values);
    improve(s, s->rounding_cushion, values, &grade);
    if (grade.margin < 0 && s->rounding_cushion > cushions[0])
        improve(s, cushions[0], values, &grade);
}

/* From the widest margins, so that there is most to spare. */
static void round_off(searcher *s) {
    size_t n = s->trials->circuit->tuned;
    if (s->grade.margin >= 0)
        widen_margins(s, s->values, &s->grade);
    s->rounding_cushion = fmax(cushions[0], s->grade.margin);
    size_t most_moved = n <= 7 ? n : n <= 30 ? 2 : 1;
    bg_round_values(&(bg_rounding){s->trials->circuit, s->bounds.lowest, s->bounds.highest, s, score_at,
                                   make_up_for_rounding, most_moved},
                    s->values);
    s->grade = grade_at(s, s->values);
}

static void run_start(void *context, size_t worker, size_t start) {
    const search *job = context;
    searcher *s = &job->searchers[worker];
    s->bounds = *job->bounds;
    if (start)
        draw_start(s, job->options->seed, start);
    else
        memcpy(s->values, job->own_values, s->problem.variables * sizeof *s->values);
    s->grade = grade_at(s, s->values);
    improve(s, cushions[0], s->values, &s->grade);
    if (s->grade.margin < 0 && goal_of(s->trials, 0))
        improve(s, THINNEST_CUSHION, s->values, &s->grade);
    if (bg_has_discrete_variables(s->trials->circuit))
        round_off(s);
}

/* In the order of the starts, so the result does not depend on the threads. */
static bool keep_best(void *context, size_t worker, size_t start) {
    search *job = context;
    const searcher *s = &job->searchers[worker];
    if (!start || bg_score_of(s->grade) < bg_score_of(job->best)) {
        job->best = s->grade;
        memcpy(job->best_values, s->values, s->problem.variables * sizeof *s->values);
    }
    return job->best.margin < 0;
}

static bool start_searcher(searcher *s, bg_log *log, const bg_trials *trials, const bg_progress *progress) {
    size_t n = trials->circuit->variables.count;
    const bg_problem *problem = &s->problem;
    s->trials = trials;
    s->problem = (bg_problem){n,        trials->measures.count, s->bounds.lowest, s->bounds.highest, evaluate, s,
                              progress, s->bounds.scale};
    bg_arena *arena = &s->solver.arena;
    if (!bg_worker_start(&s->solver, log, &trials->solver) || !bg_random_start(&s->random, log, arena))
        return false;
    BG_ARENA_ALLOCATE(log, arena, s->faults, n + BG_LANES);
    BG_ARENA_ALLOCATE(log, arena, s->results, BG_LANES * problem->residuals);
    BG_ARENA_ALLOCATE(log, arena, s->candidates, BG_LANES * n);
    BG_ARENA_ALLOCATE(log, arena, s->values, n);
    s->descent = bg_descent_new(log, problem);
    return bg_has_memory(log);
}

static void free_searcher(searcher *s) {
    bg_descent_free(s->descent);
    bg_worker_free(&s->solver);
}

static bool run_search(bg_log *log, search *job, size_t threads) {
    searcher *first = job->searchers;
    const bg_circuit *circuit = first->trials->circuit;
    grade_at(first, job->own_values);
    bg_trial_fault own_fault = first->faults[0];
    bg_run_job(&(bg_job){job->options->starts, threads, job, run_start, keep_best, job->options->progress});
    first->bounds = *job->bounds;
    for (size_t i = 0; i < circuit->tuned; i++)
        if (bg_is_discrete(circuit->variables.items[i].allowed))
            first->bounds.lowest[i] = first->bounds.highest[i] = job->best_values[i];
    if (job->best.margin >= 0)
        widen_margins(first, job->best_values, &job->best);
    if (isfinite(job->best.cost))
        return true;
    return own_fault.outcome.verdict
               ? bg_report_outcome(log, circuit, own_fault.outcome, own_fault.hz)
               : bg_error(log, BG_NOWHERE, "the goals have no finite value at any point that was tried");
}

bool bg_own_values(bg_log *log, const bg_circuit *circuit, double values[BG_MAX_TUNED]) {
    if (!bg_check_limit(log, BG_NOWHERE, BG_LIMIT_TUNED, (double)circuit->variables.count))
        return false;
    for (size_t i = 0; i < circuit->variables.count; i++) {
        const bg_variable *variable = &circuit->variables.items[i];
        values[i] = fmin(fmax(variable->nominal, variable->lowest), variable->highest);
        if (i < circuit->tuned && values[i] != variable->nominal)
            bg_warn(log, variable->name, "'%.*s' starts outside its bounds, and is moved inside",
                    BG_SHOW(variable->name));
    }
    return true;
}

void bg_find_bounds(const bg_circuit *circuit, const double *values, double reach, bg_bounds *bounds) {
    for (size_t i = 0; i < circuit->variables.count; i++) {
        const bg_variable *variable = &circuit->variables.items[i];
        double range = variable->highest - variable->lowest, furthest = reach > 0 ? reach * range : INFINITY;
        bounds->lowest[i] = fmax(variable->lowest, values[i] - furthest);
        bounds->highest[i] = fmin(variable->highest, values[i] + furthest);
        double size = variable->lowest > 0 ? 3 * variable->lowest : values[i] != 0 ? fabs(values[i]) : range;
        bounds->scale[i] = size > 0 ? size : 1;
    }
}

bool bg_grade_values(bg_log *log, const bg_trials *trials, const double *values, bg_grade *grade) {
    searcher s = {0};
    bool done = start_searcher(&s, log, trials, NULL);
    if (done)
        *grade = grade_at(&s, values);
    free_searcher(&s);
    return done;
}

bool bg_optimize(bg_log *log, const bg_trials *trials, const bg_search_options *options, double *values) {
    size_t threads = bg_thread_count(options->threads, options->starts);
    double own_values[BG_MAX_TUNED];
    bg_bounds bounds;
    memcpy(own_values, values, trials->circuit->variables.count * sizeof *values);
    bg_find_bounds(trials->circuit, values, options->reach, &bounds);
    search job = {.options = options, .own_values = own_values, .bounds = &bounds, .best_values = values};
    if (!BG_NEW(log, job.searchers, threads))
        return false;
    bool done = true;
    for (size_t i = 0; done && i < threads; i++)
        done = start_searcher(&job.searchers[i], log, trials, options->progress);
    done = done && run_search(log, &job, threads);
    for (size_t i = 0; i < threads; i++)
        free_searcher(&job.searchers[i]);
    free(job.searchers);
    return done;
}
