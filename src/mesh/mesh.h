/* Divides copper into convex cells of three or four corners: long ones along a line, thin rows at its edges, and small
 * ones at its corners. A cell's side may border on several others. */
#ifndef BG_MESH_H
#define BG_MESH_H

#include "base/table.h"
#include "geometry/region.h"

typedef enum { BG_NORMAL_MESH, BG_COARSE_MESH, BG_FINE_MESH } bg_fineness;

/* A line across the copper that no cell may straddle. */
typedef struct {
    bg_xy from, to;
    bool ends_a_feed; /* the copper stops there, but it is no edge that charge crowds at */
} bg_seam;

typedef struct {
    bg_xy centre, heading;
    double diameter;
} bg_hole;

typedef BG_ARRAY(bg_seam) bg_seams;
typedef BG_ARRAY(bg_hole) bg_holes;

typedef struct {
    const bg_region *copper; /* with bg_add_hole_outline's shapes cut out of it; no two contours may touch */
    const bg_region
        *feeds; /* whose error is calibrated away: they get one row, and the seams set their cells' length */
    const bg_seams *seams;
    const bg_holes *holes;
    double h, wavelength;
    bg_fineness fineness;
    size_t most_cells;
} bg_mesh_request;

typedef struct {
    bg_xy corner[4]; /* anticlockwise */
    uint32_t corners;
} bg_cell;

/* The border between two cells, or a cell's part of the outline. */
typedef struct {
    bg_xy from, to;
    uint32_t left, right; /* the right is BG_NONE on the outline */
    uint32_t hole;        /* whose wall it is, or BG_NONE */
    bool is_edge;         /* of the metal, where charge crowds */
} bg_border;

typedef struct {
    BG_ARRAY(bg_cell) cells;
    BG_ARRAY(bg_border) borders;
    bool is_too_large; /* it was given up at `most_cells` */
} bg_mesh;

/* Free it whatever is returned. */
bool bg_make_mesh(bg_mesh *mesh, bg_log *log, const bg_mesh_request *request);
void bg_mesh_free(bg_mesh *mesh);

double bg_longest_cell(double wavelength, bg_fineness fineness);
/* A regular octagon with the inductance of the round hole. */
void bg_add_hole_outline(bg_log *log, bg_region *region, bg_hole hole);
/* Whether a border's middle is on a seam. */
bool bg_lies_on(bg_xy from, bg_xy to, bg_seam seam, double h);

#endif
