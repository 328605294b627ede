/* A public job: its options, and where its work leaves the results. */
#ifndef BG_API_JOB_H
#define BG_API_JOB_H

#include "bagley/bagley.h"
#include "options/requests.h"

typedef struct {
    const char *name;
    size_t fewest_operands, most_operands;
    const bg_option *options[BG_OPTION_GROUPS];
    bool (*run)(bagley_job *job);
} bg_job_kind;

/* kinds.c. The list ends with an empty one. */
extern const bg_job_kind bg_job_kinds[];

typedef struct {
    const char *name;
    double value;
} bg_named_figure;

struct bagley_job {
    const bg_job_kind *kind;
    bg_log log;
    bg_options options;
    atomic_bool stop;
    bool has_run;

    bg_network network; /* with no points if there is none */
    bg_bytes netlist;
    bg_page picture;
    BG_ARRAY(bg_named_figure) figures;

    /* What "prepare" keeps. */
    bg_subject input;
    bg_spans varied;
    bg_circuit circuit;
    bg_solver solver;
    bool is_prepared;
};

#endif
