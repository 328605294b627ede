/* Reads the nodes of a circuit as joints between pieces, and adds the pieces that its packages need. */
#ifndef BG_JOINTS_H
#define BG_JOINTS_H

#include "copper/layout.h"

/* Fills in the layout's items, joints, stations and ports, but gives nothing its place. */
bool bg_find_joints(bg_layout *layout);

#endif
