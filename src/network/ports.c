#include "network/ports.h"

#include "network/noise.h"

bool bg_check_ports(bg_log *log, const bg_port_list *ports, size_t available) {
    for (size_t i = 0; i < ports->count; i++) {
        if (ports->items[i] >= available)
            return bg_error(log, BG_NOWHERE, "there is no port %zu: the last is port %zu", ports->items[i] + 1,
                            available);
        for (size_t j = 0; j < i; j++)
            if (ports->items[j] == ports->items[i])
                return bg_error(log, BG_NOWHERE, "port %zu is picked twice", ports->items[i] + 1);
    }
    return true;
}

static bool changes_nothing(const bg_port_list *ports, size_t available) {
    for (size_t i = 0; i < ports->count; i++)
        if (ports->items[i] != i)
            return false;
    return !ports->count || ports->count == available;
}

static void pick_entries(const bg_port_list *ports, size_t available, size_t matrices, const double complex *from,
                         double complex *to) {
    size_t count = ports->count;
    for (size_t matrix = 0; from && matrix < matrices; matrix++)
        for (size_t i = 0; i < count * count; i++)
            *to++ = from[matrix * available * available +
                         bg_entry_index(bg_entry_of_device(ports, (bg_entry){i / count, i % count}), available)];
}

bool bg_pick_ports(bg_network *network, bg_log *log, const bg_port_list *ports) {
    if (changes_nothing(ports, network->ports))
        return true;
    size_t count = ports->count;
    bg_network picked;
    if (!bg_check_ports(log, ports, network->ports) || !bg_network_allocate(&picked, log, count, network->points))
        return false;
    size_t values = picked.points * count * count;
    if ((network->beside && !BG_NEW(log, picked.beside, 2 * values)) ||
        (network->correlation && !BG_NEW(log, picked.correlation, values))) {
        bg_network_free(&picked);
        return false;
    }
    bg_drop_noise(network, log, "ports");
    for (size_t i = 0; i < count; i++)
        picked.ohms[i] = network->ohms[ports->items[i]];
    memcpy(picked.hz, network->hz, network->points * sizeof *picked.hz);
    pick_entries(ports, network->ports, network->points, network->s, picked.s);
    pick_entries(ports, network->ports, 2 * network->points, network->beside, picked.beside);
    for (size_t point = 0; network->correlation && point < network->points; point++)
        bg_pick_noise(bg_matrix_at(network, point), network->correlation + point * bg_entries(network), network->ports,
                      ports->items, count, picked.correlation + point * count * count);
    picked.comments = network->comments;
    network->comments = NULL;
    bg_network_free(network);
    *network = picked;
    return true;
}

bg_entry bg_entry_of_device(const bg_port_list *ports, bg_entry entry) {
    if (!bg_entry_exists(entry, ports->count))
        return entry;
    return (bg_entry){ports->items[entry.row], ports->items[entry.column]};
}

static size_t place_of(const bg_port_list *ports, size_t port) {
    size_t place = 0;
    while (place < ports->count && ports->items[place] != port)
        place++;
    return place;
}

/* It does not exist among the ports if the device's entry is not between two of them. */
static bg_entry from_device(const bg_port_list *ports, bg_entry entry) {
    return (bg_entry){place_of(ports, entry.row), place_of(ports, entry.column)};
}

bg_entry bg_entry_among(const bg_port_list *ports, bg_entry written) {
    bg_entry translated = from_device(ports, written);
    return !bg_entry_exists(written, ports->count) && bg_entry_exists(translated, ports->count) ? translated : written;
}

void bg_number_spots_among(const bg_port_list *ports, bg_spots *spots) {
    bool all_exist = true;
    for (size_t i = 0; i < spots->count; i++) {
        if (!bg_entry_exists(from_device(ports, spots->items[i].entry), ports->count))
            return;
        all_exist = all_exist && bg_entry_exists(spots->items[i].entry, ports->count);
    }
    for (size_t i = 0; !all_exist && i < spots->count; i++)
        spots->items[i].entry = from_device(ports, spots->items[i].entry);
}
