/* A change of width: at once, or along a straight taper. */
#include "elements/junction.h"

enum { W1 = BG_AFTER_BOARD, W2, L, SLICES };

BG_SCALAR_FUNCTION(step, bg_fit_step, bg_junction_in, bg_star_fit);

static bg_junction add_step(const bg_part *part, bg_unknown a, bg_unknown b, bg_signal length) {
    const bg_junction junction = {&step, 2, {bg_value(part, W1), bg_value(part, W2)}, .length = length};
    bg_add_star(part, (const bg_unknown[]){a, b}, &junction, bg_fitted_star(part, &junction));
    return junction;
}

static bool build_step(bg_part *part) {
    bg_junction junction = add_step(part, part->node[0], part->node[1], BG_ZERO);
    bg_check_junction(part, &junction, BG_TOP_OF_STEP);
    return true;
}

typedef struct {
    double w1, w2, length, index, count;
} slice_in;

typedef struct {
    double w, length;
} slice;

/* Equal ratios of width, so that the slices crowd where the impedance changes fastest. */
static slice slice_of(const slice_in *in) {
    double narrow = fmin(in->w1, in->w2), index = in->w1 <= in->w2 ? in->index : in->count - 1 - in->index;
    double growth = log(fmax(in->w1, in->w2) / narrow), from = exp(growth * index / in->count),
           widening = expm1(growth / in->count);
    return (slice){narrow * from * (1 + widening / 2),
                   in->length * (growth == 0 ? 1 / in->count : from * widening / expm1(growth))};
}

BG_SCALAR_FUNCTION(slicer, slice_of, slice_in, slice);

static bool build_taper(bg_part *part) {
    bg_graph *graph = part->graph;
    size_t count = 2 * (size_t)ceil(bg_nominal(graph, bg_value(part, SLICES)) / 2);
    bg_unknown from = part->node[0];
    for (size_t i = 0; i < count; i++) {
        if (i == count / 2) {
            bg_unknown after = bg_add_inner_unknown(part->model);
            add_step(part, from, after, bg_value(part, L));
            from = after;
        }
        bg_unknown to = i + 1 < count ? bg_add_inner_unknown(part->model) : part->node[1];
        bg_signal piece = BG_APPLY(graph, &slicer, bg_value(part, W1), bg_value(part, W2), bg_value(part, L),
                                   bg_constant(graph, (double)i), bg_constant(graph, (double)count));
        bg_add_strip(part, from, to, BG_SCALAR_FIELD(piece, slice, w), BG_SCALAR_FIELD(piece, slice, length));
        from = to;
    }
    bg_check_strip(part, bg_value(part, W1));
    bg_check_strip(part, bg_value(part, W2));
    bg_check_thickness(part, 5.6);
    return true;
}

static bool draw_step(const bg_part *part, bg_piece *piece) {
    bg_draw_taper(part->log, piece, part->node, bg_size(part, W1), bg_size(part, W2), 0);
    return true;
}

static bool draw_taper(const bg_part *part, bg_piece *piece) {
    bg_draw_taper(part->log, piece, part->node, bg_size(part, W1), bg_size(part, W2), bg_size(part, L));
    return true;
}

const bg_element bg_mstep = {
    .name = "mstep",
    .usage = "Xname a b mstep sub=NAME w1=WIDTH w2=WIDTH",
    .fewest_nodes = 2,
    .most_nodes = 2,
    .parameters = {BG_BOARD_PARAMETERS, [W1] = BG_WIDTH("w1"), [W2] = BG_WIDTH("w2")},
    .build = build_step,
    .kind = BG_STRIP,
    .draw = draw_step,
};

const bg_element bg_mtaper = {
    .name = "mtaper",
    .usage = "Xname a b mtaper sub=NAME w1=WIDTH w2=WIDTH l=LENGTH [slices=32]",
    .fewest_nodes = 2,
    .most_nodes = 2,
    .may_end_open = true,
    .parameters = {BG_BOARD_PARAMETERS, [W1] = BG_WIDTH("w1"), [W2] = BG_WIDTH("w2"),
                   [L] = {"l", BG_METRES, BG_NOT_NEGATIVE, BG_REQUIRED},
                   [SLICES] = {"slices", BG_UNITLESS, {1, 256, "from 1 to 256"}, 32}},
    .build = build_taper,
    .kind = BG_STRIP,
    .draw = draw_taper,
};
