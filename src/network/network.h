/* S-parameters over frequency, with a real reference impedance at each port. */
#ifndef BG_NETWORK_H
#define BG_NETWORK_H

#include "base/memory.h"

#include <complex.h>

typedef struct {
    double hz, minimum_db;
    double optimum_magnitude, optimum_degrees; /* the best source reflection, against port 1's reference */
    double ohms;                               /* the noise resistance */
} bg_noise;

/* The reference impedances that a netlist, a file or an option may give. */
#define BG_LOWEST_REFERENCE 1e-12
#define BG_HIGHEST_REFERENCE 1e15

typedef struct bagley_network {
    size_t ports, points;
    double *ohms;
    double *hz;        /* rising */
    double complex *s; /* a matrix for each point, row by row */
    /* NULL unless a simulation was asked for them: the matrices just below and just above each point, in turn; and the
     * correlation of the noise waves that leave the ports, over kT at 290 K. */
    double complex *beside, *correlation;
    bg_noise *noise;
    size_t noise_points;
    char *comments; /* lines, or NULL */
} bg_network;

bool bg_network_allocate(bg_network *network, bg_log *log, size_t ports, size_t points);
/* Of its references, frequencies and matrices alone. */
bool bg_network_copy(bg_log *log, const bg_network *network, bg_network *copy);
/* Give a network that has none a copy of these rows. */
bool bg_set_noise_data(bg_network *network, bg_log *log, const bg_noise *rows, size_t count);
void bg_network_free(bg_network *network);
/* Leave freeing it to the arena, even on failure. */
bool bg_network_give_to(const bg_network *network, bg_log *log, bg_arena *arena);
/* With a warning, if it has any, that says what is being changed. */
void bg_drop_noise(bg_network *network, bg_log *log, const char *changed);

static inline size_t bg_entries(const bg_network *network) {
    return network->ports * network->ports;
}
static inline double complex *bg_matrix_at(const bg_network *network, size_t point) {
    return network->s + point * bg_entries(network);
}
static inline double bg_first_hz(const bg_network *network) {
    return network->hz[0];
}
static inline double bg_last_hz(const bg_network *network) {
    return network->hz[network->points - 1];
}

/* Frequencies that went through a file may have lost digits, so the ends of a range have a little slack. */
bool bg_within(double hz, double first, double last);
static inline bool bg_network_covers(const bg_network *network, double hz) {
    return bg_within(hz, bg_first_hz(network), bg_last_hz(network));
}

/* `fraction` of the way from a point to the next; outside 0 to 1 beyond the ends. */
typedef struct {
    size_t point;
    double fraction;
} bg_position;

bg_position bg_network_locate(const bg_network *network, double hz);
size_t bg_nearest_point(const bg_network *network, double hz);

/* A matrix at a frequency. */
typedef struct {
    double hz;
    const double complex *s;
} bg_snapshot;

/* Where a simulation takes the matrices beside a frequency: below it for a side of -1, and above it for 1. */
double bg_beside_hz(double hz, int side);
/* The point itself for a side of 0. Otherwise the matrix beside it; or, in data that has none, the next point's. */
bg_snapshot bg_snapshot_at(const bg_network *network, size_t point, int side);
/* From a value's phase at three such samples, in seconds. */
double bg_group_delay(const double complex value[3], double lowest_hz, double highest_hz);

/* An entry of S, with ports from 0. */
typedef struct {
    size_t row, column;
} bg_entry;

typedef BG_ARRAY(bg_entry) bg_entries_list;

static inline bool bg_same_entry(bg_entry a, bg_entry b) {
    return a.row == b.row && a.column == b.column;
}

static inline bool bg_entry_exists(bg_entry entry, size_t ports) {
    return entry.row < ports && entry.column < ports;
}

/* Its place in a matrix that is stored row by row. */
static inline size_t bg_entry_index(bg_entry entry, size_t ports) {
    return entry.row * ports + entry.column;
}

typedef struct {
    char text[48];
} bg_entry_name;

/* "S21", or "S(12,1)"; and back from those and from S2,1, S_2_1 and |S21|. */
bg_entry_name bg_name_entry(bg_entry entry);
bool bg_parse_entry(bg_span text, bg_entry *entry);

/* Exactly 0 has no level, and is given this one. */
#define BG_SILENCE_DB (-400.0)
double bg_decibels(double complex value);
double bg_degrees(double complex value);
double complex bg_polar(double magnitude, double degrees);

#endif
