/* Convex faces are halved until they are small enough, and then those at an edge are sliced into rows. A new cut ends
 * where a neighbour's does if that is near, so that lines run on through the mesh. */
#include "mesh/mesher.h"

#define STRAIGHT 1e-5
#define SQUARE_CORNER (60 * BG_RADIANS_PER_DEGREE)
#define OBLIQUE_CORNER 0.3
#define SNAP 0.3
/* A row is cut only from a cell that is this many times as deep. */
#define DEPTH_FOR_A_ROW 2.2
#define ROW_IN_A_FEED 0.07
enum { MOST_CORNERS = 64, MOST_ROWS = 8, MOST_SLICES = 4 * MOST_ROWS };

typedef struct {
    bg_xy at;
    double size;  /* of a cell there */
    double scale; /* of its edges, if rows go round it; or 0 */
} sharp_corner;

typedef struct {
    bg_mesher *mesher;
    bg_planar *graph;
    BG_ARRAY(sharp_corner) sharp;
    bg_numbers pending, sized;
} divider;

typedef struct {
    uint32_t corner[MOST_CORNERS];
    bg_xy at[MOST_CORNERS];
    size_t count;
} polygon;

size_t bg_find_corners(const bg_planar *graph, uint32_t face, uint32_t *corners, size_t room) {
    size_t count = 0;
    uint32_t edge = face;
    do {
        if (bg_turn_at(graph, edge) > STRAIGHT && count++ < room)
            corners[count - 1] = edge;
        edge = bg_edge(graph, edge)->next;
    } while (edge != face);
    return count;
}

static void read_face(const bg_planar *graph, uint32_t face, polygon *p) {
    p->count = bg_find_corners(graph, face, p->corner, MOST_CORNERS);
    p->count = p->count < MOST_CORNERS ? p->count : MOST_CORNERS;
    for (size_t i = 0; i < p->count; i++)
        p->at[i] = bg_start_of(graph, p->corner[i]);
}

static bg_xy side_of(const polygon *p, size_t side) {
    return p->at[(side + 1) % p->count] - p->at[side % p->count];
}

/* The vertex on a side, its ends included, that is nearest to a share of its length. */
static uint32_t nearest_on_side(const bg_planar *graph, const polygon *p, size_t side, double share, double *distance) {
    bg_xy wanted = p->at[side % p->count] + share * side_of(p, side);
    uint32_t edge = p->corner[side % p->count], best = edge;
    while (edge != p->corner[(side + 1) % p->count]) {
        edge = bg_edge(graph, edge)->next;
        if (bg_length(bg_start_of(graph, edge) - wanted) < bg_length(bg_start_of(graph, best) - wanted))
            best = edge;
    }
    *distance = bg_length(bg_start_of(graph, best) - wanted);
    return best;
}

/* A corner at that share of a side: a vertex within reach, or a new one. */
static uint32_t corner_on_side(bg_planar *graph, const polygon *p, size_t side, double share, double reach) {
    double distance;
    uint32_t edge = nearest_on_side(graph, p, side, share, &distance);
    if (distance <= reach)
        return edge;
    bg_xy wanted = p->at[side % p->count] + share * side_of(p, side);
    if (bg_dot(wanted - bg_start_of(graph, edge), side_of(p, side)) < 0)
        edge = bg_edge(graph, edge)->previous;
    return bg_split_edge(graph, edge, wanted);
}

static bool is_along_border(const bg_planar *graph, uint32_t from, uint32_t to) {
    return fabs(bg_turn(bg_run_of(graph, from), bg_start_of(graph, to) - bg_start_of(graph, from))) < 10 * STRAIGHT;
}

/* Both new faces join the list. False if the cut would have no width beside it. */
static bool divide(divider *d, uint32_t a, uint32_t b, bg_numbers *list) {
    if (a == b || is_along_border(d->graph, a, b) || is_along_border(d->graph, b, a))
        return false;
    bg_connect(d->graph, a, b);
    d->mesher->faces++;
    return BG_PUSH(d->graph->log, *list, a) && BG_PUSH(d->graph->log, *list, b);
}

/* From the bluntest corner to the nearest point of the opposite side. */
static bool lessen_corners(divider *d, const polygon *p, bg_numbers *list) {
    size_t blunt = 0;
    for (size_t i = 1; i < p->count; i++)
        if (bg_turn_at(d->graph, p->corner[i]) < bg_turn_at(d->graph, p->corner[blunt]) - STRAIGHT)
            blunt = i;
    size_t side = (blunt + p->count / 2) % p->count;
    double length = bg_length(side_of(p, side));
    bg_xy foot = bg_nearest_on_segment(p->at[blunt], p->at[side], p->at[side] + side_of(p, side));
    double reach = SNAP * fmin(length, bg_length(foot - p->at[blunt]));
    uint32_t end = corner_on_side(d->graph, p, side, bg_length(foot - p->at[side]) / length, reach);
    return divide(d, p->corner[blunt], end, list);
}

static double distance_to(const polygon *p, bg_xy point) {
    double nearest = INFINITY;
    for (size_t i = 0; i < p->count; i++)
        nearest = fmin(nearest, bg_length(bg_nearest_on_segment(point, p->at[i], p->at[i] + side_of(p, i)) - point));
    return nearest;
}

static bool is_in_a_feed(const divider *d, const polygon *p) {
    return bg_region_contains(d->mesher->request->feeds, (p->at[0] + p->at[1] + p->at[2]) / 3);
}

static double size_for(const divider *d, const polygon *p, bool *is_graded) {
    const bg_mesh_request *request = d->mesher->request;
    double longest = request->wavelength / d->mesher->style.cells_in_a_wavelength;
    if (is_in_a_feed(d, p))
        longest *= 5;
    double size = longest;
    for (size_t i = 0; i < d->sharp.count; i++)
        size = fmin(size, d->sharp.items[i].size + d->mesher->style.growth * distance_to(p, d->sharp.items[i].at));
    *is_graded = size < longest;
    return size;
}

/* Between the same share of two sides: opposite ones of a quadrilateral, or the two longest of a triangle. */
static bool halve(divider *d, const polygon *p) {
    size_t first = 0, second = 0;
    for (size_t i = 1; i < p->count; i++)
        if (bg_length(side_of(p, i)) > bg_length(side_of(p, first)) * (1 + 1e-6))
            first = i;
    second =
        p->count == 3 && bg_length(side_of(p, first + 1)) > bg_length(side_of(p, first + 2)) ? first + 1 : first + 2;
    bool is_graded;
    double length = bg_length(side_of(p, first)), other_length = bg_length(side_of(p, second));
    double parts = ceil(length / size_for(d, p, &is_graded) - 0.05);
    if (parts < 2)
        return false;
    parts = is_graded ? 2 : parts;
    double share = floor(parts / 2) / parts, reach = SNAP / parts, on_first, on_second;
    uint32_t a = nearest_on_side(d->graph, p, first, share, &on_first),
             b = nearest_on_side(d->graph, p, second, 1 - share, &on_second);
    if (on_first / length < fmin(reach, on_second / other_length))
        share = bg_length(bg_start_of(d->graph, a) - p->at[first]) / length;
    else if (on_second / other_length < reach)
        share = 1 - bg_length(bg_start_of(d->graph, b) - p->at[second % p->count]) / other_length;
    double width = bg_polygon_area(p->at, p->count) / length;
    reach = SNAP * fmin(other_length * fmin(share, 1 - share) / fmax(1, floor(parts / 2)), width);
    a = corner_on_side(d->graph, p, first, share, reach);
    return divide(d, a, corner_on_side(d->graph, p, second, 1 - share, reach), &d->pending);
}

static bool is_full(const divider *d) {
    return d->mesher->faces > d->mesher->request->most_cells || !bg_has_memory(d->graph->log);
}

/* With `by_size` false, it only sees to it that no face has more than four corners. */
static void divide_pending(divider *d, bool by_size) {
    while (d->pending.count && !is_full(d)) {
        uint32_t face = d->pending.items[--d->pending.count];
        polygon p;
        read_face(d->graph, face, &p);
        if (p.count < 3 || (p.count > 4 ? lessen_corners(d, &p, &d->pending) : by_size && halve(d, &p)))
            continue;
        if (by_size)
            (void)BG_PUSH(d->graph->log, d->sized, face);
    }
}

/* A line at a depth inside a side. */
typedef struct {
    bg_xy through, inwards;
    double depth;
} slice;

static bool slice_face(divider *d, uint32_t face, slice line, bg_numbers *list) {
    polygon p;
    read_face(d->graph, face, &p);
    double depth[MOST_CORNERS], least = INFINITY, most = -INFINITY;
    for (size_t i = 0; i < p.count; i++) {
        depth[i] = bg_dot(p.at[i] - line.through, line.inwards);
        least = fmin(least, depth[i]);
        most = fmax(most, depth[i]);
    }
    if (least > -SNAP * line.depth || most < SNAP * line.depth)
        return false;
    uint32_t ends[2] = {face, face};
    for (size_t i = 0; i < p.count; i++) {
        double here = depth[i], next = depth[(i + 1) % p.count];
        if ((here < 0) != (next < 0))
            ends[here < 0] = corner_on_side(d->graph, &p, i, here / (here - next),
                                            SNAP * line.depth * fmin(3, bg_length(side_of(&p, i)) / fabs(here - next)));
    }
    return divide(d, ends[0], ends[1], list);
}

typedef struct {
    bg_edge_scale scale; /* 0 for none */
    bool is_of_corner;
} rows;

/* Rows go along each edge; and all but the thinnest go a little way past an inner corner. */
static rows rows_of_side(const divider *d, const polygon *p, size_t side) {
    uint32_t end = p->corner[(side + 1) % p->count];
    for (uint32_t edge = p->corner[side]; edge != end; edge = bg_edge(d->graph, edge)->next)
        if (bg_edge(d->graph, edge)->kind == BG_METAL_EDGE)
            return (rows){bg_scale_of_edge(d->mesher, bg_start_of(d->graph, edge), bg_end_of_edge(d->graph, edge))};
    for (size_t i = 0; i < d->sharp.count; i++) {
        const sharp_corner *corner = &d->sharp.items[i];
        if (corner->scale > 0 && (corner->at == p->at[side] || corner->at == p->at[(side + 1) % p->count]))
            return (rows){{corner->scale, corner->scale}, true};
    }
    return (rows){0};
}

/* Their depths fall in equal ratios. */
static size_t plan_slices(const divider *d, uint32_t face, slice slices[MOST_SLICES]) {
    const bg_mesh_style *style = &d->mesher->style;
    size_t count = 0;
    polygon p;
    read_face(d->graph, face, &p);
    for (size_t side = 0; side < p.count && side < 4; side++) {
        rows own = rows_of_side(d, &p, side);
        if (own.scale.nearest == 0)
            continue;
        bg_xy inwards = I * bg_direction(side_of(&p, side));
        double room = 0, thinnest = style->first_row * own.scale.nearest;
        /* Beside a narrow gap the charge goes on falling for longer. */
        double range =
            style->last_row * own.scale.furthest / thinnest * fmin(2, own.scale.furthest / own.scale.nearest);
        if (is_in_a_feed(d, &p)) {
            thinnest = ROW_IN_A_FEED * own.scale.furthest;
            range = 1;
        }
        for (size_t i = 0; i < p.count; i++)
            room = fmax(room, bg_dot(p.at[i] - p.at[side], inwards));
        int steps = (int)fmin(MOST_ROWS - 1, ceil(log(range) / log(style->row_ratio) - 0.1));
        for (int k = steps; k >= own.is_of_corner; k--) {
            double depth = thinnest * (k ? pow(range, (double)k / steps) : 1);
            if (room > DEPTH_FOR_A_ROW * depth)
                slices[count++] = (slice){p.at[side] + depth * inwards, inwards, depth};
        }
    }
    return count;
}

static void cut_rows(divider *d, uint32_t face) {
    slice slices[MOST_SLICES];
    size_t count = plan_slices(d, face, slices);
    bg_numbers parts = {0};
    (void)BG_PUSH(d->graph->log, d->pending, face);
    for (size_t k = 0; k < count; k++) {
        parts.count = 0;
        for (size_t i = 0; i < d->pending.count; i++)
            if (!slice_face(d, d->pending.items[i], slices[k], &parts))
                (void)BG_PUSH(d->graph->log, parts, d->pending.items[i]);
        bg_numbers swapped = d->pending;
        d->pending = parts;
        parts = swapped;
    }
    free(parts.items);
    divide_pending(d, false);
}

static uint32_t arriving(const bg_planar *graph, const bg_vertex *vertex) {
    uint32_t edge = bg_edge(graph, vertex->leaving)->previous;
    while (bg_edge(graph, edge)->twin != BG_NONE)
        edge = bg_edge(graph, bg_edge(graph, edge)->twin)->previous;
    return edge;
}

static void find_sharp_corners(divider *d) {
    const bg_mesh_style *style = &d->mesher->style;
    double h = d->mesher->request->h;
    for (size_t v = 0; v < d->graph->vertices.count; v++) {
        const bg_vertex *vertex = &d->graph->vertices.items[v];
        if (fabs(vertex->turn) <= BG_CORNER_ANGLE)
            continue;
        const uint32_t edges[2] = {arriving(d->graph, vertex), vertex->leaving};
        sharp_corner corner = {vertex->at, h * (vertex->turn < 0 ? style->inner_corner : style->outer_corner), h};
        bool ends_a_feed = false;
        for (size_t k = 0; k < 2; k++) {
            bg_edge_kind kind = bg_edge(d->graph, edges[k])->kind;
            ends_a_feed = ends_a_feed || kind == BG_FEED_END;
            if (kind == BG_WALL)
                corner.size = fmin(corner.size, 1.5 * style->inner_corner * bg_length(bg_run_of(d->graph, edges[k])));
            bool is_inner = kind == BG_METAL_EDGE && vertex->turn < 0;
            bg_xy from = bg_start_of(d->graph, edges[k]), to = bg_end_of_edge(d->graph, edges[k]);
            corner.scale = is_inner ? fmin(corner.scale, bg_scale_of_edge(d->mesher, from, to).furthest) : 0;
        }
        /* No rows go round an oblique corner, so its cells are smaller instead. */
        if (corner.scale > 0 && vertex->turn >= -SQUARE_CORNER) {
            corner.size = OBLIQUE_CORNER * style->inner_corner * corner.scale;
            corner.scale = 0;
        }
        if (!ends_a_feed)
            (void)BG_PUSH(d->graph->log, d->sharp, corner);
    }
}

static void list_faces(divider *d) {
    bool *is_listed;
    if (!BG_NEW(d->graph->log, is_listed, d->graph->edges.count))
        return;
    for (uint32_t face = 0; face < d->graph->edges.count; face++) {
        if (is_listed[face] || bg_edge(d->graph, face)->is_gone)
            continue;
        for (uint32_t edge = face; !is_listed[edge]; edge = bg_edge(d->graph, edge)->next)
            is_listed[edge] = true;
        (void)BG_PUSH(d->graph->log, d->pending, face);
    }
    d->mesher->faces = d->pending.count;
    free(is_listed);
}

void bg_cut_into_cells(bg_mesher *mesher) {
    divider d = {mesher, &mesher->graph};
    find_sharp_corners(&d);
    list_faces(&d);
    divide_pending(&d, true);
    for (size_t i = 0; i < d.sized.count && !is_full(&d); i++)
        cut_rows(&d, d.sized.items[i]);
    free(d.sharp.items);
    free(d.pending.items);
    free(d.sized.items);
}
