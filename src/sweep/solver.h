/* A circuit made ready to be solved many times, and the workers that do it: one for each thread. */
#ifndef BG_SOLVER_H
#define BG_SOLVER_H

#include "circuit/circuit.h"
#include "sweep/noise.h"
#include "sweep/plan.h"

typedef enum { BG_AUTO, BG_GSL, BG_SPARSE } bg_method;
#define BG_METHODS "auto|gsl|sparse"

/* Nothing in it changes once it is started, so threads share it. */
typedef struct {
    const bg_circuit *circuit;
    bg_matrix matrix;
    klu_symbolic *ordering; /* NULL when GSL solves */
    bg_plan plan;
    bg_noise_plan noise;
    double *port_scale; /* from the kernel's normalisation to each port's own */
} bg_solver;

/* `expected` are the frequencies that it will mostly be asked for. Free it whatever is returned. */
bool bg_solver_start(bg_solver *solver, bg_log *log, const bg_circuit *circuit, bg_method method,
                     const bg_grid *expected);
/* About so many nanoseconds for GSL to solve one point. */
double bg_dense_work(const bg_solver *solver);
/* Before any worker starts. */
bool bg_solver_add_noise(bg_solver *solver, bg_log *log);
void bg_solver_free(bg_solver *solver);

typedef struct {
    const bg_solver *solver;
    bg_arena arena;
    bg_lanes *signals;
    bg_complex_lanes *slots, *response, *entries;
    bg_pivoting pivoting;
    double complex *s; /* a matrix for each lane */
    /* Only if the solver has noise, or the goals need them: for each lane, as a network has them. */
    double complex *correlation, *beside;
    bg_complex_lanes *noise_slots;
    double complex *noise_scratch, *reading_scratch;
    bg_outcome outcome[BG_LANES];
    bg_mask in_range;
    size_t fallbacks; /* lanes that the plan could not be trusted for */
} bg_worker;

/* Free it whatever is returned. */
bool bg_worker_start(bg_worker *worker, bg_log *log, const bg_solver *solver);
void bg_worker_free(bg_worker *worker);

/* Give each lane its own values for the circuit's variables. `shift`, unless it is NULL, is added to them. */
void bg_worker_set_variables(bg_worker *worker, const double *const values[BG_LANES], const double *shift);
/* Solve the first `lanes` of the frequencies, leaving `s` and `outcome`. The rest must hold some frequency too. */
void bg_worker_solve(bg_worker *worker, const double hz[BG_LANES], size_t lanes);

/* Then, at the same frequencies, leave `correlation`. */
void bg_worker_find_noise(bg_worker *worker, size_t lanes);
static inline const double complex *bg_worker_matrix(const bg_worker *worker, size_t lane) {
    return worker->s + lane * bg_port_count(worker->solver->circuit) * bg_port_count(worker->solver->circuit);
}

/* Report why a point has no answer. */
bool bg_report_outcome(bg_log *log, const bg_circuit *circuit, bg_outcome outcome, double hz);

/* For choosing the plan: the steps of bg_worker_solve. */
void bg_worker_tune_to(bg_worker *worker, const double hz[BG_LANES]);
bool bg_worker_use_plan(bg_worker *worker, bg_log *log, const bg_plan *plan);
/* Which lanes the plan can be trusted for, as bits. */
unsigned bg_worker_replay(bg_worker *worker, const bg_plan *plan);
void bg_worker_assemble(bg_worker *worker);
void bg_worker_load_lane(bg_worker *worker, size_t lane);

#endif
