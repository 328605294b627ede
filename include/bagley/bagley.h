/* libbagley: frequency-sweep RF circuit simulation, from a netlist to S-parameters.
 *
 * The library never prints or exits, keeps no global state and ignores the locale. Different objects may be used
 * from different threads at once. All quantities are in SI units. */
#ifndef BAGLEY_BAGLEY_H
#define BAGLEY_BAGLEY_H

#include "status.h"

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define BAGLEY_API __attribute__((visibility("default")))
#else
#define BAGLEY_API
#endif

#define BAGLEY_VERSION "1.1.0"

typedef struct bagley_netlist bagley_netlist; /* a circuit as it was written */
typedef struct bagley_network bagley_network; /* S-parameters over frequency */

/* The version of the library that is running. */
BAGLEY_API const char *bagley_version(void);

/* Read a netlist of any dialect from a file, or from text that messages will call `name`.
 * On failure *netlist is NULL. Values and connections are checked by bagley_simulate. */
BAGLEY_API bagley_status bagley_netlist_read(const char *path, const bagley_reporter *reporter,
                                             bagley_netlist **netlist);
BAGLEY_API bagley_status bagley_netlist_parse(const char *text, const char *name, const bagley_reporter *reporter,
                                              bagley_netlist **netlist);

/* Give a top-level .param another value. */
BAGLEY_API bagley_status bagley_netlist_set(bagley_netlist *netlist, const char *parameter, double value,
                                            const bagley_reporter *reporter);

/* Replace the netlist's sweep by `points` evenly spaced frequencies, both ends included. */
BAGLEY_API bagley_status bagley_netlist_set_sweep(bagley_netlist *netlist, double start_hz, double stop_hz,
                                                  size_t points, const bagley_reporter *reporter);
BAGLEY_API void bagley_netlist_free(bagley_netlist *netlist);

/* Sweep the circuit, with .step parameters at their own values. On failure *network is NULL. */
BAGLEY_API bagley_status bagley_simulate(const bagley_netlist *netlist, const bagley_reporter *reporter,
                                         bagley_network **network);

/* Read a Touchstone file of any version. On failure *network is NULL. */
BAGLEY_API bagley_status bagley_network_read(const char *path, const bagley_reporter *reporter,
                                             bagley_network **network);

/* Write Touchstone in RI and hertz: version 1, or 2 where the ports differ in impedance or the name ends in .ts.
 * An earlier file is replaced whole or not at all. */
BAGLEY_API bagley_status bagley_network_write(const bagley_network *network, const char *path,
                                              const bagley_reporter *reporter);

BAGLEY_API size_t bagley_network_ports(const bagley_network *network);
BAGLEY_API size_t bagley_network_points(const bagley_network *network);

/* The frequency of each point, rising; the reference impedance of each port. Both belong to the network. */
BAGLEY_API const double *bagley_network_frequencies(const bagley_network *network);
BAGLEY_API const double *bagley_network_impedances(const bagley_network *network);

/* The matrix at a point (from 0), row by row, as real and imaginary parts; NULL past the last point.
 * S(i,j), with ports from 1, starts at index 2 * ((i - 1) * ports + (j - 1)). */
BAGLEY_API const double *bagley_network_matrix(const bagley_network *network, size_t point);

/* A two-port's noise data, or NULL. Each row has five numbers: the frequency, the least noise figure in dB, the
 * magnitude and the degrees of the best source reflection, and the noise resistance. */
BAGLEY_API const double *bagley_network_noise(const bagley_network *network, size_t *rows);

/* From copies of arrays that are laid out as those above; `matrices` has one for each point, and `noise` may be NULL.
 * On failure *network is NULL. */
BAGLEY_API bagley_status bagley_network_create(size_t ports, size_t points, const double *frequencies,
                                               const double *impedances, const double *matrices, const double *noise,
                                               size_t noise_rows, const bagley_reporter *reporter,
                                               bagley_network **network);
BAGLEY_API void bagley_network_free(bagley_network *network);

/* A job is a command of the program without its printing. It takes that command's operands and options, as text, so
 * later releases can add both jobs and options. docs/api.md lists the jobs and their results. */
typedef struct bagley_job bagley_job;

/* The reporter is copied, and hears of all that the job does. After a failure a job can only be freed, unless it is
 * bagley_job_solve that failed. If it cannot be made, *job is NULL. */
BAGLEY_API bagley_status bagley_job_create(const char *name, const bagley_reporter *reporter, bagley_job **job);

/* An option by its long name without the dashes, with NULL for the value of a switch; or, with NULL for the name, the
 * next operand. The value is copied. */
BAGLEY_API bagley_status bagley_job_add(bagley_job *job, const char *option, const char *value);

/* Let a network, or if that is NULL a netlist's text, stand in for the file of that name among the job's operands and
 * options. The network must last until the job has run. */
BAGLEY_API bagley_status bagley_job_lend(bagley_job *job, const char *name, const bagley_network *network,
                                         const char *text);

/* Once only. A goal or a tolerance that is not met is no failure: the figure "met" is then 0. */
BAGLEY_API bagley_status bagley_job_run(bagley_job *job);

/* After the job "prepare" has run: sweep its circuit with a value for each "vary" option, for a new network. */
BAGLEY_API bagley_status bagley_job_solve(bagley_job *job, const double *values);

/* From any thread: make the run or solve that is under way, or else the next, end soon with BAGLEY_STOPPED. */
BAGLEY_API void bagley_job_stop(bagley_job *job);

/* The results belong to the job, and are NULL where it has none. The texts are "netlist" and "picture". Figures are
 * numbered from 0, and each returns its name. */
BAGLEY_API const bagley_network *bagley_job_network(const bagley_job *job);
BAGLEY_API const char *bagley_job_text(const bagley_job *job, const char *name);
BAGLEY_API const char *bagley_job_figure(const bagley_job *job, size_t number, double *value);
BAGLEY_API void bagley_job_free(bagley_job *job);

#ifdef __cplusplus
}
#endif

#endif
