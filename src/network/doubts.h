/* Data that reads well but may mislead. `name` is what the messages call it. */
#ifndef BG_DOUBTS_H
#define BG_DOUBTS_H

#include "base/grid.h"
#include "network/spots.h"

/* Warn if one of the frequencies lies between points that are too far apart to fix the phase. With no frequencies,
 * every interval counts. */
void bg_warn_if_coarse(bg_log *log, bg_span where, const char *name, const bg_network *network,
                       const bg_grid *frequencies);

/* Warn of more gain than noise would give a passive part. False only for lack of memory. */
bool bg_warn_if_active(bg_log *log, const char *name, const bg_network *network);
/* The same where the levels that leave for one driven port add up to more than went in. */
void bg_warn_if_spots_are_active(bg_log *log, const char *name, const bg_spots *spots);

/* An analyser that drives only port 1 writes zeros for S12 and S22. */
bool bg_is_one_path(const bg_network *network);
/* `remedy` is how to ask for bg_fill_one_path here. */
void bg_warn_if_one_path(bg_log *log, bg_span where, const char *name, const bg_network *network, const char *remedy);
/* Take S12 from S21 and S22 from S11, if it is such a network. */
void bg_fill_one_path(bg_network *network);

#endif
