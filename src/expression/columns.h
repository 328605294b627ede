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

/* Fill in the first three and zero the rest. It must not be moved once it is prepared. */
typedef struct {
    const bg_span *texts;
    size_t count;
    const bg_named_values *parameters; /* or NULL */
    bg_column *columns;
    bg_graph graph;
    bg_readings readings; /* which say what the network must have */
    bg_arena arena;
    size_t nesting;
} bg_columns;

/* For networks with this one's ports. Free it whatever is returned. */
bool bg_columns_prepare(bg_columns *table, bg_log *log, const bg_network *network);
/* A column with no finite value at all is an error, and one with some missing draws a warning. */
bool bg_columns_fill(bg_columns *table, bg_log *log, const bg_network *network);
void bg_columns_free(bg_columns *table);

#endif
