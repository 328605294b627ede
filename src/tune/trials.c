#include "tune/trials.h"

bool bg_measure_goals(bg_log *log, const bg_circuit *circuit, bg_measures *measures) {
    for (size_t goal = 0; goal < circuit->goals.count; goal++) {
        const bg_grid *frequencies = &circuit->goals.items[goal].frequencies;
        for (size_t i = 0; i < frequencies->count; i++)
            if (!BG_PUSH(log, *measures, (bg_measure){frequencies->list[i], BG_OF_GOAL, goal, 0}))
                return false;
    }
    return true;
}

bool bg_measure_entry(bg_log *log, bg_measures *measures, double hz, size_t entry, double complex value) {
    return BG_PUSH(log, *measures, (bg_measure){hz, BG_REAL_PART, entry, creal(value)}) &&
           BG_PUSH(log, *measures, (bg_measure){hz, BG_IMAGINARY_PART, entry, cimag(value)});
}

static size_t nearest_point(const bg_trials *trials, double hz) {
    return bg_nearest_point(&(bg_network){.points = trials->points, .hz = trials->hz}, hz);
}

bool bg_trials_start(bg_trials *trials, bg_log *log, bg_method method) {
    const bg_measure *measures = trials->measures.items;
    size_t count = trials->measures.count;
    if (!BG_NEW(log, trials->hz, count) || !BG_NEW(log, trials->by_frequency, count) ||
        !BG_NEW(log, trials->first, count + 1))
        return false;
    for (size_t i = 0; i < count; i++)
        trials->hz[i] = measures[i].hz;
    trials->points = bg_sort_distinct(trials->hz, count);
    for (size_t i = 0; i < count; i++)
        trials->first[nearest_point(trials, measures[i].hz)]++;
    for (size_t point = 0; point < trials->points; point++)
        trials->first[point + 1] += trials->first[point];
    for (size_t i = 0; i < count; i++)
        trials->by_frequency[--trials->first[nearest_point(trials, measures[i].hz)]] = i;
    bg_grid expected = bg_grid_of(trials->hz, trials->points);
    return bg_solver_start(&trials->solver, log, trials->circuit, method, &expected) &&
           (!trials->circuit->readings.needs_noise || bg_solver_add_noise(&trials->solver, log));
}

void bg_trials_free(bg_trials *trials) {
    bg_solver_free(&trials->solver);
    free(trials->measures.items);
    free(trials->hz);
    free(trials->by_frequency);
    free(trials->first);
    free(trials->shift);
    free(trials->residue);
    *trials = (bg_trials){0};
}

/* On one side of the points, as bg_snapshot_at has it. */
static void solve_at(const bg_trials *trials, bg_worker *worker, const size_t *point, int side, size_t lanes) {
    size_t entries = bg_port_count(trials->circuit) * bg_port_count(trials->circuit);
    double hz[BG_LANES];
    for (size_t lane = 0; lane < BG_LANES; lane++)
        hz[lane] = side ? bg_beside_hz(trials->hz[point[lane]], side) : trials->hz[point[lane]];
    bg_worker_solve(worker, hz, lanes);
    for (size_t lane = 0; trials->residue && lane < BG_LANES; lane++)
        for (size_t i = 0; i < entries; i++)
            worker->s[lane * entries + i] += bg_residue_at(trials, point[lane], side)[i];
    if (side)
        memcpy(worker->beside + (size_t)(side > 0) * BG_LANES * entries, worker->s,
               BG_LANES * entries * sizeof *worker->s);
}

static void solve_for_goals(const bg_trials *trials, bg_worker *worker, const size_t *point, size_t lanes) {
    const bg_readings *readings = &trials->circuit->readings;
    size_t entries = readings->ports * readings->ports;
    for (int side = -1; readings->needs_sides && side <= 1; side += 2)
        solve_at(trials, worker, point, side, lanes);
    solve_at(trials, worker, point, 0, lanes);
    if (readings->needs_noise)
        bg_worker_find_noise(worker, lanes);
    for (size_t lane = 0; lane < lanes; lane++) {
        double hz = trials->hz[point[lane]];
        bg_snapshot samples[3] = {[1] = {hz, bg_worker_matrix(worker, lane)}};
        for (size_t above = 0; readings->needs_sides && above < 2; above++)
            samples[2 * above] =
                (bg_snapshot){bg_beside_hz(hz, above ? 1 : -1), worker->beside + (above * BG_LANES + lane) * entries};
        bg_take_readings(readings, samples, readings->needs_noise ? worker->correlation + lane * entries : NULL,
                         worker->reading_scratch, worker->signals, lane);
    }
    bg_graph_evaluate(&trials->circuit->model.graph, BG_SOLVED, worker->signals);
}

static double take_measure(const bg_worker *worker, size_t lane, const bg_measure *measure) {
    if (measure->kind == BG_OF_GOAL) {
        const bg_goal *goal = &worker->solver->circuit->goals.items[measure->index];
        double difference = worker->signals[goal->value][lane] - worker->signals[goal->target][lane] - measure->offset;
        if (isinf(difference) && bg_margin(goal, difference) > 0)
            return copysign(BG_BOUNDLESS, difference);
        return goal->is_angle ? remainder(difference, 360) : difference;
    }
    double complex s = bg_worker_matrix(worker, lane)[measure->index];
    double value = measure->kind == BG_REAL_PART        ? creal(s)
                   : measure->kind == BG_IMAGINARY_PART ? cimag(s)
                   : measure->kind == BG_MAGNITUDE      ? cabs(s)
                                                        : bg_decibels(s);
    return value - measure->offset;
}

/* Four trials at one frequency while there are four, so that what depends only on the variables is worked out once
 * for all frequencies. The rest fill the lanes with their frequencies. */
static void place_job(const bg_trials *trials, size_t count, size_t job, size_t *trial, size_t *point) {
    size_t in_groups = count / BG_LANES * BG_LANES * trials->points;
    if (job < in_groups) {
        *trial = job / (BG_LANES * trials->points) * BG_LANES + job % BG_LANES;
        *point = job / BG_LANES % trials->points;
    } else {
        *trial = job / trials->points;
        *point = job % trials->points;
    }
}

void bg_run_trials(const bg_trials *trials, bg_worker *worker, const double *values, size_t count, double *results,
                   bg_trial_fault *faults) {
    size_t jobs = count * trials->points;
    const double *loaded[BG_LANES] = {NULL};
    memset(faults, 0, count * sizeof *faults);
    for (size_t job = 0; job < jobs; job += BG_LANES) {
        size_t lanes = jobs - job < BG_LANES ? jobs - job : BG_LANES, trial[BG_LANES], point[BG_LANES];
        const double *wanted[BG_LANES];
        for (size_t lane = 0; lane < BG_LANES; lane++) {
            place_job(trials, count, job + (lane < lanes ? lane : 0), &trial[lane], &point[lane]);
            wanted[lane] = values + trial[lane] * trials->circuit->variables.count;
        }
        if (memcmp(loaded, wanted, sizeof wanted) != 0)
            bg_worker_set_variables(worker, wanted, trials->shift);
        memcpy(loaded, wanted, sizeof wanted);
        solve_for_goals(trials, worker, point, lanes);
        for (size_t lane = 0; lane < lanes; lane++) {
            if (worker->outcome[lane].verdict)
                faults[trial[lane]] = (bg_trial_fault){worker->outcome[lane], trials->hz[point[lane]]};
            for (size_t i = trials->first[point[lane]]; i < trials->first[point[lane] + 1]; i++) {
                size_t measure = trials->by_frequency[i];
                results[trial[lane] * trials->measures.count + measure] =
                    take_measure(worker, lane, &trials->measures.items[measure]);
            }
        }
    }
}

double bg_size_of_goal(const bg_circuit *circuit, const bg_goal *goal) {
    const bg_graph *graph = &circuit->model.graph;
    double size = goal->relation == BG_EQUAL                      ? goal->tolerance
                  : bg_stage_of(graph, goal->target) == BG_SOLVED ? 0
                                                                  : fabs(bg_nominal(graph, goal->target));
    return size > 0 ? size : 1;
}

double bg_margin(const bg_goal *goal, double measure) {
    return goal->tolerance - (goal->relation == BG_EQUAL   ? fabs(measure)
                              : goal->relation == BG_BELOW ? measure
                                                           : -measure);
}

static bool judge(bg_log *log, const bg_trials *trials, bg_worker *worker, double *measures, bg_goal_result *results) {
    const bg_circuit *circuit = trials->circuit;
    bg_trial_fault fault;
    bg_run_trials(trials, worker, measures, 1, measures, &fault);
    if (fault.outcome.verdict)
        return bg_report_outcome(log, circuit, fault.outcome, fault.hz);
    for (size_t i = 0; i < trials->measures.count; i++) {
        const bg_measure *measure = &trials->measures.items[i];
        const bg_goal *goal = &circuit->goals.items[measure->index];
        bg_goal_result here = {bg_margin(goal, measures[i]), measure->hz, measures[i]};
        if (!isfinite(here.margin))
            return bg_error(log, goal->card->name, "this goal has no finite value at %s", bg_hertz(measure->hz).text);
        if (bg_stage_of(&circuit->model.graph, goal->target) != BG_SOLVED)
            here.value += bg_nominal(&circuit->model.graph, goal->target);
        if (!i || measure[-1].index != measure->index || here.margin < results[measure->index].margin)
            results[measure->index] = here;
    }
    return true;
}

static bool judge_all(bg_log *log, const bg_circuit *circuit, bg_method method, bg_goal_result *results) {
    bg_trials trials = {.circuit = circuit};
    bg_worker worker = {0};
    double *measures = NULL;
    bool judged = false;
    if (bg_measure_goals(log, circuit, &trials.measures) && bg_trials_start(&trials, log, method) &&
        bg_worker_start(&worker, log, &trials.solver))
        judged = BG_NEW(log, measures, trials.measures.count) && judge(log, &trials, &worker, measures, results);
    bg_worker_free(&worker);
    bg_trials_free(&trials);
    free(measures);
    return judged;
}

bg_goal_result *bg_judge_goals(bg_log *log, const bg_circuit *circuit, bg_method method) {
    bg_goal_result *results;
    if (!BG_NEW(log, results, circuit->goals.count))
        return NULL;
    if (!circuit->goals.count || judge_all(log, circuit, method, results))
        return results;
    free(results);
    return NULL;
}
