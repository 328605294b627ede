/* Taking what stood between an analyser and a device out of a measurement. */
#ifndef BG_FIXTURES_H
#define BG_FIXTURES_H

#include "network/network.h"

/* A two-port at the same frequencies, whose port 1 faces the analyser. It is given the port's reference. */
bool bg_remove_fixture(bg_network *network, bg_log *log, size_t port, bg_network *fixture, const char *name);

/* A matched line without loss, which takes this long one way. */
void bg_remove_delay(bg_network *network, size_t port, double seconds);

typedef struct {
    bg_network halves[2]; /* those at its ports 1 and 2, each with port 1 outwards */
    double seconds, ohms; /* its delay, and its impedance where it is cut */
} bg_thru_halves;

/* thru.c: cut two fixtures that were measured back to back. `wanted` is that thru at the frequencies that the halves
 * are to have. The caller frees the halves, whatever is returned. */
bool bg_split_thru(bg_log *log, const char *name, const bg_network *thru, const bg_network *wanted,
                   bg_thru_halves *result);

#endif
