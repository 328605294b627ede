/* The moments of each link in its cells. */
#ifndef BG_MOMENTS_H
#define BG_MOMENTS_H

#include "field/links.h"

/* Fills in the links' moments and the eddies, from links that are in their final order. */
bool bg_find_moments(bg_links *links, bg_log *log);

#endif
