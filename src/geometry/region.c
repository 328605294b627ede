#include "geometry/region.h"

#define CHORD_ANGLE (2 * BG_RADIANS_PER_DEGREE)
#define SAME_POINT 1e-12

void bg_region_free(bg_region *region) {
    free(region->points.items);
    free(region->contours.items);
    *region = (bg_region){0};
}

static size_t first_open_point(const bg_region *region) {
    if (!region->contours.count)
        return 0;
    const bg_contour *last = &region->contours.items[region->contours.count - 1];
    return last->first + last->count;
}

void bg_add_point(bg_log *log, bg_region *region, bg_xy point) {
    size_t count = region->points.count;
    if (count == first_open_point(region) || bg_length(point - region->points.items[count - 1]) > SAME_POINT)
        (void)BG_PUSH(log, region->points, point);
}

void bg_add_arc(bg_log *log, bg_region *region, bg_xy centre, bg_xy from, double radians) {
    size_t chords = (size_t)(fabs(radians) / CHORD_ANGLE * (1 - 1e-9)) + 1;
    for (size_t i = 0; i <= chords; i++)
        bg_add_point(log, region, centre + (from - centre) * bg_heading(radians * (double)i / (double)chords));
}

double bg_polygon_area(const bg_xy *corners, size_t count) {
    double twice = 0;
    for (size_t i = 2; i < count; i++)
        twice += bg_cross_product(corners[i - 1] - corners[0], corners[i] - corners[0]);
    return twice / 2;
}

void bg_close_contour(bg_log *log, bg_region *region, bool is_hole) {
    size_t first = first_open_point(region), count = region->points.count - first;
    if (!count)
        return;
    bg_xy *points = region->points.items + first;
    if (bg_length(points[count - 1] - points[0]) <= SAME_POINT)
        count--;
    double area = bg_polygon_area(points, count);
    for (size_t i = 0; (area < 0) != is_hole && i < count / 2; i++) {
        bg_xy swapped = points[i];
        points[i] = points[count - 1 - i];
        points[count - 1 - i] = swapped;
    }
    bool kept =
        fabs(area) > SAME_POINT * SAME_POINT && BG_PUSH(log, region->contours, (bg_contour){first, count, is_hole});
    region->points.count = kept ? first + count : first;
}

void bg_add_polygon(bg_log *log, bg_region *region, const bg_xy *corners, size_t count) {
    for (size_t i = 0; i < count; i++)
        bg_add_point(log, region, corners[i]);
    bg_close_contour(log, region, false);
}

void bg_add_bar(bg_log *log, bg_region *region, bg_xy from, bg_xy to, double width) {
    if (bg_length(to - from) <= SAME_POINT)
        return;
    bg_xy left = I * bg_direction(to - from) * width / 2;
    BG_ADD_POLYGON(log, region, from - left, to - left, to + left, from + left);
}

void bg_add_disc(bg_log *log, bg_region *region, bg_xy centre, double diameter) {
    bg_add_arc(log, region, centre, centre + diameter / 2, 2 * BG_PI);
    bg_close_contour(log, region, false);
}

void bg_add_region(bg_log *log, bg_region *region, const bg_region *added, bg_pose pose) {
    for (size_t c = 0; c < added->contours.count; c++) {
        for (size_t i = 0; i < added->contours.items[c].count; i++)
            bg_add_point(log, region, bg_posed(pose, bg_contour_points(added, c)[i]));
        bg_close_contour(log, region, added->contours.items[c].is_hole);
    }
}

bool bg_next_polygon(const bg_region *region, size_t *contour, bg_region *part) {
    if (*contour >= region->contours.count)
        return false;
    size_t first = (*contour)++;
    while (*contour < region->contours.count && region->contours.items[*contour].is_hole)
        ++*contour;
    *part = (bg_region){region->points, {region->contours.items + first, *contour - first, 0}};
    return true;
}

double bg_region_area(const bg_region *region) {
    double area = 0;
    for (size_t c = 0; c < region->contours.count; c++)
        area += bg_polygon_area(bg_contour_points(region, c), region->contours.items[c].count);
    return area;
}

bg_box bg_region_box(const bg_region *region) {
    bg_box box = BG_EMPTY_BOX;
    for (size_t c = 0; c < region->contours.count; c++)
        for (size_t i = 0; i < region->contours.items[c].count; i++)
            box = bg_box_with(box, bg_contour_points(region, c)[i]);
    return box;
}

/* Each edge, from `from` to `to`. */
#define EACH_EDGE(region, from, to)                                                                                    \
    for (size_t c = 0; c < (region)->contours.count; c++)                                                              \
        for (const bg_xy *to = bg_contour_points(region, c), *end = to + (region)->contours.items[c].count,            \
                         *from = end - 1;                                                                              \
             to < end; from = to++)

bool bg_region_contains(const bg_region *region, bg_xy point) {
    bool inside = false;
    EACH_EDGE (region, a, b) {
        bool rises = cimag(*b) > cimag(point);
        if (rises != (cimag(*a) > cimag(point)) && rises == (bg_cross_product(*b - *a, point - *a) > 0))
            inside = !inside;
    }
    return inside;
}

bg_edge_point bg_nearest_edge(const bg_region *region, bg_xy point) {
    bg_edge_point nearest = {.distance = INFINITY};
    EACH_EDGE (region, a, b) {
        bg_xy at = bg_nearest_on_segment(point, *a, *b);
        if (bg_length(at - point) < nearest.distance)
            nearest = (bg_edge_point){bg_length(at - point), at, *a, *b};
    }
    return nearest;
}

bg_edge_point bg_cast_ray(const bg_region *region, bg_xy from, bg_xy direction, double beyond) {
    bg_edge_point first = {.distance = INFINITY};
    EACH_EDGE (region, a, b) {
        double side_a = bg_cross_product(direction, *a - from), side_b = bg_cross_product(direction, *b - from);
        if ((side_a > 0) == (side_b > 0))
            continue;
        bg_xy at = *a + (*b - *a) * side_a / (side_a - side_b);
        double distance = bg_dot(at - from, direction);
        if (distance > beyond && distance < first.distance)
            first = (bg_edge_point){distance, at, *a, *b};
    }
    return first;
}

typedef struct {
    const bg_xy *points;
    size_t count, leftmost;
} hole;

static int by_left_end(const void *left, const void *right) {
    const hole *a = left, *b = right;
    double x_a = creal(a->points[a->leftmost]), x_b = creal(b->points[b->leftmost]);
    if (x_a != x_b)
        return x_a < x_b ? -1 : 1;
    return a->points < b->points ? -1 : 1;
}

/* From the hole's left end to the nearest falling edge on its left, which has the area between them. */
static void splice_hole(bg_log *log, bg_path *ring, const hole *h) {
    bg_xy start = h->points[h->leftmost], landing = -INFINITY;
    size_t after = 0;
    for (size_t i = 0; i < ring->count; i++) {
        bg_xy a = ring->items[i], b = ring->items[(i + 1) % ring->count];
        if (cimag(a) <= cimag(start) || cimag(b) > cimag(start))
            continue;
        double x = creal(a) + creal(b - a) * cimag(start - a) / cimag(b - a);
        if (x <= creal(start) + SAME_POINT && x > creal(landing)) {
            landing = CMPLX(x, cimag(start));
            after = i + 1;
        }
    }
    size_t added = h->count + 3;
    if (!after || !BG_RESERVE(log, *ring, added))
        return;
    bg_xy *room = ring->items + after;
    memmove(room + added, room, (ring->count - after) * sizeof *room);
    room[0] = room[added - 1] = landing;
    for (size_t i = 0; i <= h->count; i++)
        room[i + 1] = h->points[(h->leftmost + i) % h->count];
    ring->count += added;
}

static void cut_polygon(bg_log *log, const bg_region *polygon, bg_region *result) {
    size_t count = polygon->contours.count - 1;
    bg_path ring = {0};
    hole *holes;
    if (!BG_NEW(log, holes, count + 1))
        return;
    for (size_t k = 0; k < count; k++) {
        hole *h = &holes[k];
        *h = (hole){bg_contour_points(polygon, k + 1), polygon->contours.items[k + 1].count, 0};
        for (size_t i = 1; i < h->count; i++)
            h->leftmost = creal(h->points[i]) < creal(h->points[h->leftmost]) ? i : h->leftmost;
    }
    qsort(holes, count, sizeof *holes, by_left_end);
    for (size_t i = 0; i < polygon->contours.items[0].count; i++)
        (void)BG_PUSH(log, ring, bg_contour_points(polygon, 0)[i]);
    for (size_t k = 0; k < count; k++)
        splice_hole(log, &ring, &holes[k]);
    bg_add_polygon(log, result, ring.items, ring.count);
    free(ring.items);
    free(holes);
}

void bg_cut_into_holes(bg_log *log, const bg_region *region, bg_region *result) {
    bg_region polygon;
    for (size_t next = 0; bg_next_polygon(region, &next, &polygon);)
        cut_polygon(log, &polygon, result);
}
