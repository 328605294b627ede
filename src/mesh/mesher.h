/* The two steps of making a mesh, and what they share. */
#ifndef BG_MESHER_H
#define BG_MESHER_H

#include "mesh/mesh.h"
#include "mesh/planar.h"

typedef struct {
    double cells_in_a_wavelength;
    double inner_corner, outer_corner; /* a cell's size at each kind of corner, in heights */
    double growth;                     /* of that size with the distance from the corner */
    double chord_degrees;              /* the most of a curve that one cell spans */
    double first_row, last_row;        /* their depths from the edge, in its two scales */
    double row_ratio;                  /* the most that one is deeper than the one before */
} bg_mesh_style;

typedef struct {
    const bg_mesh_request *request;
    bg_mesh_style style;
    bg_planar graph;
    size_t faces;
} bg_mesher;

/* Details smaller than this, in heights, are not worth a cell. */
#define BG_SMALLEST_DETAIL 0.004
/* The outline is smooth where it turns by less than this. */
#define BG_CORNER_ANGLE (25 * BG_RADIANS_PER_DEGREE)

/* blocks.c: cut the copper into convex faces, and make its curves into chords. */
void bg_cut_into_blocks(bg_mesher *mesher);
/* The length over which charge falls off from an edge: the height, or less on a narrow line or beside a narrow gap. */
typedef struct {
    double nearest;  /* that length */
    double furthest; /* the same but for the gap */
} bg_edge_scale;

bg_edge_scale bg_scale_of_edge(const bg_mesher *mesher, bg_xy from, bg_xy to);

/* cells.c: divide those faces. */
void bg_cut_into_cells(bg_mesher *mesher);
/* The corners of a face at which its border turns, up to `room` of them. Returns how many there are. */
size_t bg_find_corners(const bg_planar *graph, uint32_t face, uint32_t *corners, size_t room);

#endif
