/* A radial stub: a sector of a circle, cut off by the chord that is as wide as its feed.
 * It is modelled as a line whose width is the arc's, in slices, with an open end. From 30 to 120 degrees it resonates
 * up to 5.4 % below the field solution. */
#include "elements/junction.h"

enum { W = BG_AFTER_BOARD, R, ANGLE };
enum { SLICES = 12 };

typedef struct {
    double w, r, degrees, index;
} slice_in;

typedef struct {
    double w, length, rim;
} slice;

/* A chord feeds a half circle as an arc of pi/4 its width does, and a narrow sector as an arc of its own width. */
static slice slice_of(const slice_in *in) {
    double angle = in->degrees * BG_RADIANS_PER_DEGREE;
    double inner = fmin(in->r, in->w / angle * (1 - (1 - BG_PI / 4) * angle / BG_PI));
    double growth = pow(in->r / inner, 1.0 / SLICES), from = inner * pow(growth, in->index);
    return (slice){angle * from * (1 + growth) / 2, from * (growth - 1), angle * in->r};
}

BG_SCALAR_FUNCTION(slicer, slice_of, slice_in, slice);
BG_SCALAR_FUNCTION(open_end, bg_open_end, bg_open_in, double);

static double half_angle(const bg_part *part) {
    return bg_size(part, ANGLE) * BG_RADIANS_PER_DEGREE / 2;
}

static bool check_shape(const bg_part *part) {
    double least = bg_size(part, W) / 2 / sin(half_angle(part));
    return bg_size(part, R) > least ||
           bg_error(part->log, part->argument[R].text, "r of %.*s must be above %s, where its sides meet the feed",
                    BG_SHOW(part->name), bg_in_unit(least, BG_METRES).text);
}

static bool build(bg_part *part) {
    bg_graph *graph = part->graph;
    if (!check_shape(part))
        return false;
    bg_unknown from = part->node[0];
    bg_signal rim = BG_ZERO;
    for (size_t i = 0; i < SLICES; i++) {
        bg_signal piece = BG_APPLY(graph, &slicer, bg_value(part, W), bg_value(part, R), bg_value(part, ANGLE),
                                   bg_constant(graph, (double)i));
        bg_unknown to = bg_add_inner_unknown(part->model);
        bg_add_strip(part, from, to, BG_SCALAR_FIELD(piece, slice, w), BG_SCALAR_FIELD(piece, slice, length));
        rim = BG_SCALAR_FIELD(piece, slice, rim);
        from = to;
    }
    bg_inputs inputs = bg_junction_inputs(part, BG_TIMELESS, W, 0);
    bg_add_arm(part, BG_TIMELESS, rim, &inputs);
    bg_add_admittance(part->model, from, BG_GROUND, BG_ZERO, bg_apply_to(part, &open_end, &inputs));
    bg_check_strip(part, bg_value(part, W));
    bg_check_range(part, "the stub's angle", bg_size(part, ANGLE), 30, 120);
    bg_check_thickness(part, 6.4);
    return true;
}

static bool draw(const bg_part *part, bg_piece *piece) {
    if (!check_shape(part))
        return false;
    double w = bg_size(part, W), half = half_angle(part);
    bg_xy apex = -w / 2 / tan(half);
    bg_add_pin(piece, part->node[0], 0, -1, w);
    bg_add_point(part->log, &piece->outline, -I * w / 2);
    bg_add_arc(part->log, &piece->outline, apex, apex + bg_size(part, R) * bg_heading(-half), 2 * half);
    bg_add_point(part->log, &piece->outline, I * w / 2);
    bg_close_contour(part->log, &piece->outline, false);
    return true;
}

const bg_element bg_mradial = {
    .name = "mradial",
    .usage = "Xname a mradial sub=NAME w=WIDTH r=RADIUS [angle=90]",
    .fewest_nodes = 1,
    .most_nodes = 1,
    .parameters = {BG_BOARD_PARAMETERS, [W] = BG_WIDTH("w"), [R] = BG_WIDTH("r"),
                   [ANGLE] = {"angle", BG_DEGREES, {1, 180, "from 1 to 180 degrees"}, 90}},
    .build = build,
    .kind = BG_STRIP,
    .draw = draw,
};
