#include "circuit/builder.h"

#include "field/block.h"

#define NGSPICE_CELSIUS 27.0

static void set_heating(bg_builder *builder) {
    const bg_span given[2] = {builder->netlist->temperature, builder->netlist->nominal_temperature};
    bg_signal celsius[2];
    for (size_t i = 0; i < 2; i++) {
        celsius[i] = bg_constant(builder->graph, NGSPICE_CELSIUS);
        if (given[i].length)
            bg_evaluate_real(builder, &builder->top, given[i], BG_UNITLESS, &celsius[i]);
    }
    builder->model->heating = bg_subtract(builder->graph, celsius[0], celsius[1]);
}

static bool start(bg_builder *builder, bg_circuit *circuit, bg_log *log, const bg_netlist *netlist,
                  const bg_build_options *options) {
    *circuit = (bg_circuit){.netlist = netlist};
    *builder = (bg_builder){.log = log,
                            .netlist = netlist,
                            .options = options,
                            .circuit = circuit,
                            .model = &circuit->model,
                            .graph = &circuit->model.graph,
                            .top.definition = bg_top(netlist)};
    builder->parameter_names.case_matters = builder->board_names.case_matters = builder->part_names.case_matters =
        builder->node_names.case_matters = netlist->dialect == BG_QUCS;
    log->sources = netlist->sources;
    if (!bg_model_start(&circuit->model, log, bg_choose_kernel(options->portable)) ||
        !bg_bind_parameters(builder, &builder->top, NULL))
        return false;
    circuit->model.is_never_swept = options->is_never_swept;
    circuit->model.fields = options->fields;
    circuit->model.dialect = netlist->dialect;
    circuit->model.keep_dimensions = options->purpose == BG_FOR_YIELD || options->purpose == BG_FOR_CENTRING;
    bg_mark_variables(builder);
    bg_evaluate_parameters(builder, &builder->top);
    if (netlist->dialect == BG_NGSPICE)
        set_heating(builder);
    bg_build_sweep(builder);
    bg_build_steps(builder);
    return true;
}

static void release(bg_builder *builder) {
    bg_names_free(&builder->parameter_names);
    bg_names_free(&builder->board_names);
    bg_names_free(&builder->part_names);
    bg_names_free(&builder->node_names);
    free(builder->bindings.items);
    free(builder->boards.items);
    free(builder->parts.items);
    free(builder->connections.items);
    free(builder->vias.items);
}

static void widen_band(bg_model *model, const bg_grid *grid) {
    if (grid->count) {
        model->lowest_hz = fmin(model->lowest_hz, grid->first);
        model->highest_hz = fmax(model->highest_hz, grid->last);
    }
}

static void set_band(bg_builder *builder) {
    bg_circuit *circuit = builder->circuit;
    bg_model *model = builder->model;
    model->lowest_hz = INFINITY;
    if (builder->options->frequencies)
        circuit->sweep = *builder->options->frequencies;
    model->sweep = circuit->sweep;
    widen_band(model, &circuit->sweep);
    for (size_t i = 0; i < circuit->goals.count; i++)
        widen_band(model, &circuit->goals.items[i].frequencies);
    model->graph.nominal.items[BG_HZ] = model->highest_hz;
}

bool bg_circuit_build(bg_circuit *circuit, bg_log *log, const bg_netlist *netlist, const bg_build_options *options) {
    bg_builder builder;
    bool is_whole = false;
    if (start(&builder, circuit, log, netlist, options) && bg_check_expansion(&builder)) {
        bg_build_variations(&builder);
        bg_place_goals(&builder);
        set_band(&builder);
        bg_expand(&builder, &builder.top);
        /* After a fault, a missing port or a loose node is most likely its echo. */
        if (!log->status && bg_number_ports(&builder)) {
            bg_build_goals(&builder);
            bg_warn_of_loose_nodes(&builder);
            bg_warn_of_idle_steps(&builder);
            is_whole = !log->status && bg_solve_copper(&builder);
            bg_model_finish(&circuit->model);
        }
    }
    release(&builder);
    return is_whole && !log->status && !(options->fields && bg_is_stopped(options->fields->options.progress));
}

bool bg_circuit_outline(bg_circuit *circuit, bg_log *log, const bg_netlist *netlist) {
    bg_builder builder;
    start(&builder, circuit, log, netlist, &(bg_build_options){.sweep_is_optional = true});
    release(&builder);
    return !log->status;
}

void bg_circuit_free(bg_circuit *circuit) {
    bg_model_free(&circuit->model);
    free(circuit->variables.items);
    free(circuit->goals.items);
    free(circuit->readings.items);
    free(circuit->steps.items);
    *circuit = (bg_circuit){0};
}
