/* Each line turns to the nearest axis and runs out of the core, a box round all the copper. Outside it, each side of
 * the board has a zone where lines move apart to make room for their connectors, and then one for meanders. */
#include "copper/launch.h"

#include "base/format.h"
#include "copper/contact.h"

/* The usual edge-launch SMA jack has a flange 9.5 mm wide, and legs 4.75 mm long at its corners. */
#define CONNECTOR_PITCH 13e-3
#define PAD_LENGTH 5e-3
#define PADS_FROM 2.4e-3
#define PADS_TO 5e-3
#define VIA_DRILL 0.5e-3
#define RADIUS_IN_WIDTHS 3.0
#define STEEPEST_JOG (BG_PI / 4)
enum { VIAS_IN_A_PAD = 3 };

typedef struct {
    bg_board_port *port;
    bg_pin tip;
    bg_xy axis;
    double lateral;  /* where its connector stands, to the left of the axis */
    double shortage; /* of its length, beside the longest that it must equal */
    double bent;     /* the curvature that the wave at its tip has settled to */
    bool is_equal;   /* to the others that are so */
    bool is_crowded; /* so it keeps its own width until it has moved away */
} route;

typedef struct {
    bg_layout *layout;
    bg_log *log;
    double width, radius, guide_width;
    route *routes;
    size_t count;
} router;

static double along(const route *r, bg_xy point) {
    return bg_dot(r->axis, point);
}

static double across(const route *r, bg_xy point) {
    return bg_cross_product(r->axis, point);
}

static void add_item(router *ro, bg_piece piece, bg_role role, bg_pose pose) {
    if (!BG_PUSH(ro->log, ro->layout->items, (bg_item){piece, role, pose, 0}))
        bg_region_free(&piece.outline);
}

/* The length of straight line that delays as much, since a wave cuts the inside of a curve. This is the second-order
 * change of a planar waveguide's phase, with its first higher mode alone (Lewin, Chang and Kuester 1977). Below that
 * mode's cut-off, and for radii of two widths, it is within a fifth of what the field solver finds. */
static double straight_length(const router *ro, double length, double turn, double *bent) {
    double settling = ro->guide_width / BG_PI, curvature = turn / length, lag = *bent - curvature;
    double settled = -expm1(-length / settling);
    *bent -= lag * settled;
    return length - ro->guide_width * ro->guide_width / 24 * curvature * (turn + lag * settling * settled);
}

/* Go on from the route's tip, with a line that either turns or changes its width. */
static void extend(router *ro, route *r, double length, double turn, double width) {
    if (length < BG_FINEST_COPPER)
        return;
    const bg_unknown nodes[2] = {r->tip.node, r->tip.node};
    bg_piece line = {.place = {r->port->name}, .kind = BG_STRIP};
    bg_pose pose = {r->tip.at, r->tip.outwards, false};
    if (turn != 0)
        bg_draw_line(ro->log, &line, nodes, r->tip.width, length, turn);
    else
        bg_draw_taper(ro->log, &line, nodes, r->tip.width, width, length);
    r->tip = bg_posed_pin(pose, line.pin[1]);
    r->port->added += straight_length(ro, length, turn, &r->bent);
    add_item(ro, line, BG_LAUNCH, pose);
}

static void run_to(router *ro, route *r, double reach) {
    extend(ro, r, reach - along(r, r->tip.at), 0, r->tip.width);
}

static void curve(router *ro, route *r, double turn, double radius) {
    extend(ro, r, fabs(turn) * radius, turn, r->tip.width);
}

static void match_width(router *ro, route *r) {
    if (fabs(r->tip.width / ro->width - 1) > 0.01)
        extend(ro, r, 2 * fmax(r->tip.width, ro->width), 0, ro->width);
}

static bool start_route(router *ro, route *r, bg_board_port *port) {
    if (!port->is_free)
        return bg_error(ro->log, port->name,
                        "%.*s is not at the free end of a line, so it cannot be carried to a connector\n"
                        "give it a line of its own, from an mtee",
                        BG_SHOW(port->name));
    /* A line at 45 degrees goes to the left or right side. */
    bg_xy outwards = port->pin.outwards;
    bool is_level = fabs(creal(outwards)) > fabs(cimag(outwards)) - 1e-6;
    *r = (route){port, port->pin, is_level ? copysign(1, creal(outwards)) : I * copysign(1, cimag(outwards))};
    for (size_t i = 0; i < ro->count; i++) {
        const bg_board_port *other = &ro->layout->ports.items[i];
        r->is_crowded |= other != port && bg_length(other->pin.at - port->pin.at) < ro->width + ro->layout->laminate.h;
    }
    if (!r->is_crowded)
        match_width(ro, r);
    curve(ro, r, bg_turn(r->tip.outwards, r->axis), fmax(ro->radius, r->tip.width));
    r->lateral = across(r, r->tip.at);
    return true;
}

static int by_side_and_place(const void *left, const void *right) {
    const route *a = left, *b = right;
    if (a->axis != b->axis)
        return carg(a->axis + 0.5 * I * a->axis) < carg(b->axis + 0.5 * I * b->axis) ? -1 : 1;
    return (a->lateral > b->lateral) - (a->lateral < b->lateral);
}

/* The nearest places that are a pitch apart, by pooling neighbours that are too close. */
static void spread(route *routes, size_t count, double pitch) {
    for (size_t last = 0; last < count; last++) {
        double sum = 0;
        for (size_t first = last + 1; first--;) {
            sum += across(&routes[first], routes[first].tip.at) - (double)first * pitch;
            double start = sum / (double)(last + 1 - first);
            if (first && routes[first - 1].lateral + pitch > start + (double)first * pitch)
                continue;
            for (size_t i = first; i <= last; i++)
                routes[i].lateral = start + (double)i * pitch;
            break;
        }
    }
}

static void jog(router *ro, route *r) {
    double shift = r->lateral - across(r, r->tip.at), radius = fmax(ro->radius, r->tip.width);
    if (fabs(shift) > 1e-6) {
        double angle = acos(fmax(cos(STEEPEST_JOG), 1 - fabs(shift) / (2 * radius)));
        curve(ro, r, copysign(angle, shift), radius);
        extend(ro, r, (fabs(shift) - 2 * radius * (1 - cos(angle))) / sin(angle), 0, r->tip.width);
        curve(ro, r, -copysign(angle, shift), radius);
    }
    match_width(ro, r);
}

static double meander_radius(const router *ro) {
    return ro->radius * 2 / 3;
}

/* How much more some bumps delay than their run would. Each has four arcs that turn by the angle. */
static double gain_of_bumps(const router *ro, const route *r, size_t bumps, double angle) {
    static const double turns[] = {1, -2, 1};
    double radius = meander_radius(ro), bent = r->bent, gain = -(double)bumps * 4 * radius * sin(angle);
    for (size_t i = 0; i < bumps * BG_COUNT(turns); i++) {
        double turn = angle * turns[i % BG_COUNT(turns)];
        gain += straight_length(ro, fabs(turn) * radius, turn, &bent);
    }
    return gain;
}

static void meander(router *ro, route *r) {
    if (r->shortage < 1e-6)
        return;
    double radius = meander_radius(ro), low = 0, high = BG_PI / 2;
    size_t bumps = (size_t)ceil(r->shortage / (4 * radius * (high - 1)));
    while (gain_of_bumps(ro, r, bumps, high) < r->shortage)
        bumps++;
    for (int step = 0; step < 50; step++) {
        double angle = (low + high) / 2;
        *(gain_of_bumps(ro, r, bumps, angle) < r->shortage ? &low : &high) = angle;
    }
    for (size_t i = 0; i < bumps; i++) {
        curve(ro, r, high, radius);
        curve(ro, r, -2 * high, radius);
        curve(ro, r, high, radius);
    }
}

static void add_connector(router *ro, route *r) {
    bg_pose pose = {r->tip.at, r->tip.outwards, false};
    double inner = fmax(PADS_FROM, ro->width / 2 + fmax(0.5e-3, ro->layout->laminate.h));
    double outer = fmax(PADS_TO, inner + 1.5e-3);
    bg_piece jack = {.place = {r->port->name}, .kind = BG_PACKAGE, .length = PAD_LENGTH, .value = bg_span_of("SMA")};
    bg_add_pin(&jack, r->tip.node, 0, -1, r->tip.width);
    for (int pad = 0; pad < 2; pad++) {
        bg_xy side = pad ? I : -I;
        bg_xy middle = side * (inner + outer) / 2;
        bg_add_pin(&jack, BG_GROUND, middle, -1, outer - inner);
        for (int k = 0; k < VIAS_IN_A_PAD; k++) {
            bg_piece via = {.place = jack.place};
            bg_draw_via(ro->log, &via, BG_GROUND, VIA_DRILL);
            bg_xy at = side * (inner + bg_via_pad_diameter(VIA_DRILL) * 0.6) - PAD_LENGTH * (k + 0.5) / VIAS_IN_A_PAD;
            add_item(ro, via, BG_LAUNCH, (bg_pose){bg_posed(pose, at), 1, false});
        }
    }
    for (size_t i = 0; i < jack.pins; i++)
        bg_add_bar(ro->log, &jack.outline, jack.pin[i].at, jack.pin[i].at - PAD_LENGTH, jack.pin[i].width);
    add_item(ro, jack, BG_CONNECTOR, pose);
    r->port->pin = r->tip;
}

static double reach_of_box(bg_box box, const route *r) {
    return fmax(along(r, CMPLX(box.left, box.bottom)), along(r, CMPLX(box.right, box.top)));
}

/* The furthest that a line on this route's side has come. */
static double front_of(const router *ro, const route *r) {
    double front = -INFINITY;
    for (size_t i = 0; i < ro->count; i++)
        if (ro->routes[i].axis == r->axis)
            front = fmax(front, along(r, ro->routes[i].tip.at));
    return front;
}

static bg_box spread_connectors(router *ro, bool with_meanders) {
    double pitch = fmax(CONNECTOR_PITCH, ro->width + 2 * ro->layout->laminate.h + 4e-3);
    if (with_meanders)
        pitch = fmax(pitch, 2 * meander_radius(ro) + ro->width + 3 * ro->layout->laminate.h);
    qsort(ro->routes, ro->count, sizeof *ro->routes, by_side_and_place);
    for (size_t first = 0, end = 1; first < ro->count; first = end++) {
        while (end < ro->count && ro->routes[end].axis == ro->routes[first].axis)
            end++;
        spread(ro->routes + first, end - first, pitch);
    }
    bg_box core = bg_region_box(&ro->layout->copper);
    for (size_t i = 0; i < ro->count; i++) {
        const route *r = &ro->routes[i];
        /* Bumps go to the left, but room is kept on both sides, so that a symmetric circuit needs none. */
        double room = fmax(pitch / 2, with_meanders && r->is_equal ? 2 * meander_radius(ro) + ro->width : 0);
        core = bg_box_with(core, r->axis * CMPLX(along(r, r->tip.at), r->lateral + room));
        core = bg_box_with(core, r->axis * CMPLX(along(r, r->tip.at), r->lateral - room));
    }
    return core;
}

/* The meanders' zone is as deep on every side that has such a port, so it adds the same to each. */
static void equalise(router *ro) {
    double longest = 0, depth = 0;
    for (size_t i = 0; i < ro->count; i++)
        if (ro->routes[i].is_equal)
            longest = fmax(longest, ro->routes[i].port->added);
    for (size_t i = 0; i < ro->count; i++) {
        route *r = &ro->routes[i];
        r->shortage = r->is_equal ? longest - r->port->added : 0;
        meander(ro, r);
        if (r->is_equal)
            depth = fmax(depth, r->port->added - longest);
    }
    for (size_t i = 0; i < ro->count; i++) {
        route *r = &ro->routes[i];
        if (r->is_equal)
            extend(ro, r, longest + depth - r->port->added, 0, r->tip.width);
    }
}

static void line_up(router *ro) {
    for (size_t i = 0; i < ro->count; i++)
        run_to(ro, &ro->routes[i], front_of(ro, &ro->routes[i]));
}

static bool check_crossings(const bg_layout *layout, size_t first_added) {
    bg_contacts contacts;
    bool done = bg_contacts_start(&contacts, layout);
    for (uint32_t i = 0; done && i < layout->items.count; i++) {
        uint32_t other = i >= first_added ? bg_find_contact(&contacts, i) : BG_NONE;
        bg_span name = layout->items.items[i].piece.place.name;
        if (other != BG_NONE)
            done =
                bg_error(layout->log, name,
                         "the line from %.*s to its connector runs into the copper of %s at (%s, %s) mm\n"
                         "lead the port clear in the netlist, with mbend or turn=",
                         BG_SHOW(name), bg_full_name(layout->items.items[other].piece.place).text,
                         bg_fixed(1e3 * creal(contacts.where), 3).text, bg_fixed(1e3 * cimag(contacts.where), 3).text);
        bg_set_down(&contacts, i);
    }
    bg_contacts_free(&contacts);
    return done;
}

static bool route_all(router *ro, const bg_launch_options *options) {
    size_t equals = 0;
    for (size_t i = 0; i < ro->count; i++) {
        if (!start_route(ro, &ro->routes[i], &ro->layout->ports.items[i]))
            return false;
        ro->routes[i].is_equal = options->is_equal[i];
        equals += options->is_equal[i];
    }
    bg_box core = spread_connectors(ro, equals > 1);
    for (size_t i = 0; i < ro->count; i++) {
        run_to(ro, &ro->routes[i], reach_of_box(core, &ro->routes[i]));
        jog(ro, &ro->routes[i]);
    }
    line_up(ro);
    equalise(ro);
    line_up(ro);
    for (size_t i = 0; i < ro->count; i++) {
        route *r = &ro->routes[i];
        extend(ro, r, PAD_LENGTH + 3 * ro->layout->laminate.h, 0, r->tip.width);
        add_connector(ro, r);
    }
    return bg_has_memory(ro->log);
}

bool bg_add_launches(bg_layout *layout, const bg_launch_options *options) {
    size_t first_added = layout->items.count;
    router ro = {layout, layout->log, options->width, RADIUS_IN_WIDTHS * fmax(options->width, layout->laminate.h)};
    ro.count = layout->ports.count;
    /* A guide much wider than its curves is beyond the formula. */
    ro.guide_width = fmin(options->guide_width, 2 * meander_radius(&ro));
    if (!ro.count)
        return bg_error(ro.log, BG_NOWHERE, "no port is on the copper, so there is nothing to launch");
    bool done = BG_NEW(ro.log, ro.routes, ro.count) && route_all(&ro, options);
    free(ro.routes);
    return done && check_crossings(layout, first_added) && bg_finish_layout(layout);
}
