/* A circuit's pieces, each in its place on one board. The lowest-numbered port is at the origin, with its line along
 * +x. It points into the model. */
#ifndef BG_LAYOUT_H
#define BG_LAYOUT_H

#include "geometry/atlas.h"
#include "geometry/clipping.h"
#include "model/model.h"

typedef enum {
    BG_OF_NETLIST,
    BG_SEAT,      /* no copper: where a package stands beside a line */
    BG_LAND,      /* the copper of a node that has only packages */
    BG_GROUNDING, /* a via that the netlist leaves out, as it goes straight to node 0 */
    BG_LAUNCH,    /* a line to a connector, or the connector's via */
    BG_CONNECTOR,
} bg_role;

typedef struct {
    bg_piece piece; /* a copy, with an outline of its own */
    bg_role role;
    bg_pose pose;
    uint32_t island; /* pieces that hold each other in place have the same */
} bg_item;

typedef struct {
    uint32_t item, pin;
} bg_end_of;

/* Two pins face to face. If it is `loose`, the first is a package's, which spans whatever gap the copper leaves. */
typedef struct {
    bg_end_of end[2];
    bool loose;
} bg_joint;

/* The copper on a node. */
typedef struct {
    bg_end_of strip[2];
    uint32_t strips;
} bg_station;

typedef struct {
    size_t number;
    bg_span name;
    bg_end_of end;
    bool is_free; /* a line could go on from it */
    bg_pin pin;   /* in its place; at the connector if it has one */
    double added; /* the length of straight line that delays as much as the line to that */
} bg_board_port;

typedef struct {
    bg_log *log;
    const bg_model *model;
    /* Only what a field solver sees: no lands, no vias but the netlist's, and pads only where a size is given. */
    bool for_fields;
    bg_clipper *clipper;
    BG_ARRAY(bg_item) items;
    BG_ARRAY(bg_joint) joints;
    bg_station *stations; /* for each of the model's unknowns */
    BG_ARRAY(bg_board_port) ports;
    uint32_t islands;
    bg_laminate laminate; /* of the first strip */
    bg_region copper;
    bg_box board;
} bg_layout;

/* Corners and cracks smaller than this are rounding. */
#define BG_FINEST_COPPER 2e-9
/* A loop closes if it misses by less than these. */
#define BG_CLOSING_GAP 20e-6
#define BG_CLOSING_DEGREES 0.2

/* Free it whatever is returned. */
bool bg_lay_out(bg_layout *layout, bg_log *log, const bg_model *model, bool for_fields);
void bg_layout_free(bg_layout *layout);

static inline bg_pin bg_pin_in_place(const bg_layout *layout, bg_end_of end) {
    const bg_item *item = &layout->items.items[end.item];
    return bg_posed_pin(item->pose, item->piece.pin[end.pin]);
}

/* The way that it faces, anticlockwise from +x: above -180, and up to 180. */
static inline double bg_port_degrees(const bg_board_port *port) {
    double degrees = carg(port->pin.outwards) / BG_RADIANS_PER_DEGREE;
    return degrees < -179.999 ? degrees + 360 : degrees;
}

/* The joined copper of one island, or of all for BG_NONE. */
bool bg_gather_copper(const bg_layout *layout, uint32_t island, bg_region *copper);
/* Join the copper again and fit the board round it. */
bool bg_finish_layout(bg_layout *layout);

#endif
