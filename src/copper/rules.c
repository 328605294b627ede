#include "copper/rules.h"

#include "base/format.h"

/* Two 50 ohm lines two heights apart couple by about -25 dB over a quarter wave. */
#define COUPLING_GAP_IN_HEIGHTS 2.0
#define COUPLING_LENGTH_IN_HEIGHTS 3.0
#define SLACK (1 - 1e-4)

#define MM(metres) bg_number(1e3 * (metres), 4).text

/* A narrow space between copper, and the items on either side of it. */
typedef struct {
    const bg_item *item[2];
    bg_xy at;
    double gap, length;
} slot;

typedef BG_ARRAY(slot) slots;

typedef struct {
    const bg_layout *layout;
    bg_atlas atlas;
    bg_numbers near;
    bg_region outline;
} surveyor;

static const bg_region *outline_in_place(surveyor *s, const bg_item *item) {
    s->outline.points.count = s->outline.contours.count = 0;
    bg_add_region(s->layout->log, &s->outline, &item->piece.outline, item->pose);
    return &s->outline;
}

/* The nearest copper is one side. The other is what a ray meets that goes the opposite way. */
static bool find_sides(surveyor *s, double reach, slot *found) {
    const bg_layout *layout = s->layout;
    bg_atlas_find(&s->atlas, layout->log, bg_box_grown(bg_box_with(BG_EMPTY_BOX, found->at), reach), &s->near);
    bg_edge_point side[2] = {{.distance = INFINITY}, {.distance = INFINITY}};
    for (size_t k = 0; k < 2; k++) {
        for (size_t i = 0; i < s->near.count; i++) {
            const bg_item *item = &layout->items.items[s->near.items[i]];
            const bg_region *outline = outline_in_place(s, item);
            bg_edge_point edge = k ? bg_cast_ray(outline, found->at, bg_direction(found->at - side[0].at), 0)
                                   : bg_nearest_edge(outline, found->at);
            if (edge.distance < side[k].distance) {
                side[k] = edge;
                found->item[k] = item;
            }
        }
        if (!(side[k].distance > 0 && side[k].distance < reach))
            return false;
    }
    found->gap = side[0].distance + side[1].distance;
    return true;
}

/* What is filled in when the copper is grown and shrunk again by half the width. */
static bool find_slots(const bg_layout *layout, double width, slots *found) {
    surveyor s = {.layout = layout};
    bg_region filled = {0}, part;
    bg_add_region(layout->log, &filled, &layout->copper, BG_UNMOVED);
    bool done = bg_grow_region(layout->clipper, &filled, width / 2) &&
                bg_grow_region(layout->clipper, &filled, -width * (0.5 + 0.02)) &&
                bg_subtract_region(layout->clipper, &filled, &layout->copper) &&
                bg_atlas_start(&s.atlas, layout->log, layout->items.count, 10 * layout->laminate.h);
    for (uint32_t i = 0; done && filled.contours.count && i < layout->items.count; i++)
        if (layout->items.items[i].piece.outline.contours.count)
            bg_atlas_add(&s.atlas, layout->log, i, bg_region_box(outline_in_place(&s, &layout->items.items[i])));
    for (size_t next = 0; done && bg_next_polygon(&filled, &next, &part);) {
        slot one = {0};
        done = bg_inner_point(layout->clipper, &part, &one.at);
        if (done && find_sides(&s, width, &one) && one.gap < width) {
            one.length = bg_region_area(&part) / one.gap;
            done = BG_PUSH(layout->log, *found, one);
        }
    }
    bg_region_free(&filled);
    bg_region_free(&s.outline);
    bg_atlas_free(&s.atlas);
    free(s.near.items);
    return done && bg_has_memory(layout->log);
}

static void check_item(const bg_layout *layout, const bg_item *item, bg_etching etching) {
    const bg_piece *piece = &item->piece;
    double narrowest = INFINITY;
    for (size_t pin = 0; pin < piece->pins; pin++)
        narrowest = fmin(narrowest, piece->pin[pin].width);
    if (piece->outline.contours.count && narrowest < SLACK * etching.least_width)
        bg_warn_of(layout->log, BAGLEY_TOO_FINE, piece->place.name,
                   "%s is %s mm wide, below the minimum width of %s mm", bg_full_name(piece->place).text, MM(narrowest),
                   MM(etching.least_width));
    if (piece->gap > 0 && piece->gap < SLACK * etching.least_gap)
        bg_warn_of(layout->log, BAGLEY_TOO_FINE, piece->place.name,
                   "the gap in %s is %s mm, below the minimum gap of %s mm", bg_full_name(piece->place).text,
                   MM(piece->gap), MM(etching.least_gap));
}

bool bg_check_etching(const bg_layout *layout, bg_etching etching) {
    for (size_t i = 0; i < layout->items.count; i++)
        check_item(layout, &layout->items.items[i], etching);
    slots found = {0};
    bool done = find_slots(layout, SLACK * etching.least_gap, &found);
    for (size_t i = 0; i < found.count; i++) {
        const slot *one = &found.items[i];
        const bg_piece *piece = &one->item[0]->piece;
        /* The point of a wedge is no gap, and a pair's own has been dealt with. */
        if (one->length > one->gap / 2 && (one->item[0] != one->item[1] || piece->gap == 0))
            bg_warn_of(layout->log, BAGLEY_TOO_FINE, piece->place.name,
                       "the gap between %s and %s is %s mm at (%s, %s) mm, below the minimum gap of %s mm",
                       bg_full_name(piece->place).text, bg_full_name(one->item[1]->piece.place).text, MM(one->gap),
                       MM(creal(one->at)), MM(cimag(one->at)), MM(etching.least_gap));
    }
    free(found.items);
    return done;
}

static bool is_line(const bg_item *item) {
    return item->piece.kind == BG_STRIP && item->role != BG_LAND;
}

/* Whether an mgap or a package is what holds the two apart. */
static bool is_meant(const bg_layout *layout, const slot *one) {
    for (size_t i = 0; i < layout->items.count; i++) {
        const bg_item *item = &layout->items.items[i];
        bool is_gap = item->piece.kind == BG_PACKAGE || (item->piece.gap > 0 && item->piece.pins == 2);
        if (is_gap && bg_length(item->pose.origin - one->at) < one->length / 2 + one->gap)
            return true;
    }
    return false;
}

bool bg_check_neighbours(const bg_layout *layout) {
    double h = layout->laminate.h;
    slots found = {0};
    bool done = find_slots(layout, COUPLING_GAP_IN_HEIGHTS * h, &found);
    for (size_t i = 0; i < found.count && layout->log->warnings < BG_MAX_WARNINGS; i++) {
        const slot *one = &found.items[i];
        if (one->length < COUPLING_LENGTH_IN_HEIGHTS * h || one->item[0] == one->item[1] || !is_line(one->item[0]) ||
            !is_line(one->item[1]) || is_meant(layout, one))
            continue;
        bg_warn_of(layout->log, BAGLEY_MODEL_RANGE, one->item[0]->piece.place.name,
                   "%s and %s run %s mm apart for about %s mm, close enough to couple\nthe circuit models leave that "
                   "out; --field includes it",
                   bg_full_name(one->item[0]->piece.place).text, bg_full_name(one->item[1]->piece.place).text,
                   MM(one->gap), bg_number(1e3 * one->length, 2).text);
    }
    free(found.items);
    return done;
}
