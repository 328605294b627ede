#include "sweep/solver.h"

enum { SAMPLES = 2 * BG_LANES };

/* Up to a few milliseconds, the reference solver is quick enough. */
#define LARGEST_DENSE_JOB 4e6
/* More updates than this in one elimination would make too long a plan. */
#define MOST_PLANNED_UPDATES 3e7

double bg_dense_work(const bg_solver *solver) {
    double n = (double)solver->matrix.size, ports = (double)bg_port_count(solver->circuit);
    return n * n * n + 6 * n * n * ports + 1000;
}

static bool suits_gsl(const bg_solver *solver, size_t points) {
    return (double)points * bg_dense_work(solver) < LARGEST_DENSE_JOB;
}

static double sample_hz(const bg_grid *expected, size_t sample) {
    return bg_grid_value(expected, (2 * sample + 1) * expected->count / (2 * (size_t)SAMPLES));
}

static size_t count_failures(bg_worker *worker, const bg_plan *plan, const bg_grid *expected) {
    size_t failures = 0;
    for (size_t first = 0; first < SAMPLES; first += BG_LANES) {
        double hz[BG_LANES];
        for (size_t lane = 0; lane < BG_LANES; lane++)
            hz[lane] = sample_hz(expected, first + lane);
        bg_worker_tune_to(worker, hz);
        failures += BG_LANES - (size_t)__builtin_popcount(bg_worker_replay(worker, plan));
    }
    return failures;
}

/* The plan stays empty if the matrix is singular at this frequency. */
static bool plan_at(bg_worker *worker, bg_log *log, double hz, double threshold, bg_plan *plan) {
    const bg_solver *solver = worker->solver;
    bg_worker_tune_to(worker, (const double[BG_LANES]){hz, hz, hz, hz});
    bg_worker_assemble(worker);
    bg_worker_load_lane(worker, 0);
    bg_verdict verdict = bg_pivoting_choose(&worker->pivoting, threshold);
    if (verdict != BG_SOLVED_WELL)
        return verdict != BG_OUT_OF_MEMORY || bg_no_memory(log);
    return bg_plan_build(plan, log, &solver->circuit->model, worker->pivoting.factors->Pnum, solver->ordering->Q) &&
           bg_worker_use_plan(worker, log, plan);
}

/* Pivots that suit one frequency may not suit another, so try a few choices on a sample of the sweep. This is done
 * before any thread starts, which makes the result the same for any number of them. */
static bool choose_plan(bg_solver *solver, bg_log *log, const bg_grid *expected) {
    const struct {
        size_t sample;
        double threshold;
    } choices[] = {{SAMPLES / 2, 0.01}, {0, 0.5}, {SAMPLES - 1, 0.5}};
    bg_worker worker;
    bool done = bg_worker_start(&worker, log, solver);
    size_t fewest = SAMPLES + 1;
    for (size_t i = 0; done && fewest && i < BG_COUNT(choices); i++) {
        bg_plan plan = {0};
        done = plan_at(&worker, log, sample_hz(expected, choices[i].sample), choices[i].threshold, &plan);
        size_t failures = done && plan.program.count ? count_failures(&worker, &plan, expected) : fewest;
        if (failures < fewest) {
            bg_plan worse = solver->plan;
            solver->plan = plan;
            plan = worse;
            fewest = failures;
        }
        free(plan.program.items);
    }
    bg_worker_free(&worker);
    return done;
}

bool bg_solver_start(bg_solver *solver, bg_log *log, const bg_circuit *circuit, bg_method method,
                     const bg_grid *expected) {
    const bg_model *model = &circuit->model;
    *solver = (bg_solver){.circuit = circuit};
    if (!bg_matrix_build(&solver->matrix, log, model) || !BG_NEW(log, solver->port_scale, model->ports.count))
        return false;
    for (size_t i = 0; i < model->ports.count; i++)
        solver->port_scale[i] = sqrt(model->reference_ohms / model->ports.items[i].ohms);
    if (method == BG_GSL && !bg_check_limit(log, BG_NOWHERE, BG_LIMIT_DENSE_UNKNOWNS, (double)solver->matrix.size))
        return false;
    if (method == BG_GSL || !solver->matrix.size || (method == BG_AUTO && suits_gsl(solver, expected->count)))
        return true;
    klu_common common;
    bg_klu_defaults(&common);
    solver->ordering = klu_analyze((int)solver->matrix.size, solver->matrix.column_start, solver->matrix.row, &common);
    if (!solver->ordering)
        return bg_no_memory(log);
    return solver->ordering->est_flops / 2 > MOST_PLANNED_UPDATES || choose_plan(solver, log, expected);
}

bool bg_solver_add_noise(bg_solver *solver, bg_log *log) {
    log->sources = solver->circuit->netlist->sources;
    return bg_noise_plan_build(&solver->noise, log, &solver->circuit->model, &solver->matrix);
}

void bg_solver_free(bg_solver *solver) {
    bg_noise_plan_free(&solver->noise);
    klu_common common;
    bg_klu_defaults(&common);
    klu_free_symbolic(&solver->ordering, &common);
    bg_matrix_free(&solver->matrix);
    free(solver->plan.program.items);
    free(solver->port_scale);
    *solver = (bg_solver){0};
}
