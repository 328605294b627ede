#include "circuit/builder.h"

#include "field/block.h"

#define SPICE_CELSIUS 27.0
#define QUCS_CELSIUS 26.85
/* For the checks on values that depend on the frequency, while there is no sweep. */
#define ANY_FREQUENCY 1e9

/* Our own language is at 290 K for its noise, unless it says otherwise. A dialect keeps its own default. */
static void set_usual_temperatures(bg_builder *builder) {
    bg_dialect dialect = builder->netlist->dialect;
    builder->value_celsius = builder->nominal_celsius = bg_constant(builder->graph, SPICE_CELSIUS);
    builder->celsius = dialect == BG_OWN_LANGUAGE ? bg_constant(builder->graph, BG_STANDARD_KELVIN - BG_ZERO_CELSIUS)
                       : dialect == BG_QUCS       ? bg_constant(builder->graph, QUCS_CELSIUS)
                                                  : builder->value_celsius;
}

static void set_temperatures(bg_builder *builder) {
    const bg_netlist *netlist = builder->netlist;
    set_usual_temperatures(builder);
    if (netlist->temperature.length &&
        bg_evaluate_celsius(builder, &builder->top, netlist->temperature, &builder->celsius))
        builder->value_celsius = builder->celsius;
    if (netlist->nominal_temperature.length)
        bg_evaluate_celsius(builder, &builder->top, netlist->nominal_temperature, &builder->nominal_celsius);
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
                            .top = {.definition = bg_top(netlist), .turns = BG_ONE}};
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
    circuit->model.graph.nominal.items[BG_HZ] = ANY_FREQUENCY;
    set_temperatures(builder);
    bg_evaluate_parameters(builder, &builder->top);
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
    free(builder->semiconductors.items);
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
    if (model->highest_hz > 0)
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
        bg_refuse_semiconductors(&builder);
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
    if (start(&builder, circuit, log, netlist, &(bg_build_options){.sweep_is_optional = true}))
        bg_list_parameters(&builder);
    release(&builder);
    return !log->status;
}

void bg_circuit_free(bg_circuit *circuit) {
    bg_model_free(&circuit->model);
    free(circuit->variables.items);
    free(circuit->goals.items);
    free(circuit->readings.list.items);
    free(circuit->parameters.items);
    free(circuit->steps.items);
    *circuit = (bg_circuit){0};
}
