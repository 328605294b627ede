#include "divider/report.h"

#include "netlist/netlist.h"
#include "sweep/sweep.h"

/* A band's edges are found in steps of 0.1 %, and then within one such step. */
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

bool bg_report_divider(bg_log *log, const bg_request *request, const char *name, bg_span text,
                       bg_divider_report *report) {
    *report = (bg_divider_report){.bands = {{15, INFINITY}, {20, 0.5}}};
    bg_grid span = {POINTS, 0.5 * request->hz, 1.5 * request->hz, false, NULL};
    bg_circuit circuit = {0};
    bg_network network = {0};
    bg_netlist *netlist = bg_netlist_read_text(log, name, text);
    bool done = netlist && bg_circuit_build(&circuit, log, netlist, &(bg_build_options){.frequencies = &span}) &&
                bg_sweep_to_network(log, &circuit, &(bg_sweep_options){0}, &network);
    if (done) {
        read_centre(request, &network, report);
        done = find_bands(log, request, &circuit, &network, report);
    }
    bg_network_free(&network);
    bg_circuit_free(&circuit);
    bg_netlist_free(netlist, log);
    return done;
}
