/* A reflection in time, from data that is brought to evenly spaced frequencies from 0 Hz. */
#ifndef BG_TIME_H
#define BG_TIME_H

#include "base/grid.h"
#include "network/network.h"

/* The Kaiser window that analysers call normal. The step then rises in about 1 / (the highest frequency). */
#define BG_USUAL_WINDOW 6.0
/* Data that starts above this share of its last frequency leaves too much to its trend. */
#define BG_WIDE_GAP 0.1
enum { BG_MOST_HARMONICS = 1 << 16 };

/* Its weight at a share of the highest frequency. */
double bg_kaiser_window(double beta, double share);

/* Even steps from 0 Hz to the last of these frequencies, about as fine as they are, and at least so many. */
bg_grid bg_harmonic_grid(const bg_grid *own, size_t fewest);
/* The data on its harmonic grid. Below its first point it follows its trend, with a warning if that is far. */
bool bg_resample_from_dc(const bg_network *network, bg_log *log, const char *name, bg_network *result);

/* One period of a response, as samples that add up to its value at 0 Hz. The second half is before time 0. */
typedef struct {
    double *samples, seconds; /* between two */
    size_t count;
} bg_impulse;

/* Of an entry of a network on a harmonic grid, under a Kaiser window. The caller frees the samples. */
bool bg_impulse_response(bg_log *log, const bg_network *network, size_t entry, double window, bg_impulse *impulse);
/* The way back: the samples become the spectrum, which bg_harmonic_of then reads. */
void bg_back_to_frequency(bg_impulse *impulse);
double complex bg_harmonic_of(const bg_impulse *spectrum, size_t harmonic);

typedef struct {
    double seconds, ohms;
} bg_echo;

typedef BG_ARRAY(bg_echo) bg_echoes;

/* The impedance that a step meets at a port, against the time there and back, until it has settled. */
bool bg_find_echoes(bg_log *log, const bg_network *harmonic, size_t port, double window, bg_echoes *echoes);

#endif
