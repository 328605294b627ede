#include "jobs/quantities.h"

#include "network/doubts.h"
#include "network/interpolate.h"
#include "network/noise.h"

/* Between a file's points, a delay is the slope of its interpolation. */
static bool resample_beside(bg_log *log, const bg_subject *subject, bg_network *network) {
    bg_network beside = {0};
    double *hz;
    if (!BG_NEW(log, hz, 2 * network->points))
        return false;
    for (size_t i = 0; i < 2 * network->points; i++)
        hz[i] = bg_beside_hz(network->hz[i / 2], i % 2 ? 1 : -1);
    bg_grid grid = bg_grid_of(hz, 2 * network->points);
    bool done = bg_network_resample(&subject->network, log, subject->path, &grid, &beside);
    network->beside = beside.s;
    beside.s = NULL;
    bg_network_free(&beside);
    free(hz);
    return done;
}

static bool take_data(bg_log *log, const bg_subject *subject, const bg_grid *frequencies, bg_network *network) {
    const bg_sweep_options *wanted = &subject->how.sweep;
    if (wanted->with_delays && subject->network.points < 2)
        return bg_error(log, BG_NOWHERE, "'%s' has one frequency, and a delay needs two", subject->path);
    if (wanted->with_delays)
        bg_warn_if_coarse(log, BG_NOWHERE, subject->path, &subject->network, &(bg_grid){0});
    if (!(frequencies ? bg_subject_at(log, subject, frequencies, network)
                      : bg_network_copy(log, &subject->network, network)))
        return false;
    if (wanted->with_delays && frequencies && !resample_beside(log, subject, network))
        return false;
    return !wanted->with_noise || bg_add_correlation(network, log, subject->path, &subject->network);
}

static bool take_network(bg_log *log, const bg_subject *subject, const bg_grid *frequencies, const bg_port_list *ports,
                         bg_quantities *result) {
    bg_network *network = &result->network;
    bg_subject simulated = {
        .path = subject->path, .netlist = subject->netlist, .spots = subject->spots, .how = subject->how};
    bg_network_free(network);
    bool is_data = !subject->netlist && !bg_is_table(subject);
    if (!(is_data ? take_data(log, subject, frequencies, network) : bg_subject_simulate(log, &simulated, frequencies)))
        return false;
    if (!is_data)
        *network = simulated.network;
    result->is_picked = ports->count && network->ports > ports->count;
    return !result->is_picked || bg_pick_ports(network, log, ports);
}

/* What the expressions need shows only once they are read, and reading them needs the ports. */
bool bg_find_quantities(bg_log *log, const bg_subject *subject, const bg_grid *frequencies, const bg_port_list *ports,
                        bg_quantities *result) {
    bg_columns *table = &result->table;
    bg_subject asked = *subject;
    if (!take_network(log, &asked, frequencies, ports, result))
        return false;
    if (!table->count)
        return true;
    bg_circuit outline = {0};
    table->parameters = &outline.parameters;
    bool done = (!subject->netlist || bg_circuit_outline(&outline, log, subject->netlist)) &&
                bg_columns_prepare(table, log, &result->network);
    table->parameters = NULL;
    bg_circuit_free(&outline);
    log->sources = NULL;
    bg_sweep_options *wanted = &asked.how.sweep;
    if (done &&
        (table->readings.needs_sides > wanted->with_delays || table->readings.needs_noise > wanted->with_noise)) {
        bool ignored_ranges = log->ignores_ranges;
        wanted->with_delays |= table->readings.needs_sides;
        wanted->with_noise |= table->readings.needs_noise;
        log->ignores_ranges = true;
        done = take_network(log, &asked, frequencies, ports, result);
        log->ignores_ranges = ignored_ranges;
    }
    return done && bg_columns_fill(table, log, &result->network);
}

void bg_quantities_free(bg_quantities *quantities) {
    bg_columns_free(&quantities->table);
    bg_network_free(&quantities->network);
}
