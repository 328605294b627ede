#include "mesh/mesher.h"

#include "base/format.h"

/* The logarithmic capacity of a regular octagon is 0.954 of its corners' radius, and a little less with an even current
 * on each side. */
#define OCTAGON_RADIUS (1 / 0.95)

enum { ATTEMPTS = 4 };

static const bg_mesh_style styles[] = {
    [BG_NORMAL_MESH] = {30, 1.2, 1.5, 1.3, 15, 0.014, 0.15, 11},
    [BG_COARSE_MESH] = {16, 2.0, 4.0, 2.0, 22, 0.035, 0.2, 20},
    [BG_FINE_MESH] = {42, 0.5, 0.5, 1.0, 10, 0.005, 0.3, 4.5},
};

double bg_longest_cell(double wavelength, bg_fineness fineness) {
    return wavelength / styles[fineness].cells_in_a_wavelength;
}

void bg_add_hole_outline(bg_log *log, bg_region *region, bg_hole hole) {
    for (int k = 0; k < 8; k++)
        bg_add_point(log, region,
                     hole.centre +
                         OCTAGON_RADIUS * hole.diameter / 2 * hole.heading * bg_heading((k + 0.5) * BG_PI / 4));
    bg_close_contour(log, region, false);
}

bool bg_lies_on(bg_xy from, bg_xy to, bg_seam seam, double h) {
    bg_xy middle = (from + to) / 2, along = bg_direction(seam.to - seam.from);
    double share = bg_dot(middle - seam.from, along) / bg_length(seam.to - seam.from);
    double reach = fmin(BG_SMALLEST_DETAIL * h, bg_length(seam.to - seam.from) / 100);
    return share > 0 && share < 1 && fabs(bg_cross_product(along, middle - seam.from)) < reach &&
           fabs(bg_cross_product(along, bg_direction(to - from))) < 0.3;
}

void bg_mesh_free(bg_mesh *mesh) {
    free(mesh->cells.items);
    free(mesh->borders.items);
    memset(mesh, 0, sizeof *mesh);
}

/* A tiny step or chamfer would cost as many cells as a real corner. The end of a very thin line is no such thing. */
static void drop_details(bg_path *ring, double smallest) {
    for (size_t i = 0; i < ring->count && ring->count > 4; i++) {
        size_t n = ring->count;
        bg_xy *p = ring->items, before = p[i] - p[(i + n - 1) % n], own = p[(i + 1) % n] - p[i],
              after = p[(i + 2) % n] - p[(i + 1) % n];
        bool is_tiny = bg_length(own) < smallest && bg_length(own) < 0.2 * fmin(bg_length(before), bg_length(after));
        if (!is_tiny || fabs(bg_turn(before, own) + bg_turn(own, after)) > 0.75 * BG_PI)
            continue;
        /* The longer neighbour stays where it is. */
        if (bg_length(before) > bg_length(after))
            p[(i + 1) % n] = p[i];
        memmove(p + i, p + i + 1, (--ring->count - i) * sizeof *p);
    }
}

static void add_outlines(bg_mesher *mesher) {
    const bg_region *copper = mesher->request->copper;
    bg_path ring = {0};
    for (size_t c = 0; c < copper->contours.count; c++) {
        double area = bg_polygon_area(bg_contour_points(copper, c), copper->contours.items[c].count);
        if (fabs(area) < pow(2 * BG_SMALLEST_DETAIL * mesher->request->h, 2))
            continue;
        ring.count = 0;
        for (size_t i = 0; i < copper->contours.items[c].count; i++)
            (void)BG_PUSH(mesher->graph.log, ring, bg_contour_points(copper, c)[i]);
        drop_details(&ring, BG_SMALLEST_DETAIL * mesher->request->h);
        bg_add_outline(&mesher->graph, ring.items, ring.count);
    }
    free(ring.items);
}

static bool is_wall_of(bg_xy from, bg_xy to, bg_hole hole) {
    double apothem = OCTAGON_RADIUS * hole.diameter / 2 * cos(BG_PI / 8);
    double distance = bg_cross_product(bg_direction(to - from), from - hole.centre);
    return fabs(distance - apothem) < 1e-3 * apothem && bg_length((from + to) / 2 - hole.centre) < 1.1 * apothem;
}

static void name_edges(bg_mesher *mesher) {
    const bg_mesh_request *request = mesher->request;
    for (uint32_t e = 0; e < mesher->graph.edges.count; e++) {
        bg_half_edge *edge = bg_edge(&mesher->graph, e);
        bg_xy from = bg_start_of(&mesher->graph, e), to = bg_end_of_edge(&mesher->graph, e);
        for (uint32_t k = 0; k < request->holes->count; k++) {
            if (is_wall_of(from, to, request->holes->items[k])) {
                edge->kind = BG_WALL;
                edge->hole = k;
            }
        }
        for (size_t k = 0; k < request->seams->count; k++)
            if (request->seams->items[k].ends_a_feed && bg_lies_on(from, to, request->seams->items[k], request->h))
                edge->kind = BG_FEED_END;
    }
}

static bool read_cells(bg_mesh *mesh, const bg_planar *graph, uint32_t *cell_of) {
    for (uint32_t face = 0; face < graph->edges.count; face++) {
        if (cell_of[face] || bg_edge(graph, face)->is_gone)
            continue;
        uint32_t corners[4];
        bg_cell cell = {.corners = (uint32_t)bg_find_corners(graph, face, corners, 4)};
        for (size_t i = 0; i < cell.corners && i < 4; i++)
            cell.corner[i] = bg_start_of(graph, corners[i]);
        if (cell.corners < 3 || cell.corners > 4 || !(bg_polygon_area(cell.corner, cell.corners) > 0))
            return bg_error(
                graph->log, BG_NOWHERE,
                "the copper cannot be meshed near (%s, %s) mm\nremove any sliver there, or try another --mesh",
                bg_fixed(1e3 * creal(bg_start_of(graph, face)), 3).text,
                bg_fixed(1e3 * cimag(bg_start_of(graph, face)), 3).text);
        if (!BG_PUSH(graph->log, mesh->cells, cell))
            return false;
        for (uint32_t edge = face; !cell_of[edge]; edge = bg_edge(graph, edge)->next)
            cell_of[edge] = (uint32_t)mesh->cells.count;
    }
    return true;
}

static bool read_mesh(bg_mesh *mesh, const bg_planar *graph) {
    uint32_t *cell_of; /* of each half-edge, plus one */
    bool done = BG_NEW(graph->log, cell_of, graph->edges.count + 1) && read_cells(mesh, graph, cell_of);
    for (uint32_t e = 0; done && e < graph->edges.count; e++) {
        const bg_half_edge *edge = bg_edge(graph, e);
        if (!edge->is_gone && e < edge->twin)
            done = BG_PUSH(graph->log, mesh->borders,
                           (bg_border){bg_start_of(graph, e), bg_end_of_edge(graph, e), cell_of[e] - 1,
                                       edge->twin == BG_NONE ? BG_NONE : cell_of[edge->twin] - 1, edge->hole,
                                       edge->kind == BG_METAL_EDGE});
    }
    free(cell_of);
    return done;
}

static bool mesh_in_style(bg_mesh *mesh, bg_log *log, const bg_mesh_request *request, bg_mesh_style style) {
    bg_mesher mesher = {request, style, {log}};
    *mesh = (bg_mesh){0};
    /* Cutting takes a time that goes as the square of this. */
    mesh->is_too_large = request->copper->points.count > 4 * request->most_cells;
    if (mesh->is_too_large)
        return true;
    add_outlines(&mesher);
    name_edges(&mesher);
    if (bg_has_memory(log))
        bg_cut_into_blocks(&mesher);
    if (bg_has_memory(log))
        bg_cut_into_cells(&mesher);
    mesh->is_too_large = mesher.faces > request->most_cells;
    bool done = bg_has_memory(log) && (mesh->is_too_large || read_mesh(mesh, &mesher.graph));
    bg_planar_free(&mesher.graph);
    return done;
}

/* Two cuts across a curve may by chance all but coincide, and cross when it is straightened. Other chords avoid that.
 */
bool bg_make_mesh(bg_mesh *mesh, bg_log *log, const bg_mesh_request *request) {
    bg_mesh_style style = styles[request->fineness];
    bool was_muted = log->muted, done = false;
    for (int attempt = 1; !done && attempt <= ATTEMPTS && bg_has_memory(log); attempt++) {
        if (attempt > 1)
            bg_mesh_free(mesh);
        log->muted = was_muted || attempt < ATTEMPTS;
        done = mesh_in_style(mesh, log, request, style);
        style.chord_degrees *= 0.87;
    }
    log->muted = was_muted;
    return done;
}
