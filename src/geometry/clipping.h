/* Joining, offsetting and subtracting regions, by GEOS. An input's polygons may overlap, and a result's do not.
 * Each function replaces its region, and returns false on a failure, which it has reported. */
#ifndef BG_CLIPPING_H
#define BG_CLIPPING_H

#include "geometry/region.h"

typedef struct bg_clipper bg_clipper;

/* NULL on failure. One thread uses a clipper at a time. */
bg_clipper *bg_clipper_open(bg_log *log);
void bg_clipper_close(bg_clipper *clipper);

/* Move each edge outwards, or inwards if `distance` is negative. Corners stay sharp. */
bool bg_grow_region(bg_clipper *clipper, bg_region *region, double distance);
/* Merge polygons that overlap or are less than `crack` apart, and drop corners that stand out by less than it. */
bool bg_join_region(bg_clipper *clipper, bg_region *region, double crack);
bool bg_subtract_region(bg_clipper *clipper, bg_region *region, const bg_region *removed);
/* Keep what lies in `window`, whose polygons must not overlap; nor must the region's. */
bool bg_clip_region(bg_clipper *clipper, bg_region *region, const bg_region *window);

/* A point well inside a region that is not empty. */
bool bg_inner_point(bg_clipper *clipper, const bg_region *region, bg_xy *point);

#endif
