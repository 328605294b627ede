/* An area of the plane, as polygons with holes. A zeroed region is empty. Running out of memory shows in the log. */
#ifndef BG_REGION_H
#define BG_REGION_H

#include "geometry/plane.h"

/* A closed line, whose first point is not repeated. The area lies on its left, so a hole runs clockwise. */
typedef struct {
    size_t first, count;
    bool is_hole;
} bg_contour;

typedef struct {
    bg_path points;
    BG_ARRAY(bg_contour) contours; /* each outer one, and then its holes */
} bg_region;

void bg_region_free(bg_region *region);

/* Add points, and then close them into a contour. That sets their order, and drops a contour with no area. */
void bg_add_point(bg_log *log, bg_region *region, bg_xy point);
/* Both ends are added, and chords between them that stray from the arc by 1/6500 of its radius at most. */
void bg_add_arc(bg_log *log, bg_region *region, bg_xy centre, bg_xy from, double radians);
void bg_close_contour(bg_log *log, bg_region *region, bool is_hole);

void bg_add_polygon(bg_log *log, bg_region *region, const bg_xy *corners, size_t count);
#define BG_ADD_POLYGON(log, region, ...)                                                                               \
    bg_add_polygon(log, region, (const bg_xy[]){__VA_ARGS__}, BG_COUNT(((const bg_xy[]){__VA_ARGS__})))
/* A rectangle about the line between two points. */
void bg_add_bar(bg_log *log, bg_region *region, bg_xy from, bg_xy to, double width);
void bg_add_disc(bg_log *log, bg_region *region, bg_xy centre, double diameter);
void bg_add_region(bg_log *log, bg_region *region, const bg_region *added, bg_pose pose);

static inline const bg_xy *bg_contour_points(const bg_region *region, size_t contour) {
    return region->points.items + region->contours.items[contour].first;
}

/* Step through the polygons, each with its holes, from *contour at 0. `part` borrows from the region. */
bool bg_next_polygon(const bg_region *region, size_t *contour, bg_region *part);

/* Positive if they run anticlockwise. */
double bg_polygon_area(const bg_xy *corners, size_t count);
double bg_region_area(const bg_region *region);
bg_box bg_region_box(const bg_region *region);
/* For a region whose polygons do not overlap. */
bool bg_region_contains(const bg_region *region, bg_xy point);

typedef struct {
    double distance; /* infinite if there is none */
    bg_xy at, from, to;
} bg_edge_point;

bg_edge_point bg_nearest_edge(const bg_region *region, bg_xy point);
/* Where a ray first meets an edge, further than `beyond`. */
bg_edge_point bg_cast_ray(const bg_region *region, bg_xy from, bg_xy direction, double beyond);

/* Each polygon as one contour, with a level cut of no width into each hole, for formats that have no holes. */
void bg_cut_into_holes(bg_log *log, const bg_region *region, bg_region *result);

#endif
