#include "jobs/overlay.h"

#include "jobs/echoes.h"
#include "jobs/steps.h"
#include "network/doubts.h"

typedef struct {
    bg_log *log;
    bg_overlay *overlay;
    bg_subject *subject;
    bg_span name;
} addition;

static bool draws(const bg_overlay *overlay, bg_plot_kind kind) {
    for (size_t i = 0; i < overlay->kinds.count; i++)
        if (overlay->kinds.items[i] == kind)
            return true;
    return false;
}

/* With expressions, a Smith chart is for the complex ones. */
static bool draws_quantities_on_smith(const bg_overlay *overlay) {
    return overlay->expressions.count && !overlay->entries.count && draws(overlay, BG_PLOT_SMITH);
}

static bool has_circles(const bg_overlay *overlay) {
    return overlay->circles.stability || overlay->circles.gain || overlay->circles.noise;
}

static bool draws_second_column(const bg_overlay *overlay) {
    if (overlay->ports.count == 1)
        return overlay->ports.items[0] == 1;
    for (size_t i = 0; i < overlay->entries.count; i++)
        if (bg_entry_among(&overlay->ports, overlay->entries.items[i]).column == 1)
            return true;
    return !overlay->entries.count && (!overlay->kinds.count || draws(overlay, BG_PLOT_DB) ||
                                       draws(overlay, BG_PLOT_VSWR) || draws(overlay, BG_PLOT_SMITH));
}

static bg_span kept(bg_log *log, bg_arena *arena, bg_span text) {
    return (bg_span){bg_arena_join(log, arena, text, BG_NOWHERE), text.length};
}

static bool add_goal(bg_log *log, bg_overlay *overlay, const bg_circuit *circuit, const bg_goal *goal,
                     bg_layer *layer) {
    if (bg_stage_of(&circuit->model.graph, goal->target) == BG_SOLVED)
        return true;
    double target = bg_nominal(&circuit->model.graph, goal->target);
    bg_goal_mask mask = {kept(log, &overlay->arena, goal->card->words[0]), goal->frequencies.first,
                         goal->frequencies.last, goal->relation == BG_BELOW ? -INFINITY : target - goal->tolerance,
                         goal->relation == BG_ABOVE ? INFINITY : target + goal->tolerance};
    bool is_new = overlay->goals == BG_GOALS_IN_PANELS && overlay->layers.count == 1;
    for (size_t i = 0; mask.expression.at && i < overlay->expressions.count; i++)
        is_new = is_new && !bg_same(overlay->expressions.items[i], mask.expression);
    return mask.expression.at && BG_PUSH(log, layer->masks, mask) &&
           (!is_new || BG_PUSH(log, overlay->expressions, mask.expression));
}

/* Any fault in the netlist is reported when it is simulated. */
static bool read_goals(bg_log *log, bg_overlay *overlay, const bg_netlist *netlist, bg_layer *layer) {
    if (!netlist || !netlist->goals.first || overlay->goals == BG_GOALS_LEFT_OUT)
        return true;
    bg_log quiet;
    bg_log_start(&quiet, NULL);
    bg_circuit circuit;
    bool is_built = bg_circuit_build(&circuit, &quiet, netlist, &(bg_build_options){.is_never_swept = true}),
         done = true;
    for (size_t i = 0; is_built && done && i < circuit.goals.count; i++)
        done = add_goal(log, overlay, &circuit, &circuit.goals.items[i], layer);
    bg_circuit_free(&circuit);
    return done;
}

/* A netlist is simulated at the markers too, so that their values are exact. */
static bool list_frequencies(bg_log *log, const bg_figure *figure, const bg_subject *subject, bg_doubles *hz) {
    if (!subject->netlist || !figure->marker_count)
        return true;
    if (!bg_subject_frequencies(log, subject, hz))
        return false;
    size_t own = hz->count;
    for (size_t i = 0; own && i < figure->marker_count; i++)
        if (bg_within(figure->markers[i], hz->items[0], hz->items[own - 1]) && !BG_PUSH(log, *hz, figure->markers[i]))
            return false;
    hz->count = own ? bg_sort_distinct(hz->items, hz->count) : 0;
    return true;
}

static bool take_quantities(bg_log *log, const bg_overlay *overlay, bg_columns *table, bg_layer *layer) {
    layer->arena = table->arena;
    table->arena = (bg_arena){0};
    if (!table->count || !BG_ARENA_NEW(log, &layer->arena, layer->quantities, table->count))
        return bg_has_memory(log);
    for (size_t i = 0; i < table->count; i++) {
        const bg_column *column = &table->columns[i];
        bg_plot_quantity *quantity = &layer->quantities[i];
        *quantity =
            (bg_plot_quantity){column->text, column->operand.unit, bg_is_complex(column), .values = column->values};
        quantity->is_on_smith = quantity->is_complex && draws_quantities_on_smith(overlay);
        if (overlay->traces.count) {
            quantity->panel = overlay->traces.items[i].panel;
            quantity->is_on_smith = overlay->traces.items[i].is_polar;
        } else if (i >= overlay->own_expressions) {
            quantity->panel = i + 1;
        }
    }
    return true;
}

static bool fill_layer(bg_log *log, bg_overlay *overlay, bg_subject *subject, bg_layer *layer) {
    bg_doubles hz = {0};
    bool done =
        read_goals(log, overlay, subject->netlist, layer) && list_frequencies(log, overlay->figure, subject, &hz);
    bg_grid grid = hz.count ? bg_grid_of(hz.items, hz.count) : (bg_grid){0};
    bg_quantities found = {.table = {overlay->expressions.items, overlay->expressions.count, NULL, overlay->dialects}};
    done = done && bg_find_quantities(log, subject, hz.count ? &grid : NULL, &overlay->ports, &found) &&
           take_quantities(log, overlay, &found.table, layer);
    overlay->is_of_device |= found.is_picked;
    layer->network = found.network;
    found.network = (bg_network){0};
    bg_quantities_free(&found);
    free(hz.items);
    if (!done || !draws(overlay, BG_PLOT_ECHOES))
        return done;
    if (subject->netlist)
        bg_network_free(&subject->network); /* of the step before */
    return bg_subject_from_dc(log, subject, &layer->harmonic) &&
           (!found.is_picked || bg_pick_ports(&layer->harmonic, log, &overlay->ports));
}

static bool add_layer(void *context, const char *step) {
    const addition *adding = context;
    bg_log *log = adding->log;
    bg_overlay *overlay = adding->overlay;
    bg_subject *subject = adding->subject;
    if (!BG_PUSH(log, overlay->layers, (bg_layer){.subject = overlay->subjects, .spots = subject->spots}))
        return false;
    subject->spots = (bg_spots){0};
    bg_layer *layer = &overlay->layers.items[overlay->layers.count - 1];
    bg_number_spots_among(&overlay->ports, &layer->spots);
    return (layer->spots.count || fill_layer(log, overlay, subject, layer)) &&
           bg_append_format(log, &layer->name, "%.*s", BG_SHOW(adding->name)) &&
           bg_append(log, &layer->step, bg_span_of(step));
}

static bool follow_diagrams(bg_log *log, bg_overlay *overlay, const bg_subject *subject) {
    if (!overlay->may_follow_diagrams || overlay->kinds.count || overlay->ports.count || overlay->entries.count ||
        overlay->expressions.count || has_circles(overlay))
        return true;
    bg_doubles hz = {0};
    bool done =
        bg_choose_traces(log, subject, &overlay->arena, &overlay->traces) &&
        (!overlay->traces.count || (BG_ARENA_NEW(log, &overlay->arena, overlay->dialects, overlay->traces.count) &&
                                    bg_subject_frequencies(log, subject, &hz)));
    for (size_t i = 0; done && i < overlay->traces.count; i++) {
        const bg_diagram_trace *trace = &overlay->traces.items[i];
        overlay->dialects[i] = trace->dialect;
        overlay->figure->logarithmic |= trace->is_logarithmic && hz.count && hz.items[0] > 0;
        done = BG_PUSH(log, overlay->expressions, trace->text);
    }
    free(hz.items);
    return done;
}

bool bg_overlay_add(bg_log *log, bg_overlay *overlay, bg_subject *subject, bg_span name) {
    addition adding = {log, overlay, subject, name};
    if (!overlay->subjects && !follow_diagrams(log, overlay, subject))
        return false;
    if (!overlay->subjects++)
        overlay->own_expressions = overlay->expressions.count;
    subject->how.sweep.with_noise = overlay->circles.noise;
    if (subject->netlist) {
        subject->how.sweep.with_delays = draws(overlay, BG_PLOT_DELAY);
        return bg_for_each_step(log, subject->netlist, add_layer, &adding);
    }
    if (draws_second_column(overlay))
        bg_subject_check_zeros(log, subject);
    if (draws(overlay, BG_PLOT_DELAY))
        bg_warn_if_coarse(log, BG_NOWHERE, subject->path, &subject->network, &(bg_grid){0});
    return add_layer(&adding, "");
}

/* Spread each netlist's steps over the ramp of colours. */
static void describe_layers(const bg_overlay *overlay, bg_plot_input *inputs) {
    const bg_layer *layers = overlay->layers.items;
    for (size_t first = 0, end = 0; first < overlay->layers.count; first = end) {
        while (end < overlay->layers.count && layers[end].subject == layers[first].subject)
            end++;
        for (size_t i = first; i < end; i++)
            inputs[i] = (bg_plot_input){.name = overlay->subjects > 1 ? layers[i].name.items : "",
                                        .step = layers[i].step.count ? layers[i].step.items : NULL,
                                        .ramp = end - first > 1 ? (double)(i - first) / (double)(end - first - 1) : 0,
                                        .network = layers[i].spots.count ? NULL : &layers[i].network,
                                        .spots = layers[i].spots.count ? &layers[i].spots : NULL,
                                        .harmonic = layers[i].harmonic.points ? &layers[i].harmonic : NULL,
                                        .quantities = layers[i].quantities,
                                        .masks = &layers[i].masks};
    }
}

/* With nothing else asked for, the levels are drawn. */
static bool chart_all(bg_log *log, const bg_overlay *overlay, const bg_plot_input *inputs) {
    bg_figure *figure = overlay->figure;
    size_t count = overlay->layers.count, quantities = overlay->expressions.count;
    bool on_smith = draws_quantities_on_smith(overlay), done = true;
    if (!overlay->kinds.count && (overlay->entries.count || (!quantities && !has_circles(overlay))))
        done = bg_chart(log, figure, BG_PLOT_DB, inputs, count, &overlay->entries);
    for (size_t i = 0; done && i < overlay->kinds.count; i++) {
        bg_plot_kind kind = overlay->kinds.items[i];
        if (kind == BG_PLOT_ECHOES)
            done = bg_chart_echoes(log, figure, inputs, count, &overlay->entries);
        else if (kind != BG_PLOT_SMITH || !on_smith)
            done = bg_chart(log, figure, kind, inputs, count, &overlay->entries);
    }
    return done && (!quantities || bg_chart_quantities(log, figure, inputs, count, quantities)) &&
           (!has_circles(overlay) || bg_chart_circles(log, figure, inputs, count, overlay->circles));
}

bool bg_overlay_draw(bg_log *log, bg_overlay *overlay) {
    bg_figure *figure = overlay->figure;
    for (size_t i = 0; i < overlay->ports.count; i++)
        overlay->is_of_device = overlay->is_of_device || overlay->ports.items[i] >= overlay->ports.count;
    figure->device_ports = overlay->is_of_device ? &overlay->ports : NULL;
    for (size_t i = 0; i < overlay->entries.count; i++)
        overlay->entries.items[i] = bg_entry_among(&overlay->ports, overlay->entries.items[i]);

    bg_plot_input *inputs;
    if (!BG_NEW(log, inputs, overlay->layers.count))
        return false;
    describe_layers(overlay, inputs);
    bool done = chart_all(log, overlay, inputs);
    free(inputs);
    return done;
}

void bg_overlay_free(bg_overlay *overlay) {
    for (size_t i = 0; i < overlay->layers.count; i++) {
        bg_layer *layer = &overlay->layers.items[i];
        free(layer->name.items);
        free(layer->step.items);
        free(layer->spots.items);
        free(layer->masks.items);
        bg_network_free(&layer->network);
        bg_network_free(&layer->harmonic);
        bg_arena_free(&layer->arena);
    }
    free(overlay->layers.items);
    free(overlay->expressions.items);
    free(overlay->traces.items);
    bg_arena_free(&overlay->arena);
    free(overlay->kinds.items);
    free(overlay->ports.items);
    free(overlay->entries.items);
    *overlay = (bg_overlay){0};
}
