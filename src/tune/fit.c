/* Turns measured data into the measures that a fit makes small. */
#include "tune/optimize.h"

#include "network/transform.h"

/* More points than this slow a fit down and add nothing to it. */
enum { MOST_FITTED_POINTS = 1000 };

static size_t entry_in_circuit(const bg_circuit *circuit, const bg_port_list *ports, bg_entry entry) {
    return bg_entry_index(bg_entry_of_device(ports, entry), bg_port_count(circuit));
}

static bool is_swept(const bg_circuit *circuit, double hz) {
    return !circuit->sweep.count || bg_within(hz, circuit->sweep.first, circuit->sweep.last);
}

static bool match_references(bg_log *log, const bg_circuit *circuit, bg_network *data, const bg_port_list *ports) {
    size_t count = ports->count ? ports->count : bg_port_count(circuit);
    if (data->ports != count)
        return bg_error(log, BG_NOWHERE,
                        "the data has %zu ports, but %zu of the circuit's are set against it\n"
                        "say which were measured, such as --to FILE:1,3",
                        data->ports, count);
    double ohms[BG_MAX_PORTS];
    for (size_t i = 0; i < count; i++)
        ohms[i] = circuit->model.ports.items[ports->count ? ports->items[i] : i].ohms;
    data->noise_points = 0;
    return bg_renormalise(data, log, ohms);
}

bool bg_measure_against_network(bg_log *log, const bg_circuit *circuit, bg_network *data, const bg_port_list *ports,
                                bool magnitudes_only, bg_measures *measures) {
    if (!bg_check_ports(log, ports, bg_port_count(circuit)) || !match_references(log, circuit, data, ports))
        return false;
    size_t inside = 0, seen = 0;
    for (size_t point = 0; point < data->points; point++)
        inside += is_swept(circuit, data->hz[point]);
    for (size_t point = 0, stride = inside / MOST_FITTED_POINTS + 1; point < data->points; point++) {
        if (!is_swept(circuit, data->hz[point]) || seen++ % stride)
            continue;
        for (size_t i = 0; i < bg_entries(data); i++) {
            double complex s = bg_matrix_at(data, point)[i];
            double hz = data->hz[point];
            size_t entry = entry_in_circuit(circuit, ports, (bg_entry){i / data->ports, i % data->ports});
            if (magnitudes_only ? !BG_PUSH(log, *measures, (bg_measure){hz, BG_MAGNITUDE, entry, cabs(s)})
                                : !bg_measure_entry(log, measures, hz, entry, s))
                return false;
        }
    }
    return true;
}

bool bg_measure_against_spots(bg_log *log, const bg_circuit *circuit, bg_spots *spots, const bg_port_list *ports,
                              bg_measures *measures) {
    size_t count = ports->count ? ports->count : bg_port_count(circuit);
    if (!bg_check_ports(log, ports, bg_port_count(circuit)))
        return false;
    bg_number_spots_among(ports, spots);
    for (size_t i = 0; i < spots->count; i++) {
        const bg_spot *spot = &spots->items[i];
        if (!bg_entry_exists(spot->entry, count))
            return bg_error(log, BG_NOWHERE, "line %zu of the table has %s, but there are %zu ports", spot->line,
                            bg_name_entry(spot->entry).text, count);
        if (is_swept(circuit, spot->hz) &&
            !BG_PUSH(log, *measures,
                     (bg_measure){spot->hz, BG_LEVEL, entry_in_circuit(circuit, ports, spot->entry), spot->db}))
            return false;
    }
    return true;
}
