#include "sweep/sweep.h"

#include "bagley/bagley.h"
#include "network/noise.h"

/* A piece's text should stay in the cache until it is written, and its solving take about a millisecond. */
enum { PIECE_BYTES = 1 << 20, PIECE_ENTRIES = 400000 };

typedef struct {
    bg_worker solver;
    char *text, *text_end;
    bg_span *scratch;
    bg_outcome failure; /* of the piece's first point that has no answer */
    double failure_hz;
    char padding[64]; /* keeps threads off each other's cache lines */
} sweep_worker;

typedef struct {
    const bg_grid *frequencies;
    size_t piece_points;
    sweep_worker *workers;
    bg_network *network; /* the results go to one of these two */
    bg_writer *writer;
    const double *values; /* of the variables; or NULL */
    const sweep_worker *failed;
} sweep_job;

static void keep_point(const sweep_job *job, sweep_worker *worker, size_t point, double hz, const double complex *s) {
    if (job->writer) {
        worker->text_end = bg_format_record(job->writer, hz, s, worker->scratch, worker->text_end);
    } else {
        job->network->hz[point] = hz;
        memcpy(bg_matrix_at(job->network, point), s, bg_entries(job->network) * sizeof *s);
        if (job->network->correlation)
            memcpy(job->network->correlation + point * bg_entries(job->network),
                   worker->solver.correlation + (s - worker->solver.s), bg_entries(job->network) * sizeof *s);
    }
}

static void solve_piece(void *context, size_t number, size_t piece) {
    const sweep_job *job = context;
    sweep_worker *worker = &job->workers[number];
    size_t first = piece * job->piece_points, left = job->frequencies->count - first;
    size_t end = first + (left < job->piece_points ? left : job->piece_points);
    worker->text_end = worker->text;
    for (; first < end; first += BG_LANES) {
        size_t lanes = end - first < BG_LANES ? end - first : BG_LANES;
        double hz[BG_LANES];
        for (size_t lane = 0; lane < BG_LANES; lane++)
            hz[lane] = bg_grid_value(job->frequencies, first + (lane < lanes ? lane : 0));
        bg_worker_solve(&worker->solver, hz, lanes);
        if (job->network && job->network->correlation)
            bg_worker_find_noise(&worker->solver, lanes);
        for (size_t lane = 0; lane < lanes; lane++) {
            worker->failure = worker->solver.outcome[lane];
            worker->failure_hz = hz[lane];
            if (worker->failure.verdict)
                return;
            keep_point(job, worker, first + lane, hz[lane], bg_worker_matrix(&worker->solver, lane));
        }
    }
}

static bool deliver_piece(void *context, size_t number, size_t piece) {
    sweep_job *job = context;
    const sweep_worker *worker = &job->workers[number];
    (void)piece;
    if (worker->failure.verdict)
        job->failed = worker;
    return !job->failed &&
           (!job->writer || bg_output_write(&job->writer->output, bg_between(worker->text, worker->text_end)));
}

/* A multiple of the lanes, so that each frequency meets the same neighbours however the pieces are shared out. */
static size_t points_in_a_piece(const bg_solver *solver) {
    size_t by_text = PIECE_BYTES / bg_record_bytes(bg_port_count(solver->circuit));
    size_t by_work =
        PIECE_ENTRIES / (1 + (solver->ordering ? solver->matrix.entries : (size_t)(2 * bg_dense_work(solver))));
    size_t points = (by_text < by_work ? by_text : by_work) / BG_LANES * BG_LANES;
    return points ? points : BG_LANES;
}

static bool start_worker(const sweep_job *job, sweep_worker *worker, bg_log *log, const bg_solver *solver) {
    size_t ports = bg_port_count(solver->circuit);
    size_t points = job->piece_points < job->frequencies->count ? job->piece_points : job->frequencies->count;
    if (!bg_worker_start(&worker->solver, log, solver))
        return false;
    if (job->values)
        bg_worker_set_variables(&worker->solver, (const double *[]){job->values, job->values, job->values, job->values},
                                NULL);
    return (!job->writer || (BG_ARENA_NEW(log, &worker->solver.arena, worker->text, points * bg_record_bytes(ports)) &&
                             BG_ARENA_NEW(log, &worker->solver.arena, worker->scratch, ports * ports)));
}

static void note_solver(bg_log *log, const bg_solver *solver, const sweep_job *job, size_t threads) {
    size_t fallbacks = 0;
    for (size_t i = 0; i < threads; i++)
        fallbacks += job->workers[i].solver.fallbacks;
    bg_note(log, BG_NOWHERE,
            "solver %s, %s kernel, %zu unknowns, %zu thread%s; %zu of %zu points fell back to pivoting",
            solver->ordering ? "sparse" : "gsl", solver->circuit->model.kernel->name, solver->matrix.size, threads,
            threads > 1 ? "s" : "", fallbacks, job->frequencies->count);
}

static bool run(bg_log *log, const bg_solver *solver, const bg_sweep_options *options, sweep_job *job) {
    job->piece_points = points_in_a_piece(solver);
    size_t pieces = (job->frequencies->count + job->piece_points - 1) / job->piece_points;
    size_t threads = bg_thread_count(options->threads, pieces);
    if (!BG_NEW(log, job->workers, threads))
        return false;
    bool done = true;
    for (size_t i = 0; done && i < threads; i++)
        done = start_worker(job, &job->workers[i], log, solver);
    done = done && bg_run_job(&(bg_job){pieces, threads, job, solve_piece, deliver_piece, options->progress});
    if (job->failed)
        bg_report_outcome(log, solver->circuit, job->failed->failure, job->failed->failure_hz);
    if (done && options->verbose)
        note_solver(log, solver, job, threads);
    for (size_t i = 0; i < threads; i++)
        bg_worker_free(&job->workers[i].solver);
    free(job->workers);
    return done;
}

static bool describe(bg_log *log, const bg_circuit *circuit, bg_network *network) {
    const bg_netlist *netlist = circuit->netlist;
    bg_bytes comments = {0};
    bool done = bg_append_format(log, &comments, "Simulated by bagley %s from %s\n", BAGLEY_VERSION,
                                 bg_path_name(bg_main_source(netlist)->name).at);
    /* The label keeps other programs from taking a title for one of the comments that they act on. */
    if (netlist->title.length)
        done = done && bg_append_format(log, &comments, "Title: %.*s\n", BG_SHOW(netlist->title));
    for (size_t i = 0; done && i < netlist->settings.count; i++) {
        const bg_setting *setting = &netlist->settings.items[i];
        bg_text number = bg_number(setting->number, 15);
        bg_span value = setting->text.at ? setting->text : bg_span_of(number.text);
        done = bg_append_format(log, &comments, "With %.*s = %.*s\n", BG_SHOW(setting->name), BG_SHOW(value));
    }
    network->comments = comments.items;
    for (size_t i = 0; i < network->ports; i++)
        network->ohms[i] = circuit->model.ports.items[i].ohms;
    return done;
}

/* So that a group delay does not depend on the sweep. */
static bool add_beside(bg_log *log, const bg_solver *solver, const bg_sweep_options *options, bg_network *network) {
    bg_sweep_options quietly = *options;
    quietly.verbose = false;
    bg_network beside;
    if (!bg_network_allocate(&beside, log, network->ports, 2 * network->points))
        return false;
    for (size_t i = 0; i < beside.points; i++)
        beside.hz[i] = bg_beside_hz(network->hz[i / 2], i % 2 ? 1 : -1);
    bg_grid grid = bg_grid_of(beside.hz, beside.points);
    bool done = run(log, solver, &quietly, &(sweep_job){.frequencies = &grid, .network = &beside});
    network->beside = beside.s;
    beside.s = NULL;
    bg_network_free(&beside);
    return done;
}

static bool fill_network(bg_log *log, const bg_solver *solver, const bg_sweep_options *options, bg_network *network) {
    const bg_circuit *circuit = solver->circuit;
    sweep_job job = {.frequencies = &circuit->sweep, .network = network};
    if (!bg_network_allocate(network, log, bg_port_count(circuit), circuit->sweep.count))
        return false;
    if (options->with_noise && !BG_NEW(log, network->correlation, network->points * bg_entries(network)))
        return false;
    if (!describe(log, circuit, network) || !run(log, solver, options, &job))
        return false;
    return !options->with_delays || add_beside(log, solver, options, network);
}

static bool fits_in_memory(bg_log *log, const bg_circuit *circuit) {
    size_t ports = bg_port_count(circuit);
    return bg_check_limit(log, BG_NOWHERE, BG_LIMIT_VALUES_IN_MEMORY,
                          (double)circuit->sweep.count * (double)(ports * ports));
}

bool bg_sweep_to_network(bg_log *log, const bg_circuit *circuit, const bg_sweep_options *options, bg_network *network) {
    *network = (bg_network){0};
    if (!fits_in_memory(log, circuit))
        return false;
    bg_solver solver;
    bool done = bg_solver_start(&solver, log, circuit, options->method, &circuit->sweep) &&
                (!options->with_noise || bg_solver_add_noise(&solver, log)) &&
                fill_network(log, &solver, options, network);
    bg_solver_free(&solver);
    if (!done)
        bg_network_free(network);
    return done;
}

bool bg_sweep_again(bg_log *log, const bg_solver *solver, const double *values, const bg_sweep_options *options,
                    bg_network *network) {
    const bg_circuit *circuit = solver->circuit;
    sweep_job job = {.frequencies = &circuit->sweep, .network = network, .values = values};
    *network = (bg_network){0};
    bool done = fits_in_memory(log, circuit) &&
                bg_network_allocate(network, log, bg_port_count(circuit), circuit->sweep.count) &&
                describe(log, circuit, network) && run(log, solver, options, &job);
    if (!done)
        bg_network_free(network);
    return done;
}

/* The noise data follows all the points, so such a file is not streamed. */
static bool write_with_noise(bg_log *log, const bg_circuit *circuit, const bg_sweep_options *options, const char *path,
                             bg_style style) {
    if (bg_port_count(circuit) != 2)
        return bg_error(log, BG_NOWHERE,
                        "only a two-port's file can hold noise, and the circuit has %zu port%s\n"
                        "bagley show --expr nf_db gives the noise from port 1 to port 2",
                        bg_port_count(circuit), bg_port_count(circuit) > 1 ? "s" : "");
    bg_network network;
    bool done = bg_sweep_to_network(log, circuit, options, &network) && bg_add_noise_data(&network, log) &&
                bg_touchstone_write(log, path, style, &network);
    bg_network_free(&network);
    return done;
}

bool bg_sweep_to_file(bg_log *log, const bg_circuit *circuit, const bg_sweep_options *options, const char *path,
                      bg_style style) {
    if (options->with_noise)
        return write_with_noise(log, circuit, options, path, style);
    bg_network outline = {.ports = bg_port_count(circuit), .points = circuit->sweep.count};
    bg_solver solver;
    bg_writer writer;
    bool done = bg_solver_start(&solver, log, circuit, options->method, &circuit->sweep) &&
                BG_NEW(log, outline.ohms, outline.ports) && describe(log, circuit, &outline);
    done = done && bg_writer_open(&writer, log, path, style, &outline);
    if (done) {
        sweep_job job = {.frequencies = &circuit->sweep, .writer = &writer};
        bool swept = run(log, &solver, options, &job);
        done = bg_writer_close(&writer, swept);
    }
    bg_solver_free(&solver);
    bg_network_free(&outline);
    return done;
}

bool bg_simulate(bg_log *log, const bg_netlist *netlist, const bg_build_options *build, const bg_sweep_options *options,
                 bg_network *network) {
    bg_circuit circuit;
    *network = (bg_network){0};
    bool done = bg_circuit_build(&circuit, log, netlist, build) && bg_sweep_to_network(log, &circuit, options, network);
    bg_circuit_free(&circuit);
    return done;
}
