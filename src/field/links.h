/* The unknowns of a mesh: the current across each border between cells, down each via's wall, and into each terminal.
 *
 * They are solved for in other coordinates. A tree joins every cell to ground. Each link that is not in the tree closes
 * a loop, whose current leaves no charge anywhere; each cell's charge is brought along the tree. Loops and charges then
 * stay apart as the frequency falls, so there is no breakdown towards 0 Hz (as in Wu, Glisson and Kajfez 1995). */
#ifndef BG_LINKS_H
#define BG_LINKS_H

#include "field/integrals.h"

/* What a link's current is to a cell, times the cell's area: its mean, how it stretches across the cell, and its
 * divergence. Two cells interact only through these, which suits any convex cell (as in mimetic finite differences). */
enum { BG_MEAN = 0, BG_MEANS = 2, BG_CURRENT_MOMENTS = 5, BG_DIVERGENCE = 5, BG_MOMENTS = 6 };

typedef enum {
    BG_FEED_END_TERMINAL, /* the far end of a feed */
    BG_INNER_TERMINAL,    /* current comes up from the ground, with no inductance of its own */
    BG_GAP_TERMINAL,      /* a source in series, to measure the current there */
} bg_terminal_kind;

typedef struct {
    bg_seam seam;
    bg_terminal_kind kind;
    double feed_length; /* from a feed's end, leftwards of its seam, to its reference plane */
} bg_terminal;

typedef struct {
    uint32_t node[2]; /* from and to: cells, then terminals, then ground */
    double moment[2][BG_MOMENTS];
    double visibility; /* how much of it radiates, from 1 in the circuit to 0 at a feed's end */
    uint32_t border, post;
    uint32_t parent[2]; /* the tree's link that ends at each node; BG_NONE for a root */
} bg_link;

/* Where current goes between the copper and the ground: a via, or an inner terminal. */
typedef struct {
    bg_xy centre;
    double variance;
    bool is_used;
} bg_post;

typedef struct {
    uint32_t row, column; /* links; the first is doubled, and has the end that is in the cell added */
    double value;
} bg_link_pair;

typedef struct {
    const bg_mesh *mesh;
    double h;
    size_t cells, terminals;
    bg_patch *patches;
    BG_ARRAY(bg_link) links; /* the loops; then the tree's links to cells, and to terminals, each from the root on */
    size_t loops, coordinates;
    bg_numbers tree;               /* those links, each after its parent */
    double *visibility;            /* of each cell */
    uint32_t *root;                /* of each cell that floats; otherwise BG_NONE */
    BG_ARRAY(bg_link_pair) eddies; /* an inductance, over the cell's own kernel, for currents that the moments miss */
    bg_post *posts;                /* the vias, and then one for each terminal */
    size_t holes;
    double *drive; /* for each terminal, the voltage of its source along each link */
} bg_links;

/* A terminal that no metal lies on is left in `missing`, and is no error. Free it whatever is returned. */
bool bg_links_start(bg_links *links, bg_log *log, const bg_mesh *mesh, double h, const bg_holes *holes,
                    const bg_terminal *terminals, size_t count, size_t *missing);
void bg_links_free(bg_links *links);

/* In place, with room for all the links: from coordinates to the links' currents, and from the links' voltages to those
 * of the coordinates. */
void bg_to_currents(const bg_links *links, double *values);
void bg_from_voltages(const bg_links *links, double *values);

static inline bool bg_is_cell(const bg_links *links, uint32_t node) {
    return node < links->cells;
}

/* Of a link with a post: the current up that, for a unit of its own. */
static inline double bg_upwards(const bg_links *links, const bg_link *link) {
    return bg_is_cell(links, link->node[0]) ? -1 : 1;
}

#endif
