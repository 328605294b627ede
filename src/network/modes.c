#include "network/modes.h"

#include <math.h>

static size_t count_modes(const bg_port_mode *modes, size_t count, char kind, size_t port, size_t *partner) {
    size_t found = 0;
    for (const bg_port_mode *mode = modes; mode < modes + count; mode++)
        if (mode->kind == kind && (mode->port[0] == port || mode->port[1] == port)) {
            *partner = mode->port[mode->port[0] == port];
            found++;
        }
    return found;
}

bool bg_check_modes(bg_log *log, bg_span where, const bg_port_mode *modes, size_t count, const bg_network *network) {
    if (count != network->ports)
        return bg_error(log, where, "there are %zu modes for %zu ports", count, network->ports);
    for (size_t port = 0; port < count; port++) {
        size_t itself, partner = port, common_partner = port;
        size_t singles = count_modes(modes, count, 's', port, &itself);
        size_t pairs = count_modes(modes, count, 'd', port, &partner);
        if (singles + pairs != 1 || count_modes(modes, count, 'c', port, &common_partner) != pairs ||
            partner != common_partner || partner >= count || (pairs && partner == port))
            return bg_error(log, where,
                            "port %zu must be single, or have one differential and one common mode with one other port",
                            port + 1);
        if (network->ohms[port] != network->ohms[partner])
            return bg_error(log, where, "ports %zu and %zu are a pair for mixed mode, and so must have one impedance",
                            port + 1, partner + 1);
    }
    return true;
}

double bg_mode_ohms(bg_port_mode mode, const double *ohms) {
    return ohms[mode.port[0]] * (mode.kind == 'd' ? 2 : mode.kind == 'c' ? 0.5 : 1);
}

/* How much of the wave at one of its two ports a mode has. These make an orthogonal matrix. */
static double weight_of(bg_port_mode mode, size_t end) {
    return mode.kind == 's' ? !end : (mode.kind == 'd' && end ? -1 : 1) * sqrt(0.5);
}

bool bg_change_modes(bg_network *network, bg_log *log, const bg_port_mode *modes, bool to_modes) {
    size_t n = network->ports;
    double complex *before;
    if (!BG_NEW(log, before, n * n))
        return false;
    for (size_t point = 0; point < network->points; point++) {
        double complex *s = bg_matrix_at(network, point);
        memcpy(before, s, n * n * sizeof *s);
        memset(s, 0, n * n * sizeof *s);
        for (size_t i = 0; i < 4 * n * n; i++) {
            size_t of_modes = i / 4, row_end = i % 2, column_end = i / 2 % 2;
            bg_port_mode row = modes[of_modes / n], column = modes[of_modes % n];
            size_t of_ports = row.port[row_end] * n + column.port[column_end];
            s[to_modes ? of_modes : of_ports] +=
                weight_of(row, row_end) * weight_of(column, column_end) * before[to_modes ? of_ports : of_modes];
        }
    }
    free(before);
    return true;
}

void bg_usual_modes(size_t ports, bg_port_mode *modes) {
    size_t pairs = ports / 2;
    for (size_t i = 0; i < pairs; i++) {
        modes[i] = (bg_port_mode){'d', {2 * i, 2 * i + 1}};
        modes[pairs + i] = (bg_port_mode){'c', {2 * i, 2 * i + 1}};
    }
    if (ports % 2)
        modes[ports - 1] = (bg_port_mode){'s', {ports - 1, ports - 1}};
}
