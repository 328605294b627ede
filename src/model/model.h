/* A flat circuit as the solvers see it: unknowns, a few kinds of device between them, and ports.
 * As in model/graph.h, running out of memory shows in the log and not in what these functions return. */
#ifndef BG_MODEL_H
#define BG_MODEL_H

#include "base/grid.h"
#include "base/units.h"
#include "kernel/kernel.h"
#include "model/arithmetic.h"
#include "model/piece.h"

typedef struct {
    bg_place place;
    bool is_node;     /* a node of the netlist, not something inside an element */
    bg_unknown group; /* towards the lowest unknown that current can reach from here */
} bg_unknown_info;

typedef struct {
    bg_operation operation;
    uint32_t inputs, unknowns;
    uint32_t first_word; /* the inputs and then the unknowns, in the model's `words` */
} bg_device;

typedef struct {
    bg_unknown plus, minus;
    double ohms;
    size_t number; /* from 1; 0 until it has one */
    bg_span name;
    bool has_equal_launch; /* its line to a connector is as long as those of the others that have */
} bg_port;

/* A range that a signal must stay in when the variables move. */
typedef struct {
    bg_signal signal;
    double lowest, highest;
} bg_guard;

/* The temperature of the devices from one on. */
typedef struct {
    size_t first_device;
    bg_signal celsius;
} bg_climate;

/* An S-matrix that was read from a file, and so may have noise data, or gain without any. */
typedef struct {
    size_t device;
    bg_span name;
    const struct bagley_network *data;
} bg_own_noise;

typedef struct {
    bg_log *log;
    const bg_kernel *kernel;
    bg_arena arena;
    bg_graph graph;
    BG_ARRAY(bg_unknown_info) unknowns;
    BG_ARRAY(bg_device) devices;
    BG_ARRAY(uint32_t) words;
    BG_ARRAY(bg_port) ports;
    BG_ARRAY(bg_guard) guards;
    bg_place building;            /* the element that new currents and inner nodes belong to */
    double reference_ohms;        /* set before any element but a port is added */
    bg_grid sweep;                /* it may have no points */
    double lowest_hz, highest_hz; /* of the sweep and the goals */
    bg_dialect dialect;
    BG_ARRAY(bg_climate) climates;
    BG_ARRAY(bg_own_noise) own_noises;
    bool reciprocal;
    bool keep_dimensions; /* solve for widths and lengths on the nominal substrate, as on a board that is made */
    bg_names files;       /* from a path to its place in `blocks` */
    BG_ARRAY(const bg_function *) blocks;
    bg_names warned;                 /* the ranges that an element was found to be outside */
    BG_ARRAY(bg_piece) pieces;       /* only if the copper was asked for */
    struct bg_field_session *fields; /* or NULL for the defaults */
    bool is_never_swept;
    bool has_own_copper; /* from a Gerber file */
} bg_model;

static inline const bg_unknown *bg_device_unknowns(const bg_model *model, const bg_device *device) {
    return model->words.items + device->first_word + device->inputs;
}

bool bg_model_start(bg_model *model, bg_log *log, const bg_kernel *kernel);
void bg_model_free(bg_model *model);

bg_unknown bg_add_node(bg_model *model, bg_place place);
bg_unknown bg_add_inner_unknown(bg_model *model);
void bg_add_guard(bg_model *model, bg_signal signal, double lowest, double highest);

/* For the noise of the devices that follow. */
void bg_set_temperature(bg_model *model, bg_signal celsius);

/* Admittance g + jwc. */
void bg_add_admittance(bg_model *model, bg_unknown a, bg_unknown b, bg_signal g, bg_signal c);
/* Impedance r + jwl, which may be 0. Returns its current, from a to b. */
bg_unknown bg_add_impedance(bg_model *model, bg_unknown a, bg_unknown b, bg_signal r, bg_signal l);

/* Adds (re + j im) times the difference of two unknowns to one row and takes it from another. Currents count as
 * multiplied by the reference impedance, and so does a node's row. */
typedef struct {
    bg_unknown plus, minus;
} bg_pair;
void bg_add_transfer(bg_model *model, bg_pair rows, bg_pair columns, bg_signal re, bg_signal im);

/* A lossless line, whose delay may be negative. */
void bg_add_ideal_line(bg_model *model, bg_unknown a, bg_unknown b, bg_signal z, bg_signal delay);
/* `wave` is the first signal of a bg_wave. The line sees `turns` times the voltage at b. */
void bg_add_line(bg_model *model, bg_unknown a, bg_unknown b, bg_signal wave, bg_signal length, bg_signal turns);
/* The wave of a whole line of real impedance, to go with a length of 1. It is passive for a delay of either sign. */
bg_signal bg_plain_wave(bg_graph *graph, bg_signal z, bg_signal delay, bg_signal nepers);
/* A line that sees the difference of each pair's voltages or, if `even`, their sum. */
void bg_add_mode(bg_model *model, bg_pair a, bg_pair b, bool even, bg_signal wave, bg_signal length);
/* `matrix` is the first of the real and imaginary parts of S, row by row. */
void bg_add_scattering(bg_model *model, const bg_unknown *nodes, bg_unknown common, size_t ports, const double *ohms,
                       bg_signal matrix);

/* The same against ground, from signals of any kind: the references, and each entry's two parts. */
enum { BG_MOST_GATHERED_PORTS = 4 };
void bg_add_gathered(bg_model *model, const bg_unknown *nodes, size_t ports, const bg_signal *ohms,
                     const bg_signal *parts);
/* An ideal transformer: the primary's voltage is `turns` times the secondary's. */
void bg_add_transformer(bg_model *model, bg_pair primary, bg_pair secondary, bg_signal turns);

/* Terminate the ports, and tie to ground one node of each part that floats, such as a transformer's secondary. No
 * current flows in such a tie, so it changes no result; it keeps the matrix regular. */
void bg_model_finish(bg_model *model);

/* "node 'x1.out'" or "'T3'" */
bg_description bg_describe(const bg_model *model, bg_unknown unknown);

#endif
