/* Carries each port to an edge-launch SMA connector, square to the side of a rectangular board. */
#ifndef BG_LAUNCH_H
#define BG_LAUNCH_H

#include "copper/layout.h"

typedef struct {
    double width;         /* of a 50 ohm line */
    double guide_width;   /* of the parallel plates that have its impedance and speed */
    const bool *is_equal; /* for each port: whether its line is among those that are to have one length */
} bg_launch_options;

bool bg_add_launches(bg_layout *layout, const bg_launch_options *options);

#endif
