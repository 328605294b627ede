/* libbagley: frequency-sweep RF circuit simulation, from a netlist to S-parameters.
 *
 * The library never prints or exits, keeps no global state and ignores the locale. Different objects may be used
 * from different threads at once. All quantities are in SI units. */
#ifndef BAGLEY_BAGLEY_H
#define BAGLEY_BAGLEY_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define BAGLEY_API __attribute__((visibility("default")))
#else
#define BAGLEY_API
#endif

#define BAGLEY_VERSION "1.0.0"

typedef enum {
    BAGLEY_OK = 0,
    BAGLEY_BAD_INPUT = 1, /* a fault in a netlist, a data file or an argument */
    BAGLEY_IO_FAILED = 2, /* a file could not be read or written */
    BAGLEY_NO_MEMORY = 3,
    BAGLEY_NO_ANSWER = 4 /* the circuit has no S-parameters at some frequency */
} bagley_status;

typedef enum { BAGLEY_NOTE = 0, BAGLEY_WARNING = 1, BAGLEY_ERROR = 2 } bagley_severity;

/* Valid only during the call that receives it. No string is NULL; one that does not apply is empty. */
typedef struct {
    bagley_severity severity;
    const char *file;
    size_t line, column; /* from 1; 0 when not known */
    const char *text;
    const char *excerpt;   /* the line at fault, shortened if it is long */
    size_t excerpt_column; /* where the fault is in the excerpt, in characters from 1 */
    const char *hint;      /* a way to mend it */
} bagley_message;

/* Receives each message, on the caller's thread. Wherever a reporter is taken, NULL discards the messages. */
typedef struct {
    void (*report)(void *context, const bagley_message *message);
    void *context;
} bagley_reporter;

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
BAGLEY_API void bagley_network_free(bagley_network *network);

#ifdef __cplusplus
}
#endif

#endif
