/* One thread's solving: it replays the plan on four lanes, and pivots afresh for any lane that cannot be trusted. */
#include "sweep/solver.h"

#include "base/constants.h"

/* Each update of an entry errs by 1e-16 of its size. This bound on the sizes keeps S well within 1e-9. */
#define LARGEST_GROWTH 3e4
/* Beyond this an answer is no more than the inverse of a rounding error. */
#define LARGEST_S 1e13

bool bg_worker_use_plan(bg_worker *worker, bg_log *log, const bg_plan *plan) {
    return BG_ARENA_NEW(log, &worker->arena, worker->slots, plan->slots);
}

static void add_room_for_extras(bg_worker *worker, bg_log *log) {
    const bg_solver *solver = worker->solver;
    const bg_readings *readings = &solver->circuit->readings;
    size_t ports = bg_port_count(solver->circuit);
    if (readings->needs_sides)
        BG_ARENA_ALLOCATE(log, &worker->arena, worker->beside, (size_t)2 * BG_LANES * ports * ports);
    if (readings->needs_room)
        BG_ARENA_ALLOCATE(log, &worker->arena, worker->reading_scratch, bg_reading_room(readings));
    if (!solver->noise.transposed)
        return;
    BG_ARENA_ALLOCATE(log, &worker->arena, worker->correlation, BG_LANES * ports * ports);
    BG_ARENA_ALLOCATE(log, &worker->arena, worker->noise_slots, solver->noise.slots + 1);
    BG_ARENA_ALLOCATE(log, &worker->arena, worker->noise_scratch, bg_noise_room(&solver->noise) + 1);
    BG_ARENA_ALLOCATE(log, &worker->arena, worker->pivoting.solutions, ports * solver->matrix.size + 1);
}

bool bg_worker_start(bg_worker *worker, bg_log *log, const bg_solver *solver) {
    const bg_model *model = &solver->circuit->model;
    size_t entries = model->ports.count * model->ports.count;
    *worker = (bg_worker){.solver = solver, .in_range = ~(bg_mask){0}};
    worker->signals = bg_graph_values(&model->graph, log, &worker->arena);
    bg_worker_use_plan(worker, log, &solver->plan);
    BG_ARENA_ALLOCATE(log, &worker->arena, worker->response, entries);
    BG_ARENA_ALLOCATE(log, &worker->arena, worker->entries, solver->matrix.entries + 1);
    BG_ARENA_ALLOCATE(log, &worker->arena, worker->s, BG_LANES * entries);
    if (bg_has_memory(log) &&
        bg_pivoting_start(&worker->pivoting, log, &worker->arena, model, &solver->matrix, solver->ordering))
        add_room_for_extras(worker, log);
    return bg_has_memory(log);
}

void bg_worker_free(bg_worker *worker) {
    bg_pivoting_free(&worker->pivoting);
    bg_arena_free(&worker->arena);
}

void bg_worker_set_variables(bg_worker *worker, const double *const values[BG_LANES], const double *shift) {
    const bg_circuit *circuit = worker->solver->circuit;
    for (size_t i = 0; i < circuit->variables.count; i++)
        for (size_t lane = 0; lane < BG_LANES; lane++)
            worker->signals[circuit->variables.items[i].signal][lane] = values[lane][i] + (shift ? shift[i] : 0);
    bg_graph_evaluate(&circuit->model.graph, BG_VARIABLE, worker->signals);
    worker->in_range = ~(bg_mask){0};
    for (size_t i = 0; i < circuit->model.guards.count; i++) {
        const bg_guard *guard = &circuit->model.guards.items[i];
        worker->in_range &=
            (worker->signals[guard->signal] >= guard->lowest) & (worker->signals[guard->signal] <= guard->highest);
    }
}

void bg_worker_tune_to(bg_worker *worker, const double hz[BG_LANES]) {
    memcpy(&worker->signals[BG_HZ], hz, sizeof(bg_lanes));
    bg_graph_evaluate(&worker->solver->circuit->model.graph, BG_SWEPT, worker->signals);
}

static bg_lanes run(bg_worker *worker, const bg_program *program, bg_complex_lanes *slots) {
    const bg_model *model = &worker->solver->circuit->model;
    bg_machine machine = {.signals = worker->signals,
                          .omega = 2 * BG_PI * worker->signals[BG_HZ],
                          .reference_ohms = model->reference_ohms,
                          .slots = slots,
                          .response = worker->response,
                          .ports = model->ports.count,
                          .lower_half_only = model->reciprocal};
    model->kernel->run(program->items, &machine);
    return machine.growth;
}

unsigned bg_worker_replay(bg_worker *worker, const bg_plan *plan) {
    size_t ports = bg_port_count(worker->solver->circuit);
    if (!plan->program.count)
        return 0;
    memset(worker->response, 0, ports * ports * sizeof *worker->response);
    bg_lanes growth = run(worker, &plan->program, worker->slots);
    unsigned trusted = 0;
    for (unsigned lane = 0; lane < BG_LANES; lane++)
        trusted |= (unsigned)(growth[lane] <= LARGEST_GROWTH * LARGEST_GROWTH) << lane;
    return trusted;
}

void bg_worker_assemble(bg_worker *worker) {
    const bg_matrix *matrix = &worker->solver->matrix;
    memset(worker->entries, 0, (matrix->entries + 1) * sizeof *worker->entries);
    run(worker, &matrix->stamps, worker->entries);
}

void bg_worker_load_lane(bg_worker *worker, size_t lane) {
    double *values = (double *)worker->pivoting.values;
    for (size_t e = 0; e < worker->solver->matrix.entries; e++) {
        values[2 * e] = worker->entries[e + 1].re[lane];
        values[2 * e + 1] = worker->entries[e + 1].im[lane];
    }
}

/* A port's terminal voltage is the sum of its two waves, and a unit wave comes from a current of 2. */
static void scatter_lanes(bg_worker *worker) {
    const size_t ports = bg_port_count(worker->solver->circuit);
    const bool reciprocal = worker->solver->circuit->model.reciprocal;
    const double *scale = worker->solver->port_scale;
    for (size_t i = 0; i < ports; i++)
        for (size_t j = 0; j < (reciprocal ? i + 1 : ports); j++) {
            bg_complex_lanes s = bg_scaled(worker->response[i * ports + j], bg_splat(2 * scale[i] * scale[j]));
            s.re -= (double)(i == j);
            for (size_t lane = 0; lane < BG_LANES; lane++) {
                double complex *matrix = worker->s + lane * ports * ports;
                const double parts[2] = {s.re[lane], s.im[lane]};
                memcpy(&matrix[i * ports + j], parts, sizeof parts);
                if (reciprocal)
                    memcpy(&matrix[j * ports + i], parts, sizeof parts);
            }
        }
}

static bg_outcome solve_with_pivoting(bg_worker *worker, size_t lane) {
    const bg_model *model = &worker->solver->circuit->model;
    size_t ports = model->ports.count;
    const double *scale = worker->solver->port_scale;
    double complex *s = worker->s + lane * ports * ports;
    bg_worker_load_lane(worker, lane);
    bg_outcome outcome = bg_pivoting_solve(&worker->pivoting, s);
    for (size_t i = 0; i < ports && !outcome.verdict; i++)
        for (size_t j = 0; j < ports; j++) {
            double complex value = s[i * ports + j] = s[i * ports + j] * (2 * scale[i] * scale[j]) - (double)(i == j);
            if (!(fabs(creal(value)) + fabs(cimag(value)) < LARGEST_S))
                outcome = (bg_outcome){BG_UNBOUNDED, model->ports.items[i].plus ? model->ports.items[i].plus
                                                                                : model->ports.items[i].minus};
        }
    return outcome;
}

void bg_worker_solve(bg_worker *worker, const double hz[BG_LANES], size_t lanes) {
    bg_worker_tune_to(worker, hz);
    unsigned trusted = bg_worker_replay(worker, &worker->solver->plan);
    if (trusted)
        scatter_lanes(worker);
    bool assembled = false;
    for (size_t lane = 0; lane < lanes; lane++) {
        worker->outcome[lane] = (bg_outcome){worker->in_range[lane] ? BG_SOLVED_WELL : BG_OUT_OF_RANGE, BG_GROUND};
        if (trusted >> lane & 1 || !worker->in_range[lane])
            continue;
        if (!assembled)
            bg_worker_assemble(worker);
        assembled = true;
        worker->fallbacks += worker->solver->ordering != NULL;
        worker->outcome[lane] = solve_with_pivoting(worker, lane);
    }
}

void bg_worker_find_noise(bg_worker *worker, size_t lanes) {
    const bg_solver *solver = worker->solver;
    const bg_noise_plan *plan = &solver->noise;
    size_t ports = bg_port_count(solver->circuit);
    bg_worker_assemble(worker);
    memset(worker->noise_slots, 0, plan->slots * sizeof *worker->noise_slots);
    run(worker, &plan->stamps, worker->noise_slots);
    for (size_t lane = 0; lane < lanes; lane++) {
        double complex *correlation = worker->correlation + lane * ports * ports;
        for (size_t e = 0; e < solver->matrix.entries; e++)
            worker->pivoting.values[plan->transposed[e]] =
                CMPLX(worker->entries[e + 1].re[lane], worker->entries[e + 1].im[lane]);
        bool is_solved = !worker->outcome[lane].verdict && !bg_pivoting_solve(&worker->pivoting, correlation).verdict;
        bg_noise_work work = {worker->signals, worker->noise_slots, lane, worker->pivoting.solutions,
                              worker->noise_scratch};
        if (is_solved)
            bg_sum_noise(plan, &solver->circuit->model, &work, correlation);
        for (size_t i = 0; i < ports * ports; i++)
            correlation[i] *= is_solved ? solver->port_scale[i / ports] * solver->port_scale[i % ports] : NAN;
    }
}

bool bg_report_outcome(bg_log *log, const bg_circuit *circuit, bg_outcome outcome, double hz) {
    static const char *const reasons[] = {
        [BG_UNBOUNDED] =
            "grows without bound\nlook for a negative resistance or a controlled source that cancels all loss",
        [BG_UNDETERMINED] =
            "is not fixed by anything, yet reaches a port\ngive it a path to ground, such as a large resistor",
        [BG_NOT_FINITE] = "has no finite value\ncheck its parameters against its model's range"};
    if (outcome.verdict == BG_OUT_OF_MEMORY)
        return bg_no_memory(log);
    if (outcome.verdict == BG_OUT_OF_RANGE)
        return bg_fail(log, BAGLEY_NO_ANSWER, BG_NOWHERE,
                       "a parameter has been moved outside the range that its element allows");
    log->sources = circuit->netlist->sources;
    return bg_fail(log, BAGLEY_NO_ANSWER, circuit->model.unknowns.items[outcome.culprit].place.name,
                   "the circuit has no S-parameters at %s: %s %s", bg_hertz(hz).text,
                   bg_describe(&circuit->model, outcome.culprit).text, reasons[outcome.verdict]);
}
