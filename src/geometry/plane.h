/* Points and directions in the plane, as complex numbers: metres, seen from above, with y upwards. Multiplying by a
 * direction turns a point about the origin, and multiplying by I turns it left by a right angle. */
#ifndef BG_PLANE_H
#define BG_PLANE_H

#include "base/constants.h"
#include "base/memory.h"

#include <complex.h>
#include <math.h>

typedef double complex bg_xy;
typedef BG_ARRAY(bg_xy) bg_path;

static inline double bg_dot(bg_xy a, bg_xy b) {
    return creal(a) * creal(b) + cimag(a) * cimag(b);
}
/* Positive if b points to the left of a. */
static inline double bg_cross_product(bg_xy a, bg_xy b) {
    return creal(a) * cimag(b) - cimag(a) * creal(b);
}
static inline double bg_length(bg_xy a) {
    return sqrt(bg_dot(a, a));
}
static inline bg_xy bg_direction(bg_xy a) {
    return a / bg_length(a);
}
static inline bg_xy bg_heading(double radians) {
    return CMPLX(cos(radians), sin(radians));
}
/* The angle by which `to` lies left of `from`, from -pi to pi. */
static inline double bg_turn(bg_xy from, bg_xy to) {
    return atan2(bg_cross_product(from, to), bg_dot(from, to));
}

static inline bg_xy bg_nearest_on_segment(bg_xy point, bg_xy a, bg_xy b) {
    double squared = bg_dot(b - a, b - a);
    return squared > 0 ? a + (b - a) * fmin(1, fmax(0, bg_dot(point - a, b - a) / squared)) : a;
}

/* Where a shape stands: mirrored in its own x axis or not, then turned, then moved. */
typedef struct {
    bg_xy origin, heading;
    bool mirrored;
} bg_pose;

#define BG_UNMOVED ((bg_pose){0, 1, false})

static inline bg_xy bg_posed_direction(bg_pose pose, bg_xy direction) {
    return pose.heading * (pose.mirrored ? conj(direction) : direction);
}
static inline bg_xy bg_posed(bg_pose pose, bg_xy point) {
    return pose.origin + bg_posed_direction(pose, point);
}

typedef struct {
    double left, bottom, right, top;
} bg_box;

#define BG_EMPTY_BOX ((bg_box){INFINITY, INFINITY, -INFINITY, -INFINITY})

static inline bg_box bg_box_with(bg_box box, bg_xy point) {
    return (bg_box){fmin(box.left, creal(point)), fmin(box.bottom, cimag(point)), fmax(box.right, creal(point)),
                    fmax(box.top, cimag(point))};
}
static inline bg_box bg_box_union(bg_box a, bg_box b) {
    return (bg_box){fmin(a.left, b.left), fmin(a.bottom, b.bottom), fmax(a.right, b.right), fmax(a.top, b.top)};
}
static inline bg_box bg_box_grown(bg_box box, double margin) {
    return (bg_box){box.left - margin, box.bottom - margin, box.right + margin, box.top + margin};
}
static inline bool bg_boxes_meet(bg_box a, bg_box b) {
    return a.left <= b.right && b.left <= a.right && a.bottom <= b.top && b.bottom <= a.top;
}
static inline double bg_box_diagonal(bg_box box) {
    return hypot(box.right - box.left, box.top - box.bottom);
}

#endif
