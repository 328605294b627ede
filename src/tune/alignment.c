#include "tune/alignment.h"

#include "tune/least_squares.h"

enum { MOST_COMPARED_POINTS = 40, MOST_COMPARED_ENTRIES = 4000, STEPS = 30 };
/* A shift by a variable's whole range weighs as much as this RMS difference in S, so that none is made for nothing. */
#define RELUCTANCE 0.1

typedef struct {
    bg_trials probe; /* its measures are the differences from the truth */
    bg_worker worker;
    const double *values;
    double *lowest, *highest, *results;
    bg_trial_fault *faults;
} extraction;

static void evaluate(void *context, const double *values, size_t count, double *residuals) {
    extraction *e = context;
    size_t n = e->probe.circuit->variables.count, m = e->probe.measures.count;
    bg_run_trials(&e->probe, &e->worker, values, count, e->results, e->faults);
    for (size_t row = 0; row < count; row++) {
        for (size_t i = 0; i < m; i++)
            *residuals++ = e->faults[row].outcome.verdict ? NAN : e->results[row * m + i] / sqrt((double)m);
        for (size_t i = 0; i < n; i++) {
            double range = e->highest[i] - e->lowest[i];
            *residuals++ = range > 0 ? RELUCTANCE * (values[row * n + i] - e->values[i]) / range : 0;
        }
    }
}

static bool start_extraction(extraction *e, bg_log *log, const bg_network *truth) {
    const bg_circuit *circuit = e->probe.circuit;
    size_t n = circuit->variables.count, entries = bg_entries(truth);
    size_t stride = 1 + (size_t)fmax((double)truth->points / MOST_COMPARED_POINTS,
                                     (double)(truth->points * entries) / MOST_COMPARED_ENTRIES);
    for (size_t point = 0; point < truth->points; point += stride)
        for (size_t i = 0; i < entries; i++)
            if (!bg_measure_entry(log, &e->probe.measures, truth->hz[point], i, bg_matrix_at(truth, point)[i]))
                return false;
    if (!bg_trials_start(&e->probe, log, BG_SPARSE) || !bg_worker_start(&e->worker, log, &e->probe.solver))
        return false;
    BG_ARENA_ALLOCATE(log, &e->worker.arena, e->lowest, n);
    BG_ARENA_ALLOCATE(log, &e->worker.arena, e->highest, n);
    BG_ARENA_ALLOCATE(log, &e->worker.arena, e->faults, n + 1);
    BG_ARENA_ALLOCATE(log, &e->worker.arena, e->results, (n + 1) * e->probe.measures.count);
    for (size_t i = 0; i < n && bg_has_memory(log); i++) {
        const bg_variable *variable = &circuit->variables.items[i];
        double reach = (variable->highest - variable->lowest) / 2;
        reach = variable->lowest > 0 ? fmin(reach, e->values[i] / 2) : reach;
        e->lowest[i] = e->values[i] - reach;
        e->highest[i] = e->values[i] + reach;
    }
    return bg_has_memory(log);
}

static bool find_shift(bg_log *log, const bg_circuit *circuit, const double *values, const bg_network *truth,
                       double *shift) {
    size_t n = circuit->variables.count;
    extraction e = {.probe.circuit = circuit, .values = values};
    bool done = start_extraction(&e, log, truth);
    bg_problem problem = {n, e.probe.measures.count + n, e.lowest, e.highest, evaluate, &e};
    bg_descent *descent = done ? bg_descent_new(log, &problem) : NULL;
    if (descent) {
        memcpy(shift, values, n * sizeof *shift);
        bg_descend(descent, &problem, shift, STEPS);
        for (size_t i = 0; i < n; i++)
            shift[i] -= values[i];
    }
    bg_descent_free(descent);
    bg_worker_free(&e.worker);
    bg_trials_free(&e.probe);
    return descent != NULL;
}

/* With the trials' shift as it is. */
static bool find_residue(bg_log *log, bg_trials *trials, bg_worker *worker, const double *values,
                         const bg_network *truth) {
    size_t entries = bg_entries(truth);
    bg_worker_set_variables(worker, (const double *const[]){values, values, values, values}, trials->shift);
    for (size_t point = 0; point < trials->points; point++)
        for (int side = truth->beside ? -1 : 0; side <= (truth->beside ? 1 : 0); side++) {
            bg_snapshot sample = bg_snapshot_at(truth, point, side);
            bg_worker_solve(worker, (const double[]){sample.hz, sample.hz, sample.hz, sample.hz}, 1);
            if (worker->outcome[0].verdict)
                return bg_report_outcome(log, trials->circuit, worker->outcome[0], sample.hz);
            for (size_t i = 0; i < entries; i++)
                bg_residue_at(trials, point, side)[i] = sample.s[i] - bg_worker_matrix(worker, 0)[i];
        }
    return true;
}

/* A goal that reads a variable itself sees the shift too, so its offset takes that out again. */
static bool align(bg_log *log, bg_trials *trials, bg_worker *worker, const double *values, const bg_network *truth) {
    size_t count = trials->measures.count;
    double *unshifted, *shifted;
    bg_trial_fault fault;
    if (!BG_ARENA_NEW(log, &worker->arena, unshifted, count) || !BG_ARENA_NEW(log, &worker->arena, shifted, count))
        return false;
    for (size_t i = 0; i < count; i++)
        if (trials->measures.items[i].kind == BG_OF_GOAL)
            trials->measures.items[i].offset = 0;
    memset(trials->shift, 0, trials->circuit->variables.count * sizeof *trials->shift);
    if (!find_residue(log, trials, worker, values, truth))
        return false;
    if (!trials->circuit->tuned)
        return true;
    bg_run_trials(trials, worker, values, 1, unshifted, &fault);
    if (!find_shift(log, trials->circuit, values, truth, trials->shift) ||
        !find_residue(log, trials, worker, values, truth))
        return false;
    bg_run_trials(trials, worker, values, 1, shifted, &fault);
    for (size_t i = 0; i < count; i++)
        if (trials->measures.items[i].kind == BG_OF_GOAL)
            trials->measures.items[i].offset = shifted[i] - unshifted[i];
    return true;
}

bool bg_align_trials(bg_log *log, bg_trials *trials, const double *values, const bg_network *truth) {
    if (!trials->shift && (!BG_NEW(log, trials->shift, trials->circuit->variables.count) ||
                           !BG_NEW(log, trials->residue, 3 * trials->points * bg_entries(truth))))
        return false;
    bg_worker worker;
    bool done = bg_worker_start(&worker, log, &trials->solver) && align(log, trials, &worker, values, truth);
    bg_worker_free(&worker);
    return done;
}
