#include "model/model.h"

#include "base/constants.h"

#include <stdio.h>

/* A floating admittance adds to two rows what must cancel between them, which costs as many digits as it is larger
 * than the ports' own. Past this ratio it becomes a branch. */
#define LARGEST_NODAL_ADMITTANCE 2e3

bool bg_model_start(bg_model *model, bg_log *log, const bg_kernel *kernel) {
    *model = (bg_model){.log = log, .kernel = kernel, .reference_ohms = 50, .reciprocal = true};
    model->files.case_matters = true;
    return bg_graph_start(&model->graph, log, &kernel->math) &&
           BG_PUSH(log, model->unknowns, (bg_unknown_info){.is_node = true});
}

void bg_model_free(bg_model *model) {
    bg_graph_free(&model->graph);
    bg_arena_free(&model->arena);
    bg_names_free(&model->files);
    bg_names_free(&model->warned);
    free(model->unknowns.items);
    free(model->devices.items);
    free(model->words.items);
    free(model->ports.items);
    free(model->guards.items);
    free(model->climates.items);
    free(model->own_noises.items);
    free(model->blocks.items);
    for (size_t i = 0; i < model->pieces.count; i++)
        bg_region_free(&model->pieces.items[i].outline);
    free(model->pieces.items);
    *model = (bg_model){0};
}

static bg_unknown add_unknown(bg_model *model, bg_place place, bool is_node) {
    bg_unknown unknown = (bg_unknown)model->unknowns.count;
    return BG_PUSH(model->log, model->unknowns, (bg_unknown_info){place, is_node, unknown}) ? unknown : BG_GROUND;
}

bg_unknown bg_add_node(bg_model *model, bg_place place) {
    return add_unknown(model, place, true);
}

bg_unknown bg_add_inner_unknown(bg_model *model) {
    return add_unknown(model, model->building, false);
}

void bg_add_guard(bg_model *model, bg_signal signal, double lowest, double highest) {
    if (bg_stage_of(&model->graph, signal) == BG_VARIABLE)
        (void)BG_PUSH(model->log, model->guards, (bg_guard){signal, lowest, highest});
}

void bg_set_temperature(bg_model *model, bg_signal celsius) {
    if (!model->climates.count || model->climates.items[model->climates.count - 1].celsius != celsius)
        (void)BG_PUSH(model->log, model->climates, (bg_climate){model->devices.count, celsius});
}

static bg_unknown group_of(bg_model *model, bg_unknown unknown) {
    bg_unknown_info *info = model->unknowns.items;
    while (info[unknown].group != unknown)
        unknown = info[unknown].group = info[info[unknown].group].group;
    return unknown;
}

static void join(bg_model *model, bg_unknown a, bg_unknown b) {
    a = group_of(model, a);
    b = group_of(model, b);
    model->unknowns.items[a > b ? a : b].group = a > b ? b : a;
}

/* A current is no voltage that could float. */
static bg_unknown add_current(bg_model *model) {
    bg_unknown current = bg_add_inner_unknown(model);
    join(model, current, BG_GROUND);
    return current;
}

static uint32_t *reserve_device(bg_model *model, bg_operation operation, size_t inputs, size_t unknowns) {
    bg_device device = {operation, (uint32_t)inputs, (uint32_t)unknowns, (uint32_t)model->words.count};
    if (!BG_RESERVE(model->log, model->words, inputs + unknowns) || !BG_PUSH(model->log, model->devices, device))
        return NULL;
    model->words.count += inputs + unknowns;
    return model->words.items + device.first_word;
}

static void add_device(bg_model *model, bg_operation operation, size_t inputs, const uint32_t *words, size_t count) {
    uint32_t *room = reserve_device(model, operation, inputs, count - inputs);
    if (room)
        memcpy(room, words, count * sizeof *words);
}

#define ADD_DEVICE(model, operation, inputs, ...)                                                                      \
    add_device(model, operation, inputs, (const uint32_t[]){__VA_ARGS__}, BG_COUNT(((const uint32_t[]){__VA_ARGS__})))

void bg_add_admittance(bg_model *model, bg_unknown a, bg_unknown b, bg_signal g, bg_signal c) {
    if (a == b || (g == BG_ZERO && c == BG_ZERO))
        return;
    join(model, a, b);
    double size =
        fabs(bg_nominal(&model->graph, g)) + 2 * BG_PI * model->highest_hz * fabs(bg_nominal(&model->graph, c));
    if (a == BG_GROUND || b == BG_GROUND)
        ADD_DEVICE(model, BG_OP_SHUNT, 2, g, c, a == BG_GROUND ? b : a);
    else if (size * model->reference_ohms <= LARGEST_NODAL_ADMITTANCE)
        ADD_DEVICE(model, BG_OP_ADMITTANCE, 2, g, c, a, b);
    else
        ADD_DEVICE(model, BG_OP_BRANCH, 2, g, c, a, b, add_current(model));
}

bg_unknown bg_add_impedance(bg_model *model, bg_unknown a, bg_unknown b, bg_signal r, bg_signal l) {
    bg_unknown current = add_current(model);
    join(model, a, b);
    ADD_DEVICE(model, BG_OP_IMPEDANCE, 2, r, l, a, b, current);
    return current;
}

void bg_add_transfer(bg_model *model, bg_pair rows, bg_pair columns, bg_signal re, bg_signal im) {
    join(model, rows.plus, rows.minus);
    join(model, columns.plus, columns.minus);
    ADD_DEVICE(model, BG_OP_TRANSFER, 2, re, im, rows.plus, rows.minus, columns.plus, columns.minus);
}

void bg_add_ideal_line(bg_model *model, bg_unknown a, bg_unknown b, bg_signal z, bg_signal delay) {
    join(model, a, BG_GROUND);
    join(model, b, BG_GROUND);
    ADD_DEVICE(model, BG_OP_IDEAL_LINE, 2, z, delay, a, b, add_current(model));
}

void bg_add_line(bg_model *model, bg_unknown a, bg_unknown b, bg_signal wave, bg_signal length, bg_signal turns) {
    join(model, a, BG_GROUND);
    join(model, b, BG_GROUND);
    ADD_DEVICE(model, BG_OP_LINE, 3, wave, length, turns, a, b, add_current(model));
}

typedef struct {
    bg_lanes hz, z, delay, nepers;
} wave_in;

static bg_wave wave_of(const bg_math *math, const wave_in *in) {
    (void)math;
    bg_complex_lanes gamma = {in->nepers, 2 * BG_PI * in->hz * in->delay};
    return (bg_wave){gamma, bg_scaled(gamma, in->z), bg_scaled(gamma, 1 / in->z)};
}

BG_LANE_FUNCTION(wave_function, wave_of, wave_in, bg_wave);

bg_signal bg_plain_wave(bg_graph *graph, bg_signal z, bg_signal delay, bg_signal nepers) {
    return BG_APPLY(graph, &wave_function, BG_HZ, z, delay, nepers);
}

void bg_add_mode(bg_model *model, bg_pair a, bg_pair b, bool even, bg_signal wave, bg_signal length) {
    join(model, a.plus, a.minus);
    join(model, b.plus, b.minus);
    if (even) {
        join(model, a.plus, BG_GROUND);
        join(model, b.plus, BG_GROUND);
    }
    bg_signal sign = bg_constant(&model->graph, even ? 1 : -1);
    ADD_DEVICE(model, BG_OP_MODE, 3, wave, length, sign, a.plus, a.minus, b.plus, b.minus, add_current(model));
}

void bg_add_scattering(bg_model *model, const bg_unknown *nodes, bg_unknown common, size_t ports, const double *ohms,
                       bg_signal matrix) {
    uint32_t *inputs = reserve_device(model, BG_OP_SCATTERING, 2 + ports, 2 * ports + 1);
    if (!inputs)
        return;
    uint32_t *unknowns = inputs + 2 + ports;
    inputs[0] = (uint32_t)ports;
    inputs[1] = matrix;
    unknowns[ports] = common;
    for (size_t port = 0; port < ports; port++) {
        inputs[2 + port] = bg_constant(&model->graph, ohms[port]);
        unknowns[port] = nodes[port];
        unknowns[ports + 1 + port] = add_current(model);
        join(model, nodes[port], common);
    }
}

static void copy_signals(const bg_function *self, const bg_math *math, const void *in, void *out) {
    (void)math;
    memcpy(out, in, self->inputs * sizeof(bg_lanes));
}

void bg_add_gathered(bg_model *model, const bg_unknown *nodes, size_t ports, const bg_signal *ohms,
                     const bg_signal *parts) {
    static const bg_function gather[BG_MOST_GATHERED_PORTS] = {
        {2, 2, copy_signals}, {8, 8, copy_signals}, {18, 18, copy_signals}, {32, 32, copy_signals}};
    bg_add_scattering(model, nodes, BG_GROUND, ports, (double[BG_MOST_GATHERED_PORTS]){0},
                      bg_apply(&model->graph, &gather[ports - 1], parts, 2 * ports * ports));
    if (bg_has_memory(model->log))
        memcpy(model->words.items + model->devices.items[model->devices.count - 1].first_word + 2, ohms,
               ports * sizeof *ohms);
}

void bg_add_transformer(bg_model *model, bg_pair primary, bg_pair secondary, bg_signal turns) {
    bg_pair current = {bg_add_impedance(model, primary.plus, primary.minus, BG_ZERO, BG_ZERO), BG_GROUND};
    bg_add_transfer(model, current, secondary, turns, BG_ZERO);
    bg_add_transfer(model, (bg_pair){secondary.minus, secondary.plus}, current, turns, BG_ZERO);
}

void bg_model_finish(bg_model *model) {
    bg_set_temperature(model, bg_constant(&model->graph, -BG_ZERO_CELSIUS)); /* the ports' noise is not the circuit's */
    for (size_t i = 0; i < model->ports.count; i++) {
        const bg_port *port = &model->ports.items[i];
        model->building = (bg_place){port->name, NULL};
        bg_add_admittance(model, port->plus, port->minus, bg_constant(&model->graph, 1 / port->ohms), BG_ZERO);
    }
    for (bg_unknown unknown = 1; unknown < model->unknowns.count; unknown++)
        if (group_of(model, unknown) != BG_GROUND)
            bg_add_admittance(model, unknown, BG_GROUND, bg_constant(&model->graph, 1 / model->reference_ohms),
                              BG_ZERO);
}

bg_description bg_describe(const bg_model *model, bg_unknown unknown) {
    const bg_unknown_info *info = &model->unknowns.items[unknown];
    bg_description description;
    snprintf(description.text, sizeof description.text, "%s'%.240s'", info->is_node ? "node " : "",
             bg_full_name(info->place).text);
    return description;
}
