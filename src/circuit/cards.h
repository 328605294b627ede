/* A netlist as it was written, whatever its dialect: cards whose values are still text. */
#ifndef BG_CARDS_H
#define BG_CARDS_H

#include "base/grid.h"
#include "elements/element.h"
#include "expression/expression.h"

typedef struct {
    bg_span key, value; /* the key is empty for a word that has no place on its card */
} bg_argument;

typedef struct bg_card {
    struct bg_card *next;
    bg_span name;
    bg_span model;             /* of an X card; the kind of a sweep or step; empty for an element that we lack */
    const bg_element *element; /* NULL where `model` names a subcircuit or a built-in model */
    bg_span *words;            /* the nodes; or the values of a sweep or step; or a goal's three parts */
    bg_argument *arguments;
    uint32_t word_count, argument_count;
} bg_card;

typedef struct {
    bg_card *first, *last;
} bg_cards;

#define BG_EACH_CARD(card, cards) for (const bg_card *card = (cards).first; card; card = card->next)

/* A subcircuit, or the top level. */
typedef struct bg_definition {
    const bg_card *heading; /* its name, its pins and its parameters' defaults; NULL at the top */
    struct bg_definition *outer;
    uint32_t number;
    bg_cards parameters; /* each card's arguments */
    bg_cards substrates, elements;
} bg_definition;

/* A value for a top-level parameter: the text if there is one, else the number. */
typedef struct {
    bg_span name, text;
    double number;
} bg_setting;

/* A curve in one of a schematic's diagrams. */
typedef struct {
    bg_span text;
    bg_dialect dialect;
    size_t panel; /* 0 in a diagram of a kind that we do not draw */
    bool is_polar, is_logarithmic;
} bg_diagram_trace;

typedef struct bagley_netlist {
    bg_arena arena;
    const bg_source *sources; /* the main file is last */
    bg_dialect dialect;
    bg_span title;
    BG_ARRAY(bg_definition *) definitions; /* the top level is first */
    bg_names subcircuits;                  /* in the scope of the definition that holds them */
    bg_names globals;                      /* nodes that every subcircuit sees */
    /* Of .func and .model cards, in the same way: from a name to its place in `named`. A function's words are its
     * arguments, and then its body. A model's kind is its `model`. */
    bg_names functions, models;
    BG_ARRAY(const bg_card *) named;
    const bg_card *sweep;
    bg_span temperature, nominal_temperature; /* in Celsius, if they are given */
    bg_cards steps, tunes, varies, goals;

    BG_ARRAY(bg_setting) settings;
    bg_grid own_sweep; /* replaces `sweep` if it has points */
    /* Only a schematic has these. */
    bool has_spice_text;
    bg_cards nutmeg_equations;
    BG_ARRAY(bg_diagram_trace) traces;
} bg_netlist;

static inline bg_definition *bg_top(const bg_netlist *netlist) {
    return netlist->definitions.items[0];
}

/* That of a piece of its text: a Qucs schematic may have SPICE in it. */
bg_dialect bg_dialect_at(const bg_netlist *netlist, bg_span text);
/* In any case, unless it is written for Qucs. */
const bg_name *bg_look_up(const bg_netlist *netlist, const bg_names *names, uint32_t scope, bg_span name);
/* One of its functions or models, as a definition sees them. */
const bg_card *bg_find_named(const bg_netlist *netlist, const bg_names *names, const bg_definition *from, bg_span name);
/* The value that a card gives to one of these keys, or nothing. */
bg_span bg_argument_of(const bg_card *card, const char *keys);

const bg_definition *bg_find_subcircuit(const bg_netlist *netlist, const bg_definition *from, bg_span name);
/* The last .param of that name at the top level, or NULL. */
const bg_argument *bg_find_parameter(const bg_netlist *netlist, bg_span name);
const bg_source *bg_main_source(const bg_netlist *netlist);

/* Of a key such as y2 in a part's `series`; SIZE_MAX if it is no such key. */
size_t bg_place_in_series(const bg_card *card, const bg_element *element, bg_span key);

/* Whether the card has the element's nodes, only its keys, and all that it needs. Says where each key goes. */
bool bg_check_card(bg_log *log, const bg_card *card, const bg_element *element, bg_span given[BG_MAX_PARAMETERS]);

#endif
