/* An element is a table of parameters, a function that adds devices to the model, and one that draws its copper.
 * A new one is a file in this folder, a line in registry.c and a test. */
#ifndef BG_ELEMENT_H
#define BG_ELEMENT_H

#include "base/units.h"
#include "model/model.h"

#include <float.h>

typedef enum {
    BG_NUMBER,
    BG_CHOICE,         /* one of `choices`; the first is the default */
    BG_PATH,           /* of a file, or other text */
    BG_SUBSTRATE,      /* the name of a .substrate */
    BG_CURRENT,        /* the name of an inductor or a voltage source */
    BG_THERMAL_NUMBER, /* a number that is read only if the part is not at its nominal temperature */
    BG_IGNORED,        /* accepted for other simulators' sake; `name` may be a list */
} bg_parameter_kind;

typedef struct {
    double lowest, highest;
    const char *in_words;
} bg_range;

/* Beyond this size the square of a value, which the solvers form, is no longer a double. */
#define BG_HUGE 1e100
#define BG_ANY_VALUE                                                                                                   \
    { -BG_HUGE, BG_HUGE, "of a sensible size" }
#define BG_POSITIVE                                                                                                    \
    { 1 / BG_HUGE, BG_HUGE, "above 0" }
#define BG_NOT_NEGATIVE                                                                                                \
    { 0, BG_HUGE, "0 or more" }
#define BG_REQUIRED (-DBL_MAX)

typedef struct {
    const char *name; /* a list of spellings, the usual one first */
    bg_unit unit;
    bg_range range;
    double fallback; /* or BG_REQUIRED */
    bg_parameter_kind kind;
    const char *choices;
} bg_parameter;

#define BG_WAVEFORM                                                                                                    \
    { "dc|ac|acmag|acphase|pwr|power|freq|phase|r|td|m", .kind = BG_IGNORED }

/* Every element takes these, beside those in its table: its own temperature, the same as a rise above the circuit's,
 * and that at which its value holds. */
#define BG_TEMPERATURE_KEYS "temp|dtemp|tnom"
enum { BG_MAX_PARAMETERS = 20 }; /* the last is left empty, to end the table */

typedef struct {
    union {
        struct {
            bg_signal er, h, t, tand, rho, rough, fref;
            bg_signal mask, ermask, tandmask, over, erover, tandover, lid;
        };
        bg_signal values[14];
    };
    int dispersion; /* a bg_dispersion */
    bool causal, lacks_ground;
} bg_board;

/* Whether it has more than a mask beyond bare microstrip; and whether it has anything. */
static inline bool bg_is_enclosed(const bg_board *board) {
    return board->over != BG_ZERO || board->lid != BG_ZERO || board->lacks_ground;
}

static inline bool bg_is_layered(const bg_board *board) {
    return board->mask != BG_ZERO || bg_is_enclosed(board);
}

/* A branch current that other elements may refer to. */
typedef struct {
    bg_unknown unknown;
    bg_signal henries;
    bool is_inductor;
} bg_current;

typedef struct {
    bg_span text;
    bg_signal value, imaginary;
} bg_series_value;

/* One use of an element, with its arguments in the order of its parameters. */
typedef struct {
    bg_model *model;
    bg_graph *graph;
    bg_log *log;
    bg_span name;
    const bg_unknown *node;
    size_t nodes;
    struct {
        bg_span text; /* empty if it was not given */
        bg_signal value;
        int choice;
        bg_current current;
    } argument[BG_MAX_PARAMETERS];
    bg_series_value *series; /* x1, y1, x2 and so on; or p11, p12 and so on */
    bg_board board;          /* that of `sub`; a substrate leaves itself here */
    bg_signal heating;       /* in kelvin above the nominal temperature */
    bg_current current;      /* left here by an element that has one */
} bg_part;

static inline bool bg_given(const bg_part *part, int parameter) {
    return part->argument[parameter].text.at != NULL;
}
static inline bg_signal bg_value(const bg_part *part, int parameter) {
    return part->argument[parameter].value;
}

/* A number as it is drawn: with each variable at its own value. */
static inline double bg_size(const bg_part *part, int parameter) {
    return bg_nominal(part->graph, bg_value(part, parameter));
}

typedef struct {
    const char *name;  /* as a model on an X card, or a letter */
    const char *usage; /* the card as it should be written */
    size_t fewest_nodes, most_nodes;
    bool may_end_open; /* a node that only it touches is no mistake */
    bg_parameter parameters[BG_MAX_PARAMETERS];
    bool (*build)(bg_part *part);
    bg_piece_kind kind;
    /* For a strip, a via or a package. It may be called without `build`, so it makes its own checks. */
    bool (*draw)(const bg_part *part, bg_piece *piece);
    const char *for_each_node; /* two lengths that each node may have, as "x|y" for x1= y1= x2= y2= */
    bool has_matrix;           /* it takes p11=, p12= and so on, which may be complex */
    bool knows_layers;         /* it has a model for any stack-up */
} bg_element;

/* Those that a reader chooses by a card's letter or type. */
extern const bg_element bg_port_element, bg_substrate, bg_resistor, bg_inductor, bg_capacitor, bg_coupling, bg_short,
    bg_open, bg_vcvs, bg_vccs, bg_cccs, bg_ccvs, bg_ideal_line, bg_rlcg;
/* These only mark cards that the circuit deals with itself. */
extern const bg_element bg_semiconductor, bg_behavioural;

/* Those that an X card names. The list ends with NULL. */
extern const bg_element *const bg_models[];
const bg_element *bg_find_model(bg_span name);

#define BG_SIZE_PARAMETER                                                                                              \
    { "size", .kind = BG_CHOICE, .choices = BG_PACKAGE_SIZES }
/* Draw a part as a package with a pad for each node, from its parameters for the size and the value. */
bool bg_draw_as_package(const bg_part *part, int size, int value, bg_piece *piece);

/* Whether a size or its substrate is tuned or varied. */
bool bg_part_varies(const bg_part *part);
/* Add the part's piece to its model. */
bool bg_draw_part(const bg_part *part, const bg_element *element);
bg_laminate bg_laminate_of(const bg_part *part);

/* Report that the part lacks, or must not have, some arguments. */
bool bg_misused(const bg_part *part, const char *problem, const char *usage);

#endif
