/* Copper from a Gerber file, solved by its fields. Each node is a port across the edge nearest to its point. */
#include "elements/section.h"

#include "field/block.h"
#include "gerber/gerber.h"

enum { FILE_PATH = BG_AFTER_BOARD, DRILL };

#define USAGE "Xname n1 ... nN copper sub=NAME file=TOP.gbr x1= y1= ... xN= yN= [drill=FILE]"
/* An edge that turns less than this into both of its neighbours is part of a curve, if it is short too. */
#define SMOOTH (25 * BG_RADIANS_PER_DEGREE)

#define MM(metres) bg_fixed(1e3 * (metres), 3).text

/* Its path is kept, so that no output replaces it. */
static bool open_file(const bg_part *part, int parameter, bg_input *input) {
    bg_model *model = part->model;
    const char *path = bg_resolve_path(part->log, &model->arena, part->argument[parameter].text);
    *input = (bg_input){.descriptor = -1};
    return path && bg_names_add(part->log, &model->files, BG_NONE, bg_span_of(path), 0) &&
           bg_input_open(input, part->log, path, part->argument[parameter].text);
}

static bool read_files(const bg_part *part, bg_field_problem *problem) {
    bg_input input;
    bg_clipper *clipper = bg_clipper_open(part->log);
    if (!clipper)
        return false;
    bool done = open_file(part, FILE_PATH, &input) && bg_read_gerber(&input, clipper, &problem->copper);
    bg_input_close(&input);
    bg_clipper_close(clipper);
    if (!done || !bg_given(part, DRILL))
        return done;
    done = open_file(part, DRILL, &input) && bg_read_drills(&input, &problem->holes);
    bg_input_close(&input);
    size_t on_copper = 0;
    for (size_t i = 0; i < problem->holes.count; i++)
        if (bg_region_contains(&problem->copper, problem->holes.items[i].centre) ||
            bg_nearest_edge(&problem->copper, problem->holes.items[i].centre).distance <
                problem->holes.items[i].diameter / 2)
            problem->holes.items[on_copper++] = problem->holes.items[i];
    if (done && on_copper < problem->holes.count)
        bg_warn(part->log, part->argument[DRILL].text,
                "%zu of the %zu plated holes are on no copper, and are left out\ngive both files the same origin",
                problem->holes.count - on_copper, problem->holes.count);
    problem->holes.count = on_copper;
    return done;
}

static bool is_part_of_a_curve(const bg_region *copper, bg_edge_point edge) {
    for (size_t c = 0; c < copper->contours.count; c++) {
        const bg_xy *p = bg_contour_points(copper, c);
        for (size_t i = 0, n = copper->contours.items[c].count; i < n; i++) {
            bg_xy before = p[i] - p[(i + n - 1) % n], own = edge.to - edge.from,
                  after = p[(i + 2) % n] - p[(i + 1) % n];
            if (p[i] == edge.from && p[(i + 1) % n] == edge.to)
                return fmax(fabs(bg_turn(before, own)), fabs(bg_turn(own, after))) < SMOOTH &&
                       bg_length(own) < 4 * fmax(bg_length(before), bg_length(after));
        }
    }
    return false;
}

static bool add_port(const bg_part *part, size_t number, bg_field_problem *problem) {
    const bg_series_value *given = &part->series[2 * number];
    bg_span where = given[0].text;
    bg_xy point = CMPLX(bg_nominal(part->graph, given[0].value), bg_nominal(part->graph, given[1].value));
    bg_edge_point edge = bg_nearest_edge(&problem->copper, point);
    bg_pin pin = {(edge.from + edge.to) / 2, -I * bg_direction(edge.to - edge.from), bg_length(edge.to - edge.from),
                  part->node[number]};
    if (edge.distance > fmax(pin.width, problem->laminate.h)) {
        bg_box box = bg_region_box(&problem->copper);
        return bg_error(
            part->log, where,
            "port %zu of %.*s is %s mm from any edge of the copper, which lies from (%s, %s) to (%s, %s) mm\n"
            "use the Gerber file's own coordinates; KiCad's y is negative there",
            number + 1, BG_SHOW(part->name), MM(edge.distance), MM(box.left), MM(box.bottom), MM(box.right),
            MM(box.top));
    }
    if (is_part_of_a_curve(&problem->copper, edge))
        return bg_error(part->log, where,
                        "port %zu of %.*s is on a curved edge, at (%s, %s) mm\nend the line square, with a rectangular "
                        "pad of its own width",
                        number + 1, BG_SHOW(part->name), MM(creal(edge.at)), MM(cimag(edge.at)));
    for (size_t i = 0; i < number; i++)
        if (problem->ports.items[i].pin.at == pin.at)
            return bg_error(part->log, where, "ports %zu and %zu of %.*s are on the same edge", i + 1, number + 1,
                            BG_SHOW(part->name));
    /* An edge that faces copper close by is a part's pad, and has no room for a line. */
    bool is_a_pad = bg_cast_ray(&problem->copper, pin.at, pin.outwards, 1e-9).distance < 3 * problem->laminate.h + 2e-3;
    return BG_PUSH(part->log, problem->ports, (bg_field_port){pin, !is_a_pad && pin.node != BG_GROUND, {part->name}});
}

static bool build(bg_part *part) {
    for (size_t i = 0; i < 2 * part->nodes; i++)
        if (!part->series[i].text.at)
            return bg_error(part->log, part->name, "%.*s needs a value for '%c%zu'\nwrite %s", BG_SHOW(part->name),
                            "xy"[i % 2], i / 2 + 1, USAGE);
    if (!bg_check_fields_apply(part, false))
        return false;
    if (bg_part_varies(part))
        return bg_error(part->log, part->name,
                        "the fields of %.*s are solved once, so its ports and its substrate cannot be tuned or varied\n"
                        "use .step",
                        BG_SHOW(part->name));
    bg_field_problem problem = {.laminate = bg_laminate_of(part), .name = part->name};
    bool done = read_files(part, &problem);
    for (size_t i = 0; done && i < part->nodes; i++)
        done = add_port(part, i, &problem);
    part->model->has_own_copper = true;
    done = done && !part->log->status && bg_add_field_block(part->model, &problem, false);
    bg_field_problem_free(&problem);
    return done;
}

const bg_element bg_copper = {
    .name = "copper",
    .usage = USAGE,
    .fewest_nodes = 1,
    .most_nodes = BG_MAX_FIELD_PORTS,
    .may_end_open = true,
    .parameters = {BG_BOARD_PARAMETERS, [FILE_PATH] = {"file", .fallback = BG_REQUIRED, .kind = BG_PATH},
                   [DRILL] = {"drill", .kind = BG_PATH}},
    .for_each_node = "x|y",
    .knows_layers = true,
    .build = build,
};
