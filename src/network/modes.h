/* Between single-ended ports and the differential and common modes of pairs of them. */
#ifndef BG_MODES_H
#define BG_MODES_H

#include "network/network.h"

/* A row of a mixed-mode matrix: 'd' or 'c' of two ports, the second being the negative one; or 's' of one. */
typedef struct {
    char kind;
    size_t port[2];
} bg_port_mode;

/* Whether each port is single, or in one pair that has both modes and one impedance. */
bool bg_check_modes(bg_log *log, bg_span where, const bg_port_mode *modes, size_t count, const bg_network *network);
/* What each mode's waves refer to: twice a port's impedance, half of it, or itself. */
double bg_mode_ohms(bg_port_mode mode, const double *ohms);
/* Rewrite the matrices as those of the modes, or back again. The references stay those of the ports. */
bool bg_change_modes(bg_network *network, bg_log *log, const bg_port_mode *modes, bool to_modes);
/* The differential modes of the pairs (1, 2), (3, 4) and so on, then their common modes, then a last port. */
void bg_usual_modes(size_t ports, bg_port_mode *modes);

#endif
