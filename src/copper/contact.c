#include "copper/contact.h"

/* Outlines are grown by this, so that two which only share an edge have an area in common. */
#define SKIN 10e-9
#define SHORTEST_SHARED_EDGE 5e-6
#define MOST_HOPS 8

/* An item's separate conductors: each of its coupled strips, or each pad. */
struct bg_footing {
    bg_region conductor[BG_MOST_DRAWN_STRIPS];
    size_t conductors;
};

typedef struct {
    uint32_t item;
    size_t conductor;
} conductor_of;

static size_t count_conductors(const bg_piece *piece) {
    if (piece->kind == BG_PACKAGE)
        return piece->pins;
    return piece->gap == 0 ? 1 : piece->pins == 2 ? 2 : piece->pins / 2;
}

static size_t conductor_with_pin(const bg_piece *piece, size_t pin) {
    return pin * count_conductors(piece) / piece->pins;
}

static bool prepare_footing(const bg_layout *layout, const bg_piece *piece, struct bg_footing *footing) {
    footing->conductors = piece->outline.contours.count ? count_conductors(piece) : 0;
    bg_region polygon;
    size_t next = 0;
    for (size_t k = 0; bg_next_polygon(&piece->outline, &next, &polygon); k++)
        bg_add_region(layout->log, &footing->conductor[footing->conductors > 1 ? k : 0], &polygon, BG_UNMOVED);
    for (size_t k = 0; k < footing->conductors; k++)
        if (!bg_grow_region(layout->clipper, &footing->conductor[k], SKIN))
            return false;
    return true;
}

bool bg_contacts_start(bg_contacts *contacts, const bg_layout *layout) {
    *contacts = (bg_contacts){.layout = layout};
    if (!BG_NEW(layout->log, contacts->footings, layout->items.count))
        return false;
    double total_size = 0;
    for (size_t i = 0; i < layout->items.count; i++) {
        const bg_piece *piece = &layout->items.items[i].piece;
        if (!prepare_footing(layout, piece, &contacts->footings[i]))
            return false;
        if (piece->outline.contours.count)
            total_size += bg_box_diagonal(bg_region_box(&piece->outline));
    }
    return bg_atlas_start(&contacts->atlas, layout->log, layout->items.count, total_size / (double)layout->items.count);
}

void bg_contacts_free(bg_contacts *contacts) {
    for (size_t i = 0; contacts->footings && i < contacts->layout->items.count; i++)
        for (size_t k = 0; k < BG_MOST_DRAWN_STRIPS; k++)
            bg_region_free(&contacts->footings[i].conductor[k]);
    free(contacts->footings);
    free(contacts->near.items);
    bg_atlas_free(&contacts->atlas);
    bg_region_free(&contacts->one);
    bg_region_free(&contacts->other);
}

static const bg_piece *piece_of(const bg_layout *layout, uint32_t item) {
    return &layout->items.items[item].piece;
}

static bool carries(const bg_layout *layout, conductor_of c, bg_unknown node) {
    const bg_piece *piece = piece_of(layout, c.item);
    for (size_t pin = 0; pin < piece->pins; pin++)
        if (piece->pin[pin].node == node && conductor_with_pin(piece, pin) == c.conductor)
            return true;
    return false;
}

/* Whether metal leads from one conductor to another, through at most `between` others that have an area. */
static bool leads_to(const bg_layout *layout, conductor_of from, conductor_of goal, int between) {
    struct {
        conductor_of at;
        int left;
    } trail[MOST_HOPS * BG_MOST_PADS] = {{from, between}};
    size_t count = 1;
    for (size_t next = 0; next < count; next++) {
        const bg_piece *piece = piece_of(layout, trail[next].at.item);
        for (size_t pin = 0; pin < piece->pins; pin++) {
            bg_unknown node = piece->pin[pin].node;
            if (conductor_with_pin(piece, pin) != trail[next].at.conductor)
                continue;
            if (carries(layout, goal, node))
                return true;
            for (size_t k = 0; k < layout->stations[node].strips && count < BG_COUNT(trail); k++) {
                bg_end_of end = layout->stations[node].strip[k];
                const bg_piece *strip = piece_of(layout, end.item);
                trail[count].at = (conductor_of){end.item, conductor_with_pin(strip, end.pin)};
                trail[count].left = trail[next].left - (strip->outline.contours.count > 0);
                count += end.item != trail[next].at.item && trail[count].left >= 0;
            }
        }
    }
    return false;
}

static double widest_pin(const bg_piece *piece) {
    double widest = 0;
    for (size_t pin = 0; pin < piece->pins; pin++)
        widest = fmax(widest, piece->pin[pin].width);
    return widest;
}

/* The area that two conductors may share. Pads and vias lie on their lines, and joined lines share an edge. */
static double allowance(const bg_layout *layout, conductor_of a, conductor_of b) {
    const bg_piece *one = piece_of(layout, a.item), *other = piece_of(layout, b.item);
    const double a_corner = 2 * SKIN * SHORTEST_SHARED_EDGE;
    if (one->kind == BG_PACKAGE && other->kind == BG_PACKAGE) {
        conductor_of far_end = {b.item, b.conductor ^ 1};
        bool in_parallel = one->pins == 2 && carries(layout, b, one->pin[a.conductor].node) &&
                           carries(layout, far_end, one->pin[a.conductor ^ 1].node) && one->pin[0].node != BG_GROUND &&
                           one->pin[1].node != BG_GROUND;
        return in_parallel ? INFINITY : a_corner;
    }
    if (one->kind != BG_STRIP || other->kind != BG_STRIP)
        return leads_to(layout, a, b, 2) ? INFINITY : a_corner;
    return leads_to(layout, a, b, 1) ? 2 * BG_CLOSING_GAP * fmin(widest_pin(one), widest_pin(other)) : a_corner;
}

static bg_box set_in_place(bg_contacts *contacts, conductor_of c, bg_region *region) {
    region->points.count = region->contours.count = 0;
    bg_add_region(contacts->layout->log, region, &contacts->footings[c.item].conductor[c.conductor],
                  contacts->layout->items.items[c.item].pose);
    return bg_region_box(region);
}

static bool are_in_contact(bg_contacts *contacts, conductor_of a, conductor_of b) {
    bg_box one = set_in_place(contacts, a, &contacts->one), other = set_in_place(contacts, b, &contacts->other);
    if (!bg_boxes_meet(one, other))
        return false;
    double width = fmin(one.right, other.right) - fmax(one.left, other.left);
    double height = fmin(one.top, other.top) - fmax(one.bottom, other.bottom);
    double allowed = allowance(contacts->layout, a, b);
    if (width * height <= allowed)
        return false;
    contacts->tests++;
    if (!bg_clip_region(contacts->layout->clipper, &contacts->one, &contacts->other) ||
        bg_region_area(&contacts->one) <= allowed)
        return false;
    bg_box shared = bg_region_box(&contacts->one);
    contacts->where = CMPLX(shared.left + shared.right, shared.bottom + shared.top) / 2;
    return true;
}

static bg_box box_of(bg_contacts *contacts, uint32_t item) {
    bg_box box = BG_EMPTY_BOX;
    for (size_t k = 0; k < contacts->footings[item].conductors; k++)
        box = bg_box_union(box, set_in_place(contacts, (conductor_of){item, k}, &contacts->one));
    return box;
}

uint32_t bg_find_contact(bg_contacts *contacts, uint32_t item) {
    size_t conductors = contacts->footings[item].conductors;
    if (!conductors)
        return BG_NONE;
    bg_atlas_find(&contacts->atlas, contacts->layout->log, box_of(contacts, item), &contacts->near);
    for (size_t i = 0; i < contacts->near.count; i++) {
        uint32_t other = contacts->near.items[i];
        for (size_t pair = 0; pair < conductors * contacts->footings[other].conductors; pair++)
            if (are_in_contact(contacts, (conductor_of){item, pair % conductors},
                               (conductor_of){other, pair / conductors}))
                return other;
    }
    return BG_NONE;
}

void bg_set_down(bg_contacts *contacts, uint32_t item) {
    if (contacts->footings[item].conductors)
        bg_atlas_add(&contacts->atlas, contacts->layout->log, item, box_of(contacts, item));
}

void bg_take_up(bg_contacts *contacts, uint32_t item) {
    bg_atlas_remove_last(&contacts->atlas, item);
}
