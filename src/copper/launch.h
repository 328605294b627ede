/* Carries each port to an edge-launch SMA connector, square to the side of a rectangular board. */
#ifndef BG_LAUNCH_H
#define BG_LAUNCH_H

#include "copper/layout.h"

typedef struct {
    double width; /* of a 50 ohm line */
    bool all_equal;
    const size_t *equal; /* or the ports, from 0, whose lines are to have one length */
    size_t equal_count;
} bg_launch_options;

bool bg_add_launches(bg_layout *layout, const bg_launch_options *options);

#endif
