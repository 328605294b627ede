/* What expressions read from a network. Each reading is a pair of signals that is set from outside. */
#ifndef BG_READINGS_H
#define BG_READINGS_H

#include "model/graph.h"
#include "network/network.h"

/* Z is in ohms and Y in siemens. The noise is the correlation of the two ports that it is asked between. */
typedef enum { BG_READS_S, BG_READS_Z, BG_READS_Y, BG_READS_NOISE, BG_READS_HZ } bg_reading_kind;

typedef struct {
    bg_reading_kind kind;
    int side; /* as for bg_snapshot_at */
    bg_entry entry;
    bg_signal signal; /* of its real part; the imaginary part is the next */
} bg_reading;

typedef struct {
    size_t ports;
    const double *ohms;
    size_t noise_ports[2]; /* in and out */
    BG_ARRAY(bg_reading) list;
    bool needs_sides, needs_noise, needs_room;
    bool is_in_slope; /* while the argument of delay() is being read, at each side in turn */
    int side;
} bg_readings;

/* Returns the signal of its real part, or BG_ZERO for lack of memory. */
bg_signal bg_add_reading(bg_readings *readings, bg_graph *graph, bg_reading_kind kind, bg_entry entry);

/* So many numbers of scratch, if it needs any. */
static inline size_t bg_reading_room(const bg_readings *readings) {
    return readings->needs_room ? readings->ports * (readings->ports + 2) : 0;
}

/* Set one lane of the signals, from the samples below, at and above a frequency. What does not exist is NaN. */
void bg_take_readings(const bg_readings *readings, const bg_snapshot samples[3], const double complex *correlation,
                      double complex *scratch, bg_lanes *signals, size_t lane);

#endif
