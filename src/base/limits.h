/* What one job may ask for. docs/limits.md lists the same numbers for users. */
#ifndef BG_LIMITS_H
#define BG_LIMITS_H

enum {
    BG_MAX_NETLIST_BYTES = 64 << 20, /* a netlist and all that it includes */
    BG_MAX_EXPANDED_BYTES = 256 << 20,
    BG_MAX_LINE_BYTES = 64 << 20,
    BG_MAX_WORDS = 1000000, /* in one statement */
    BG_MAX_INCLUDE_DEPTH = 32,
    BG_MAX_INCLUDED_FILES = 10000,
    BG_MAX_SPICE_PARTS = 10000, /* in a schematic */
    BG_MAX_PINS = 4000000,      /* and ends of wires, in a schematic */
    BG_MAX_SUBCIRCUIT_DEPTH = 200,
    BG_MAX_EXPRESSION_DEPTH = 1000,
    BG_MAX_ELEMENTS = 1000000,
    BG_MAX_CARDS = 1200000,
    BG_MAX_PORTS = 2048,
    BG_MAX_POINTS = 100000000,
    BG_MAX_VALUES_IN_MEMORY = 500000000, /* points times ports squared, where a sweep is not streamed */
    BG_MAX_DENSE_UNKNOWNS = 2000,
    BG_MAX_PIECES = 20000, /* elements in a layout */
    BG_MAX_FIELD_UNKNOWNS = 20000,
    BG_MAX_FIELD_PORTS = 64,
    BG_MAX_FIELD_HEIGHTS = 100000, /* across the copper */
    BG_MAX_FIELD_WAVELENGTHS = 30,
    BG_MAX_GERBER_POINTS = 400000,
    BG_MAX_STEPS = 10000, /* runs */
    BG_MAX_STEPPED = 16,
    BG_MAX_GOALS = 1000,
    BG_MAX_TUNED = 500,
    BG_MAX_TRIALS = 1000000000,
    BG_MAX_THREADS = 256,
    BG_MAX_ERRORS = 20,
    BG_MAX_WARNINGS = 50,
};

/* Those that bg_check_limit refuses an input for. */
typedef enum {
    BG_LIMIT_NETLIST_BYTES,
    BG_LIMIT_EXPANDED_BYTES,
    BG_LIMIT_LINE_BYTES,
    BG_LIMIT_WORDS,
    BG_LIMIT_INCLUDE_DEPTH,
    BG_LIMIT_INCLUDED_FILES,
    BG_LIMIT_SPICE_PARTS,
    BG_LIMIT_PINS,
    BG_LIMIT_SUBCIRCUIT_DEPTH,
    BG_LIMIT_EXPRESSION_DEPTH,
    BG_LIMIT_ELEMENTS,
    BG_LIMIT_CARDS,
    BG_LIMIT_PORTS,
    BG_LIMIT_POINTS,
    BG_LIMIT_VALUES_IN_MEMORY,
    BG_LIMIT_DENSE_UNKNOWNS,
    BG_LIMIT_PIECES,
    BG_LIMIT_FIELD_PORTS,
    BG_LIMIT_FIELD_HEIGHTS,
    BG_LIMIT_FIELD_WAVELENGTHS,
    BG_LIMIT_GERBER_POINTS,
    BG_LIMIT_STEPS,
    BG_LIMIT_STEPPED,
    BG_LIMIT_GOALS,
    BG_LIMIT_TUNED,
} bg_limit;

#endif
