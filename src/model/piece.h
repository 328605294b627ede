/* What an element is on a board: its copper, and the pins where that meets the next element's. A piece is drawn about
 * its own origin, with its side on the left; copper/ finds where each one stands. */
#ifndef BG_PIECE_H
#define BG_PIECE_H

#include "geometry/region.h"

#include <stdint.h>

typedef uint32_t bg_unknown; /* a node's voltage or a branch's current; 0 is ground */

enum { BG_GROUND };

/* Where an unknown or a piece came from, for messages. */
typedef struct bg_place {
    bg_span name;
    const struct bg_place *inside; /* the subcircuit instance, if any */
} bg_place;

typedef struct {
    char text[256];
} bg_description;

/* "X1.Xfeed" */
bg_description bg_full_name(bg_place place);

/* A substrate's values, in SI units. */
typedef struct {
    double er, h, t, tand, rho, rough, fref;
    bool causal;
    double mask, ermask; /* the field solver leaves these out */
} bg_laminate;

bool bg_is_same_laminate(const bg_laminate *a, const bg_laminate *b);

/* A reference plane. Two pins join face to face, on one centre line. */
typedef struct {
    bg_xy at, outwards;
    double width;
    bg_unknown node;
} bg_pin;

static inline bg_pin bg_posed_pin(bg_pose pose, bg_pin pin) {
    return (bg_pin){bg_posed(pose, pin.at), bg_posed_direction(pose, pin.outwards), pin.width, pin.node};
}

typedef enum {
    BG_SHAPELESS,  /* a circuit element with nothing to draw */
    BG_IDEAL_LINE, /* the same, but it stands for a line */
    BG_STRIP,      /* microstrip */
    BG_VIA,        /* its one pin is its axis, and it leaves the node's strips free to meet */
    BG_PACKAGE,    /* a part that is soldered on; its outline is its pads */
} bg_piece_kind;

typedef enum { BG_ON_THE_LEFT, BG_ON_THE_RIGHT, BG_ON_EITHER_SIDE } bg_side;

enum { BG_MOST_PADS = 4, BG_MOST_DRAWN_STRIPS = 8, BG_MOST_PINS = 2 * BG_MOST_DRAWN_STRIPS };

typedef struct {
    bg_place place;
    bg_piece_kind kind;
    bg_side side;
    bg_pin pin[BG_MOST_PINS];
    size_t pins;
    bg_region outline;
    bg_laminate laminate; /* of a strip or a via */
    double length, gap;   /* of a line along its middle, or of a pad; and its own narrowest gap, or 0 */
    double ground_gap;    /* to a coplanar ground, which is not drawn; or 0 */
    double drill;         /* the diameter of a hole at its origin, or 0 */
    bg_span value;        /* of a package, as it was written */
    int size, drawn_size; /* of a package: places in BG_PACKAGE_SIZES; the first is -1 if none was given */
} bg_piece;

static inline void bg_add_pin(bg_piece *piece, bg_unknown node, bg_xy at, bg_xy outwards, double width) {
    piece->pin[piece->pins++] = (bg_pin){at, outwards, width, node};
}

/* A line from the origin along +x, as an arc if it turns (to the left, in radians). Adds both its pins. */
void bg_draw_line(bg_log *log, bg_piece *piece, const bg_unknown nodes[2], double width, double length, double turn);
/* The same for a straight one whose width changes. */
void bg_draw_taper(bg_log *log, bg_piece *piece, const bg_unknown nodes[2], double first_width, double last_width,
                   double length);
/* A hole with its ring of copper. */
void bg_draw_via(bg_log *log, bg_piece *piece, bg_unknown node, double drill);
double bg_via_pad_diameter(double drill);

/* Chip parts, by their sizes in hundredths of an inch. The first is taken where none is given. */
#define BG_PACKAGE_SIZES "0402|01005|0201|0603|0805|1206|1210|2010|2512"
enum { BG_PACKAGE_COUNT = 9 };

typedef struct {
    const char *name;
    double length, width;              /* of the body */
    double gap, pad_length, pad_width; /* of its two pads */
} bg_package;

bg_package bg_package_of(int size);
/* Give a package its pads about its origin, and its pins at their inner edges: the first two at its ends, and any
 * others at its left and right. */
void bg_draw_package(bg_log *log, bg_piece *piece, int size);

#endif
