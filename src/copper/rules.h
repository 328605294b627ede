/* Warnings about a layout: copper too fine to etch, and neighbours that the circuit models do not know of. */
#ifndef BG_RULES_H
#define BG_RULES_H

#include "copper/layout.h"

typedef struct {
    double least_width, least_gap;
} bg_etching;

#define BG_USUAL_ETCHING ((bg_etching){0.15e-3, 0.15e-3})

/* These warnings are of the kind BAGLEY_TOO_FINE. */
bool bg_check_etching(const bg_layout *layout, bg_etching etching);
bool bg_check_neighbours(const bg_layout *layout);

#endif
