#include "model/graph.h"

/* So that the fields of a failed application, which starts at BG_ZERO, are still signals. */
enum { SPARE_SIGNALS = BG_MAX_INPUTS };

static bool reserve_signals(bg_graph *graph, size_t count) {
    return BG_RESERVE(graph->log, graph->nominal, count) && BG_RESERVE(graph->log, graph->stage, count);
}

bg_signal bg_source_signal(bg_graph *graph, bg_stage stage, double nominal) {
    if (!reserve_signals(graph, 1))
        return BG_ZERO;
    graph->stage.items[graph->stage.count++] = (uint8_t)stage;
    graph->nominal.items[graph->nominal.count] = nominal;
    return (bg_signal)graph->nominal.count++;
}

bool bg_graph_start(bg_graph *graph, bg_log *log, const bg_math *math) {
    *graph = (bg_graph){.log = log, .math = math, .most_inputs = BG_MAX_INPUTS};
    if (!reserve_signals(graph, SPARE_SIGNALS))
        return false;
    for (bg_signal signal = 0; signal < SPARE_SIGNALS; signal++)
        bg_source_signal(graph, signal == BG_HZ ? BG_SWEPT : BG_CONSTANT, signal == BG_ONE);
    return true;
}

void bg_graph_free(bg_graph *graph) {
    free(graph->nominal.items);
    free(graph->stage.items);
    free(graph->inputs.items);
    free(graph->constants.cells);
    for (int stage = 0; stage < BG_STAGES; stage++) {
        free(graph->applications[stage].items);
        free(graph->applied[stage].cells);
    }
    *graph = (bg_graph){0};
}

bg_signal bg_constant(bg_graph *graph, double value) {
    if (value == 0 || value == 1)
        return value == 0 ? BG_ZERO : BG_ONE;
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    uint32_t hash = bg_hash(0, bits), found;
    for (size_t probes = 0; (found = bg_index_next(&graph->constants, hash, &probes)) != BG_NONE;)
        if (bg_nominal(graph, found) == value)
            return found;
    bg_signal signal = bg_source_signal(graph, BG_CONSTANT, value);
    if (signal != BG_ZERO && !isnan(value))
        bg_index_add(graph->log, &graph->constants, hash, signal);
    return signal;
}

static void call_on_each_lane(const bg_function *function, const bg_lanes *in, bg_lanes *out) {
    double arguments[BG_MAX_INPUTS], results[BG_MAX_INPUTS];
    const size_t inputs = function->inputs;
    for (int lane = 0; lane < BG_LANES; lane++) {
        bool changed = lane == 0;
        for (size_t i = 0; i < inputs; i++) {
            changed = changed || in[i][lane] != in[i][lane - 1];
            arguments[i] = in[i][lane];
        }
        if (changed)
            function->on_doubles(function, arguments, results);
        for (size_t i = 0; i < function->outputs; i++)
            out[i][lane] = results[i];
    }
}

static void call(const bg_graph *graph, const bg_function *function, const bg_lanes *in, bg_lanes *out) {
    if (function->on_lanes)
        function->on_lanes(function, graph->math, in, out);
    else
        call_on_each_lane(function, in, out);
}

static bg_signal add_outputs(bg_graph *graph, const bg_function *function, const bg_signal *inputs, bg_stage stage) {
    bg_lanes in[graph->most_inputs], few[BG_MAX_INPUTS], *out = few;
    if (!reserve_signals(graph, function->outputs) ||
        (function->outputs > BG_COUNT(few) && !BG_NEW(graph->log, out, function->outputs)))
        return BG_ZERO;
    for (size_t i = 0; i < function->inputs; i++)
        in[i] = bg_splat(bg_nominal(graph, inputs[i]));
    call(graph, function, in, out);
    bg_signal first = (bg_signal)graph->nominal.count;
    for (size_t i = 0; i < function->outputs; i++)
        bg_source_signal(graph, stage, out[i][0]);
    if (out != few)
        free(out);
    return first;
}

bg_signal bg_apply(bg_graph *graph, const bg_function *function, const bg_signal *given, size_t count) {
    graph->most_inputs = function->inputs > graph->most_inputs ? function->inputs : graph->most_inputs;
    if (!bg_has_memory(graph->log)) /* a run of inputs may not be there */
        return BG_ZERO;
    bg_signal inputs[graph->most_inputs];
    bg_stage stage = BG_CONSTANT;
    uint32_t hash = bg_hash(0, (uintptr_t)function), found;
    for (size_t i = 0; i < function->inputs; i++) {
        inputs[i] = i < count ? given[i] : given[count - 1] + (bg_signal)(i + 1 - count);
        hash = bg_hash(hash, inputs[i]);
        if (bg_stage_of(graph, inputs[i]) > stage)
            stage = bg_stage_of(graph, inputs[i]);
    }
    size_t input_bytes = function->inputs * sizeof *inputs;
    for (size_t probes = 0; (found = bg_index_next(&graph->applied[stage], hash, &probes)) != BG_NONE;) {
        const bg_application *earlier = &graph->applications[stage].items[found];
        if (earlier->function == function && !memcmp(graph->inputs.items + earlier->first_input, inputs, input_bytes))
            return earlier->first_output;
    }
    bg_application added = {function, (uint32_t)graph->inputs.count, add_outputs(graph, function, inputs, stage)};
    if (added.first_output == BG_ZERO || !BG_RESERVE(graph->log, graph->inputs, function->inputs) ||
        !BG_PUSH(graph->log, graph->applications[stage], added))
        return BG_ZERO;
    memcpy(graph->inputs.items + graph->inputs.count, inputs, input_bytes);
    graph->inputs.count += function->inputs;
    bg_index_add(graph->log, &graph->applied[stage], hash, graph->applications[stage].count - 1);
    return added.first_output;
}

bg_lanes *bg_graph_values(const bg_graph *graph, bg_log *log, bg_arena *arena) {
    bg_lanes *values;
    if (!BG_ARENA_NEW(log, arena, values, graph->nominal.count))
        return NULL;
    for (size_t signal = 0; signal < graph->nominal.count; signal++)
        values[signal] = bg_splat(graph->nominal.items[signal]);
    return values;
}

void bg_graph_evaluate(const bg_graph *graph, bg_stage stage, bg_lanes *values) {
    bg_lanes in[graph->most_inputs];
    for (size_t n = 0; n < graph->applications[stage].count; n++) {
        const bg_application *application = &graph->applications[stage].items[n];
        const bg_signal *inputs = graph->inputs.items + application->first_input;
        for (size_t i = 0; i < application->function->inputs; i++)
            in[i] = values[inputs[i]];
        call(graph, application->function, in, values + application->first_output);
    }
}
