/* Reads one layer of copper from a Gerber file, and plated holes from an Excellon file, as KiCad and we write them. */
#ifndef BG_GERBER_H
#define BG_GERBER_H

#include "base/input.h"
#include "geometry/clipping.h"
#include "mesh/mesh.h"

/* Each takes an input that is open, and adds to its result. */
bool bg_read_gerber(bg_input *input, bg_clipper *clipper, bg_region *copper);
bool bg_read_drills(bg_input *input, bg_holes *holes);

#endif
