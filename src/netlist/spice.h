/* What the parts of the SPICE reader share. */
#ifndef BG_SPICE_H
#define BG_SPICE_H

#include "netlist/deck.h"

/* The options of ngspice that add elements. */
#define BG_ELEMENT_OPTIONS "rshunt|cshunt|gshunt|rseries"

/* spice_words.c */

/* Take the next statement, with its continuation lines, from the text. Empty at the end. */
bg_span bg_next_statement(bg_span *text);
/* Take the next word, or key and value. The value is empty at the end, and on failure. */
bool bg_next_argument(bg_log *log, bg_span *statement, bg_argument *argument);
/* The next word, or nothing if a key or a fault comes first. */
bg_span bg_take_word(bg_span *statement);
/* Nodes go to the deck's words, until it has `most` or a key comes. */
bool bg_take_nodes(bg_deck *deck, bg_span *statement, size_t most);
/* All the words up to the first key go to the deck's words, and the rest to its arguments. */
bool bg_take_all(bg_deck *deck, bg_span *statement);
/* Where the keys stand in braces, as in {L=1u C=2p}, narrow the statement to what is inside. Always true. */
bool bg_open_braces(bg_span *statement);
/* NAME=VALUE pairs, whose values may have spaces. */
bool bg_take_definitions(bg_deck *deck, bg_span *statement);

/* spice_elements.c: add the statement's cards to `cards`. */
bool bg_read_element(bg_deck *deck, bg_span statement, bg_cards *cards);

/* spice_sources.c: whether a B, E or G card has an expression or a table; and reading it as a behavioural source. */
bool bg_is_behavioural(bg_span name, bg_span rest);
bool bg_read_behavioural(bg_deck *deck, bg_span name, bg_span rest, bg_cards *cards);

/* spice_title.c: once all else is read, take the first line as an element or as the title. */
void bg_settle_first_line(bg_deck *deck, bg_span statement);

/* spice_directives.c: false if it is none of those that leave the order of reading alone. */
bool bg_read_directive(bg_deck *deck, bg_span name, bg_span rest);
bool bg_read_sweep(bg_deck *deck, bg_span name, bg_span rest, const bg_card **sweep);
void bg_read_simulator_options(bg_deck *deck, bg_span rest, bg_temperature_source source);
extern const char bg_directive_names[];

#endif
