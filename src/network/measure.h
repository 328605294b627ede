/* Figures that sum up a network, or the difference between two. */
#ifndef BG_MEASURE_H
#define BG_MEASURE_H

#include "network/network.h"

typedef struct {
    double value, hz;
} bg_peak;

/* The largest singular value of S: at most 1 for a passive network, whatever drives it. */
bool bg_largest_gain(const bg_network *network, bg_log *log, bg_peak *peak);
/* That of one matrix of n ports, or `floor` if that is more. `scratch` has room for n (n + 3) numbers. */
double bg_gain_above(double floor, const double complex *s, size_t n, double complex *scratch);
/* The largest |Sij - Sji|. */
bg_peak bg_largest_asymmetry(const bg_network *network);

/* Whether a port is meant to get nothing from the first, as against a small share or another band. */
bool bg_is_isolated(const bg_network *network, size_t port);

typedef struct {
    bg_peak gain, asymmetry;
    bool is_passive, is_reciprocal; /* to what 12 digits, and so our own files, can be trusted to */
} bg_summary;

bool bg_summarise(const bg_network *network, bg_log *log, bg_summary *summary);

/* Levels below this count as equal: a difference in dB between two nulls means nothing. */
#define BG_COMPARED_FLOOR_DB (-120.0)

typedef struct {
    bg_peak largest, largest_db; /* of the complex difference, and of the difference in level */
    double rms, rms_magnitude;   /* of the complex difference, and of the difference in magnitude */
} bg_difference;

/* Both must have the same ports, references and frequencies. */
bg_difference bg_compare_entry(const bg_network *network, const bg_network *reference, size_t entry);

#define BG_PASSIVITY_ROOM(ports) ((size_t)2 * (ports) * (ports) + (size_t)4 * (ports))
/* The right singular vectors, as the columns of a matrix, and their singular values. Both lie in the scratch. */
const double complex *bg_singular_inputs(const double complex *s, size_t ports, double complex *scratch,
                                         const double **gains);
/* Bring each singular value that is above 1 down to it, which gives the nearest passive matrix. */
void bg_make_passive(double complex *s, size_t ports, double complex *scratch);

#endif
