/* Aperture macros: shapes made of primitives, with arithmetic on their parameters. */
#ifndef BG_MACROS_H
#define BG_MACROS_H

#include "geometry/clipping.h"

enum { BG_MOST_MACRO_VARIABLES = 100 };

/* `variables` starts with $1. `unit` is the file's, in metres. */
bool bg_run_macro(bg_log *log, bg_clipper *clipper, bg_span body, double variables[BG_MOST_MACRO_VARIABLES],
                  double unit, bg_region *shape);

/* A number with a point or without, and no exponent. It steps past it. No board has one as large as a million. */
bool bg_scan_plain_number(bg_span *text, double *value);
void bg_add_regular_polygon(bg_log *log, bg_region *region, bg_xy centre, bg_xy first_corner, size_t corners);

#endif
