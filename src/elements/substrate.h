/* The keys of a .substrate card, in the order of bg_substrate's parameters. */
#ifndef BG_SUBSTRATE_H
#define BG_SUBSTRATE_H

#include "lines/laminates.h"

enum {
    BG_KEY_ER,
    BG_KEY_H,
    BG_KEY_T,
    BG_KEY_TAND,
    BG_KEY_RHO,
    BG_KEY_ROUGH,
    BG_KEY_FREF,
    BG_KEY_DISPERSION,
    BG_KEY_DIELECTRIC,
    BG_KEY_LAMINATE,
    BG_KEY_MASK,
    BG_KEY_ERMASK,
    BG_KEY_TANDMASK,
    BG_KEY_OVER,
    BG_KEY_EROVER,
    BG_KEY_TANDOVER,
    BG_KEY_LID,
    BG_KEY_GROUND,
};

/* The laminate's usual thickness, with a note that says so. */
double bg_assume_thickness(bg_log *log, bg_span where, const bg_known_laminate *laminate);

#endif
