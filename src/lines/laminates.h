/* Common laminates, by name. */
#ifndef BG_LAMINATES_H
#define BG_LAMINATES_H

#include "base/log.h"

typedef struct {
    const char *name;
    double er, er_tolerance, tand;
    double usual_h;
    const char *source;
} bg_known_laminate;

/* Case, spaces, hyphens and slashes do not count. NULL, with an error that lists the names, if there is none. */
const bg_known_laminate *bg_find_laminate(bg_log *log, bg_span name);

#endif
