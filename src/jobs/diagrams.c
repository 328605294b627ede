#include "jobs/diagrams.h"

#include "jobs/quantities.h"

enum { MOST_TRACES = 64, MOST_NAMED = 12, TRIED_POINTS = 64 };

/* A Smith chart has no room for more. */
#define LARGEST_REFLECTION 1.05

/* By the circuit models, at a few frequencies, and quietly. It also settles how the trace is drawn: as in Qucs, a
 * complex one on a plain diagram is its magnitude. */
static bool try_trace(const bg_subject *subject, const bg_grid *frequencies, bg_diagram_trace *trace,
                      bool *as_magnitude) {
    bg_log quiet;
    bg_log_start(&quiet, NULL);
    bg_subject by_models = *subject;
    by_models.how.build.by_fields = false;
    bg_quantities found = {.table = {&trace->text, 1, NULL, &trace->dialect}};
    bool works = trace->panel && bg_find_quantities(&quiet, &by_models, frequencies, &(bg_port_list){0}, &found);
    if (works) {
        const bg_column *column = found.table.columns;
        *as_magnitude = bg_is_complex(column) && !trace->is_polar;
        bool is_immittance = column->operand.unit == BG_OHMS || column->operand.unit == BG_SIEMENS;
        for (size_t point = 0; !is_immittance && point < found.network.points; point++)
            trace->is_polar = trace->is_polar && !(cabs(column->values[point]) > LARGEST_REFLECTION);
    }
    bg_quantities_free(&found);
    return works;
}

/* Any fault in the netlist is reported when it is simulated. */
static bool has_its_own_numbers(bg_log *log, const bg_netlist *netlist) {
    bg_log quiet;
    bg_log_start(&quiet, NULL);
    bg_circuit circuit;
    bool is_built = bg_circuit_build(&circuit, &quiet, netlist, &(bg_build_options){.is_never_swept = true});
    bool has_gap = is_built && circuit.model.ports.items[bg_port_count(&circuit) - 1].number > bg_port_count(&circuit);
    bg_circuit_free(&circuit);
    if (has_gap)
        bg_note(log, BG_NOWHERE, "the schematic's diagrams are not drawn, since its ports have other numbers here");
    return is_built && !has_gap;
}

static bool keep(bg_log *log, bg_arena *arena, bg_diagram_trace trace, bool as_magnitude, bg_diagram_traces *chosen) {
    const char *text = bg_arena_join(log, arena, bg_span_of(as_magnitude ? "abs(" : ""), trace.text);
    if (!text || !(text = bg_arena_join(log, arena, bg_span_of(text), bg_span_of(as_magnitude ? ")" : ""))))
        return false;
    trace.text = bg_span_of(text);
    return BG_PUSH(log, *chosen, trace);
}

static bg_grid thin_out(bg_doubles *hz) {
    size_t stride = (hz->count + TRIED_POINTS - 1) / TRIED_POINTS, kept = 0;
    for (size_t i = 0; i < hz->count; i += stride)
        hz->items[kept++] = hz->items[i];
    return bg_grid_of(hz->items, kept);
}

bool bg_choose_traces(bg_log *log, const bg_subject *subject, bg_arena *arena, bg_diagram_traces *chosen) {
    const bg_netlist *netlist = subject->netlist;
    if (!netlist || !netlist->traces.count || !has_its_own_numbers(log, netlist))
        return true;
    bg_bytes names = {0};
    bg_doubles hz = {0};
    size_t left_out = 0;
    bool done = bg_subject_frequencies(log, subject, &hz) && hz.count;
    bg_grid some = done ? thin_out(&hz) : (bg_grid){0};
    if (netlist->traces.count > MOST_TRACES)
        bg_note(log, BG_NOWHERE,
                "the schematic's diagrams have more curves than the limit of %d, and the rest are not drawn",
                MOST_TRACES);
    for (size_t i = 0; done && i < netlist->traces.count && i < MOST_TRACES; i++) {
        bg_diagram_trace trace = netlist->traces.items[i];
        bool as_magnitude = false;
        if (try_trace(subject, &some, &trace, &as_magnitude))
            done = keep(log, arena, trace, as_magnitude, chosen);
        else if (left_out++ < MOST_NAMED)
            done = bg_append_format(log, &names, "%s%.*s", left_out > 1 ? ", " : "", BG_SHOW(trace.text));
    }
    if (done && left_out)
        bg_note(log, BG_NOWHERE,
                "of the schematic's diagrams, these are not drawn: %s%s\n"
                "they are in tables, from other data or analyses, or use functions that are not known here",
                names.items, left_out > MOST_NAMED ? " and more" : "");
    free(names.items);
    free(hz.items);
    return done;
}
