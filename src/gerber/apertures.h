/* The shapes that a Gerber file flashes and draws with (The Gerber Layer Format Specification, 4.3 to 4.5). */
#ifndef BG_APERTURES_H
#define BG_APERTURES_H

#include "base/table.h"
#include "geometry/clipping.h"

typedef struct {
    bg_region shape;
    double diameter; /* if it is a plain circle, which may be 0; otherwise -1 */
    bool is_rectangle;
} bg_aperture;

typedef struct {
    bg_log *log;
    bg_clipper *clipper;
    double unit; /* in metres */
    bg_names macro_names, aperture_names;
    BG_ARRAY(bg_span) macros; /* their bodies */
    BG_ARRAY(bg_aperture) apertures;
} bg_apertures;

void bg_apertures_free(bg_apertures *all);

/* What follows "AM", and "AD". The text must be kept. */
bool bg_define_macro(bg_apertures *all, bg_span text);
bool bg_define_aperture(bg_apertures *all, bg_span text);
/* By its number; NULL if there is none. */
const bg_aperture *bg_find_aperture(const bg_apertures *all, bg_span digits);

/* A line with round ends. */
void bg_add_stroke(bg_log *log, bg_region *region, bg_xy from, bg_xy to, double width);

#endif
