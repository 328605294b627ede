/* Every number in a circuit is a signal: a constant, a variable, the frequency, or the output of a function of other
 * signals. A function is applied to the same inputs only once, so lines of one cross-section share their physics,
 * and it is evaluated again only when something that it depends on has changed.
 *
 * When memory runs out the log says so and these functions return BG_ZERO, so formulas need no checks. */
#ifndef BG_GRAPH_H
#define BG_GRAPH_H

#include "base/lanes.h"
#include "base/table.h"

typedef uint32_t bg_signal;

enum { BG_ZERO, BG_ONE, BG_HZ };
/* Of a function on doubles, and also of its outputs. One on lanes may have a few thousand. */
enum { BG_MAX_INPUTS = 44 };

/* What a signal depends on. Each stage is evaluated after those before it. */
typedef enum { BG_CONSTANT, BG_VARIABLE, BG_SWEPT, BG_SOLVED, BG_STAGES } bg_stage;

/* Inputs and outputs are structs of bg_lanes, or, for a formula that is not worth vectorising, of double. */
typedef struct bg_function {
    size_t inputs, outputs;
    void (*on_lanes)(const struct bg_function *self, const bg_math *math, const void *in, void *out);
    void (*on_doubles)(const struct bg_function *self, const void *in, void *out);
    const void *data;
} bg_function;

/* Define `name` from `Out formula(const bg_math *, const In *)`, or from `Out formula(const In *)`. */
#define BG_LANE_FUNCTION(name, formula, In, Out)                                                                       \
    static void name##_call(const bg_function *self, const bg_math *math, const void *in, void *out) {                 \
        (void)self;                                                                                                    \
        *(Out *)out = formula(math, (const In *)in);                                                                   \
    }                                                                                                                  \
    static const bg_function name = {sizeof(In) / sizeof(bg_lanes), sizeof(Out) / sizeof(bg_lanes), name##_call, NULL, \
                                     NULL}
#define BG_SCALAR_FUNCTION(name, formula, In, Out)                                                                     \
    static void name##_call(const bg_function *self, const void *in, void *out) {                                      \
        (void)self;                                                                                                    \
        *(Out *)out = formula((const In *)in);                                                                         \
    }                                                                                                                  \
    static const bg_function name = {sizeof(In) / sizeof(double), sizeof(Out) / sizeof(double), NULL, name##_call, NULL}

/* The signal of one field of a function's output. */
#define BG_LANE_FIELD(first, Out, field) ((first) + (bg_signal)(offsetof(Out, field) / sizeof(bg_lanes)))
#define BG_SCALAR_FIELD(first, Out, field) ((first) + (bg_signal)(offsetof(Out, field) / sizeof(double)))

typedef struct {
    const bg_function *function;
    uint32_t first_input; /* in the graph's `inputs` */
    bg_signal first_output;
} bg_application;

typedef struct {
    bg_log *log;
    const bg_math *math;
    bg_doubles nominal; /* with each variable at its own value, at the highest frequency */
    BG_ARRAY(uint8_t) stage;
    BG_ARRAY(bg_signal) inputs;
    BG_ARRAY(bg_application) applications[BG_STAGES];
    bg_index constants, applied[BG_STAGES];
    size_t most_inputs;
} bg_graph;

bool bg_graph_start(bg_graph *graph, bg_log *log, const bg_math *math);
void bg_graph_free(bg_graph *graph);

bg_signal bg_constant(bg_graph *graph, double value);
/* A signal that is set from outside. */
bg_signal bg_source_signal(bg_graph *graph, bg_stage stage, double nominal);

/* Returns the first of the function's outputs, which are consecutive. If fewer inputs are given than it takes, the
 * last one starts a run of consecutive signals: another function's outputs. */
bg_signal bg_apply(bg_graph *graph, const bg_function *function, const bg_signal *inputs, size_t count);
#define BG_APPLY(graph, function, ...)                                                                                 \
    bg_apply(graph, function, (const bg_signal[]){__VA_ARGS__}, BG_COUNT(((const bg_signal[]){__VA_ARGS__})))

static inline double bg_nominal(const bg_graph *graph, bg_signal signal) {
    return graph->nominal.items[signal];
}
static inline bg_stage bg_stage_of(const bg_graph *graph, bg_signal signal) {
    return (bg_stage)graph->stage.items[signal];
}

/* A table of all signals at their nominal values, for one thread to evaluate in. */
bg_lanes *bg_graph_values(const bg_graph *graph, bg_log *log, bg_arena *arena);
void bg_graph_evaluate(const bg_graph *graph, bg_stage stage, bg_lanes *values);

#endif
