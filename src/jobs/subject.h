/* Whatever a user hands to a job: a netlist, a Touchstone file or a table of spot figures. */
#ifndef BG_SUBJECT_H
#define BG_SUBJECT_H

#include "netlist/netlist.h"
#include "network/spots.h"
#include "sweep/sweep.h"

/* How a netlist is to be simulated. */
typedef struct {
    bg_build_options build;
    bg_sweep_options sweep;
    const char *output; /* if not NULL, a file that will be written, and so must not be one that it draws on */
} bg_simulation;

typedef struct {
    const char *path;
    bg_netlist *netlist; /* one of these three is filled; simulating a netlist fills the network too */
    bg_network network;
    bg_spots spots;
    bg_simulation how;
    bool zeros_are_meant; /* see bg_subject_check_zeros */
} bg_subject;

/* Its kind is told by its name and its content. Free it whatever is returned. */
bool bg_subject_read(bg_log *log, const char *path, bg_subject *subject);
void bg_subject_free(bg_subject *subject, bg_log *log);

static inline bool bg_is_table(const bg_subject *subject) {
    return subject->spots.count != 0;
}

/* Fill in the network of a netlist, at these frequencies or, if NULL, its own. A table is an error. */
bool bg_subject_simulate(bg_log *log, bg_subject *subject, const bg_grid *frequencies);
/* A netlist is simulated at the frequencies; a file is interpolated, and must cover them. */
bool bg_subject_at(bg_log *log, const bg_subject *subject, const bg_grid *frequencies, bg_network *result);

/* The frequencies of its file or its sweep. The caller frees the items. */
bool bg_subject_frequencies(bg_log *log, const bg_subject *subject, bg_doubles *hz);

/* Build its netlist with variables. Under --field, copper that varies keeps its circuit models, and the circuit's
 * `copper_varies` says so: its trials then have to be aligned with the fields. Free the circuit whatever is returned.
 */
bool bg_subject_build(bg_log *log, const bg_subject *subject, bg_purpose purpose, bg_circuit *circuit);
static inline bool bg_needs_alignment(const bg_subject *subject, const bg_circuit *circuit) {
    return subject->how.build.by_fields && circuit->copper_varies;
}
/* Its response at these frequencies. Fields are solved as `run` solves them, over its own sweep and goals. */
bool bg_subject_sample(bg_log *log, const bg_subject *subject, const bg_grid *frequencies, bg_network *result);

/* Call this where S12 or S22 count: it warns if they are the zeros of a one-path analyser's file. */
void bg_subject_check_zeros(bg_log *log, const bg_subject *subject);

/* Refuse an output that would replace this input, or any file that the circuit draws on. NULL is no output. */
bool bg_check_not_replaced(bg_log *log, const char *output, const char *input);
bool bg_check_sources_kept(bg_log *log, const char *output, const bg_circuit *circuit);

#endif
