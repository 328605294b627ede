#include "elements/section.h"

#include "base/constants.h"

enum {
    CONDITIONS = sizeof(bg_conditions) / sizeof(bg_lanes),
    MOST_INPUTS = CONDITIONS + BG_SECTION_SIZES(BG_MOST_STRIPS) + 1
};
/* In percent. Up to this, it matters little that the dispersion of a stack-up is only estimated. */
#define UNCHECKED_RISE 2.0

/* Each stage has a function for each number of strips. */
static size_t strips_of(const bg_function *self) {
    return *(const size_t *)self->data;
}

static void call_modes(const bg_function *self, const bg_math *math, const void *in, void *out) {
    bg_find_modes(math, strips_of(self), in, out);
}

static void call_constants(const bg_function *self, const bg_math *math, const void *in, void *out) {
    const bg_lanes *sizes = (const bg_lanes *)in + CONDITIONS;
    bg_find_constants(math, strips_of(self), in, sizes, sizes + BG_SECTION_SIZES(strips_of(self)), out);
}

static void call_scattering(const bg_function *self, const bg_math *math, const void *in, void *out) {
    (void)math;
    const bg_lanes *inputs = in;
    bg_scatter_lines(strips_of(self), inputs, inputs + 1, inputs + 2, out);
}

typedef struct {
    size_t strips;
    bg_function modes, constants, scattering;
} stage_set;

#define STAGES(n)                                                                                                      \
    [(n)-1] = {n,                                                                                                      \
               {BG_SECTION_SIZES(n), BG_SECTION_MODES(n), call_modes, NULL, &stages[(n)-1].strips},                    \
               {CONDITIONS + BG_SECTION_SIZES(n) + BG_SECTION_MODES(n), BG_LINE_CONSTANTS(n), call_constants, NULL,    \
                &stages[(n)-1].strips},                                                                                \
               {2 + BG_LINE_CONSTANTS(n), (size_t)8 * (n) * (n), call_scattering, NULL, &stages[(n)-1].strips}}
#define FOUR_STAGES(n) STAGES(n), STAGES((n) + 1), STAGES((n) + 2), STAGES((n) + 3)
static const stage_set stages[BG_MOST_STRIPS] = {FOUR_STAGES(1), FOUR_STAGES(5), FOUR_STAGES(9), FOUR_STAGES(13)};

/* In the order of a bg_stack. */
static size_t list_sizes(const bg_strips *strips, bg_signal *sizes) {
    const bg_board *b = &strips->board;
    const bg_signal stack[BG_STACK_SIZE] = {b->h,
                                            b->t,
                                            b->mask,
                                            b->over,
                                            b->lid,
                                            strips->gap,
                                            b->er,
                                            b->ermask,
                                            b->erover,
                                            b->lacks_ground ? BG_ZERO : BG_ONE,
                                            b->rho == BG_ZERO ? BG_ZERO : BG_ONE};
    memcpy(sizes, stack, sizeof stack);
    memcpy(sizes + BG_STACK_SIZE, strips->width, strips->count * sizeof *sizes);
    memcpy(sizes + BG_STACK_SIZE + strips->count, strips->space, strips->count * sizeof *sizes);
    return BG_SECTION_SIZES(strips->count);
}

/* A bg_conditions, and then the sizes. */
static size_t list_inputs(bg_graph *graph, const bg_strips *strips, bg_signal hz, bg_signal *inputs) {
    bg_board layer = strips->board;
    const bg_material materials[BG_DIELECTRICS] = {
        {layer.er, layer.tand}, {layer.ermask, layer.tandmask}, {layer.erover, layer.tandover}};
    size_t count = 0;
    inputs[count++] = hz;
    inputs[count++] = layer.rho;
    inputs[count++] = layer.rough;
    inputs[count++] = bg_constant(graph, layer.dispersion);
    for (size_t k = 0; k < BG_DIELECTRICS; k++) {
        layer.er = materials[k].er;
        layer.tand = materials[k].tand;
        bg_material material = bg_material_at(graph, &layer, hz);
        inputs[count++] = material.er;
        inputs[count++] = material.tand;
    }
    return count + list_sizes(strips, inputs + count);
}

bg_section bg_nominal_section(bg_graph *graph, const bg_strips *strips) {
    bg_signal signals[MOST_INPUTS];
    bg_lanes sizes[MOST_INPUTS];
    for (size_t i = 0, count = list_sizes(strips, signals); i < count; i++)
        sizes[i] = bg_splat(bg_nominal(graph, signals[i]));
    return bg_section_in_lane(sizes, strips->count, 0);
}

bg_signal bg_constants_at(bg_graph *graph, const bg_strips *strips, bg_signal hz) {
    const stage_set *own = &stages[strips->count - 1];
    bg_signal inputs[MOST_INPUTS];
    size_t count = list_inputs(graph, strips, hz, inputs);
    inputs[count] = bg_apply(graph, &own->modes, inputs + CONDITIONS, count - CONDITIONS);
    return bg_apply(graph, &own->constants, inputs, count + 1);
}

typedef struct {
    bg_lanes hz, of[BG_LINE_MATRICES];
} wave_in;

static bg_wave wave_of(const bg_math *math, const wave_in *in) {
    (void)math;
    bg_lanes omega = 2 * BG_PI * in->hz;
    bg_complex_lanes series = {bg_max(in->of[BG_OHMS_OF], 0), in->of[BG_REACTANCE_OF] + omega * in->of[BG_HENRIES_OF]};
    bg_complex_lanes shunt = {bg_max(in->of[BG_SIEMENS_OF], 0), omega * in->of[BG_FARADS_OF]};
    return (bg_wave){bg_upper_root(bg_times(series, shunt)), series, shunt};
}
BG_LANE_FUNCTION(wave_function, wave_of, wave_in, bg_wave);

bg_signal bg_section_wave(bg_graph *graph, const bg_strips *strips, double sign, bg_signal hz) {
    bg_signal constants = bg_constants_at(graph, strips, hz), inputs[1 + BG_LINE_MATRICES] = {hz};
    for (bg_signal k = 0; k < BG_LINE_MATRICES; k++)
        inputs[1 + k] = strips->count == 1
                            ? constants + k
                            : bg_add(graph, constants + 4 * k, bg_scale(graph, constants + 4 * k + 1, sign));
    return bg_apply(graph, &wave_function, inputs, BG_COUNT(inputs));
}

static void call_width(const bg_function *self, const bg_math *math, const void *in, void *out) {
    const bg_lanes *inputs = in;
    bg_find_section_width(math, in, inputs + CONDITIONS, inputs + self->inputs - 1, out);
}

bg_signal bg_section_width_for(bg_graph *graph, const bg_strips *strips, bg_signal z, bg_signal hz) {
    static const bg_function width = {CONDITIONS + BG_SECTION_SIZES(1) + 1, 1, call_width};
    bg_signal inputs[MOST_INPUTS];
    size_t count = list_inputs(graph, strips, hz, inputs);
    inputs[count] = z;
    return bg_apply(graph, &width, inputs, count + 1);
}

void bg_add_strips(const bg_part *part, const bg_strips *strips, const bg_unknown *nodes, bg_signal length) {
    bg_graph *graph = part->graph;
    if (strips->gap != BG_ZERO)
        bg_mark_coplanar_ends(part);
    if (strips->count == 1) {
        bg_add_line(part->model, nodes[0], nodes[1], bg_section_wave(graph, strips, 0, BG_HZ), length, BG_ONE);
        return;
    }
    double ohms[2 * BG_MOST_STRIPS];
    for (size_t i = 0; i < BG_COUNT(ohms); i++)
        ohms[i] = BG_LINES_REFERENCE;
    bg_signal s =
        BG_APPLY(graph, &stages[strips->count - 1].scattering, BG_HZ, length, bg_constants_at(graph, strips, BG_HZ));
    bg_add_scattering(part->model, nodes, BG_GROUND, 2 * strips->count, ohms, s);
}

bool bg_draw_strips(const bg_part *part, const bg_strips *strips, const bg_unknown *nodes, double length,
                    bg_piece *piece) {
    bg_section section = bg_nominal_section(part->graph, strips);
    size_t n = strips->count;
    if (n > BG_MOST_DRAWN_STRIPS)
        return bg_error(part->log, part->name, "%.*s has %zu strips, more than the limit of %d for a layout",
                        BG_SHOW(part->name), n, BG_MOST_DRAWN_STRIPS);
    double edge = -section.width[0] / 2;
    for (size_t i = 0; i < n; i++) {
        bg_xy start = I * (edge + section.width[i] / 2);
        bg_add_pin(piece, nodes[i], start, -1, section.width[i]);
        bg_add_pin(piece, nodes[n + i], start + length, 1, section.width[i]);
        bg_add_bar(part->log, &piece->outline, start, start + length, section.width[i]);
        edge += section.width[i] + section.space[i];
        if (i + 1 < n)
            piece->gap = i ? fmin(piece->gap, section.space[i]) : section.space[i];
    }
    piece->length = length;
    piece->ground_gap = section.stack.gap;
    return true;
}

bool bg_check_spacing(const bg_part *part, bg_span where, bg_signal spacing, const char *between) {
    const bg_range range = BG_DIMENSION;
    double size = bg_nominal(part->graph, spacing);
    bg_add_guard(part->model, spacing, range.lowest, range.highest);
    return size >= range.lowest ||
           bg_error(part->log, where, "the %s of %.*s touch: the space between them is %s, but must be above 0",
                    between, BG_SHOW(part->name), bg_in_unit(size, BG_METRES).text);
}

bool bg_check_grounds(const bg_part *part, int gap) {
    if (bg_given(part, gap))
        return bg_check_spacing(part, part->argument[gap].text, bg_value(part, gap), "strips and the coplanar ground");
    return !part->board.lacks_ground || part->board.lid != BG_ZERO ||
           bg_error(
               part->log, part->name,
               "%.*s has no ground at all: its substrate has ground=no and no lid\ngive it gap=, for a coplanar ground",
               BG_SHOW(part->name));
}

/* The trace of L C, which is the sum of the modes' permittivities but for a factor. */
static double slowness_at(bg_graph *graph, const bg_strips *strips, double hz) {
    bg_signal entries = (bg_signal)(strips->count * strips->count),
              constants = bg_constants_at(graph, strips, bg_constant(graph, hz));
    double sum = 0;
    for (bg_signal i = 0; bg_has_memory(graph->log) && i < entries; i++)
        sum += bg_nominal(graph, constants + BG_HENRIES_OF * entries + i) *
               bg_nominal(graph, constants + BG_FARADS_OF * entries + i);
    return sum;
}

bool bg_check_section(const bg_part *part, const bg_strips *strips) {
    bg_strips steady = *strips;
    steady.board.causal = false;
    bg_stack stack = bg_nominal_section(part->graph, strips).stack;
    double top = part->model->highest_hz, in_air = top / BG_LIGHT_SPEED, still = slowness_at(part->graph, &steady, 0);
    if (!(still > 0))
        return bg_has_memory(part->log) &&
               bg_error(part->log, part->name,
                        "the cross-section of %.*s cannot be solved, since its sizes are too far apart\n"
                        "a length without a unit is in metres",
                        BG_SHOW(part->name));
    if (strips->board.dispersion == BG_NO_DISPERSION)
        return true;
    double er = stack.er[BG_OF_LAMINATE], densest = stack.over > 0 ? fmax(er, stack.er[BG_OF_COVER]) : er;
    if (stack.lid > 0 && stack.over >= stack.lid)
        bg_check_range(part, "the stack's height in its own wavelengths",
                       (stack.h + stack.lid) * sqrt(densest) * in_air, 0, 0.5);
    else
        bg_check_range(part, "the laminate's height in its own wavelengths", stack.h * sqrt(er) * in_air, 0, 0.1);
    if (bg_is_enclosed(&strips->board) || strips->gap != BG_ZERO)
        bg_check_range(part, "the estimated dispersion, in percent of the permittivity,",
                       fmax(0, 100 * (slowness_at(part->graph, &steady, top) / still - 1)), 0, UNCHECKED_RISE);
    return true;
}
