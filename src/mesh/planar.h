/* A plane graph as half-edges, each with its face on the left. A face is known by any of its half-edges, and so is a
 * face's corner: by the half-edge that leaves it. Running out of memory shows in the log. */
#ifndef BG_PLANAR_H
#define BG_PLANAR_H

#include "base/table.h"
#include "geometry/region.h"

typedef enum { BG_CUT, BG_METAL_EDGE, BG_WALL, BG_FEED_END } bg_edge_kind;

typedef struct {
    uint32_t vertex, next, previous;
    uint32_t twin; /* BG_NONE on the outline */
    bg_edge_kind kind;
    uint32_t hole; /* of a wall */
    bool is_gone;
} bg_half_edge;

typedef struct {
    bg_xy at;
    uint32_t leaving; /* on the outline, the half-edge that runs along it */
    double turn;      /* of the outline there, to the left */
    bool is_kept;     /* a corner of the outline, or the end of a cut */
} bg_vertex;

typedef struct {
    bg_log *log;
    BG_ARRAY(bg_vertex) vertices;
    BG_ARRAY(bg_half_edge) edges;
} bg_planar;

void bg_planar_free(bg_planar *graph);
void bg_add_outline(bg_planar *graph, const bg_xy *points, size_t count);

static inline bg_half_edge *bg_edge(const bg_planar *graph, uint32_t edge) {
    return &graph->edges.items[edge];
}
static inline bg_vertex *bg_origin(const bg_planar *graph, uint32_t edge) {
    return &graph->vertices.items[bg_edge(graph, edge)->vertex];
}
static inline bg_xy bg_start_of(const bg_planar *graph, uint32_t edge) {
    return bg_origin(graph, edge)->at;
}
static inline bg_xy bg_end_of_edge(const bg_planar *graph, uint32_t edge) {
    return bg_start_of(graph, bg_edge(graph, edge)->next);
}
static inline bg_xy bg_run_of(const bg_planar *graph, uint32_t edge) {
    return bg_end_of_edge(graph, edge) - bg_start_of(graph, edge);
}
/* How far a face's border turns left at a corner. */
static inline double bg_turn_at(const bg_planar *graph, uint32_t corner) {
    return bg_turn(bg_run_of(graph, bg_edge(graph, corner)->previous), bg_run_of(graph, corner));
}

/* Returns the new corner, in the same face; or the edge itself for lack of memory. */
uint32_t bg_split_edge(bg_planar *graph, uint32_t edge, bg_xy at);
/* A cut between two corners, which parts a face or joins a hole to it. Afterwards each is in one of the new faces. */
void bg_connect(bg_planar *graph, uint32_t corner, uint32_t other);
/* Join the two outline edges at a corner that has no cut. */
void bg_remove_corner(bg_planar *graph, uint32_t corner);

/* The corner at this vertex that opens towards a direction, with at least `margin` radians to its sides; or BG_NONE. */
uint32_t bg_corner_facing(const bg_planar *graph, uint32_t vertex, bg_xy direction, double margin);

typedef struct {
    uint32_t edge; /* BG_NONE if there is none */
    bg_xy at;
    double distance;
} bg_hit;

typedef enum { BG_TO_ANY_EDGE, BG_ACROSS_THE_METAL, BG_ACROSS_THE_GAP } bg_ray_kind;

/* The first half-edge that a ray meets. */
bg_hit bg_first_hit(const bg_planar *graph, bg_xy from, bg_xy direction, bg_ray_kind kind);

#endif
