/* A netlist while it is being read: what the readers of all dialects use to fill it. */
#ifndef BG_DECK_H
#define BG_DECK_H

#include "netlist/netlist.h"

/* In ngspice, each of these wins over those before it. */
typedef enum { BG_BY_OPTIONS_CARD, BG_BY_TEMP_CARD, BG_BY_CONTROL_BLOCK } bg_temperature_source;

typedef struct {
    bg_log *log;
    bg_netlist *netlist;
    bg_definition *open; /* the subcircuit being read, or the top level */
    size_t depth, cards, files;
    BG_ARRAY(bg_span) words; /* of the card being made */
    BG_ARRAY(bg_argument) arguments;
    size_t budget;   /* bytes that included files may still take */
    bool incomplete; /* a part is missing, so that further checks would only report the gap */
    bool said_noise, is_schematic;
    struct {
        const bg_source *source;
        const char *at;
        size_t line, texts;
    } derived; /* where the last derived text came from, and how many there are */
    bg_temperature_source temperature_source;
} bg_deck;

bool bg_deck_word(bg_deck *deck, bg_span word);
bool bg_deck_argument(bg_deck *deck, bg_span key, bg_span value);
/* Make a card of the words and arguments so far, and start afresh. NULL if memory has run out. */
bg_card *bg_deck_card(bg_deck *deck, bg_span name, bg_span model, const bg_element *element);
/* A name for one of the cards that a statement turns into. Empty if memory has run out. */
bg_span bg_deck_name(bg_deck *deck, bg_span name, size_t number);
/* Read a file that the netlist names, and make it one of its sources. NULL on failure. */
bg_source *bg_deck_load(bg_deck *deck, const char *path, bg_span written);
/* Give the netlist some text that was derived from what stands at `origin`, as a source whose messages name that line.
 * NULL on failure. */
bg_source *bg_deck_derive(bg_deck *deck, bg_bytes *text, bg_span origin);
/* The same for a value. It is empty if memory has run out. */
bg_span bg_deck_keep(bg_deck *deck, bg_bytes *text, bg_span origin);
/* False for a NULL card. */
bool bg_cards_add(bg_cards *cards, bg_card *card);

/* The words so far are the pins, and the arguments the defaults. */
bool bg_deck_open_subcircuit(bg_deck *deck, bg_span name);
bool bg_deck_close_subcircuit(bg_deck *deck, bg_span where);
/* Make the card for *sweep, unless it has one already. */
bool bg_deck_sweep(bg_deck *deck, bg_span where, bg_span kind, const bg_card **sweep);
/* A parameter that only a step names takes the value of the element of that name, or else the step's first. */
void bg_deck_define_stepped(bg_deck *deck, bg_card *step);

void bg_note_noise_skipped(bg_deck *deck, bg_span where);

void bg_read_spice(bg_deck *deck, const bg_source *source);
/* Statements for the open definition of a schematic, from one of the netlist's sources. */
void bg_read_spice_part(bg_deck *deck, bg_source *source, bg_span text);
bool bg_looks_like_qucs(bg_span text);
void bg_read_qucs(bg_deck *deck, const bg_source *source);
/* That of Qucs, or of a program that we name in an error. */
bool bg_looks_like_schematic(bg_span text);
void bg_read_schematic(bg_deck *deck, bg_source *source);

#endif
