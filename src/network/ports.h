/* Some of a device's ports, in an order of their own: picking them, and the two ways to number an entry then. */
#ifndef BG_PORTS_H
#define BG_PORTS_H

#include "network/spots.h"

typedef BG_ARRAY(size_t) bg_port_list; /* from 0; an empty list is all ports as they are */

bool bg_check_ports(bg_log *log, const bg_port_list *ports, size_t available);
/* The others stay terminated in their references. Noise data is dropped, with a warning, if anything changes. */
bool bg_pick_ports(bg_network *network, bg_log *log, const bg_port_list *ports);

/* With ports 1 and 3, their S21 is the device's S31. */
bg_entry bg_entry_of_device(const bg_port_list *ports, bg_entry entry);
/* An entry as a user wrote it: numbered among the ports if they have such a one, and otherwise as the device's. */
bg_entry bg_entry_among(const bg_port_list *ports, bg_entry written);
/* The same for a table, which is numbered in one way throughout. */
void bg_number_spots_among(const bg_port_list *ports, bg_spots *spots);

#endif
