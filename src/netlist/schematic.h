/* A Qucs schematic as it was drawn, and what the steps of reading it share. */
#ifndef BG_SCHEMATIC_H
#define BG_SCHEMATIC_H

#include "netlist/qucs.h"

/* On the screen, so y runs downwards. */
typedef struct {
    int64_t x, y;
} bg_pixel;

typedef BG_ARRAY(bg_pixel) bg_pixels;

typedef struct {
    bg_span type, name;
    enum { BG_LEFT_OUT, BG_IN_USE, BG_SHORTED } state;
    bg_pixel at;
    bool is_mirrored; /* top for bottom, before it is turned */
    int turns;        /* quarter turns to the left */
    bg_span *values;  /* of its properties, which have no names in the file */
    size_t value_count;

    /* These are found later. */
    const struct bg_symbol *symbol; /* if it comes from another file */
    size_t file;                    /* that file */
    size_t first_pin, pin_count;    /* among the schematic's */
} bg_component;

static inline bg_span bg_value_at(const bg_component *component, size_t place) {
    return place < component->value_count ? component->values[place] : BG_NOWHERE;
}

typedef struct {
    bg_pixel ends[2];
    bg_span label;
} bg_wire;

/* The look of a subcircuit or a library's part. */
typedef struct bg_symbol {
    bg_pixel *pins; /* in the order of their numbers */
    bg_argument *parameters;
    size_t pin_count, parameter_count;
} bg_symbol;

typedef struct {
    BG_ARRAY(bg_component) components;
    BG_ARRAY(bg_wire) wires;
    bg_symbol symbol;
    bg_span diagrams, display; /* the text of the one; and the name of the page that has more of them */
    bg_pixels pins;
    bg_span *nodes; /* at each pin */
    bool *is_alone; /* nothing else is on that pin's node */
} bg_schematic;

/* schematic_text.c. A section is what stands between the lines <NAME> and </NAME>; `at` is NULL if there is none. */
bg_span bg_section_of(bg_span text, const char *name);
/* Take the next line that is not empty, without its angle brackets. */
bg_span bg_next_tag(bg_span *text);
/* Take the next text in quotes. `at` is NULL if there is none. */
bg_span bg_next_quoted(bg_span *text);
bool bg_parse_symbol(bg_deck *deck, bg_span text, bg_symbol *symbol);
/* Free it whatever is returned. */
bool bg_parse_schematic(bg_deck *deck, bg_span text, bg_schematic *schematic);
void bg_schematic_free(bg_schematic *schematic);

/* schematic_kinds.c */
/* The box that Qucs draws for so many pins, with `width` from its middle to their ends. */
bool bg_make_box(bg_deck *deck, size_t pins, int width, bg_symbol *symbol);
/* Add the component's pins to the schematic's. One of a type that we do not know has none. */
bool bg_place_pins(bg_deck *deck, bg_schematic *schematic, bg_component *component);
/* The line that Qucs would write for the component in a netlist. */
bool bg_line_of_component(bg_deck *deck, const bg_schematic *schematic, const bg_component *component,
                          bg_qucs_line *line);

/* schematic_nets.c: once all pins are placed, name the node at each. */
bool bg_find_nets(bg_deck *deck, bg_schematic *schematic);

/* The files that a schematic draws on, each read once. The first is the schematic itself. */
typedef struct {
    bg_source *source;
    bg_schematic *schematic;        /* if it is one */
    const bg_definition *defined;   /* what that has become */
    const bg_definition *spice_for; /* the last one to have included it as SPICE */
} bg_drawn_file;

typedef struct {
    bg_deck *deck;
    bg_qucs_reader qucs;
    BG_ARRAY(bg_drawn_file) files;
    bg_names paths, library_parts, symbol_names;
    BG_ARRAY(bg_symbol *) symbols;
} bg_project;

/* schematic_files.c: the file's place in the project. */
bool bg_project_file(bg_project *project, const char *path, bg_span written, size_t *file);

/* Give the component the symbol of that name in its file. If it is the first to ask, `fresh` is that symbol, still to
 * be filled in; otherwise it is NULL. */
bool bg_share_symbol(bg_project *project, bg_component *component, bg_span name, bg_symbol **fresh);
/* A library or a symbol: as bg_find_moved_file finds it, or else in that folder of an installed Qucs. */
const char *bg_find_shared_file(bg_deck *deck, bg_span written, const char *ending, const char *folder);

/* schematic_spice.c */
bool bg_is_spice_component(const bg_component *component);
/* Its symbol, if that depends on a file. */
bool bg_prepare_spice_component(bg_project *project, bg_component *component);
bool bg_add_spice_component(bg_project *project, const bg_schematic *schematic, const bg_component *component);

/* schematic_library.c: a Lib. It may turn into a component of another type. */
bool bg_prepare_library_part(bg_project *project, bg_component *component);
bool bg_add_library_part(bg_project *project, const bg_schematic *schematic, const bg_component *component);

/* schematic_diagrams.c: give the netlist the traces of the schematic's diagrams, and of its display page's. */
void bg_read_diagrams(bg_deck *deck, const bg_schematic *schematic);

#endif
