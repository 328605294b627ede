#include "divider/report.h"

#include "base/constants.h"
#include "divider/simulator.h"
#include "tune/alignment.h"
#include "tune/rewrite.h"

#include <stdio.h>

/* A band's edges are found in steps of a thousandth of the sweep, and then within one such step. */
enum { POINTS = 1001, CENTRE = POINTS / 2, FINE_POINTS = 201 };

#define NARROW_BAND 0.01

static bg_accuracy accuracy_at(const bg_request *request, const bg_network *network, size_t point, double *errors) {
    double complex column[BG_MOST_SECTIONS] = {0};
    for (size_t k = 0; k < network->ports; k++)
        column[k] = bg_matrix_at(network, point)[k * network->ports];
    return bg_accuracy_of(request, column, errors);
}

static bool keeps_limits(const bg_request *request, const bg_network *network, size_t point, const bg_bandwidth *band) {
    bg_accuracy here = accuracy_at(request, network, point, NULL);
    return -bg_decibels(here.match) >= band->return_loss_db && here.split_db <= band->split_db;
}

/* The last point that keeps the limits, going up or down from one that does. */
static size_t last_kept(const bg_request *request, const bg_network *network, size_t point, bool upwards,
                        const bg_bandwidth *band) {
    for (size_t next; (next = upwards ? point + 1 : point - 1) < network->points; point = next)
        if (!keeps_limits(request, network, next, band))
            break;
    return point;
}

static bool find_edge(bg_log *log, const bg_request *request, bg_circuit *circuit, const bg_network *coarse,
                      bool upwards, bg_bandwidth *band) {
    size_t point = last_kept(request, coarse, CENTRE, upwards, band);
    double *edge = upwards ? &band->last_hz : &band->first_hz;
    *edge = coarse->hz[point];
    if (point == 0 || point == POINTS - 1) {
        band->is_wider = true;
        return true;
    }
    size_t below = upwards ? point : point - 1;
    circuit->sweep = (bg_grid){FINE_POINTS, coarse->hz[below], coarse->hz[below + 1], false, NULL};
    bg_network fine;
    if (!bg_sweep_to_network(log, circuit, &(bg_sweep_options){0}, &fine))
        return false;
    *edge = fine.hz[last_kept(request, &fine, upwards ? 0 : FINE_POINTS - 1, upwards, band)];
    bg_network_free(&fine);
    return true;
}

static bool find_bands(bg_log *log, const bg_request *request, bg_circuit *circuit, const bg_network *coarse,
                       bg_divider_report *report) {
    for (bg_bandwidth *band = report->bands; band < report->bands + BG_COUNT(report->bands); band++) {
        band->exists = keeps_limits(request, coarse, CENTRE, band);
        if (!band->exists)
            continue;
        if (!find_edge(log, request, circuit, coarse, false, band) ||
            !find_edge(log, request, circuit, coarse, true, band))
            return false;
        report->is_narrow = report->is_narrow || band->last_hz - band->first_hz < NARROW_BAND * request->hz;
    }
    return true;
}

static void read_centre(const bg_request *request, const bg_network *network, bg_divider_report *report) {
    size_t ports = network->ports;
    const double complex *s = bg_matrix_at(network, CENTRE);
    report->accuracy = accuracy_at(request, network, CENTRE, report->error_db);
    report->common_loss_db = bg_share_db(request, 0) + report->error_db[0] - bg_decibels(s[ports]);
    for (size_t i = 1; i < ports; i++) {
        report->output[i - 1] = s[i * ports];
        for (size_t j = 1; j < ports; j++) {
            double *largest = i == j ? &report->output_reflection : &report->output_leak;
            *largest = fmax(*largest, cabs(s[i * ports + j]));
        }
    }
}

static double phase_spread(const bg_request *request, const double complex *column) {
    double widest = 0;
    for (size_t i = 1; i <= request->outputs; i++)
        for (size_t j = 1; j < i; j++)
            widest = fmax(widest, fabs(bg_degrees(column[i] * conj(column[j]))));
    return widest;
}

static void add_to_worst(const bg_request *request, bg_simulator *simulator, const double *deviations,
                         bg_worst *worst) {
    double complex columns[BG_JUDGED_POINTS * BG_MOST_SECTIONS];
    bg_simulate_columns(simulator, deviations, 1, columns);
    bg_accuracy here = bg_worst_accuracy(request, columns, simulator->points);
    worst->accuracy =
        (bg_accuracy){fmax(worst->accuracy.split_db, here.split_db), fmax(worst->accuracy.match, here.match)};
    for (size_t point = 0; point < simulator->points; point++) {
        double spread = phase_spread(request, columns + point * BG_MOST_SECTIONS);
        worst->phase_spread = fmax(worst->phase_spread, spread);
        if (point == simulator->points / 2)
            worst->centre_phase_spread = fmax(worst->centre_phase_spread, spread);
    }
}

static void vary_each(const bg_request *request, bg_simulator *simulator, bg_divider_report *report) {
    const bg_circuit *circuit = simulator->trials.circuit;
    double deviations[BG_COUNT(report->sensitivity)] = {0};
    add_to_worst(request, simulator, deviations, &report->worst);
    report->sensitivities = circuit->variables.count;
    for (size_t i = 0; i < report->sensitivities; i++) {
        const bg_variable *variable = &circuit->variables.items[i];
        bg_sensitivity *sensitivity = &report->sensitivity[i];
        snprintf(sensitivity->name, sizeof sensitivity->name, "%.*s", BG_SHOW(variable->name));
        sensitivity->spread = bg_write_value(variable, variable->spread, 3);
        for (int side = -1; side <= 1; side += 2) {
            deviations[i] = side * variable->spread;
            add_to_worst(request, simulator, deviations, &sensitivity->worst);
        }
        deviations[i] = 0;
    }
}

/* `nominal` gives the response itself, which may be that of the fields. The circuit models give how it changes. */
static bool find_worst(bg_log *log, const bg_request *request, bg_circuit *nominal, bg_divider_report *report) {
    const double no_deviations[BG_COUNT(report->sensitivity)] = {0};
    bg_circuit varied;
    bg_simulator simulator = {0};
    bg_network truth = {0};
    bool ignored_ranges = log->ignores_ranges;
    log->ignores_ranges = true;
    bool done = bg_circuit_build(&varied, log, nominal->netlist, &(bg_build_options){.purpose = BG_FOR_YIELD}) &&
                bg_simulator_start(&simulator, log, request, &varied, BG_JUDGED_POINTS);
    log->ignores_ranges = ignored_ranges;
    if (done) {
        nominal->sweep = bg_grid_of(simulator.trials.hz, simulator.trials.points);
        done = bg_sweep_to_network(log, nominal, &(bg_sweep_options){0}, &truth) &&
               bg_align_trials(log, &simulator.trials, no_deviations, &truth);
    }
    if (done)
        vary_each(request, &simulator, report);
    bg_network_free(&truth);
    bg_simulator_free(&simulator);
    bg_circuit_free(&varied);
    return done;
}

bool bg_report_divider(bg_log *log, const bg_request *request, const bg_netlist *netlist, bg_build_options build,
                       bg_divider_report *report) {
    *report = (bg_divider_report){.bands = {{15, INFINITY}, {20, 0.5}}};
    if (bg_has_limits(request))
        report->bands[1] = (bg_bandwidth){-bg_decibels(request->limits.match), request->limits.split_db};
    bg_circuit circuit;
    bg_network network = {0};
    bool done = bg_circuit_build(&circuit, log, netlist, &build);
    circuit.sweep.count = POINTS;
    done = done && bg_sweep_to_network(log, &circuit, &(bg_sweep_options){0}, &network);
    if (done) {
        read_centre(request, &network, report);
        done = find_bands(log, request, &circuit, &network, report) && find_worst(log, request, &circuit, report);
    }
    bg_network_free(&network);
    bg_circuit_free(&circuit);
    return done;
}
