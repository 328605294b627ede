/* A netlist made flat: subcircuits expanded, parameters resolved, ports in order. It points into its netlist. */
#ifndef BG_CIRCUIT_H
#define BG_CIRCUIT_H

#include "circuit/allowed.h"
#include "circuit/cards.h"
#include "network/network.h"

/* Which parameters are left as variables: none, those of the .tune cards, those of the .vary cards, both, or those
 * that are named. */
typedef enum { BG_ALL_FIXED, BG_FOR_TUNING, BG_FOR_YIELD, BG_FOR_CENTRING, BG_FOR_REUSE } bg_purpose;

typedef struct {
    bg_purpose purpose;
    bool portable; /* use the kernel that any processor runs */
    bool sweep_is_optional;
    bool with_copper;                /* give the model its pieces */
    bool is_never_swept;             /* so no fields are solved for it */
    bool by_fields;                  /* solve the fields of the microstrip, in place of its models */
    struct bg_field_session *fields; /* or NULL for the defaults */
    const bg_grid *frequencies;      /* if not NULL, these replace the sweep */
    const bg_spans *reused;          /* the names, for BG_FOR_REUSE */
} bg_build_options;

/* A .tune, whose signal is the parameter; or a .vary, whose signal is added to it. */
typedef struct {
    bg_span name;
    bg_signal signal;
    double nominal;
    bg_literal literal;     /* how its value is written, if as a plain number */
    double lowest, highest; /* both 0 for a .vary */
    bg_allowed allowed;
    double spread; /* half the width, or sigma */
    bool normal, is_relative;
} bg_variable;

typedef enum { BG_BELOW, BG_ABOVE, BG_EQUAL } bg_relation;

typedef struct {
    const bg_card *card;
    bg_signal value, target;
    bg_relation relation;
    bool is_angle; /* degrees that wrap round */
    double tolerance, weight;
    bg_grid frequencies; /* always a list */
} bg_goal;

typedef struct {
    bg_span name;
    bg_grid values;
} bg_step;

typedef struct {
    const bg_netlist *netlist;
    bg_model model;
    bg_grid sweep; /* no points if it was optional and there is none */
    BG_ARRAY(bg_variable) variables;
    size_t tuned;       /* so many of them, from the first, are of .tune cards */
    bool copper_varies; /* a variable changes a strip, a via or their substrate */
    BG_ARRAY(bg_goal) goals;
    bg_readings readings;       /* of the goals */
    bg_named_values parameters; /* at the top level; only an outline lists them */
    BG_ARRAY(bg_step) steps;
} bg_circuit;

/* Reports as many faults as it can, and leaves the log pointing at the netlist's sources. Free the circuit
 * whatever is returned. */
bool bg_circuit_build(bg_circuit *circuit, bg_log *log, const bg_netlist *netlist, const bg_build_options *options);
/* Only the sweep, the steps and the parameters, which is much less work. */
bool bg_circuit_outline(bg_circuit *circuit, bg_log *log, const bg_netlist *netlist);
void bg_circuit_free(bg_circuit *circuit);

static inline size_t bg_port_count(const bg_circuit *circuit) {
    return circuit->model.ports.count;
}

#endif
