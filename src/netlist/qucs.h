/* One line of a Qucs netlist: Type:Name node... Key="value"... */
#ifndef BG_QUCS_H
#define BG_QUCS_H

#include "netlist/deck.h"

#define BG_QUCS_SEMICONDUCTORS                                                                                         \
    "BJT|_BJT|Diode|JFET|MOSFET|_MOSFET|MESFET|VDMOS|Diac|Triac|SCR|RTD|EKV26MOS|HBT_X|hic2_full|hic0_full|"           \
    "hicumL0V1p2|hicumL2V2p1|nigbt|photodiode|phototransistor|BJT_SPICE|NPN_SPICE|PNP_SPICE|MOS_SPICE|NMOS_SPICE|"     \
    "PMOS_SPICE|NJF_SPICE|PJF_SPICE|MESFET_SPICE|PMF_MESFET_SPICE|DIODE_SPICE"

typedef struct {
    bg_span type, name;
    BG_ARRAY(bg_span) nodes;
    BG_ARRAY(bg_argument) properties;
} bg_qucs_line;

/* The property's value; `at` is NULL if the line has none. */
bg_span bg_qucs_find(const bg_qucs_line *line, bg_span key);

static inline bg_span bg_qucs_property(const bg_qucs_line *line, const char *key) {
    return bg_qucs_find(line, bg_span_of(key));
}

/* Add the component's cards to the open definition. */
bool bg_read_component(bg_deck *deck, const bg_qucs_line *line);

/* qucs_coils.c: the same for MUTX. */
bool bg_read_coils(bg_deck *deck, const bg_qucs_line *line);

enum { BG_MOST_QUCS_SWEEPS = 32 };

/* Set the deck, and zero the rest. */
typedef struct {
    bg_deck *deck;
    bg_qucs_line line;
    bg_span analysis; /* the name of the .SP that is run */
    struct {
        bg_span name, inner;
        bg_card *step;
    } sweeps[BG_MOST_QUCS_SWEEPS];
    size_t sweep_count;
    bg_span skipped; /* the first thing that asks for more than S-parameters */
} bg_qucs_reader;

/* Add the line as a use of this subcircuit. */
bool bg_add_qucs_instance(bg_deck *deck, const bg_qucs_line *line, bg_span subcircuit);
/* Take the reader's own line, or the lines of some text. */
void bg_read_qucs_line(bg_qucs_reader *reader);
void bg_read_qucs_text(bg_qucs_reader *reader, bg_span text);
void bg_finish_qucs(bg_qucs_reader *reader);

#endif
