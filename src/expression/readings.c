#include "expression/readings.h"

#include "network/lu.h"
#include "network/noise.h"

bg_signal bg_add_reading(bg_readings *readings, bg_graph *graph, bg_reading_kind kind, bg_entry entry) {
    int side = kind == BG_READS_NOISE ? 0 : readings->side;
    for (const bg_reading *r = readings->list.items; r && r < readings->list.items + readings->list.count; r++)
        if (r->kind == kind && r->side == side && bg_same_entry(r->entry, entry))
            return r->signal;
    bg_reading reading = {kind, side, entry, bg_source_signal(graph, BG_SOLVED, 0.5)};
    if (bg_source_signal(graph, BG_SOLVED, 0.5) == BG_ZERO || !BG_PUSH(graph->log, readings->list, reading))
        return BG_ZERO;
    readings->needs_sides |= side != 0;
    readings->needs_noise |= kind == BG_READS_NOISE;
    readings->needs_room |= kind == BG_READS_Z || kind == BG_READS_Y;
    return reading.signal;
}

/* Normalised, Z = 2 (1 - S)^-1 - 1 and Y = 2 (1 + S)^-1 - 1. */
static double complex immittance(const bg_readings *readings, const bg_reading *reading, const double complex *s,
                                 double complex *scratch) {
    size_t n = readings->ports;
    bg_entry entry = reading->entry;
    double sign = reading->kind == BG_READS_Z ? -1 : 1;
    double complex *column = scratch + n * n;
    bg_lu lu = {n, scratch, (size_t *)(column + n)};
    for (size_t i = 0; i < n * n; i++)
        lu.matrix[i] = (i / n == i % n) + sign * s[i];
    if (!(bg_lu_factor(&lu) > 1e-13))
        return NAN;
    for (size_t i = 0; i < n; i++)
        column[i] = i == entry.column;
    bg_lu_solve(&lu, column);
    return (2 * column[entry.row] - (entry.row == entry.column)) *
           pow(readings->ohms[entry.row] * readings->ohms[entry.column], -sign / 2);
}

void bg_take_readings(const bg_readings *readings, const bg_snapshot samples[3], const double complex *correlation,
                      double complex *scratch, bg_lanes *signals, size_t lane) {
    double complex noise[4];
    if (readings->needs_noise)
        bg_pick_noise(samples[1].s, correlation, readings->ports, readings->noise_ports, 2, noise);
    for (size_t i = 0; i < readings->list.count; i++) {
        const bg_reading *reading = &readings->list.items[i];
        const bg_snapshot *sample = &samples[1 + reading->side];
        double complex value = sample->hz;
        if (reading->kind == BG_READS_S)
            value = sample->s[bg_entry_index(reading->entry, readings->ports)];
        else if (reading->kind == BG_READS_NOISE)
            value = noise[bg_entry_index(reading->entry, 2)];
        else if (reading->kind != BG_READS_HZ)
            value = immittance(readings, reading, sample->s, scratch);
        signals[reading->signal][lane] = creal(value);
        signals[reading->signal + 1][lane] = cimag(value);
    }
}
