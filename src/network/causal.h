/* No echo comes back before its step has left. That tells a wrong guess at the lowest frequencies, and mends it. */
#ifndef BG_CAUSAL_H
#define BG_CAUSAL_H

#include "network/network.h"

/* Both take a network on a harmonic grid. */

/* Improve the reflections below `first_hz`, where the data starts, and warn of those that stay in doubt. */
bool bg_fill_below_data(bg_log *log, const char *name, double first_hz, bg_network *harmonic);

/* Whether its echoes end within the time that its steps can tell apart. A later echo would come round as an early one,
 * so this is judged beside the same circuit on other steps. False also for lack of memory. */
bool bg_echoes_have_ended(bg_log *log, const bg_network *harmonic, const bg_network *other);

#endif
