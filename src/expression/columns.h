/* Expressions worked out at each point of a network. */
#ifndef BG_COLUMNS_H
#define BG_COLUMNS_H

#include "expression/expression.h"

typedef struct {
    bg_span text;
    bg_operand operand;     /* its unit, and whether it is complex */
    double complex *values; /* at each point; NaN where it has no finite value */
} bg_column;

static inline bool bg_is_complex(const bg_column *column) {
    return column->operand.im != BG_ZERO;
}

/* A phase in radians, and the whole turns that keep it within half a turn of the point before. */
typedef struct {
    bg_signal wrapped, turns;
    double last;
} bg_unwrapping;

/* Fill in the first four and zero the rest. It must not be moved once it is prepared. */
typedef struct {
    const bg_span *texts;
    size_t count;
    const bg_named_values *parameters; /* or NULL */
    const bg_dialect *dialects;        /* of each text; or NULL for our own language */
    bg_column *columns;
    bg_graph graph;
    bg_readings readings; /* which say what the network must have */
    BG_ARRAY(bg_unwrapping) unwrappings;
    bg_arena arena;
    size_t nesting, expansions;
} bg_columns;

/* For networks with this one's ports. Free it whatever is returned. */
bool bg_columns_prepare(bg_columns *table, bg_log *log, const bg_network *network);
/* Values that are missing draw a warning, and are an error if no column has any. */
bool bg_columns_fill(bg_columns *table, bg_log *log, const bg_network *network);
void bg_columns_free(bg_columns *table);

#endif
