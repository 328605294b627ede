/* The public functions on netlists and networks: each starts a log, calls the module that does the work, and returns
 * the log's status. */
#include "bagley/bagley.h"

#include "netlist/netlist.h"
#include "sweep/sweep.h"

const char *bagley_version(void) {
    return BAGLEY_VERSION;
}

bagley_status bagley_netlist_read(const char *path, const bagley_reporter *reporter, bagley_netlist **netlist) {
    bg_log log;
    bg_log_start(&log, reporter);
    *netlist = bg_netlist_read_file(&log, path);
    return log.status;
}

bagley_status bagley_netlist_parse(const char *text, const char *name, const bagley_reporter *reporter,
                                   bagley_netlist **netlist) {
    bg_log log;
    bg_log_start(&log, reporter);
    *netlist = bg_netlist_read_text(&log, name, bg_span_of(text));
    return log.status;
}

bagley_status bagley_netlist_set(bagley_netlist *netlist, const char *parameter, double value,
                                 const bagley_reporter *reporter) {
    bg_log log;
    bg_log_start(&log, reporter);
    log.sources = netlist->sources;
    if (isfinite(value))
        bg_netlist_set(netlist, &log, (bg_setting){bg_span_of(parameter), BG_NOWHERE, value});
    else
        bg_error(&log, BG_NOWHERE, "the value for '%s' is not finite", parameter);
    return log.status;
}

bagley_status bagley_netlist_set_sweep(bagley_netlist *netlist, double start_hz, double stop_hz, size_t points,
                                       const bagley_reporter *reporter) {
    bg_log log;
    bg_log_start(&log, reporter);
    bg_grid sweep = {points, start_hz, stop_hz, false, NULL};
    if (bg_check_frequencies(&log, BG_NOWHERE, &sweep))
        netlist->own_sweep = sweep;
    return log.status;
}

void bagley_netlist_free(bagley_netlist *netlist) {
    bg_netlist_free(netlist, NULL);
}

static bagley_status hand_over(const bg_log *log, bagley_network **network) {
    if (log->status) {
        free(*network);
        *network = NULL;
    }
    return log->status;
}

bagley_status bagley_simulate(const bagley_netlist *netlist, const bagley_reporter *reporter,
                              bagley_network **network) {
    bg_log log;
    bg_log_start(&log, reporter);
    if (BG_NEW(&log, *network, 1))
        bg_simulate(&log, netlist, &(bg_build_options){0}, &(bg_sweep_options){0}, *network);
    return hand_over(&log, network);
}

bagley_status bagley_network_read(const char *path, const bagley_reporter *reporter, bagley_network **network) {
    bg_log log;
    bg_log_start(&log, reporter);
    if (BG_NEW(&log, *network, 1))
        bg_touchstone_read_file(&log, path, BG_NOWHERE, *network);
    return hand_over(&log, network);
}

bagley_status bagley_network_write(const bagley_network *network, const char *path, const bagley_reporter *reporter) {
    bg_log log;
    bg_log_start(&log, reporter);
    bg_touchstone_write(&log, path, BG_DEFAULT_STYLE, network);
    return log.status;
}

size_t bagley_network_ports(const bagley_network *network) {
    return network->ports;
}

size_t bagley_network_points(const bagley_network *network) {
    return network->points;
}

const double *bagley_network_frequencies(const bagley_network *network) {
    return network->hz;
}

const double *bagley_network_impedances(const bagley_network *network) {
    return network->ohms;
}

const double *bagley_network_matrix(const bagley_network *network, size_t point) {
    return point < network->points ? (const double *)bg_matrix_at(network, point) : NULL;
}

_Static_assert(sizeof(bg_noise) == 5 * sizeof(double), "the header gives a row of noise data five numbers");

const double *bagley_network_noise(const bagley_network *network, size_t *rows) {
    *rows = network->noise_points;
    return *rows ? &network->noise->hz : NULL;
}

static bool check_numbers(bg_log *log, const char *what, const double *numbers, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!(fabs(numbers[i]) < BG_HUGE))
            return bg_error(log, BG_NOWHERE, "the %s must be finite, and of a sensible size", what);
    return true;
}

static bool check_noise(bg_log *log, const bg_network *network) {
    const bg_noise *rows = network->noise;
    if (rows && network->ports != 2)
        return bg_error(log, BG_NOWHERE, "only a two-port can have noise data");
    for (size_t i = 0; rows && i < network->noise_points; i++)
        if (rows[i].hz < 0 || (i && rows[i].hz <= rows[i - 1].hz))
            return bg_error(log, BG_NOWHERE, "the frequencies of the noise data must rise");
    return !rows || check_numbers(log, "noise data", &rows->hz, 5 * network->noise_points);
}

static bool check_network(bg_log *log, const bg_network *network) {
    for (size_t i = 0; i < network->ports; i++)
        if (!(network->ohms[i] >= BG_LOWEST_REFERENCE && network->ohms[i] <= BG_HIGHEST_REFERENCE))
            return bg_error(log, BG_NOWHERE, "the impedance of port %zu must be above 0, and of a sensible size",
                            i + 1);
    for (size_t i = 0; i < network->points; i++)
        if (!(network->hz[i] >= 0) || (i && network->hz[i] <= network->hz[i - 1]))
            return bg_error(log, BG_NOWHERE, "the frequencies must be 0 or more, and rise; that of point %zu does not",
                            i);
    return check_numbers(log, "frequencies", network->hz, network->points) &&
           check_numbers(log, "S-parameters", (const double *)network->s, 2 * network->points * bg_entries(network)) &&
           check_noise(log, network);
}

bagley_status bagley_network_create(size_t ports, size_t points, const double *frequencies, const double *impedances,
                                    const double *matrices, const double *noise, size_t noise_rows,
                                    const bagley_reporter *reporter, bagley_network **network) {
    bg_log log;
    bg_log_start(&log, reporter);
    const bg_network given = {ports,
                              points,
                              (double *)impedances,
                              (double *)frequencies,
                              (double complex *)matrices,
                              .noise = noise_rows ? (bg_noise *)noise : NULL,
                              .noise_points = noise ? noise_rows : 0};
    *network = NULL;
    if (!ports || !points)
        bg_error(&log, BG_NOWHERE, "a network needs a port and a frequency");
    else if (bg_check_limit(&log, BG_NOWHERE, BG_LIMIT_PORTS, (double)ports) && check_network(&log, &given) &&
             BG_NEW(&log, *network, 1) && bg_network_copy(&log, &given, *network) &&
             !bg_set_noise_data(*network, &log, given.noise, given.noise_points))
        bg_network_free(*network);
    return hand_over(&log, network);
}

void bagley_network_free(bagley_network *network) {
    if (network)
        bg_network_free(network);
    free(network);
}
