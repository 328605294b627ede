#include "tune/optimize.h"

#include "tune/least_squares.h"
#include "tune/random.h"

enum { MOST_STEPS = 100, SCREENED_FOR_EACH_START = 16, MOST_HALVINGS = 12 };

/* Least squares reaches a limit from outside and never quite crosses it, so each is aimed at with a cushion: this
 * share of its own size. The rest of the list widens the margins of goals that are met. */
static const double cushions[] = {0.002, 0.02, 0.1, 0.4, 1, 3};
#define THINNEST_CUSHION 1e-7
#define FINEST_WIDENING 0.005

typedef struct {
    double cost;
    double margin; /* the least among the goals, each relative to its size; below 0 for a fit */
} grade;

typedef struct {
    const bg_trials *trials;
    bg_worker solver;
    bg_problem problem;
    bg_descent *descent;
    gsl_rng random;
    double cushion;
    bg_trial_fault *faults;
    double *results, *candidates, *values;
    grade grade;
} searcher;

typedef struct {
    const bg_search_options *options;
    const double *own_values;
    searcher *searchers;
    double *best_values;
    grade best;
} search;

static const bg_goal *goal_of(const bg_trials *trials, size_t measure) {
    const bg_measure *m = &trials->measures.items[measure];
    return m->kind == BG_OF_GOAL ? &trials->circuit->goals.items[m->index] : NULL;
}

static double size_of_goal(const bg_trials *trials, const bg_goal *goal) {
    const bg_graph *graph = &trials->circuit->model.graph;
    double size = goal->relation == BG_EQUAL                      ? goal->tolerance
                  : bg_stage_of(graph, goal->target) == BG_SOLVED ? 0
                                                                  : fabs(bg_nominal(graph, goal->target));
    return size > 0 ? size : 1;
}

static double residual_of(const searcher *s, const bg_goal *goal, double measure) {
    double size = size_of_goal(s->trials, goal), weight = sqrt(goal->weight / (double)goal->frequencies.count);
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

static grade grade_at(searcher *s, const double *values) {
    size_t m = s->trials->measures.count;
    bg_run_trials(s->trials, &s->solver, values, 1, s->results, s->faults);
    grade result = {0, goal_of(s->trials, 0) ? INFINITY : -1};
    s->cushion = 0;
    for (size_t i = 0; i < m && goal_of(s->trials, i); i++) {
        const bg_goal *goal = goal_of(s->trials, i);
        result.margin = fmin(result.margin, bg_margin(goal, s->results[i]) / size_of_goal(s->trials, goal));
        s->results[i] = residual_of(s, goal, s->results[i]);
    }
    result.cost = bg_sum_of_squares(s->results, m);
    return s->faults[0].outcome.verdict || !isfinite(result.cost) ? (grade){INFINITY, -INFINITY} : result;
}

static bool is_better(grade a, grade b) {
    return a.margin >= 0 || b.margin >= 0 ? a.margin > b.margin : a.cost < b.cost;
}

/* Descend from `values` with this cushion, and keep the result only if it is better. */
static void improve(searcher *s, double cushion, double *values, grade *current) {
    size_t bytes = s->problem.variables * sizeof *values;
    memcpy(s->candidates, values, bytes);
    s->cushion = cushion;
    bg_descend(s->descent, &s->problem, s->candidates, MOST_STEPS);
    grade reached = grade_at(s, s->candidates);
    if (is_better(reached, *current)) {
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

static void run_start(void *context, size_t worker, size_t start) {
    const search *job = context;
    searcher *s = &job->searchers[worker];
    if (start)
        draw_start(s, job->options->seed, start);
    else
        memcpy(s->values, job->own_values, s->problem.variables * sizeof *s->values);
    s->grade = grade_at(s, s->values);
    improve(s, cushions[0], s->values, &s->grade);
    if (s->grade.margin < 0 && goal_of(s->trials, 0))
        improve(s, THINNEST_CUSHION, s->values, &s->grade);
}

/* In the order of the starts, so the result does not depend on the threads. */
static bool keep_best(void *context, size_t worker, size_t start) {
    search *job = context;
    const searcher *s = &job->searchers[worker];
    if (!start || is_better(s->grade, job->best)) {
        job->best = s->grade;
        memcpy(job->best_values, s->values, s->problem.variables * sizeof *s->values);
    }
    return job->best.margin < 0;
}

static bool start_searcher(searcher *s, bg_log *log, const bg_trials *trials, const bg_problem *problem) {
    size_t n = problem->variables;
    s->trials = trials;
    s->problem = *problem;
    s->problem.context = s;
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

/* Aim at ever wider cushions. Aiming past what can be reached gives a compromise, not the widest margin, so then
 * halve the gap between the margin and the first cushion that was missed. */
static void widen_margins(searcher *s, double *values, grade *best) {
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

static bool run_search(bg_log *log, search *job, size_t threads, bg_search_result *result) {
    searcher *first = job->searchers;
    double count = (double)first->problem.residuals;
    if (first->trials->measures.items[0].kind == BG_REAL_PART)
        count /= 2; /* each complex difference is two residuals */
    result->rms_before = sqrt(grade_at(first, job->own_values).cost / count);
    bg_trial_fault own_fault = first->faults[0];
    bg_run_job(&(bg_job){job->options->starts, threads, job, run_start, keep_best, job->options->progress});
    if (job->best.margin >= 0)
        widen_margins(first, job->best_values, &job->best);
    result->rms_after = sqrt(job->best.cost / count);
    if (isfinite(job->best.cost))
        return true;
    return own_fault.outcome.verdict
               ? bg_report_outcome(log, first->trials->circuit, own_fault.outcome, own_fault.hz)
               : bg_error(log, BG_NOWHERE, "the goals have no finite value at any point that was tried");
}

bool bg_optimize(bg_log *log, const bg_trials *trials, const bg_search_options *options, double *values,
                 bg_search_result *result) {
    size_t n = trials->circuit->variables.count, threads = bg_thread_count(options->threads, options->starts);
    if (!bg_check_limit(log, BG_NOWHERE, BG_LIMIT_TUNED, (double)n))
        return false;
    double lowest[BG_MAX_TUNED], highest[BG_MAX_TUNED], own_values[BG_MAX_TUNED], scale[BG_MAX_TUNED];
    for (size_t i = 0; i < n; i++) {
        const bg_variable *variable = &trials->circuit->variables.items[i];
        lowest[i] = variable->lowest;
        highest[i] = variable->highest;
        own_values[i] = fmin(fmax(variable->nominal, lowest[i]), highest[i]);
        scale[i] = lowest[i] > 0 ? 3 * lowest[i] : own_values[i] != 0 ? fabs(own_values[i]) : highest[i] - lowest[i];
        if (own_values[i] != variable->nominal)
            bg_warn(log, variable->name, "'%.*s' starts outside its bounds, and is moved inside",
                    BG_SHOW(variable->name));
    }
    bg_problem problem = {n, trials->measures.count, lowest, highest, evaluate, NULL, options->progress, scale};
    search job = {.options = options, .own_values = own_values, .best_values = values};
    if (!BG_NEW(log, job.searchers, threads))
        return false;
    bool done = true;
    for (size_t i = 0; done && i < threads; i++)
        done = start_searcher(&job.searchers[i], log, trials, &problem);
    done = done && run_search(log, &job, threads, result);
    for (size_t i = 0; i < threads; i++) {
        bg_descent_free(job.searchers[i].descent);
        bg_worker_free(&job.searchers[i].solver);
    }
    free(job.searchers);
    return done;
}
