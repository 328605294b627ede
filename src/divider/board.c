/* The ideal ring gives a first guess at the copper. That is written as a netlist, with its tees and feeds, and
 * retuned in the simulator itself. */
#include "divider/synthesis.h"

#include "netlist/netlist.h"
#include "tune/trials.h"

enum { STEPS = 60, WRITTEN_DIGITS = 6 };

typedef struct {
    size_t sections;
    bg_trials trials;
    bg_worker worker;
    double *results;
    bg_trial_fault faults[BG_MOST_VARIABLES + 1];
} simulator;

static void respond(void *context, const double *values, size_t count, double complex *columns, double *extras) {
    simulator *s = context;
    (void)extras;
    bg_run_trials(&s->trials, &s->worker, values, count, s->results, s->faults);
    for (size_t row = 0; row < count; row++)
        for (size_t k = 0; k < s->sections; k++) {
            const double *parts = s->results + 2 * (row * s->sections + k);
            columns[row * BG_MOST_SECTIONS + k] = s->faults[row].outcome.verdict ? NAN : parts[0] + I * parts[1];
        }
}

static bool start_simulator(simulator *s, bg_log *log, const bg_circuit *circuit, double hz) {
    s->sections = bg_port_count(circuit);
    s->trials.circuit = circuit;
    for (size_t i = 0; i < 2 * s->sections; i++)
        if (!BG_PUSH(log, s->trials.measures,
                     (bg_measure){hz, i % 2 ? BG_IMAGINARY_PART : BG_REAL_PART, i / 2 * s->sections, 0}))
            return false;
    return bg_trials_start(&s->trials, log, BG_SPARSE) && bg_worker_start(&s->worker, log, &s->trials.solver) &&
           BG_ARENA_NEW(log, &s->worker.arena, s->results, (circuit->variables.count + 1) * 2 * s->sections);
}

/* To the digits that the netlist has, so that the copper and the netlist are the same. */
static double rounded(double metres) {
    double unit = pow(10, floor(log10(metres)) + 1 - WRITTEN_DIGITS);
    return round(metres / unit) * unit;
}

static void set_bounds(bg_fitting *fitting, const bg_circuit *circuit, const bg_spacing *spacing, const bg_ring *ring,
                       double *values) {
    const bg_request *request = fitting->request;
    size_t lengths = bg_own_sections(ring);
    for (size_t i = 0; i < fitting->variables; i++) {
        const bg_variable *variable = &circuit->variables.items[i];
        values[i] = variable->nominal;
        fitting->lowest[i] = variable->lowest;
        fitting->highest[i] = variable->highest;
        if (i < lengths) {
            fitting->lowest[i] = fmin(fmax(variable->lowest, request->least_gap * 1.01), values[i]);
        } else if (request->method == BG_BY_SEARCH) {
            fitting->lowest[i] = fmin(fmax(variable->lowest, spacing->width[BG_SPACING_POINTS - 1]), values[i]);
            fitting->highest[i] = fmax(fmin(variable->highest, spacing->width[0]), values[i] * (1 + 1e-6));
        }
    }
}

static bool retune(bg_log *log, const bg_request *request, const bg_spacing *spacing, const bg_circuit *circuit,
                   bool split_only, bg_design *design) {
    simulator s = {0};
    bg_ring *ring = &design->ring;
    bg_fitting fitting = {request, respond, &s, circuit->variables.count, .ignore_match = split_only};
    double values[BG_MOST_VARIABLES];
    set_bounds(&fitting, circuit, spacing, ring, values);
    bool done = start_simulator(&s, log, circuit, request->hz) && bg_fitting_start(&fitting, log);
    if (done) {
        if (bg_fit_exactly(&fitting, values, STEPS) > 1e-8)
            bg_fit_evenly(&fitting, values);
        size_t lengths = bg_own_sections(ring);
        for (size_t i = 0; i < fitting.variables; i++)
            *(i < lengths ? &ring->length[i] : &ring->width[i - lengths]) = values[i] = rounded(values[i]);
        design->accuracy = bg_fitted_accuracy(&fitting, values);
    }
    bg_fitting_free(&fitting);
    bg_worker_free(&s.worker);
    bg_trials_free(&s.trials);
    return done;
}

static void first_guess(const bg_request *request, const bg_spacing *spacing, bg_calculator *calculator,
                        bg_ring *ring) {
    ring->feed_width = rounded(spacing->feed_width);
    ring->feed_length =
        rounded(request->feed_length > 0 ? request->feed_length
                                         : ceil(2e3 * fmax(spacing->feed_width, spacing->clearance)) / 1e3);
    for (size_t k = 0; k < bg_own_sections(ring); k++) {
        ring->width[k] = rounded(bg_calculate_width(calculator, ring->z[k]));
        double between_centres = ring->degrees[k] / 360 * bg_calculate_line(calculator, ring->width[k]).wavelength;
        ring->length[k] = fmax(between_centres - 0.75 * ring->feed_width, 0.1 * between_centres);
    }
    bg_mirror(ring);
}

/* The draft's warnings would only repeat those of the netlist that is written in the end. */
static void pass_on_errors(void *context, const bagley_message *message) {
    bg_log *log = context;
    if (message->severity == BAGLEY_ERROR)
        bg_error(log, BG_NOWHERE, "this divider cannot be made on this substrate: %s", message->text);
}

bool bg_lay_on_board(bg_log *log, const bg_request *request, const bg_spacing *spacing, bg_calculator *calculator,
                     bool split_only, bg_design *design) {
    bg_ring *ring = &design->ring;
    first_guess(request, spacing, calculator, ring);
    if (isnan(ring->width[0]))
        return bg_error(log, BG_NOWHERE, "no strip on this substrate has an impedance of %s",
                        bg_in_unit(ring->z[0], BG_OHMS).text);
    bg_log draft_log;
    bg_log_start(&draft_log, &(bagley_reporter){pass_on_errors, log});
    bg_page draft = {.log = &draft_log};
    bg_put_circuit(&draft, request, ring, false);
    bg_netlist *netlist =
        draft_log.status ? NULL : bg_netlist_read_text(&draft_log, "draft", bg_bytes_span(&draft.bytes));
    bg_circuit circuit = {0};
    bg_grid centre = bg_grid_of(&request->hz, 1);
    bool done = netlist &&
                bg_circuit_build(&circuit, &draft_log, netlist,
                                 &(bg_build_options){.purpose = BG_FOR_TUNING, .frequencies = &centre}) &&
                retune(&draft_log, request, spacing, &circuit, split_only, design);
    bg_circuit_free(&circuit);
    bg_netlist_free(netlist, NULL);
    free(draft.bytes.items);
    bg_mirror(ring);
    for (size_t k = 0; done && k < ring->sections; k++) {
        bg_line_figures line = bg_calculate_line(calculator, ring->width[k]);
        ring->z[k] = line.z;
        ring->degrees[k] = 360 * (ring->length[k] + ring->feed_width) / line.wavelength;
    }
    return done;
}
