/* Changes to a network, in place. */
#ifndef BG_TRANSFORM_H
#define BG_TRANSFORM_H

#include "network/network.h"

/* The matrices hold 'z', 'y', 'h' or 'g' parameters; make them S. */
bool bg_convert_to_scattering(bg_network *network, bg_log *log, char kind, bool normalised);

/* This drops noise data, with a warning, if it changes anything. */
bool bg_renormalise(bg_network *network, bg_log *log, const double *ohms);

#endif
