#include "divider/layout.h"

#include "base/constants.h"

#include <stdio.h>

/* A chord of this angle strays from its arc by 1/6500 of the radius. */
#define CHORD_ANGLE (2 * BG_RADIANS_PER_DEGREE)

static void place_feeds(bg_layout *layout, const bg_ring *ring) {
    size_t n = ring->sections;
    *layout = (bg_layout){.ring = ring, .angle = {BG_PI}};
    for (size_t k = 0; k < n; k++)
        layout->radius += (ring->length[k] + ring->feed_width) / (2 * BG_PI);
    for (size_t k = 0; k < n; k++) {
        layout->angle[k + 1] = layout->angle[k] - (ring->length[k] + ring->feed_width) / layout->radius;
        layout->reach[k] = layout->radius + fmax(ring->width[k], ring->width[(k + n - 1) % n]) / 2 + ring->feed_length;
    }
}

/* The outer edge of a section runs between these angles, from one feed's side to the next's. */
static double outer_edge(const bg_layout *layout, size_t section, double *from, double *to) {
    double radius = layout->radius + layout->ring->width[section] / 2,
           covered = asin(fmin(1, layout->ring->feed_width / 2 / radius));
    *from = layout->angle[section] - covered;
    *to = layout->angle[section + 1] + covered;
    return radius;
}

bool bg_can_be_etched(const bg_request *request, const bg_ring *ring, char *reason, size_t room) {
    bg_layout layout;
    place_feeds(&layout, ring);
    double narrowest = ring->feed_width, widest = 0, gap = INFINITY;
    for (size_t k = 0; k < ring->sections; k++) {
        double from, to, radius = outer_edge(&layout, k, &from, &to);
        narrowest = fmin(narrowest, ring->width[k]);
        widest = fmax(widest, ring->width[k]);
        gap = fmin(gap, 2 * radius * sin(fmin(from - to, BG_PI) / 2));
    }
    const struct {
        const char *what, *kind;
        double size, least;
    } rules[] = {{"its narrowest line", "width", narrowest, request->least_width},
                 {"the gap between two feeds", "gap", gap, request->least_gap},
                 {"the hole in the ring", "gap", 2 * layout.radius - widest, request->least_gap}};
    for (size_t i = 0; i < BG_COUNT(rules); i++)
        if (rules[i].size < rules[i].least) {
            snprintf(reason, room, "the board cannot be etched: %s is %s mm, below the minimum %s of %s mm",
                     rules[i].what, bg_fixed(1e3 * rules[i].size, 3).text, rules[i].kind,
                     bg_number(1e3 * rules[i].least, 4).text);
            return false;
        }
    return true;
}

static bool add_point(bg_log *log, bg_layout *layout, bg_xy point) {
    const bg_xy *last = layout->outline.count ? &layout->outline.items[layout->outline.count - 1] : NULL;
    layout->lowest = (bg_xy){fmin(layout->lowest.x, point.x), fmin(layout->lowest.y, point.y)};
    layout->highest = (bg_xy){fmax(layout->highest.x, point.x), fmax(layout->highest.y, point.y)};
    return (last && hypot(point.x - last->x, point.y - last->y) < 1e-9) || BG_PUSH(log, layout->outline, point);
}

static bool add_arc(bg_log *log, bg_layout *layout, double radius, double from, double to) {
    size_t chords = (size_t)(fabs(to - from) / CHORD_ANGLE) + 1;
    for (size_t i = 0; i <= chords; i++)
        if (!add_point(log, layout, bg_at_angle(radius, from + (to - from) * (double)i / (double)chords)))
            return false;
    return true;
}

/* `side` is 1 for the corner that a clockwise outline meets first, -1 for the other. */
static bool add_feed_corner(bg_log *log, bg_layout *layout, size_t port, double side) {
    bg_xy end = bg_at_angle(layout->reach[port % layout->ring->sections], layout->angle[port]);
    bg_xy across = bg_at_angle(side * layout->ring->feed_width / 2, layout->angle[port] + BG_PI / 2);
    return add_point(log, layout, (bg_xy){end.x + across.x, end.y + across.y});
}

static bool trace_outline(bg_log *log, bg_layout *layout) {
    size_t n = layout->ring->sections;
    bg_xy input_end = {-layout->reach[0], 0};
    bool done = add_point(log, layout, input_end);
    for (size_t k = 0; done && k < n; k++) {
        double from, to, radius = outer_edge(layout, k, &from, &to);
        done = add_feed_corner(log, layout, k, -1) && add_arc(log, layout, radius, from, to) &&
               add_feed_corner(log, layout, k + 1, 1);
    }
    done = done && add_point(log, layout, input_end);
    layout->first_of_hole = layout->outline.count;
    /* The cut ends at the input's narrower arm, so that it does not run along the step to the wider one. */
    bg_xy cut_end = {fmin(layout->ring->width[0], layout->ring->width[n - 1]) / 2 - layout->radius, 0};
    done = done && add_point(log, layout, cut_end);
    for (size_t k = n; done && k--;)
        done =
            add_arc(log, layout, layout->radius - layout->ring->width[k] / 2, layout->angle[k + 1], layout->angle[k]);
    return done && add_point(log, layout, cut_end);
}

bool bg_check_layout_path(bg_log *log, const char *path) {
    return bg_is_one_of(bg_path_extension(path), "kicad_mod|gbr|gtl|ger|svg") ||
           bg_error(log, BG_NOWHERE, "cannot tell what kind of layout '%s' should be\nname it .kicad_mod, .gbr or .svg",
                    path);
}

/* Gerber's coordinates have four digits of millimetres, and KiCad's are 32 bits of nanometres. */
static bool check_extent(bg_log *log, const bg_layout *layout, const char *path) {
    bg_span kind = bg_path_extension(path);
    double most = bg_is(kind, "svg") ? INFINITY : bg_is(kind, "kicad_mod") ? 2 : 9.999;
    double reach = fmax(fmax(-layout->lowest.x, -layout->lowest.y), fmax(layout->highest.x, layout->highest.y));
    return reach <= most || bg_error(log, BG_NOWHERE, "the copper reaches %s from its origin, but '%s' holds only %s",
                                     bg_in_unit(reach, BG_METRES).text, path, bg_in_unit(most, BG_METRES).text);
}

bool bg_write_layout(bg_log *log, const bg_request *request, const bg_ring *ring, const char *path) {
    bg_layout layout;
    bg_page page = {.log = log};
    place_feeds(&layout, ring);
    if (trace_outline(log, &layout) && check_extent(log, &layout, path)) {
        if (bg_is(bg_path_extension(path), "kicad_mod"))
            bg_put_footprint(&page, request, &layout, bg_path_stem(path));
        else
            (bg_is(bg_path_extension(path), "svg") ? bg_put_drawing : bg_put_gerber)(&page, request, &layout);
    }
    free(layout.outline.items);
    return bg_page_save(&page, path);
}
