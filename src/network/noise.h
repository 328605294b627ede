/* Noise as the correlation of the waves that leave a network's ports (Wedge and Rutledge 1992), over kT at 290 K; and
 * a two-port's noise parameters. */
#ifndef BG_NOISE_H
#define BG_NOISE_H

#include "network/network.h"

/* That of some of the ports, with each of the others ended in its reference at 290 K. */
void bg_pick_noise(const double complex *s, const double complex *correlation, size_t ports, const size_t *picked,
                   size_t count, double complex *result);

/* Of a passive network at 290 K: 1 - S S^H (Bosma 1967). Any gain is taken out of S first, and so makes no noise. */
#define BG_THERMAL_ROOM(ports) ((size_t)3 * (ports) * (ports) + (size_t)4 * (ports))
void bg_thermal_noise(const double complex *s, size_t ports, double complex *scratch, double complex *correlation);
/* Data with more gain than this is no passive part that was measured roughly. */
#define BG_ACTIVE_GAIN 1.25

/* Between a two-port's correlation and its noise parameters; `ohms` is port 1's reference. Where nothing passes
 * through, the parameters are not finite. */
bg_noise bg_noise_parameters(const double complex s[4], const double complex correlation[4], double ohms);
void bg_noise_correlation(const double complex s[4], bg_noise noise, double ohms, double complex correlation[4]);

/* A file's noise data, along straight lines between its points; beyond them the nearest holds. */
bg_noise bg_noise_at(const bg_network *network, double hz);
bool bg_has_noise_at(const bg_network *network, double hz);

/* Give points that were taken from a file their correlation: from its noise data, where that reaches, or as a passive
 * network's. A file with gain and no noise data is an error that calls it `name`. */
bool bg_add_correlation(bg_network *network, bg_log *log, const char *name, const bg_network *file);
/* Give a simulated two-port noise data from its correlation, wherever that has finite values. */
bool bg_add_noise_data(bg_network *network, bg_log *log);

#endif
