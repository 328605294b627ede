/* Reading a netlist, in SPICE (which our own language is) or as Qucs writes it; or a Qucs schematic. */
#ifndef BG_NETLIST_H
#define BG_NETLIST_H

#include "base/input.h"
#include "circuit/cards.h"

/* NULL on failure. Otherwise the log is left pointing at the netlist's sources. */
bg_netlist *bg_netlist_read(bg_input *input);
bg_netlist *bg_netlist_read_file(bg_log *log, const char *path);
bg_netlist *bg_netlist_read_text(bg_log *log, const char *name, bg_span text);
/* The log, if there is one, stops pointing at it. */
void bg_netlist_free(bg_netlist *netlist, bg_log *log);

/* Give a top-level parameter another value. The text, if any, must outlive the netlist. */
bool bg_netlist_set(bg_netlist *netlist, bg_log *log, bg_setting setting);

#endif
