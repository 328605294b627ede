/* The ideal ring gives a first guess at the copper. That is written as a netlist, with its tees and feeds, and
 * retuned in the simulator itself. */
#include "divider/simulator.h"

#include "base/constants.h"
#include "netlist/netlist.h"

enum { STEPS = 60, FITTED_POINTS = 13 };

typedef struct {
    bg_simulator simulator;
    bg_fitting fitting;
} tuner;

/* The extra residuals are the outputs' phases against the first's, in degrees. */
static void respond(void *context, const double *values, size_t count, double complex *columns, double *extras) {
    tuner *t = context;
    size_t points = t->simulator.points;
    bg_simulate_columns(&t->simulator, values, count, columns);
    for (size_t row = 0; row < count; row++) {
        const double complex *centre = columns + (row * points + points / 2) * BG_MOST_SECTIONS;
        for (size_t k = 0; k < t->fitting.extras; k++)
            *extras++ = carg(centre[k + 2] * conj(centre[1])) / BG_RADIANS_PER_DEGREE;
    }
}

/* To the digits that the netlist has, so that the copper and the netlist are the same. */
static double rounded(double metres) {
    if (metres == 0)
        return 0;
    double unit = pow(10, floor(log10(fabs(metres))) + 1 - BG_DESIGN_DIGITS);
    return round(metres / unit) * unit;
}

static void set_bounds(bg_fitting *fitting, const bg_spacing *spacing, const bg_size_to_tune *sizes, double *values) {
    const bg_request *request = fitting->request;
    /* An exact ring has no freedom to misuse, but a band's would creep into its clearances. */
    double least_length = bg_has_limits(request) ? spacing->clearance : request->least_gap * 1.01;
    for (size_t i = 0; i < fitting->variables; i++) {
        values[i] = *sizes[i].value;
        fitting->lowest[i] = sizes[i].lowest;
        fitting->highest[i] = sizes[i].highest;
        if (sizes[i].kind == BG_RING_LENGTH || sizes[i].kind == BG_MATCHING_LENGTH) {
            fitting->lowest[i] = fmin(fmax(sizes[i].lowest, least_length), values[i]);
        } else if (sizes[i].kind != BG_FEED_DELAY && bg_has_limits(request) &&
                   values[i] < 1.02 * spacing->widest_checked) {
            fitting->highest[i] = fmax(fmin(sizes[i].highest, spacing->widest_checked), values[i] * (1 + 1e-6));
        }
    }
}

static bool judge(bg_log *log, const bg_request *request, const bg_circuit *circuit, const double *values,
                  bg_accuracy *accuracy) {
    double complex columns[BG_JUDGED_POINTS * BG_MOST_SECTIONS];
    bg_simulator simulator;
    bool done = bg_simulator_start(&simulator, log, request, circuit, BG_JUDGED_POINTS);
    if (done) {
        bg_simulate_columns(&simulator, values, 1, columns);
        *accuracy = bg_worst_accuracy(request, columns, simulator.points);
    }
    bg_simulator_free(&simulator);
    return done;
}

static bool retune(bg_log *log, const bg_request *request, const bg_spacing *spacing, const bg_circuit *circuit,
                   bool split_only, bg_design *design) {
    bg_size_to_tune sizes[BG_MOST_VARIABLES];
    double values[BG_MOST_VARIABLES];
    tuner t = {.fitting = {request, respond, &t, bg_list_sizes(request, &design->ring, sizes),
                           request->equal_phase ? request->outputs - 1 : 0, bg_points_for(request, FITTED_POINTS),
                           .ignore_match = split_only}};
    set_bounds(&t.fitting, spacing, sizes, values);
    bool done =
        bg_simulator_start(&t.simulator, log, request, circuit, FITTED_POINTS) && bg_fitting_start(&t.fitting, log);
    if (done) {
        if (bg_fit_within(&t.fitting, bg_has_limits(request) ? BG_SPARE : 0, values, STEPS) > 1e-8)
            bg_fit_evenly(&t.fitting, values);
        for (size_t i = 0; i < t.fitting.variables; i++)
            *sizes[i].value = values[i] = rounded(values[i]);
    }
    bg_fitting_free(&t.fitting);
    bg_simulator_free(&t.simulator);
    return done && judge(log, request, circuit, values, &design->accuracy);
}

static double length_for(bg_calculator *calculator, double width, double degrees) {
    return degrees / 360 * bg_calculate_line(calculator, width).wavelength;
}

static void first_guess(const bg_request *request, const bg_spacing *spacing, bg_calculator *calculator,
                        bg_ring *ring) {
    ring->narrowest = spacing->width[BG_SPACING_POINTS - 1];
    ring->widest = spacing->width[0];
    ring->feed_width = rounded(spacing->feed_width);
    ring->feed_length =
        rounded(request->feed_length > 0 ? request->feed_length
                                         : ceil(2e3 * fmax(spacing->feed_width, spacing->clearance)) / 1e3);
    for (bg_divider_line *match = ring->match; match < ring->match + ring->matching; match++) {
        match->width = rounded(bg_calculate_width(calculator, match->z));
        match->length = length_for(calculator, match->width, match->degrees);
    }
    for (size_t k = 0; k < bg_own_sections(ring); k++) {
        ring->width[k] = rounded(bg_calculate_width(calculator, ring->z[k]));
        double between_centres = length_for(calculator, ring->width[k], ring->degrees[k]);
        double tees = (bg_branch_width(ring, k) + bg_branch_width(ring, k + 1)) / 2;
        ring->length[k] = fmax(between_centres - 0.75 * tees, 0.1 * between_centres);
    }
    for (size_t k = 0; k < bg_own_outputs(ring); k++)
        ring->delay[k].length = length_for(calculator, ring->feed_width, ring->delay[k].degrees);
    bg_mirror(ring);
}

/* The impedances and angles that its sizes have. */
static void describe(bg_calculator *calculator, bg_ring *ring) {
    bg_mirror(ring);
    for (size_t k = 0; k < ring->sections; k++) {
        ring->z[k] = bg_calculate_line(calculator, ring->width[k]).z;
        ring->degrees[k] = bg_length_between_centres(ring, k) / length_for(calculator, ring->width[k], 1);
    }
    for (bg_divider_line *match = ring->match; match < ring->match + ring->matching; match++) {
        match->z = bg_calculate_line(calculator, match->width).z;
        match->degrees = match->length / length_for(calculator, match->width, 1);
    }
    for (size_t k = 0; k + 1 < ring->sections; k++)
        ring->delay[k].degrees = ring->delay[k].length / length_for(calculator, ring->feed_width, 1);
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
    bg_put_tunes(&draft, request, ring);
    bg_netlist *netlist =
        draft_log.status ? NULL : bg_netlist_read_text(&draft_log, "draft", bg_bytes_span(&draft.bytes));
    bg_circuit circuit = {0};
    bg_grid band = {bg_points_for(request, 2), request->first_hz, request->last_hz};
    bool done = netlist &&
                bg_circuit_build(&circuit, &draft_log, netlist,
                                 &(bg_build_options){.purpose = BG_FOR_TUNING, .frequencies = &band}) &&
                retune(&draft_log, request, spacing, &circuit, split_only, design);
    bg_circuit_free(&circuit);
    bg_netlist_free(netlist, NULL);
    free(draft.bytes.items);
    if (done) {
        describe(calculator, ring);
        bg_plan_meanders(spacing, ring);
    }
    return done;
}

bool bg_resize_ring(bg_log *log, const bg_request *request, const double *values, bg_ring *ring) {
    bg_size_to_tune sizes[BG_MOST_VARIABLES];
    size_t count = bg_list_sizes(request, ring, sizes);
    for (size_t i = 0; i < count; i++)
        *sizes[i].value = rounded(values[i]);
    bg_calculator calculator;
    bool done = bg_calculator_start(&calculator, log, request->board, request->hz);
    if (done)
        describe(&calculator, ring);
    bg_calculator_free(&calculator);
    return done;
}
