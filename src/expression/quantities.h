/* The names and functions that read a network: S, Z and Y, mixed mode, balance, delay, stability and noise. */
#ifndef BG_QUANTITIES_H
#define BG_QUANTITIES_H

#include "expression/expression.h"

/* Such as z21, sdd21 and rollett. */
bool bg_is_quantity(bg_span name);
bool bg_read_quantity(const bg_vocabulary *words, bg_span name, bg_operand *value);
void bg_suggest_quantity(bg_speller *speller);

/* Such as z(12,1) and zin(1), whose arguments are the numbers of ports. */
#define BG_PORT_FUNCTIONS "s|z|y|sdd|sdc|scd|scc|zin|share_db|balance_db|balance_deg"
bool bg_read_port_function(const bg_vocabulary *words, bg_span name, const bg_operand *arguments, size_t count,
                           bg_operand *value);
bool bg_read_entry(const bg_vocabulary *words, bg_span where, bg_reading_kind kind, bg_entry entry, bg_operand *value);

/* From a value as it was read below, at and above the frequency. */
bg_operand bg_delay_of(const bg_vocabulary *words, const bg_operand at_sides[3]);

#endif
