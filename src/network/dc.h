/* A network's trend from its first point down to 0 Hz, where it is real. */
#ifndef BG_DC_H
#define BG_DC_H

#include "network/network.h"
#include "network/piece.h"

/* A piece for each entry, from minus the first frequency, where each value is its conjugate, to plus. */
void bg_fit_through_dc(const bg_network *network, bg_piece *pieces);
double complex bg_below_first_point(const bg_network *network, const bg_piece *pieces, size_t entry, double hz);

#endif
