#include "tune/yield.h"

#include "tune/least_squares.h"
#include "tune/random.h"

#include <gsl/gsl_cdf.h>

/* Each piece has its own random stream, so this number is part of what a seed means. */
enum { TRIALS_IN_A_PIECE = 64 };

typedef struct {
    bg_worker solver;
    gsl_rng random;
    size_t count;
    double *quantiles, *deviations, *results;
    bg_trial_fault faults[TRIALS_IN_A_PIECE];
} yield_worker;

typedef struct {
    const bg_trials *trials;
    const bg_yield_options *options;
    bg_yield *yield;
    yield_worker *workers;
    double *scores;
    char *row;
} yield_job;

double bg_deviation_at(const bg_variable *variable, double quantile) {
    return variable->spread * (variable->normal ? gsl_cdf_ugaussian_Pinv(quantile) : 2 * quantile - 1);
}

static void run_piece(void *context, size_t number, size_t piece) {
    const yield_job *job = context;
    yield_worker *worker = &job->workers[number];
    size_t left = job->options->trials - piece * TRIALS_IN_A_PIECE, n = job->yield->variables;
    worker->count = left < TRIALS_IN_A_PIECE ? left : TRIALS_IN_A_PIECE;
    bg_random_seed(&worker->random, job->options->seed, piece);
    for (size_t i = 0; i < worker->count * n; i++) {
        const bg_variable *variable = &job->trials->circuit->variables.items[i % n];
        double quantile = worker->quantiles[i] = gsl_rng_uniform_pos(&worker->random);
        worker->deviations[i] = bg_deviation_at(variable, quantile);
    }
    bg_run_trials(job->trials, &worker->solver, worker->deviations, worker->count, worker->results, worker->faults);
}

/* Leaves each goal's margin, and the pass, in the job's scores. False if the trial has no finite result. */
static bool score_trial(const yield_job *job, const double *results) {
    bg_yield *yield = job->yield;
    const bg_measures *measures = &job->trials->measures;
    if (!isfinite(bg_sum_of_squares(results, measures->count)))
        return false;
    for (size_t goal = 0; goal < yield->goals; goal++)
        job->scores[goal] = INFINITY;
    for (size_t i = 0; i < measures->count; i++) {
        size_t goal = measures->items[i].index;
        if (measures->items[i].kind == BG_OF_GOAL)
            job->scores[goal] =
                fmin(job->scores[goal], bg_margin(&job->trials->circuit->goals.items[goal], results[i]));
        yield->lowest[i] = fmin(yield->lowest[i], results[i]);
        yield->highest[i] = fmax(yield->highest[i], results[i]);
    }
    job->scores[yield->goals] = 1;
    for (size_t goal = 0; goal < yield->goals; goal++)
        if (job->scores[goal] < 0) {
            yield->failures[goal]++;
            job->scores[yield->goals] = 0;
        }
    return true;
}

static void add_to(bg_tally *tally, double score) {
    *tally = (bg_tally){tally->count + 1, tally->sum + score, tally->squares + score * score};
}

static bg_tally *bins_of(const bg_yield *yield, size_t variable, size_t score) {
    return yield->binned + (variable * (yield->goals + 1) + score) * BG_BINS;
}

static void tally_trial(const yield_job *job, const double *quantiles) {
    bg_yield *yield = job->yield;
    yield->passed += job->scores[yield->goals] != 0;
    for (size_t score = 0; score <= yield->goals; score++) {
        add_to(&yield->overall[score], job->scores[score]);
        for (size_t variable = 0; variable < yield->variables; variable++)
            add_to(&bins_of(yield, variable, score)[(size_t)(quantiles[variable] * BG_BINS)], job->scores[score]);
    }
}

static bool write_row(const yield_job *job, const double *deviations, bool solved) {
    const bg_yield *yield = job->yield;
    char *out = bg_format(job->row, (double)yield->trials, 12);
    for (size_t i = 0; i < yield->variables; i++) {
        *out++ = ',';
        out = bg_format(out, job->trials->circuit->variables.items[i].nominal + deviations[i], 12);
    }
    for (size_t score = 0; score <= yield->goals; score++) {
        *out++ = ',';
        if (solved || score == yield->goals)
            out = bg_format(out, solved ? job->scores[score] : 0, 6);
    }
    *out++ = '\n';
    return bg_output_write(job->options->table, bg_between(job->row, out));
}

static bool tally_piece(void *context, size_t number, size_t piece) {
    const yield_job *job = context;
    const yield_worker *worker = &job->workers[number];
    size_t n = job->yield->variables;
    (void)piece;
    for (size_t trial = 0; trial < worker->count; trial++) {
        bool solved = !worker->faults[trial].outcome.verdict &&
                      score_trial(job, worker->results + trial * job->trials->measures.count);
        job->yield->trials++;
        job->yield->unsolved += !solved;
        if (solved)
            tally_trial(job, worker->quantiles + trial * n);
        if (job->options->table && !write_row(job, worker->deviations + trial * n, solved))
            return false;
    }
    return true;
}

/* A parameter's name is letters, digits and '_', so it needs no quotes and cannot start a formula. */
static bool write_heading(bg_log *log, const bg_circuit *circuit, bg_output *table) {
    bg_bytes heading = {0};
    bool made = bg_append(log, &heading, bg_span_of("trial"));
    for (size_t i = 0; made && i < circuit->variables.count; i++)
        made = bg_append_format(log, &heading, ",%.*s", BG_SHOW(circuit->variables.items[i].name));
    for (size_t i = 0; made && i < circuit->goals.count; i++)
        made = bg_append_format(log, &heading, ",goal%zu_margin", i + 1);
    made = made && bg_append(log, &heading, bg_span_of(",pass\n")) && bg_output_write(table, bg_bytes_span(&heading));
    free(heading.items);
    return made;
}

static bool start_worker(yield_worker *worker, bg_log *log, const bg_trials *trials) {
    size_t values = TRIALS_IN_A_PIECE * trials->circuit->variables.count;
    bg_arena *arena = &worker->solver.arena;
    if (!bg_worker_start(&worker->solver, log, &trials->solver) || !bg_random_start(&worker->random, log, arena))
        return false;
    BG_ARENA_ALLOCATE(log, arena, worker->quantiles, values);
    BG_ARENA_ALLOCATE(log, arena, worker->deviations, values);
    BG_ARENA_ALLOCATE(log, arena, worker->results, TRIALS_IN_A_PIECE * trials->measures.count);
    return bg_has_memory(log);
}

static bool start_job(yield_job *job, bg_log *log, size_t threads) {
    bg_yield *yield = job->yield;
    bg_arena *arena = &yield->arena;
    size_t scores = yield->goals + 1, measures = job->trials->measures.count;
    BG_ARENA_ALLOCATE(log, arena, yield->failures, scores);
    BG_ARENA_ALLOCATE(log, arena, yield->overall, scores);
    BG_ARENA_ALLOCATE(log, arena, yield->binned, yield->variables * scores * BG_BINS);
    BG_ARENA_ALLOCATE(log, arena, yield->lowest, measures);
    BG_ARENA_ALLOCATE(log, arena, yield->highest, measures);
    BG_ARENA_ALLOCATE(log, arena, job->scores, scores);
    BG_ARENA_ALLOCATE(log, arena, job->row, (2 + yield->variables + scores) * BG_NUMBER_BYTES);
    BG_ARENA_ALLOCATE(log, arena, job->workers, threads);
    if (!bg_has_memory(log))
        return false;
    for (size_t i = 0; i < measures; i++) {
        yield->lowest[i] = INFINITY;
        yield->highest[i] = -INFINITY;
    }
    for (size_t i = 0; i < threads; i++)
        if (!start_worker(&job->workers[i], log, job->trials))
            return false;
    return !job->options->table || write_heading(log, job->trials->circuit, job->options->table);
}

bool bg_run_yield(bg_log *log, const bg_trials *trials, const bg_yield_options *options, bg_yield *yield) {
    *yield = (bg_yield){.variables = trials->circuit->variables.count, .goals = trials->circuit->goals.count};
    yield_job job = {.trials = trials, .options = options, .yield = yield};
    size_t pieces = (options->trials + TRIALS_IN_A_PIECE - 1) / TRIALS_IN_A_PIECE,
           threads = bg_thread_count(options->threads, pieces);
    bool done = start_job(&job, log, threads) &&
                (bg_run_job(&(bg_job){pieces, threads, &job, run_piece, tally_piece, options->progress}) ||
                 bg_is_stopped(options->progress));
    if (done && yield->unsolved == yield->trials) {
        const bg_trial_fault *fault = &job.workers[0].faults[0];
        done = fault->outcome.verdict ? bg_report_outcome(log, trials->circuit, fault->outcome, fault->hz)
                                      : bg_error(log, BG_NOWHERE, "the goals have no finite value in any trial");
    }
    for (size_t i = 0; job.workers && i < threads; i++)
        bg_worker_free(&job.workers[i].solver);
    return done;
}

void bg_yield_interval(const bg_yield *yield, double *low, double *high) {
    const double z = 1.959963984540054;
    double n = (double)yield->trials, passed = (double)yield->passed;
    double middle = (passed + z * z / 2) / (n + z * z),
           half = z * sqrt(passed * (n - passed) / n + z * z / 4) / (n + z * z);
    *low = fmax(0, middle - half);
    *high = fmin(1, middle + half);
}

static double scatter_of(const bg_tally *tally) {
    double scatter = tally->count > 0 ? tally->squares - tally->sum * tally->sum / tally->count : 0;
    return scatter > 1e-12 * tally->squares ? scatter : 0;
}

static double influence_of(const bg_yield *yield, size_t variable, size_t score) {
    const bg_tally *overall = &yield->overall[score];
    double within = 0, total = scatter_of(overall);
    if (total == 0 || overall->count <= BG_BINS)
        return 0;
    for (size_t bin = 0; bin < BG_BINS; bin++)
        within += scatter_of(&bins_of(yield, variable, score)[bin]);
    /* By their degrees of freedom, so that a variable with no effect comes out near 0 after few trials too. */
    return fmax(0, 1 - within / (overall->count - BG_BINS) / (total / (overall->count - 1)));
}

size_t bg_tightest_goal(const bg_yield *yield) {
    size_t tightest = 0;
    double least = INFINITY;
    for (size_t goal = 0; goal < yield->goals; goal++) {
        double scatter = scatter_of(&yield->overall[goal]);
        if (scatter > 0 && yield->overall[goal].sum / sqrt(scatter) < least) {
            least = yield->overall[goal].sum / sqrt(scatter);
            tightest = goal;
        }
    }
    return tightest;
}

static int most_first(const void *left, const void *right) {
    const bg_influences *a = left, *b = right;
    double difference = (b->of_failures + b->of_margin) - (a->of_failures + a->of_margin);
    if (difference != 0)
        return difference > 0 ? 1 : -1;
    return a->variable < b->variable ? -1 : 1;
}

bg_influences *bg_rank_influences(bg_log *log, const bg_yield *yield) {
    size_t tightest = bg_tightest_goal(yield);
    bg_influences *ranking;
    if (!BG_NEW(log, ranking, yield->variables))
        return NULL;
    for (size_t i = 0; i < yield->variables; i++)
        ranking[i] = (bg_influences){i, influence_of(yield, i, yield->goals), influence_of(yield, i, tightest)};
    qsort(ranking, yield->variables, sizeof *ranking, most_first);
    return ranking;
}
