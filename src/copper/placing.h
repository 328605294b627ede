/* Gives each item its pose, choosing the sides that were left open so that loops close and copper keeps apart. */
#ifndef BG_PLACING_H
#define BG_PLACING_H

#include "copper/layout.h"

/* Each island is left about the origin. */
bool bg_place_items(bg_layout *layout);

#endif
