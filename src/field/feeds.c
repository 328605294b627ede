#include "field/feeds.h"

#include "base/format.h"

/* In heights. A feed is shorter where its wave gains this many radians on one in air over less. */
#define FEED_LENGTH 160.0
#define LEAST_WANTED_LENGTH 12.0
#define RADIANS_GAINED 9.0
#define NEAR_FEED 3.0
#define SHORTEST_FEED 2.0
#define WIDEST_GAP_IN_A_GROUP 16.0
#define CLEARANCE 1.5
#define LONGEST_WAVELENGTH 3000.0
#define HAIR 1e-5
#define SAME_PLACE 1e-7
enum { FEWEST_STATIONS = 7 };

static double typical_index(const bg_laminate *laminate) {
    return sqrt(0.8 * laminate->er + 0.2);
}

double bg_shortest_wavelength(const bg_field_problem *problem) {
    return fmin(BG_LIGHT_SPEED / problem->highest_hz / typical_index(&problem->laminate),
                LONGEST_WAVELENGTH * problem->laminate.h);
}

static const bg_pin *pin_of(const bg_field_problem *problem, const bg_feed_group *group, size_t member) {
    return &problem->ports.items[group->ports.items[member]].pin;
}

static double offset_of(const bg_pin *pin, const bg_pin *first) {
    return bg_cross_product(first->outwards, pin->at - first->at);
}

static bool runs_beside(const bg_pin *a, const bg_pin *b, double h) {
    return bg_length(a->outwards - b->outwards) < 1e-4 && fabs(bg_dot(a->at - b->at, a->outwards)) < 1e-3 * h &&
           fabs(offset_of(a, b)) < (a->width + b->width) / 2 + WIDEST_GAP_IN_A_GROUP * h;
}

static void gather_group(bg_log *log, const bg_field_problem *problem, bool *is_taken, uint32_t first,
                         bg_feed_group *group) {
    const bg_field_port *ports = problem->ports.items;
    is_taken[first] = BG_PUSH(log, group->ports, first);
    for (size_t member = 0; member < group->ports.count; member++)
        for (uint32_t i = 0; i < problem->ports.count; i++)
            if (!is_taken[i] && ports[i].wants_feed &&
                runs_beside(&ports[i].pin, pin_of(problem, group, member), problem->laminate.h))
                is_taken[i] = BG_PUSH(log, group->ports, i);
    uint32_t *order = group->ports.items;
    for (size_t i = 1; i < group->ports.count; i++) {
        for (size_t k = i; k && offset_of(&ports[order[k]].pin, &ports[order[k - 1]].pin) < 0; k--) {
            uint32_t swapped = order[k];
            order[k] = order[k - 1];
            order[k - 1] = swapped;
        }
    }
    double h = problem->laminate.h,
           gain = 2 * BG_PI * problem->highest_hz / BG_LIGHT_SPEED * (typical_index(&problem->laminate) - 1);
    group->length = fmax(LEAST_WANTED_LENGTH * h, fmin(FEED_LENGTH * h, RADIANS_GAINED / fmax(gain, 1e-30)));
    for (size_t member = 0; member < group->ports.count; member++)
        group->length = fmax(group->length, 2 * pin_of(problem, group, member)->width);
}

/* The feeds, flaring to leave a clear space round their far ends. */
static bool find_territory(bg_log *log, bg_clipper *clipper, const bg_field_problem *problem,
                           const bg_feed_group *group, bg_region *region) {
    double clearance = fmin(CLEARANCE * problem->laminate.h, group->length / 8);
    region->points.count = region->contours.count = 0;
    for (size_t member = 0; member < group->ports.count; member++) {
        const bg_pin *pin = pin_of(problem, group, member);
        bg_xy root = pin->at + 10 * SAME_PLACE * pin->outwards,
              end = pin->at + (group->length + 2 * clearance) * pin->outwards, left = I * pin->outwards;
        double near = pin->width / 2, far = near + clearance;
        BG_ADD_POLYGON(log, region, root - near * left, end - far * left, end + far * left, root + near * left);
    }
    return bg_grow_region(clipper, region, 0);
}

/* All the copper, but for the ring of a via that stands on a port's own plane. */
static bool find_obstacles(bg_log *log, bg_clipper *clipper, const bg_field_problem *problem, bg_region *obstacles) {
    bg_region rings = {0};
    for (size_t i = 0; i < problem->holes.count * problem->ports.count; i++) {
        bg_hole hole = problem->holes.items[i / problem->ports.count];
        if (bg_length(hole.centre - problem->ports.items[i % problem->ports.count].pin.at) < SAME_PLACE)
            bg_add_disc(log, &rings, hole.centre, 1.01 * bg_via_pad_diameter(hole.diameter));
    }
    bg_add_region(log, obstacles, &problem->copper, BG_UNMOVED);
    bool done = !rings.contours.count || bg_subtract_region(clipper, obstacles, &rings);
    bg_region_free(&rings);
    return done && bg_has_memory(log);
}

/* Marks each group that runs into the copper or into another. */
static bool find_crowded(bg_log *log, bg_clipper *clipper, const bg_field_problem *problem, const bg_region *obstacles,
                         const bg_feed_groups *groups, bool *is_crowded) {
    bg_region own = {0}, other = {0};
    bool done = true;
    for (size_t i = 0; done && i < groups->count; i++) {
        is_crowded[i] = false;
        for (size_t k = 0; done && k < groups->count && groups->items[i].length > 0; k++) {
            if (groups->items[k].length == 0)
                continue;
            done = find_territory(log, clipper, problem, &groups->items[i], &own) &&
                   find_territory(log, clipper, problem, &groups->items[k], &other) &&
                   bg_clip_region(clipper, &own, k == i ? obstacles : &other);
            is_crowded[i] = is_crowded[i] || bg_region_area(&own) > 1e-4 * pow(problem->laminate.h, 2);
        }
    }
    bg_region_free(&own);
    bg_region_free(&other);
    return done;
}

static bool shorten_crowded(bg_log *log, const bg_field_problem *problem, bg_feed_groups *groups,
                            const bool *is_crowded) {
    bool any = false;
    for (size_t i = 0; i < groups->count; i++) {
        bg_feed_group *group = &groups->items[i];
        if (!is_crowded[i])
            continue;
        any = true;
        group->length *= 0.7;
        if (group->length >= SHORTEST_FEED * problem->laminate.h)
            continue;
        bg_place place = problem->ports.items[group->ports.items[0]].place;
        bg_warn(log, place.name,
                "there is no room for a line to lead to %s, so its fields are those of a probe at an open end\nlead it "
                "clear of the other copper",
                bg_full_name(place).text);
        group->length = 0;
        group->ports.count = 0;
    }
    return any;
}

static bool is_same_shape(const bg_field_problem *problem, const bg_feed_group *a, const bg_feed_group *b) {
    bool same = a->ports.count == b->ports.count && fabs(a->length - b->length) < SAME_PLACE;
    for (size_t i = 0; same && i < a->ports.count; i++)
        same = fabs(pin_of(problem, a, i)->width - pin_of(problem, b, i)->width) < SAME_PLACE &&
               fabs(offset_of(pin_of(problem, a, i), pin_of(problem, a, 0)) -
                    offset_of(pin_of(problem, b, i), pin_of(problem, b, 0))) < SAME_PLACE;
    return same;
}

bool bg_plan_feeds(bg_log *log, bg_clipper *clipper, const bg_field_problem *problem, bg_feed_groups *groups) {
    bool *marks;
    if (!BG_NEW(log, marks, problem->ports.count))
        return false;
    for (uint32_t i = 0; i < problem->ports.count; i++)
        if (problem->ports.items[i].wants_feed && !marks[i] && BG_PUSH(log, *groups, (bg_feed_group){0}))
            gather_group(log, problem, marks, i, &groups->items[groups->count - 1]);
    bg_region obstacles = {0};
    bool done = find_obstacles(log, clipper, problem, &obstacles);
    for (bool again = true; done && again;) {
        done = find_crowded(log, clipper, problem, &obstacles, groups, marks);
        again = done && shorten_crowded(log, problem, groups, marks);
    }
    bg_region_free(&obstacles);
    for (uint32_t i = 0; done && i < groups->count; i++)
        while (!is_same_shape(problem, &groups->items[i], &groups->items[groups->items[i].same_as]))
            groups->items[i].same_as++;
    free(marks);
    return done;
}

void bg_feed_groups_free(bg_feed_groups *groups) {
    for (size_t i = 0; i < groups->count; i++)
        free(groups->items[i].ports.items);
    free(groups->items);
}

static bg_seam seam_across(bg_pin pin, double beyond) {
    bg_xy middle = pin.at + beyond * pin.outwards, half = I * pin.outwards * pin.width / 2;
    return (bg_seam){middle - half, middle + half};
}

/* Its cells grow from the plane outwards. They are the same in the standard, so their own error is taken out too. */
static bg_terminal add_feed(bg_log *log, const bg_field_problem *problem, bg_pin pin, double length, bg_shape *shape) {
    double cell = bg_longest_cell(bg_shortest_wavelength(problem), problem->fineness);
    double longest = fmin(3 * cell, length / FEWEST_STATIONS),
           step = fmin(fmin(cell, longest), 1.5 * problem->laminate.h);
    double beyond = 0, far = length;
    while (beyond < length - 0.6 * step) {
        (void)BG_PUSH(log, shape->seams, seam_across(pin, beyond));
        if (beyond > NEAR_FEED * problem->laminate.h + pin.width)
            far = fmin(far, beyond);
        beyond += step;
        step = fmin(1.5 * step, far < length ? longest : fmin(cell, longest));
    }
    bg_add_bar(log, &shape->far_feeds, pin.at + far * pin.outwards, pin.at + length * pin.outwards, pin.width);
    bg_terminal terminal = {seam_across(pin, length), BG_FEED_END_TERMINAL, length};
    terminal.seam.ends_a_feed = true;
    (void)BG_PUSH(log, shape->seams, terminal.seam);
    bg_add_bar(log, &shape->feeds, pin.at, pin.at + length * pin.outwards, pin.width);
    return terminal;
}

bool bg_shape_of_problem(bg_log *log, bg_clipper *clipper, const bg_field_problem *problem,
                         const bg_feed_groups *groups, bg_shape *shape) {
    *shape = (bg_shape){.terminated = problem->ports.count};
    for (size_t i = 0; i < problem->ports.count; i++)
        if (!BG_PUSH(log, shape->terminals,
                     (bg_terminal){seam_across(problem->ports.items[i].pin, 0), BG_INNER_TERMINAL}))
            return false;
    for (const bg_feed_group *group = groups->items; group && group < groups->items + groups->count; group++)
        for (size_t member = 0; member < group->ports.count; member++)
            shape->terminals.items[group->ports.items[member]] =
                add_feed(log, problem, *pin_of(problem, group, member), group->length, shape);
    for (size_t i = 0; i < shape->terminals.count; i++)
        if (shape->terminals.items[i].kind == BG_INNER_TERMINAL)
            (void)BG_PUSH(log, shape->seams, shape->terminals.items[i].seam);
    bg_region drilled = {0};
    for (size_t i = 0; i < problem->holes.count; i++) {
        (void)BG_PUSH(log, shape->holes, problem->holes.items[i]);
        bg_add_hole_outline(log, &drilled, problem->holes.items[i]);
    }
    bg_add_region(log, &shape->copper, &problem->copper, BG_UNMOVED);
    bg_add_region(log, &shape->copper, &shape->feeds, BG_UNMOVED);
    /* A hair comes off all round, which parts copper that touches only at a corner. */
    bool done = bg_join_region(clipper, &shape->copper, HAIR * problem->laminate.h) &&
                bg_grow_region(clipper, &shape->copper, -2 * HAIR * problem->laminate.h) &&
                (!drilled.contours.count || bg_subtract_region(clipper, &shape->copper, &drilled));
    bg_region_free(&drilled);
    return done;
}

bool bg_shape_of_standard(bg_log *log, const bg_field_problem *problem, const bg_feed_group *group, bg_shape *shape) {
    size_t count = group->ports.count;
    *shape = (bg_shape){.terminated = 2 * count};
    enum { FROM_THE_LEFT, FROM_THE_RIGHT, GAPS };
    for (int kind = FROM_THE_LEFT; kind <= GAPS; kind++) {
        for (size_t member = 0; member < count; member++) {
            const bg_pin *own = pin_of(problem, group, member);
            bg_pin pin = {I * offset_of(own, pin_of(problem, group, 0)), kind == FROM_THE_RIGHT ? 1 : -1, own->width};
            bg_terminal gap = {seam_across(pin, 0), BG_GAP_TERMINAL};
            (void)BG_PUSH(log, shape->terminals,
                          kind == GAPS ? gap : add_feed(log, problem, pin, group->length, shape));
            if (kind == GAPS)
                bg_add_bar(log, &shape->copper, pin.at - group->length, pin.at + group->length, pin.width);
        }
    }
    return bg_has_memory(log);
}

void bg_shape_free(bg_shape *shape) {
    bg_region_free(&shape->copper);
    bg_region_free(&shape->feeds);
    bg_region_free(&shape->far_feeds);
    free(shape->seams.items);
    free(shape->holes.items);
    free(shape->terminals.items);
    *shape = (bg_shape){0};
}
