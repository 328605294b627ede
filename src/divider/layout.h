/* The copper of a divider: a circular ring, which closes whatever its lengths are, with a radial feed at each port.
 * In metres from the ring's centre, with y upwards. The input is on the left, and the outputs follow clockwise. */
#ifndef BG_LAYOUT_H
#define BG_LAYOUT_H

#include "divider/divider.h"

typedef struct {
    double x, y;
} bg_xy;

typedef BG_ARRAY(bg_xy) bg_path;

typedef struct {
    const bg_ring *ring;
    double radius;                                               /* of the centre line */
    double angle[BG_MOST_SECTIONS + 1], reach[BG_MOST_SECTIONS]; /* of each feed, and how far out it ends */
    /* One outline: round the outside, then through a cut of no width along the input's axis and round the hole. */
    bg_path outline;
    size_t first_of_hole;
    bg_xy lowest, highest;
} bg_layout;

static inline bg_xy bg_at_angle(double radius, double angle) {
    return (bg_xy){radius * cos(angle), radius * sin(angle)};
}

/* If not, says why. */
bool bg_can_be_etched(const bg_request *request, const bg_ring *ring, char *reason, size_t room);

/* By the extension: .kicad_mod, .gbr or .gtl, .svg. */
bool bg_check_layout_path(bg_log *log, const char *path);
bool bg_write_layout(bg_log *log, const bg_request *request, const bg_ring *ring, const char *path);

void bg_put_footprint(bg_page *page, const bg_request *request, const bg_layout *layout, bg_span name);
void bg_put_gerber(bg_page *page, const bg_request *request, const bg_layout *layout);
void bg_put_drawing(bg_page *page, const bg_request *request, const bg_layout *layout);

#endif
