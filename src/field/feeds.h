/* The shapes that are solved. Each outer port gets a feed, a long line with a source at its far end. Feeds that run
 * side by side form a group, which is also solved back to back with itself, so that it can be taken out again. */
#ifndef BG_FEEDS_H
#define BG_FEEDS_H

#include "field/links.h"
#include "field/problem.h"
#include "geometry/clipping.h"

typedef struct {
    bg_numbers ports; /* from right to left, looking outwards */
    double length;
    uint32_t same_as; /* the first group of the same shape */
} bg_feed_group;

typedef BG_ARRAY(bg_feed_group) bg_feed_groups;

/* Copper with its feeds, ready for the mesher. */
typedef struct {
    bg_region copper, feeds, far_feeds;
    bg_seams seams;
    bg_holes holes;
    BG_ARRAY(bg_terminal) terminals;
    size_t terminated; /* all but the gaps */
} bg_shape;

/* At the top of the band, in metres. */
double bg_shortest_wavelength(const bg_field_problem *problem);

/* A port with no room for a feed is in no group. Free them whatever is returned. */
bool bg_plan_feeds(bg_log *log, bg_clipper *clipper, const bg_field_problem *problem, bg_feed_groups *groups);
void bg_feed_groups_free(bg_feed_groups *groups);

/* With a terminal for each port, in their order. Free a shape whatever is returned. */
bool bg_shape_of_problem(bg_log *log, bg_clipper *clipper, const bg_field_problem *problem,
                         const bg_feed_groups *groups, bg_shape *shape);
/* The group's feeds from the left, then those from the right, then a gap where each two meet. */
bool bg_shape_of_standard(bg_log *log, const bg_field_problem *problem, const bg_feed_group *group, bg_shape *shape);
void bg_shape_free(bg_shape *shape);

#endif
