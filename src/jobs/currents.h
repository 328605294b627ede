/* The current on a circuit's copper, with port 1 driven and all else in place. */
#ifndef BG_CURRENTS_JOB_H
#define BG_CURRENTS_JOB_H

#include "artwork/currents.h"
#include "jobs/subject.h"

/* It adds to the map, whose arrays are the caller's to free. */
bool bg_find_currents(bg_log *log, const bg_subject *subject, double hz, bg_current_map *map);

#endif
