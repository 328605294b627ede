/* From an analyser's files to the device alone: joining them, and removing fixtures. */
#ifndef BG_JOBS_MEASUREMENTS_H
#define BG_JOBS_MEASUREMENTS_H

#include "jobs/subject.h"
#include "network/merge.h"

/* A subject at some of a device's ports. An empty list means the first ones, or all, as each use says. */
typedef struct {
    bg_subject subject;
    bg_port_list ports;
} bg_placed;

typedef BG_ARRAY(bg_placed) bg_placed_list;

void bg_placed_list_free(bg_placed_list *list, bg_log *log);

typedef struct {
    bg_subject subject; /* a one-port; or, if it has no path, a resistor */
    double ohms;
    bg_port_list ports; /* empty for each that has no load of its own */
} bg_idle_load;

/* Fill in those before the result, which the job then owns, and zero the rest. */
typedef struct {
    bg_placed_list measurements;
    BG_ARRAY(bg_idle_load) loads;
    bg_merge_rules rules;
    bool interpolates; /* files at other frequencies are no error */
    bg_merger result;
} bg_merge_job;

bool bg_merge_measurements(bg_log *log, bg_merge_job *job);
void bg_merge_job_free(bg_merge_job *job, bg_log *log);

typedef struct {
    size_t port;
    double seconds;
} bg_port_delay;

/* The same. From the analyser inwards, a port has a thru's half or a fixture, and then a delay. */
typedef struct {
    bg_subject input;
    bg_placed_list thrus; /* the half at its port 1 leaves the first, third... of its ports; with no list, of all */
    bg_placed_list fixtures;
    BG_ARRAY(bg_port_delay) delays;
    bool interpolates;
    bg_network result;
} bg_deembed_job;

bool bg_deembed(bg_log *log, bg_deembed_job *job);
void bg_deembed_job_free(bg_deembed_job *job, bg_log *log);

#endif
